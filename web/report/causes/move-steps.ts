// One activity's own share in its move.

import { cached } from "../../../base/collections.ts";
import { LINK_ENDS } from "../../../model/plan/link.ts";
import type { When } from "../../../model/schedule/own-calendar.ts";
import { type BindingDate, describeStartCause } from "../../../model/schedule/start-cause.ts";
import type { ReportedActivity } from "../../../monitor/report/data.ts";
import { datesOf } from "../../../monitor/report/own-calendar.ts";
import type { ActivityMove } from "../../../monitor/report/revision.ts";
import type { Context } from "../context.ts";
import { hasBegun, isFinished, linksOf } from "../gantt/facts.ts";
import { shortagesOf, type Work } from "./shortages.ts";

/** Where it was. Undefined if it has not moved, and `new` if it was not there. */
export type Before = (work: Work) => ActivityMove["before"] | "new";

/** One activity's share in a move. */
export interface Step {
  /** Its own causes, each to follow its name. */
  readonly causes: readonly string[];
  /** The moved work that it follows, or from which it gets a resource. */
  readonly driver?: Work;
  /** Whether a link from the driver is one of its causes. */
  readonly follows?: boolean;
}

/** A minute of a working day is far more. */
const NEGLIGIBLE_DAYS = 1e-6;

export class MoveSteps {
  private readonly steps = new Map<ReportedActivity, Step>();

  constructor(
    private readonly context: Context,
    private readonly before: Before,
  ) {}

  /** Of those that have moved, the one that finishes last. */
  lastOf(candidates: readonly Work[]): Work | undefined {
    const isLater = (a: ReportedActivity, b: ReportedActivity) =>
      a.finish > b.finish || (a.finish === b.finish && (a.times?.finish ?? "") > (b.times?.finish ?? ""));
    return candidates
      .filter(this.before)
      .reduce<Work | undefined>(
        (last, each) => (last && !isLater(each.activity, last.activity) ? last : each),
        undefined,
      );
  }

  of(work: Work): Step {
    return cached(this.steps, work.activity, () => {
      const [{ project, activity }, before] = [work, this.before(work)];
      if (before === undefined) return { causes: [] };
      if (before === "new") return { causes: ["is new"], driver: this.startStep(work, 1, activity.start).driver };
      const [calendar, dates] = [this.context.calendarOf(project, activity), datesOf(activity)];
      const later = calendar.between(before.start, dates.start, "start");
      const longer = before.finish === undefined ? 0 : calendar.between(before.finish, dates.finish, "finish") - later;
      if (isFinished(activity)) {
        const began = later === 0 ? [] : [`began ${calendar.shiftBy(later)}`];
        const shift = before.finish === undefined ? undefined : calendar.shift(before.finish, dates.finish, "finish");
        return { causes: shift ? [...began, `has finished ${shift}`] : began };
      }
      const isUnderWay = activity.resume !== undefined;
      const isLonger = Math.abs(longer) > NEGLIGIBLE_DAYS && activity.finish > activity.start;
      const start: Step =
        later !== 0 || !isLonger || isUnderWay ? this.startStep(work, later || longer, before.start) : { causes: [] };
      const causes = [
        later !== 0 && hasBegun(activity) && `began ${calendar.shiftBy(later)}`,
        before.isRelinked && later !== 0 && "has other links",
        ...start.causes,
        isLonger && this.lengthCause(work, longer),
      ];
      return { ...start, causes: causes.filter((cause) => typeof cause === "string") };
    });
  }

  private startStep(work: Work, later: number, oldStart: When): Step {
    const { context } = this;
    const { project, activity } = work;
    const cause = activity.startSetBy;
    if (later === 0 && activity.modeName) return { causes: [`is now done as “${activity.modeName}”`] };
    if (cause === undefined) return { causes: [] };
    const text = describeStartCause(cause, context.wordingOf(project), context.isKept(project, activity.id));
    if (cause.kind === "date") return { causes: DATE_CAUSES[cause.date] ?? [`is held by ${text}`] };
    const links = this.linksTo(work);
    const named = "activity" in cause && cause.activity !== undefined && context.activityOf(project, cause.activity);
    const giver = "project" in cause ? cause.project : undefined;
    const holder = this.lastOf(
      named ? [{ project, activity: named }] : links.filter((each) => each.project.id === giver),
    );
    if (cause.kind === "link" && holder && !("maxLag" in cause) && this.movesAlike(holder, later))
      return { causes: [], driver: holder, follows: true };
    if (later < 0) return { causes: [`can start sooner, and its start is now set by ${text}`] };
    if (cause.kind === "link")
      return { causes: [`is held by ${text}`], driver: holder && this.movesAlike(holder, later) ? holder : undefined };

    // Only the last obstacle is recorded. Others may lie between its old start and that one.
    const oldSlot = Math.floor(context.calendarOf(project).slotOf(oldStart, "start"));
    const [last] = links.filter(({ allows }) => allows > oldSlot).sort((a, b) => b.allows - a.allows);
    const driver = last && this.lastOf([last]);
    const ready = Math.max(oldSlot, last?.allows ?? 0, context.schedule.now ?? 0);
    const isWait = cause.kind === "resource";
    const earlier = shortagesOf(work, ready, isWait ? (cause.busyFrom ?? cause.from) : cause.earliest, context).map(
      ({ name, state }) => `${name} is ${state}`,
    );
    const own = `${isWait ? "waits for" : "is placed by"} ${text}`;
    const causes = [earlier.length > 0 ? `${own}; before that, ${earlier.join(", and ")}` : own];
    return { causes, driver: driver ?? holder, follows: driver !== undefined };
  }

  /** Work that is only later does not explain an earlier start, nor the other way round. */
  private movesAlike(work: Work, later: number): boolean {
    const before = this.before(work);
    if (before === undefined || before === "new") return before === "new";
    const [calendar, dates] = [this.context.calendarOf(work.project, work.activity), datesOf(work.activity)];
    const shifts = (["start", "finish"] as const).map((end) =>
      calendar.between(before[end] ?? dates[end], dates[end], end),
    );
    return shifts.some((shift) => shift * later > 0) || shifts.every((shift) => shift * later === 0);
  }

  /** Its predecessors, each with about the first slot in which its link `allows` the start. */
  private linksTo({ project, activity }: Work): (Work & { allows: number })[] {
    const { projectOf, activityOf } = this.context;
    return linksOf(activity).flatMap((link) => {
      const owner = link.project === undefined ? project : projectOf(link.project);
      const source = owner && link.activity !== undefined && activityOf(owner, link.activity);
      if (!owner || !source || link.overridden) return [];
      const { fromEnd, toEnd } = LINK_ENDS[link.type];
      return {
        project: owner,
        activity: source,
        allows: source[fromEnd] + link.lag - (activity[toEnd] - activity.start),
      };
    });
  }

  private lengthCause(work: Work, longer: number): string {
    const { pauses = [], resume, workDays, modeName } = work.activity;
    const calendar = this.context.calendarOf(work.project, work.activity);
    const takes = `takes ${calendar.length(Math.abs(longer))} ${longer > 0 ? "longer" : "less"}`;
    const reasons = pauses
      .filter(({ from, to }) => longer > 0 && calendar.within(from, to) > 0)
      .flatMap(({ from, to }) => shortagesOf(work, from, to, this.context))
      .map(({ name, state }) => `${name} is ${state}`);
    if (reasons.length > 0) return `${takes}, as it pauses while ${reasons.join(", and while ")}`;
    if (resume !== undefined && workDays !== undefined)
      return `${takes}, with ${calendar.length(workDays)} of work left`;
    return modeName ? `${takes} as “${modeName}”` : takes;
  }
}

const DATE_CAUSES: Partial<Record<BindingDate, string[]>> = {
  actual: [],
  pinned: ["has a fixed start"],
  now: ["goes on from the data date"],
  late: ["starts as late as possible"],
};
