import { defined } from "../../../../base/defined.ts";
import { NORMAL_PRIORITY } from "../../../../model/plan/activity.ts";
import { LINK_ENDS } from "../../../../model/plan/link.ts";
import type { Moment } from "../../../../model/time/calendar/dates.ts";
import { FIRST_MOMENT, LAST_MOMENT } from "../../../../model/time/calendar/work-clock.ts";
import type { OwnTime } from "../../../../model/time/own-time.ts";
import { ProjectTiming } from "../../../../model/time/project-timing.ts";
import type { DraftActivity, DraftResource } from "../../draft.ts";
import type { ReadOptions } from "../../read-options.ts";
import { ProjectCalendars } from "../calendars/project-calendars.ts";
import { failTask, type Notes } from "../notes.ts";
import type { LeafLink, PlanCalendar, SchedulingRules } from "../plan.ts";
import type { PreparedProject } from "../prepare.ts";
import type { ResourcePool } from "../resources/pool.ts";
import { minutesOf } from "../spans/spans.ts";
import { Task, type TaskLink, type TaskOwner } from "./task.ts";
import { workOfTask } from "./work.ts";

/** A plan while its rules are turned into those of the model. */
export class DatedProject implements TaskOwner {
  readonly calendars = new ProjectCalendars();
  readonly tasks: readonly Task[];
  readonly byId: ReadonlyMap<string, Task>;
  readonly rules: SchedulingRules;
  readonly heldResources: DraftResource[] = [];
  /** Those that stand for no task of the plan. */
  readonly addedActivities: DraftActivity[] = [];
  start: Moment = NaN;
  floor: Moment = FIRST_MOMENT;
  release: Moment = NaN;

  private placed?: { readonly market: OwnTime["market"]; readonly timing: ProjectTiming };

  /** `calendar` is the plan's own, or the one that is assumed for it. */
  constructor(
    readonly plan: PreparedProject,
    readonly calendar: PlanCalendar,
    pool: ResourcePool,
    readonly options: ReadOptions,
    readonly notes: Notes,
  ) {
    this.rules = plan.rules ?? {};
    this.calendars.idOf(calendar);
    // Some tools write 0 for every task, which means that nobody has set a priority.
    const hasPriorities = plan.leaves.some(({ priority }) => priority !== 0);
    this.tasks = plan.leaves.map((written) => {
      const leaf =
        hasPriorities && written.priority !== NORMAL_PRIORITY ? written : { ...written, priority: undefined };
      const own = leaf.calendar ?? calendar;
      this.calendars.idOf(own);
      return new Task(
        leaf,
        this,
        own,
        workOfTask(leaf, pool.needsOf(leaf), own, this.calendars, notes),
        pool.choicesOf(leaf),
      );
    });
    this.byId = new Map(this.tasks.map((task) => [task.leaf.id, task]));
  }

  get market(): OwnTime["market"] {
    return defined(this.placed, "the project's market").market;
  }

  get timing(): ProjectTiming {
    return defined(this.placed, "the project's market").timing;
  }

  /** Call it after all tasks and links are known, as they name the calendars. */
  useMarket(market: OwnTime["market"], release: Moment): void {
    const locals = this.tasks.flatMap(({ demands }) => demands.filter(({ resource }) => !resource.isShared));
    const ownTime = { market, calendars: this.calendars.list() };
    this.placed = {
      market,
      timing: ProjectTiming.of({ release, ownTime, resources: locals.map(({ resource }) => resource) }),
    };
  }

  /** A link has one calendar. So beside a lag in another, a maximum lag gets a link of its own. */
  linksOf({ maxLag, ...link }: LeafLink, source: Task, target: Task): TaskLink[] {
    const least = this.linkOf(link, source, target);
    const plain = { ...least, calendar: least.lag === 0 ? undefined : least.calendar };
    if (maxLag === undefined) return [plain];
    const { lag: most, calendar } = this.linkOf({ ...link, lag: maxLag }, source, target);
    if (least.lag === 0 || least.calendar === calendar) return [{ ...least, maxLag: most, calendar }];
    if (least.lag < 0)
      failTask(target.leaf, "has a negative lag, so give both that and its maximum in elapsed time, or neither");
    return [plain, { ...least, lag: 0, maxLag: most, calendar }];
  }

  private linkOf({ type, lag, implied }: LeafLink, source: Task, target: Task): TaskLink {
    const { lagCalendar = "successor" } = this.rules;
    const calendar = { successor: target, predecessor: source, project: this, elapsed: target }[lagCalendar].calendar;
    const minutes = minutesOf(lag, calendar);
    if (!(Math.abs(minutes) < LAST_MOMENT - FIRST_MOMENT)) failTask(target.leaf, "has a lag of more than 500 years");
    const isElapsed = lag.elapsed || lagCalendar === "elapsed";
    const id = isElapsed ? undefined : this.calendars.idOf(calendar);
    return { source, ...LINK_ENDS[type], lag: minutes, calendar: id, implied };
  }
}
