// Turns a project's schedule into what has to be written into its planner's file.

import type { PlacedProject } from "../../model/capacity/usage.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { DAY_MINUTES } from "../../model/time/calendar/dates.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import { unhinderedSchedule } from "../../model/time/early-dates.ts";
import { datingsOf } from "../../model/time/slots/dating.ts";
import type { Timeline } from "../../model/time/slots/timeline.ts";
import { asInTool } from "../export/exact-work.ts";
import { modeInTool, restingResourcesOf } from "../export/foreign-calendars.ts";
import { type OutlineRow, outlineOf } from "../export/outline.ts";
import { stateOf } from "../export/task-state.ts";
import { tasksInTool } from "./held-tasks.ts";
import type { PlacementInTool } from "./in-tool.ts";
import type { SourceProject } from "./source.ts";
import type { ProjectUpdate, TaskUpdate } from "./task-update.ts";
import { describeWait } from "./wait-reasons.ts";

export function projectUpdateOf(
  placed: PlacedProject,
  placements: readonly PlacementInTool[],
  { places }: SourceProject,
  shared: readonly Resource[],
  timeline: Timeline,
  lateWorkUsesTotalFloat: boolean,
): ProjectUpdate {
  const { project, schedule } = placed;
  const clock = clockOf(project);
  const inTool = tasksInTool(asInTool(project, shared), placements, lateWorkUsesTotalFloat);
  const placementsById = new Map(placements.map((placement) => [placement.activity.id, placement]));

  const activities = project.activities.map((each) => {
    const { activity = each } = placementsById.get(each.id) ?? {};
    return { ...activity, modes: activity.modes.map(modeInTool) };
  });
  const alone = { ...project, activities };
  const unlevelled = datingsOf(timeline, alone, [...unhinderedSchedule(alone).values()]);
  const marketStart = timeline.firstDay * DAY_MINUTES;

  const updateOf = ({ id, name, dating: exact, work }: OutlineRow): TaskUpdate => {
    const dating = { ...exact, start: Math.round(exact.start), finish: Math.round(exact.finish) };
    const row = { ...dating, project: project.id, id, name, at: places.get(id), resume: dating.start, marketStart };
    if (work === undefined)
      return { ...row, kind: "summary", clock: clock.calendarInTool(undefined, timeline), unlevelled: dating };
    const { activity, scheduled } = work;
    const { mode, hiddenWait } = placementsById.get(id) ?? {};
    const { isHeld, driver, isDrivenAtFinish } = inTool.get(id) ?? {};
    const kind = stateOf(activity);
    // Work that is only said to be partly done has no rest that a constraint could move.
    const hasBegunInPlace = kind !== "not started" && activity.actualStart === undefined;
    const resume = scheduled.times?.resume ?? dating.start;
    const toolClock = clock.calendarInTool(mode, timeline);
    const pauses = toolClock.between(resume, dating.finish) > (mode?.duration ?? Infinity);
    return {
      ...row,
      kind,
      resume,
      clock: toolClock,
      pausesFor: (pauses && work.mode && restingResourcesOf(work.mode).join(" or ")) || undefined,
      unlevelled: unlevelled.get(id) ?? dating,
      wait: isHeld && !hasBegunInPlace ? describeWait(scheduled, project, shared, hiddenWait) : undefined,
      units: [...new Set(scheduled.units?.map(({ unit }) => unit))].join(" + ").replace(/[[\]\s]+/g, " ") || undefined,
      driver,
      isDrivenAtFinish,
      overridesLink: activity.links.some(({ overridden }) => overridden),
    };
  };
  const [whole, ...rows] = outlineOf({ project, schedule, shared, timeline });
  return { whole: updateOf(whole), tasks: rows.map(updateOf) };
}
