// Turns a project's schedule into what has to be written into its planner's file.

import type { PlacedProject } from "../../model/capacity/usage.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { DAY_MINUTES } from "../../model/time/calendar/dates.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import { unhinderedSchedule } from "../../model/time/early-dates.ts";
import { datingsOf } from "../../model/time/slots/dating.ts";
import type { Timeline } from "../../model/time/slots/timeline.ts";
import { asInTool } from "../export/exact-work.ts";
import { modeInTool } from "../export/foreign-calendars.ts";
import { peopleOf, unitsOf } from "../export/names.ts";
import { type OutlineRow, outlineOf } from "../export/outline.ts";
import { stateOf } from "../export/task-state.ts";
import { tasksInTool } from "./held-tasks.ts";
import type { PlacementInTool } from "./in-tool.ts";
import type { SourceProject } from "./source.ts";
import type { ProjectUpdate, TaskUpdate } from "./task-update.ts";
import { describePause, describeWait } from "./wait-reasons.ts";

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
  const early = unhinderedSchedule(alone);
  const unlevelled = datingsOf(timeline, alone, [...early.values()]);
  const marketStart = timeline.firstDay * DAY_MINUTES;

  const updateOf = (outlined: OutlineRow): TaskUpdate => {
    const { id, name, dating: exact, work } = outlined;
    const dating = { ...exact, start: Math.round(exact.start), finish: Math.round(exact.finish) };
    const row = { ...dating, project: project.id, id, name, at: places.get(id), resume: dating.start, marketStart };
    if (work === undefined)
      return {
        ...row,
        kind: "summary",
        clock: clock.calendarInTool(undefined, timeline),
        unlevelled: dating,
        pauses: [],
        people: [],
        units: [],
      };
    const { activity, scheduled } = work;
    const { mode, hiddenWait, pauses = [] } = placementsById.get(id) ?? {};
    const { isHeld, driver, isDrivenAtFinish } = inTool.get(id) ?? {};
    const kind = stateOf(activity);
    // Work that is only said to be partly done has no rest that a constraint could move.
    const hasBegunInPlace = kind !== "not started" && activity.actualStart === undefined;
    const resume = scheduled.times?.resume ?? dating.start;
    return {
      ...row,
      kind,
      resume,
      stop: early.get(id)?.times?.resume,
      clock: clock.calendarInTool(mode, timeline),
      pauses,
      whyPaused: pauses.length > 0 ? describePause(work, [...project.resources, ...shared]) : undefined,
      isInterruptible: activity.interruptible,
      unlevelled: unlevelled.get(id) ?? dating,
      wait: isHeld && !hasBegunInPlace ? describeWait(scheduled, project, shared, hiddenWait) : undefined,
      people: peopleOf(outlined),
      units: unitsOf(scheduled),
      driver,
      isDrivenAtFinish,
      overridesLink: activity.links.some(({ overridden }) => overridden),
    };
  };
  const [whole, ...rows] = outlineOf({ project, schedule, shared, timeline });
  return { whole: updateOf(whole), tasks: rows.map(updateOf) };
}
