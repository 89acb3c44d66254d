import { orderByPrecedence } from "../../../../base/precedence.ts";
import type { ActivityDates, Demand, LevelOfEffort } from "../../../../model/plan/activity.ts";
import type { Dependency, Link } from "../../../../model/plan/link.ts";
import type { Moment } from "../../../../model/time/calendar/dates.ts";
import { ELAPSED, type WorkClock } from "../../../../model/time/calendar/work-clock.ts";
import type { WorkingTime } from "../../../../model/time/calendar/working-time.ts";
import type { ProjectTiming } from "../../../../model/time/project-timing.ts";
import { type End, resumeOf, type Times } from "../../../../model/time/ticks.ts";
import type { DraftActivity, DraftMode, DraftResource, Place, SkillNeed } from "../../draft.ts";
import type { ReadOptions } from "../../read-options.ts";
import type { ProjectCalendars } from "../calendars/project-calendars.ts";
import type { Notes } from "../notes.ts";
import type { Constraint, Leaf, PlanCalendar, SchedulingRules } from "../plan.ts";
import type { PreparedProject } from "../prepare.ts";
import type { Choice } from "../resources/choices.ts";
import type { PooledResource } from "../resources/pooled-resource.ts";
import { minutesOf } from "../spans/spans.ts";
import type { TaskWork } from "./work.ts";

/** What a task needs of its project. */
export interface TaskOwner {
  readonly plan: PreparedProject;
  readonly rules: SchedulingRules;
  readonly options: ReadOptions;
  readonly notes: Notes;
  readonly calendars: ProjectCalendars;

  readonly timing: ProjectTiming;
  /** Local resources that the plan does not have: what its levels of effort hold for its other tasks. */
  readonly heldResources: DraftResource[];
  /** Where a task starts that has no link and no date. */
  readonly start: Moment;
  /** No remaining work can start before this, whatever its dates say. */
  readonly floor: Moment;
  /** The first moment at which any remaining work may start. */
  release: Moment;
}

export interface TaskLink extends Dependency {
  readonly source: Task;
  readonly maxLag?: number;
  overridden?: boolean;
  readonly implied?: boolean;
}

export interface TaskDemand extends Omit<Demand, "resource"> {
  readonly resource: PooledResource;
}

/** Why a task should not move from its early dates. The earlier kinds get scarce resources first. */
export const PIN_KINDS = ["under way", "mandatory", "fixed", "not levelled"] as const;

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
  /** Resources or other projects may make it later than its early dates. */
  canBeDelayed = false;
  asLateAsPossible?: boolean;
  levelOfEffort?: LevelOfEffort;
  /** As words that can follow "because". */
  whyDatesDiffer?: string;

  constructor(
    readonly leaf: Leaf,
    readonly project: TaskOwner,
    /** Its own, or else its project's. */
    readonly calendar: PlanCalendar,
    readonly work: TaskWork,
    readonly choices: readonly Choice[],
  ) {
    this.constraints = leaf.constraints;
    this.demands = [...work.needs];
    this.whyDatesDiffer = leaf.whyDatesDiffer ?? work.whyDatesDiffer;
  }

  get at(): Place {
    return this.leaf.at;
  }

  get minutes(): number {
    return this.work.minutes;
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

  /** With one unit, or less, of each resource that may be chosen for it. */
  get possibleDemands(): TaskDemand[] {
    return [
      ...this.demands,
      ...this.choices.flatMap(({ members, units }) =>
        members.map((resource) => ({ resource, units: Math.min(1, units) })),
      ),
    ];
  }

  get skills(): SkillNeed[] {
    const partTime = this.leaf.sharesEffort ? "slower" : "as fast";
    return this.choices.map(({ skill, units, members }) => {
      const among = members.map(({ id }) => id);
      if (skill === undefined) return { skill: among.join(" or "), units, among, partTime };
      return { skill, units, partTime, only: this.leaf.people && among };
    });
  }

  get needsSharedResource(): boolean {
    return this.booksResources && this.possibleDemands.some(({ resource }) => resource.isShared);
  }

  /** Where the calendars of its work agree, without regard to the market's days. */
  get workingTime(): WorkingTime {
    return this.project.calendars.intersectionOf(this.work.calendars);
  }

  get clock(): WorkClock {
    return this.project.timing.clock.calendarOf(this.mode, this);
  }

  /** That of its own calendar, without those of its resources. */
  get ownClock(): WorkClock {
    return this.project.timing.clock.calendarNamed(this.project.calendars.idOf(this.calendar));
  }

  /** When the work that is still to do begins, with unlimited resources. */
  get earlyStart(): Moment {
    return resumeOf(this.times);
  }

  get bindingLinks(): TaskLink[] {
    return this.isFinished ? [] : this.links.filter(({ overridden }) => !overridden);
  }

  /** Whether starting at `first` gives later dates than starting at `second`. */
  isLater(first: Moment, second: Moment): boolean {
    if (first <= second || !Number.isFinite(first - second)) return first > second;
    return this.clock.nextStart(second) < first;
  }

  startAllowedBy(link: TaskLink, times = link.source.times): Moment {
    return this.startFor(link.toEnd, this.project.timing.endOfLag(link, times));
  }

  /** `-Infinity` without links. */
  linkedStart(links: readonly TaskLink[] = this.bindingLinks): Moment {
    return links.reduce((start, link) => Math.max(start, this.startAllowedBy(link)), -Infinity);
  }

  /** The start that a constraint stands for. */
  startOf({ of, moment, lag }: Constraint): Moment {
    const clock = lag && !lag.elapsed ? this.ownClock : ELAPSED;
    return this.startFor(of, clock.add(Math.round(moment), minutesOf(lag ?? {}, this.calendar)));
  }

  startFor(end: End, moment: Moment): Moment {
    return end === "start" ? moment : this.clock.add(moment, -this.minutes);
  }

  finishFor(start: Moment): Moment {
    return this.clock.add(this.clock.nextStart(start), this.minutes);
  }

  /** Warns of something that is assumed for it. */
  note(text: string): void {
    this.project.notes.task(this.leaf, text);
  }

  /** Adds a soft deadline. */
  shouldFinishBy(moment: Moment): void {
    this.dates.due = Math.min(moment, this.dates.due ?? moment);
  }

  toActivity(): DraftActivity {
    const { at, id, name, parent, progress, priority, interruptible } = this.leaf;
    const linkOf = ({ source, ...link }: TaskLink): Link => ({ predecessor: source.leaf.id, ...link });
    const isOwn = ({ source }: TaskLink) => source.project === this.project;
    const external = this.bindingLinks.filter((link) => !isOwn(link));
    return {
      at,
      id,
      name,
      parent,
      modes: [{ ...this.mode, skills: this.skills }],
      links: this.links.filter(isOwn).map(linkOf),
      externalLinks: external[0] && external.map((link) => ({ ...linkOf(link), project: link.source.project.plan.id })),
      ...this.dates,
      done: progress?.share,
      priority,
      interruptible,
      asLateAsPossible: this.asLateAsPossible,
      levelOfEffort: this.levelOfEffort,
    };
  }

  private get mode(): DraftMode {
    const { minutes: duration, calendars, gaps } = this.work;
    const demands = this.demands.map(({ resource, units, during }) => ({ resource: resource.id, units, during }));
    return { at: this.leaf.at, duration, calendars, gaps, demands };
  }
}

/** The tasks in their order, each after all the work that it waits for through the links that `counts` accepts. */
export function withPredecessors(tasks: readonly Task[], counts: (link: TaskLink) => boolean = () => true): Task[] {
  const ordering = orderByPrecedence(tasks, (task) => task.bindingLinks.filter(counts).map(({ source }) => source));
  if ("cycle" in ordering) throw new Error("the tasks' links form a cycle");
  return ordering.order;
}
