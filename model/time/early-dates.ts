// The dates of a project that keeps its own time, with unlimited resources: what its planner's tool computes.
import { type Activity, type Link, type Mode, orderByLinks } from "../plan/activity.ts";
import type { Moment } from "./calendar/dates.ts";
import { actualTimesOf, type ProjectClocks, workOf } from "./clock/minute-clock.ts";
import type { Anchor, Times } from "./own-time.ts";

export interface DatedMode {
  readonly times: Times;
  /** Its index among the activity's modes. */
  readonly mode: number;
}

/** Each activity takes the mode that finishes first. The links must form no cycle. */
export function earlyDatesOf(activities: readonly Activity[], clocks: ProjectClocks): Map<string, DatedMode> {
  const ordering = orderByLinks(activities);
  if ("cycle" in ordering) throw new Error("a project with a cycle has no early dates");
  const dated = new Map<string, DatedMode>();
  const timesOf = (id: string) => dated.get(id)?.times;
  const work = ordering.order.filter(({ levelOfEffort }) => levelOfEffort === undefined);
  for (const activity of work) {
    const options = activity.modes.map((mode, index) => ({
      times: earlyTimesOf(activity, mode, timesOf, clocks),
      mode: index,
    }));
    dated.set(
      activity.id,
      options.reduce((best, each) => (each.times.finish < best.times.finish ? each : best)),
    );
  }
  delayLateWork(work, dated, clocks);
  for (const activity of activities)
    if (activity.levelOfEffort) dated.set(activity.id, { times: spanOf(activity, timesOf, clocks), mode: 0 });
  return dated;
}

type Lookup = (activity: string) => Times | undefined;

/** As early as the release, its own dates and the times of its predecessors allow. */
export function earlyTimesOf(activity: Activity, mode: Mode, timesOf: Lookup, clocks: ProjectClocks): Times {
  const actual = actualTimesOf(activity);
  if (actual !== undefined) return actual;
  const { earliestStart = -Infinity, pinnedStart = -Infinity, earliestFinish } = activity.dates ?? {};
  const clock = clocks.ofMode(mode);
  const startFinishingAt = (moment: Moment) => clock.add(moment, -workOf(mode).minutes);
  let start = Math.max(clocks.time.release, earliestStart, pinnedStart);
  if (earliestFinish !== undefined) start = Math.max(start, startFinishingAt(earliestFinish));
  for (const link of activity.links) {
    const before = link.overridden ? undefined : timesOf(link.predecessor);
    if (before === undefined) continue;
    const bound = clocks.boundOf(link, before);
    start = Math.max(start, link.type[1] === "F" ? startFinishingAt(bound) : bound);
  }
  return timesFrom(activity, mode, start, clocks);
}

/** The times of an activity whose remaining work starts at the first working moment from `moment` on. */
export function timesFrom({ dates }: Activity, mode: Mode, moment: Moment, clocks: ProjectClocks): Times {
  const clock = clocks.ofMode(mode);
  const start = clock.nextStart(moment);
  const finish = clock.add(start, workOf(mode).minutes);
  return dates?.actualStart === undefined ? { start, finish } : { start: dates.actualStart, finish, resume: start };
}

/** The times of a level of effort. */
export function spanOf(activity: Activity, timesOf: Lookup, clocks: ProjectClocks): Times {
  const { levelOfEffort, dates, modes } = activity;
  const [mode] = modes;
  if (levelOfEffort === undefined || mode === undefined) throw new Error("the activity is no level of effort");
  const actual = actualTimesOf(activity);
  if (actual !== undefined) return actual;
  const momentsOf = (anchors: readonly Anchor[]) =>
    anchors.flatMap((anchor) => {
      const times = timesOf(anchor.activity);
      return times === undefined ? [] : clocks.momentOf(anchor, times);
    });
  const { release } = clocks.time;
  const starts = dates?.actualStart === undefined ? momentsOf(levelOfEffort.starts) : [];
  const first =
    starts.length === 0
      ? release
      : Math.max(
          release,
          starts.reduce((a, b) => Math.min(a, b)),
        );
  const start = clocks.ofMode(mode, activity).nextStart(first);
  const finish = momentsOf(levelOfEffort.finishes).reduce((a, b) => Math.max(a, b), start);
  return dates?.actualStart === undefined ? { start, finish } : { start: dates.actualStart, finish, resume: start };
}

/** Moves the activities that are set as late as possible, the last ones first. `work` has predecessors first. */
function delayLateWork(work: readonly Activity[], dated: Map<string, DatedMode>, clocks: ProjectClocks): void {
  const late = work.filter(
    ({ asLateAsPossible, dates }) =>
      asLateAsPossible && dates?.actualStart === undefined && dates?.pinnedStart === undefined,
  );
  if (late.length === 0) return;
  const end = [...dated.values()].reduce((last, { times }) => Math.max(last, times.finish), -Infinity);
  const successors = new Map(late.map(({ id }): [string, [Activity, Link][]] => [id, []]));
  for (const activity of work.filter((each) => actualTimesOf(each) === undefined))
    for (const link of activity.links) if (!link.overridden) successors.get(link.predecessor)?.push([activity, link]);

  for (const activity of late.reverse()) {
    const early = dated.get(activity.id);
    const mode = early && activity.modes[early.mode];
    if (early === undefined || mode === undefined) continue;
    const { due = end, deadline = end } = activity.dates ?? {};
    const isInTime = (times: Times) =>
      times.finish <= Math.min(end, due, deadline) &&
      (successors.get(activity.id) ?? []).every(([successor, link]) => {
        const after = dated.get(successor.id);
        const itsMode = after && successor.modes[after.mode];
        return !after || !itsMode || keepsLink(link, times, itsMode, after.times, clocks);
      });
    let [low, high] = [early.times.start, end + 1];
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (isInTime(timesFrom(activity, mode, middle, clocks))) low = middle;
      else high = middle;
    }
    dated.set(activity.id, { ...early, times: timesFrom(activity, mode, low, clocks) });
  }
}

/** A link holds if the successor's end is not before the bound, or has no working time between it and the bound. */
export function keepsLink(link: Link, before: Times, mode: Mode, after: Times, clocks: ProjectClocks): boolean {
  const end = link.type[1] === "F" ? after.finish : (after.resume ?? after.start);
  const bound = clocks.boundOf(link, before);
  return end >= bound || clocks.ofMode(mode).nextStart(end) >= bound;
}
