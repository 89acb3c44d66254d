import type { Demand, Link } from "../../../../model/plan/activity.ts";
import type { Moment } from "../../../../model/time/calendar/dates.ts";
import type { WorkClock } from "../../../../model/time/calendar/work-clock.ts";
import type { ActivityDates, LevelOfEffort, Times, Wait } from "../../../../model/time/own-time.ts";
import type { DraftActivity, DraftMode } from "../../draft.ts";
import type { Leaf } from "../outline/outline.ts";
import type { Constraint, PlanCalendar } from "../plan.ts";
import type { PooledResource } from "../resources/pooled-resource.ts";
import { minutesOf } from "../spans/spans.ts";
import type { DatedProject } from "./project.ts";
import type { TaskWork } from "./work.ts";

export interface TaskLink {
  readonly source: Task;
  readonly type: Link["type"];
  readonly wait?: Wait;
  overridden?: boolean;
  readonly implied?: boolean;
}

export interface TaskDemand extends Omit<Demand, "resource"> {
  readonly resource: PooledResource;
}

/** Why a task should not move from its early dates. The earlier kinds get scarce resources first. */
export const PIN_KINDS = ["under way", "mandatory", "fixed"] as const;

/** A task on its way to becoming an activity. The steps of `dateTasks` fill it in. */
export class Task {
  /** From its own project and from others. */
  links: TaskLink[] = [];
  constraints: readonly Constraint[];
  demands: TaskDemand[];
  readonly dates: { -readonly [Key in keyof ActivityDates]: ActivityDates[Key] } = {};
  /** With unlimited resources. */
  times: Times = { start: NaN, finish: NaN };
  /** The pin that its plan asks for. `dates.pinnedStart` is set only if it can be kept. */
  pin?: (typeof PIN_KINDS)[number];
  /** The earliest of the deadlines that the planner has set. */
  deadline?: Moment;
  asLateAsPossible?: boolean;
  levelOfEffort?: LevelOfEffort;
  /** As words that can follow "because". */
  whyDatesDiffer?: string;

  constructor(
    readonly leaf: Leaf,
    readonly project: DatedProject,
    /** Its own, or else its project's. */
    readonly calendar: PlanCalendar,
    readonly counted: TaskWork,
  ) {
    this.constraints = leaf.constraints;
    this.demands = counted.needs.map(({ resource, units, during }) => ({ resource, units, during }));
    this.whyDatesDiffer = leaf.whyDatesDiffer ?? counted.whyDatesDiffer;
  }

  get minutes(): number {
    return this.counted.work.minutes;
  }

  get isFinished(): boolean {
    return this.leaf.progress?.share === 1;
  }

  get hasStarted(): boolean {
    return this.leaf.progress !== undefined;
  }

  get booksResources(): boolean {
    return this.minutes > 0 || this.leaf.levelOfEffort !== undefined;
  }

  get needsSharedResource(): boolean {
    return this.booksResources && this.demands.some(({ resource }) => resource.isShared);
  }

  get clock(): WorkClock {
    return this.project.clocks.ofMode(this.mode, this);
  }

  /** When the work that is still to do begins, with unlimited resources. */
  get earlyStart(): Moment {
    return this.times.resume ?? this.times.start;
  }

  get bindingLinks(): TaskLink[] {
    return this.isFinished ? [] : this.links.filter(({ overridden }) => !overridden);
  }

  /** Whether starting at `first` gives later dates than starting at `second`. */
  isLater(first: Moment, second: Moment): boolean {
    if (first <= second || !Number.isFinite(first - second)) return first > second;
    return this.clock.nextStart(second) < first;
  }

  startAllowedBy(link: TaskLink): Moment {
    return this.startFor(
      link.type[1] === "F" ? "finish" : "start",
      this.project.clocks.boundOf(link, link.source.times),
    );
  }

  /** `-Infinity` without links. */
  linkedStart(links: readonly TaskLink[] = this.bindingLinks): Moment {
    return links.reduce((start, link) => Math.max(start, this.startAllowedBy(link)), -Infinity);
  }

  /** The start that a constraint stands for. */
  startOf({ of, moment, lag }: Constraint): Moment {
    const clock = this.project.clocks.ofWait(
      lag && !lag.elapsed ? { minutes: 0, calendar: this.project.calendars.idOf(this.calendar) } : undefined,
    );
    return this.startFor(of, clock.add(Math.round(moment), minutesOf(lag ?? {}, this.calendar)));
  }

  startFor(end: "start" | "finish", moment: Moment): Moment {
    return end === "start" ? moment : this.clock.add(moment, -this.minutes);
  }

  finishFor(start: Moment): Moment {
    return this.clock.add(this.clock.nextStart(start), this.minutes);
  }

  /** Adds a soft deadline. */
  shouldFinishBy(moment: Moment): void {
    this.dates.due = Math.min(moment, this.dates.due ?? moment);
  }

  toActivity(): DraftActivity {
    const { at, id, name, parent, progress } = this.leaf;
    const linkOf = ({ source, type, wait, overridden, implied }: TaskLink): Link => ({
      predecessor: source.leaf.id,
      type,
      lag: 0,
      ...definedIn({ wait, overridden, implied }),
    });
    const isOwn = ({ source }: TaskLink) => source.project === this.project;
    const external = this.bindingLinks.filter((link) => !isOwn(link));
    const dates = definedIn(this.dates);
    return {
      at,
      id,
      name,
      parent,
      modes: [this.mode],
      links: this.links.filter(isOwn).map(linkOf),
      ...definedIn({
        externalLinks:
          external[0] && external.map((link) => ({ ...linkOf(link), project: link.source.project.plan.id })),
        dates: Object.keys(dates).length > 0 ? dates : undefined,
        done: progress?.share,
        priority: this.project.priorityOf(this.leaf),
        asLateAsPossible: this.asLateAsPossible,
        levelOfEffort: this.levelOfEffort,
      }),
    };
  }

  private get mode(): DraftMode {
    const demands = this.demands.map(({ resource, units, during }) => ({
      resource: resource.id,
      units,
      ...definedIn({ during }),
    }));
    return { at: this.leaf.at, duration: 0, demands, work: this.counted.work };
  }
}

export function definedIn<Fields extends object>(fields: Fields): Partial<Fields> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Partial<Fields>;
}
