// A project's work as its planner's tool sees it: without what only the rest of the portfolio says.
import type { PlacedProject, Placement } from "../../model/capacity/usage.ts";
import { modeOfEntry } from "../../model/schedule/scheduled-mode.ts";
import { DAY_MINUTES, dayOf, type Moment } from "../../model/time/calendar/dates.ts";
import type { Interval } from "../../model/time/calendar/work-clock.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import type { Timeline } from "../../model/time/slots/timeline.ts";
import type { Tick } from "../../model/time/ticks.ts";
import { modeInTool, restingResourcesOf } from "../export/foreign-calendars.ts";
import { pausesOf } from "../export/pauses.ts";

export interface PlacementInTool extends Placement {
  /** Why it may start later than the tool would have it, though no other work is in its way. */
  readonly hiddenWait?: string;
  /** Its `mode` has none of these, as not every tool keeps them when it schedules. */
  readonly pauses?: readonly Interval[];
}

/** `bookableFrom` is the portfolio's latest data date. */
export function placementsInTool(
  { project, placements }: PlacedProject,
  timeline: Timeline,
  bookableFrom = -Infinity,
): PlacementInTool[] {
  const clock = clockOf(project);
  const local = new Set(project.resources.map(({ id }) => id));
  const today: Moment = bookableFrom === -Infinity ? -Infinity : dayOf(bookableFrom) * DAY_MINUTES;
  const isBehind = (project.dataDate ?? -Infinity) < today;
  return placements.map((negotiated) => {
    const { activity, scheduled } = negotiated;
    if (negotiated.mode === undefined) return negotiated;
    const whole = modeOfEntry(activity, { ...scheduled, interruptions: [] }, clock);
    const mode = modeInTool(whole);
    const pauses = pausesOf(project, { ...negotiated, mode: whole }, clock.calendarInTool(mode, timeline), timeline);
    const placement = { ...negotiated, mode, pauses };
    const isToday = (tick: Tick | undefined) => {
      const moment = tick === undefined ? -Infinity : clock.momentOf(tick, "start", timeline);
      return moment >= today && moment <= clock.calendarInTool(whole, timeline).nextStart(bookableFrom);
    };
    if (
      isBehind &&
      mode.demands.some(({ resource }) => !local.has(resource)) &&
      isToday(activity.pinnedStart ?? activity.earliestStart)
    ) {
      const free = { ...activity, earliestStart: undefined, pinnedStart: undefined };
      return {
        ...placement,
        activity: free,
        hiddenWait: "needs a shared resource, so it cannot lie before the portfolio's latest data date",
      };
    }
    const resting = restingResourcesOf(whole).join(" or ");
    if (resting === "") return placement;
    // Reading has moved a date that lies in such a rest to its end.
    const calendar = clock.calendarInTool(whole, timeline);
    const beforeRest = (tick: Tick | undefined) => tick && calendar.add(calendar.add(tick, -1), 1);
    const dates = { earliestStart: beforeRest(activity.earliestStart), pinnedStart: beforeRest(activity.pinnedStart) };
    return {
      ...placement,
      activity: { ...activity, ...dates },
      hiddenWait: `waits for ${resting}, which is not available`,
    };
  });
}

/** Reading gives such a task the early date of its predecessor, which may hold a wait that no tool knows. */
export function withoutDatesFromOthers(
  placements: readonly PlacementInTool[],
  linked: ReadonlySet<string>,
): PlacementInTool[] {
  return placements.map((placement) => {
    if (!linked.has(placement.activity.id)) return placement;
    const activity = { ...placement.activity, earliestStart: undefined };
    return { ...placement, activity, hiddenWait: "waits for a task of another project" };
  });
}

/** A start that the settings fix needs a constraint in the file, like a wait. */
export function withoutFixedStarts(
  placements: readonly PlacementInTool[],
  fixed: ReadonlySet<string>,
): PlacementInTool[] {
  return placements.map((placement) => {
    if (!fixed.has(placement.activity.id)) return placement;
    const activity = { ...placement.activity, pinnedStart: undefined };
    return { ...placement, activity, hiddenWait: "its start is fixed in the portfolio" };
  });
}
