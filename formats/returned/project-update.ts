// Turns a project's schedule into what has to be written into its planner's file.

import type { PlacedProject } from "../../model/capacity/usage.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { DAY_MINUTES } from "../../model/time/calendar/dates.ts";
import { WorkClock } from "../../model/time/calendar/work-clock.ts";
import { shiftsOn } from "../../model/time/calendar/working-time.ts";
import { keepsOwnTime } from "../../model/time/clock/minute-clock.ts";
import { unhinderedSchedule } from "../../model/time/critical-path.ts";
import { datingsOf } from "../../model/time/slots/dating.ts";
import type { Timeline } from "../../model/time/slots/timeline.ts";
import { toolClocksOf } from "../export/exact-work.ts";
import { type OutlineRow, outlineOf } from "../export/outline.ts";
import { readinessInOwnTime, readinessInSlots } from "./held-tasks.ts";
import type { SourceProject } from "./source.ts";
import type { ProjectUpdate, TaskUpdate } from "./task-update.ts";
import type { WaitReasons } from "./wait-reasons.ts";

export interface UpdateContext {
  readonly shared: readonly Resource[];
  readonly timeline: Timeline;
  readonly reasons: WaitReasons;
}

export function projectUpdateOf(
  placed: PlacedProject,
  { places }: SourceProject,
  { shared, timeline, reasons }: UpdateContext,
): ProjectUpdate {
  const { project, schedule } = placed;
  const clocks = keepsOwnTime(project) ? toolClocksOf(project, shared) : undefined;
  const readiness = clocks ? readinessInOwnTime(placed.placements, clocks) : readinessInSlots(placed);
  const placements = new Map(placed.placements.map((placement) => [placement.activity, placement]));
  const unlevelled = datingsOf(timeline, project, [...unhinderedSchedule(project).values()]);
  const usualClock =
    clocks?.ofWait({ minutes: 0, calendar: project.time?.usual }) ??
    new WorkClock((day) => shiftsOn(timeline.time, day));
  const marketStart = timeline.firstDay * DAY_MINUTES;

  const updateOf = ({ id, name, dating: exact, work }: OutlineRow): TaskUpdate => {
    const dating = { ...exact, start: Math.round(exact.start), finish: Math.round(exact.finish) };
    const row = { ...dating, project: project.id, id, name, at: places.get(id), resume: dating.start, marketStart };
    const placement = work && placements.get(work.activity);
    if (placement === undefined) return { ...row, kind: "summary", clock: usualClock, unlevelled: dating };
    const { activity, mode, scheduled } = placement;
    const { dates, done } = activity;
    const { waitsSince, driver, isDrivenAtFinish } = readiness.get(id) ?? {};
    const isFinished = dates?.actualFinish !== undefined || done === 1;
    const hasBegun = dates?.actualStart !== undefined || done !== undefined;
    // A milestone may have no calendar, but a weekend does not move it.
    const hasCalendar = mode?.work !== undefined && (mode.work.minutes > 0 || mode.work.calendars.length > 0);
    return {
      ...row,
      kind: isFinished ? "finished" : hasBegun ? "under way" : "not started",
      resume: scheduled.times?.resume ?? dating.start,
      clock: clocks && hasCalendar ? clocks.ofMode(mode, activity) : usualClock,
      unlevelled: unlevelled.get(id) ?? dating,
      wait: waitsSince === undefined ? undefined : reasons.of(placed, placement, waitsSince),
      driver,
      isDrivenAtFinish,
      overridesLink: activity.links.some(({ overridden }) => overridden),
    };
  };
  const [whole, ...rows] = outlineOf({ project, schedule, shared, timeline });
  return { whole: updateOf(whole), tasks: rows.map(updateOf) };
}
