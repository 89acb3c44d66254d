// A project as its owner submitted it: at the dates of the planner's file, or else where its links alone put it.

import { itemAt } from "../../base/defined.ts";
import { type Activity, actualTimesOf } from "../../model/plan/activity.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import type { ProjectSchedule, Schedule, ScheduledActivity } from "../../model/schedule/schedule.ts";
import { DAY_MINUTES } from "../../model/time/calendar/dates.ts";
import { FIRST_MOMENT, LAST_MOMENT, type WorkClock } from "../../model/time/calendar/work-clock.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import type { ProjectClock } from "../../model/time/clock/project-clock.ts";
import { unhinderedSchedules } from "../../model/time/linked-dates.ts";
import { datingOf } from "../../model/time/slots/dating.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";
import type { Times } from "../../model/time/ticks.ts";
import { agreesWithStored, type StoredTimes } from "../import/dated/stored-dates.ts";
import type { DraftProject } from "../import/draft.ts";
import type { SourceFile } from "../returned/source.ts";
import { modeInTool } from "./foreign-calendars.ts";

export interface SubmittedPlan {
  readonly id: string;
  readonly datesFrom: "file" | "links";
  readonly activities: readonly ScheduledActivity[];
  /** The submitted places of the activities that the schedule has elsewhere. */
  readonly moved: ReadonlyMap<string, ScheduledActivity>;
}

/** By project. One that is withdrawn has none. */
export function submittedPlansOf(
  { projects, calendar }: Portfolio,
  schedule: Schedule,
  sources: readonly SourceFile[],
): Map<string, SubmittedPlan> {
  const timeline = Timeline.of(calendar);
  const early = unhinderedSchedules(projects);
  const stored = new Map(sources.flatMap((file) => file.projects).map(({ id, storedDates }) => [id, storedDates]));
  const schedules = new Map(schedule.projects.map((each) => [each.id, each]));
  const plans = projects.flatMap((project) => {
    const [result, places] = [schedules.get(project.id), early.get(project.id)];
    if (result === undefined || places === undefined || result.withdrawn) return [];
    return planOf(project, places, result, stored.get(project.id), timeline);
  });
  return new Map(plans.map((plan) => [plan.id, plan]));
}

function planOf(
  project: Project,
  early: ReadonlyMap<string, ScheduledActivity>,
  result: ProjectSchedule,
  stored: DraftProject["storedDates"],
  timeline: Timeline | undefined,
): SubmittedPlan {
  const scheduled = new Map(result.activities.map((each) => [each.id, each]));
  const moved = new Map<string, ScheduledActivity>();
  const activities = project.activities.flatMap((activity) => {
    const [linked, now, dates] = [early.get(activity.id), scheduled.get(activity.id), stored?.get(activity.id)];
    if (linked === undefined) return [];
    if (actualTimesOf(activity) !== undefined) return linked;
    const comparer = timeline && comparerOf(activity, clockOf(project), timeline);
    const place = (dates && comparer?.placeInFile(dates, linked, now)) ?? linked;
    const isSame = (other: ScheduledActivity) =>
      place.times && comparer
        ? comparer.agree(place.times, other)
        : place.start === other.start && place.finish === other.finish;
    if (now !== undefined && !isSame(now)) moved.set(activity.id, place);
    return place;
  });
  return { id: project.id, datesFrom: timeline && stored?.size ? "file" : "links", activities, moved };
}

/** Compares dates with the activity's places in a schedule. */
function comparerOf({ id, modes, actualStart }: Activity, clock: ProjectClock, timeline: Timeline) {
  const timesOf = ({ times, start, finish }: ScheduledActivity): Times => times ?? datingOf(timeline, start, finish);
  const calendarOf = ({ mode = 1 }: ScheduledActivity) =>
    clock.calendarInTool(modeInTool(itemAt(modes, mode - 1)), timeline);
  const agree = ({ start, finish }: StoredTimes, place: ScheduledActivity) =>
    agreesWithStored(
      { start: actualStart === undefined ? start : undefined, finish },
      timesOf(place),
      calendarOf(place),
    );
  /** A place that agrees with the file's dates is taken as it is, since it knows the mode and the time of day. */
  const placeInFile = (stored: StoredTimes, linked: ScheduledActivity, now?: ScheduledActivity): ScheduledActivity => {
    if (Object.values(stored).some((moment) => moment < FIRST_MOMENT || moment >= LAST_MOMENT)) return linked;
    const known = [linked, now].find((place) => place && agree(stored, place));
    if (known !== undefined) return known;
    const times = timesIn(stored, timesOf(linked), calendarOf(linked));
    return { id, mode: linked.mode, times, ...clock.slotsOfMoments(times, timeline) };
  };
  return { agree, placeInFile };
}

/** An end that the file lacks follows from the length. A date without a time of day gets the working hours. */
function timesIn(stored: StoredTimes, linked: Times, clock: WorkClock): Times {
  const minutes = clock.between(linked.resume ?? linked.start, linked.finish);
  const given = linked.resume === undefined ? stored.start : (stored.resume ?? linked.resume);
  const from = Math.round(given ?? clock.add(stored.finish ?? linked.finish, -minutes));
  const start = from % DAY_MINUTES === 0 || (given === undefined && minutes > 0) ? clock.nextStart(from) : from;
  if (linked.start === linked.finish) return { start, finish: start };
  const to = Math.max(start, Math.round(stored.finish ?? clock.add(start, minutes)));
  const finish = to % DAY_MINUTES === 0 ? clock.add(start, clock.between(start, to)) : to;
  return linked.resume === undefined
    ? { start, finish }
    : { start: Math.min(linked.start, start), finish, resume: start };
}
