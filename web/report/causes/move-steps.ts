// One activity's own share in its move.

import { cached } from "../../../base/collections.ts";
import { clip, peakOf } from "../../../model/capacity/profile.ts";
import { listOf } from "../../../model/schedule/names.ts";
import { describeStartCause } from "../../../model/schedule/start-cause.ts";
import type { ReportedActivity, ReportedProject } from "../../../monitor/report/data.ts";
import { datesOf } from "../../../monitor/report/own-calendar.ts";
import type { ActivityMove } from "../../../monitor/report/revision.ts";
import type { Context } from "../context.ts";
import { isFinished, linksOf } from "../gantt/facts.ts";
import { resourceOutages } from "../resources/outages.ts";

export interface Work {
  readonly project: ReportedProject;
  readonly activity: ReportedActivity;
}

/** Where it was. Undefined if it has not moved, and `new` if it was not there. */
export type Before = (work: Work) => ActivityMove["before"] | "new";

/** One activity's share in a move. */
export interface Step {
  /** Its own causes, each to follow its name. */
  readonly causes: readonly string[];
  /** The moved work that it follows, or from which it gets a resource. */
  readonly driver?: Work;
  /** Whether a link from the driver is one of its causes. */
  readonly follows: boolean;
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
      if (before === undefined || before === "new") return { causes: before ? ["is new"] : [], follows: false };
      if (isFinished(activity)) return { causes: ["has its actual dates"], follows: false };
      const [calendar, dates] = [this.context.calendarOf(project, activity), datesOf(activity)];
      const later = calendar.between(before.start, dates.start, "start");
      const longer = before.finish === undefined ? 0 : calendar.between(before.finish, dates.finish, "finish") - later;
      const isUnderWay = activity.resume !== undefined;
      const isLonger = Math.abs(longer) > NEGLIGIBLE_DAYS && activity.finish > activity.start;
      const start: Step =
        later !== 0 || !isLonger || isUnderWay
          ? this.startStep(work, later || longer, before.start)
          : { causes: [], follows: false };
      return isLonger ? { ...start, causes: [...start.causes, ...this.lengthCauses(work, longer)] } : start;
    });
  }

  private startStep(work: Work, later: number, oldStart: number | string): Step {
    const { context } = this;
    const { project, activity } = work;
    const cause = activity.startSetBy;
    if (later === 0 && activity.modeName) return { causes: [`is now done as ${activity.modeName}`], follows: false };
    if (cause === undefined) return { causes: [], follows: false };
    const text = describeStartCause(cause, context.wordingOf(project));
    const predecessors = linksOf(activity).flatMap((link) => {
      const owner = link.project === undefined ? project : context.projectOf(link.project);
      const source = owner && link.activity !== undefined && context.activityOf(owner, link.activity);
      return owner && source && !link.overridden ? { project: owner, activity: source } : [];
    });
    const named = "activity" in cause && cause.activity !== undefined && context.activityOf(project, cause.activity);
    const own = named ? [{ project, activity: named }] : [];
    if (cause.kind === "link") {
      const giver = "project" in cause ? cause.project : undefined;
      const driver = this.lastOf(named ? own : predecessors.filter((each) => each.project.id === giver));
      if (driver && !("maxLag" in cause)) return { causes: [], driver, follows: true };
      return {
        causes: [later < 0 ? `can start sooner, as only ${text} holds it` : `is held by ${text}`],
        driver,
        follows: false,
      };
    }
    if (later < 0 && cause.kind !== "date")
      return { causes: [`can start sooner; its start is now set by ${text}`], follows: false };
    if (cause.kind === "date") return { causes: [DATE_CAUSES[cause.date] ?? `is held by ${text}`], follows: false };

    // Only the last obstacle is recorded. Others lie between its old start and that one.
    const waitFrom = cause.kind === "choice" ? cause.earliest : (cause.busyFrom ?? cause.from);
    const oldSlot = context.calendarOf(project).slotOf(oldStart, "start");
    const driver = this.lastOf(
      predecessors.filter(({ activity: { finish } }) => finish > oldSlot && finish <= activity.finish),
    );
    const ready = Math.max(0, Math.floor(oldSlot), driver?.activity.finish ?? 0, context.schedule.now ?? 0);
    const last = cause.kind === "choice" ? `is placed by ${text}` : `waits for ${text}`;
    const causes = [...this.shortages(work, ready, waitFrom).map((each) => `waits for ${each}`), last];
    return { causes, driver: driver ?? this.lastOf(own), follows: driver !== undefined };
  }

  private lengthCauses(work: Work, longer: number): string[] {
    const { project, activity } = work;
    const calendar = this.context.calendarOf(project, activity);
    const pauses = (activity.pauses ?? []).filter(({ from, to }) => calendar.within(from, to) > 0);
    const reasons = longer > 0 ? pauses.flatMap(({ from, to }) => this.shortages(work, from, to)) : [];
    const change = `${calendar.length(Math.abs(longer))} ${longer > 0 ? "longer" : "less"}`;
    if (reasons.length > 0) return [`takes ${change}, as it pauses for ${reasons.join(", and for ")}`];
    if (activity.resume !== undefined) {
      const left = activity.workDays === undefined ? "" : `, with ${calendar.length(activity.workDays)} of work left`;
      return [`takes ${change}${left}`];
    }
    return [`takes ${change}${activity.modeName ? ` as ${activity.modeName}` : ""}`];
  }

  /** Each resource that it lacks in the slots `[from, to)`, with the reason. */
  private shortages({ project, activity }: Work, from: number, to: number): string[] {
    const { schedule, holders, axis } = this.context;
    const words = this.context.wordingOf(project);
    const needs = new Map(Object.entries(activity.needs ?? {}));
    return [...schedule.resources, ...(project.resources ?? [])].flatMap((resource) => {
      const units = needs.get(resource.id);
      if (units === undefined || to <= from) return [];
      const within = (period: { from: number; to: number }) => ({
        from: Math.max(from, period.from),
        to: Math.min(to, period.to),
      });
      const away = resourceOutages(resource, axis.timeline)
        .filter(({ left }) => left < units)
        .map(within)
        .filter((each) => each.to > each.from);
      const busy = holders
        .shortages(resource, units, from, to)
        .filter((each) => peakOf(clip(resource.capacity, each.from, each.to)) >= units * resource.parts);
      const others = new Set(busy.flatMap((each) => words.holders?.(resource.id, each.from, each.to) ?? []));
      const when = (periods: typeof busy) => periods.map((each) => words.period(each.from, each.to)).join(", ");
      const states = [
        busy.length > 0 && `busy with ${listOf([...others]) || "own work"} (${when(busy)})`,
        away.length > 0 && `away (${when(away)})`,
      ].filter(Boolean);
      return states.length > 0 ? `${words.resource(resource.id)}, which is ${states.join(" and ")}` : [];
    });
  }
}

const DATE_CAUSES: Partial<Record<string, string>> = {
  actual: "has its actual start",
  pinned: "has a fixed start",
  now: "goes on from the data date",
  late: "starts as late as possible",
};
