// What the commands say about one project's schedule.

import type { Project } from "../../model/plan/project.ts";
import { describeFinishCauses } from "../../model/schedule/finish-causes.ts";
import { describeMissedDates } from "../../model/schedule/headline.ts";
import type { OwnCalendar } from "../../model/schedule/own-calendar.ts";
import type { OwnDates } from "../../model/schedule/own-dates.ts";
import type { ProjectSchedule, Schedule } from "../../model/schedule/schedule.ts";
import { staffedModeOf } from "../../model/schedule/scheduled-mode.ts";
import type { Wording } from "../../model/schedule/start-cause.ts";
import { minuteText } from "../../model/time/calendar/dates.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import type { SlotFormat } from "../../model/time/slots/slot-format.ts";

export function describeConflicts(schedule: ProjectSchedule, format: SlotFormat): string[] {
  const { id, activities, conflicts = [], brokenLinks = [] } = schedule;
  const nameOf = (activity: string) => activities.find((each) => each.id === activity)?.name ?? activity;
  return [
    ...conflicts.map(
      ({ activity, resource, began }) =>
        `${nameOf(activity)} of ${id}, ${format.withDates(`begun in slot ${began}`)}, has lost ${resource} and starts again`,
    ),
    ...brokenLinks.map(({ activity, predecessor, maxLag }) =>
      maxLag
        ? `${nameOf(activity)} of ${id} cannot follow ${nameOf(predecessor)}, which has begun, within its maximum lag`
        : `${nameOf(activity)} of ${id} has begun, but cannot finish on its date, as it waits for ${nameOf(predecessor)}`,
    ),
  ];
}

export function describeMissed(project: Project, schedule: ProjectSchedule, dates: OwnDates): string[] {
  const clock = clockOf(project);
  const plans = new Map(project.activities.map((activity) => [activity.id, activity]));
  const late = schedule.activities.flatMap((entry) => {
    const plan = plans.get(entry.id);
    if (plan?.due === undefined || plan.done === 1) return [];
    const calendar = dates.calendarOf(staffedModeOf(plan, entry));
    const due = { due: clock.slotAfter(plan.due), dueTime: dates.dueTimeOf(plan) };
    const delay = calendar.delay(due, entry.finish, entry.times && minuteText(entry.times.finish));
    return delay > 0 ? { name: entry.name ?? entry.id, delay: calendar.length(delay) } : [];
  });
  return describeMissedDates(project.id, late);
}

export function answerOf({ accepted, provisional, withdrawn }: ProjectSchedule): string {
  return withdrawn ? "withdrawn" : `${accepted ? "accepted" : "rejected"}${provisional ? " for now" : ""}`;
}

/** The answers that are new in a revision, and its conflicts. */
export function describeChanges(before: Schedule | undefined, { projects }: Schedule, format: SlotFormat): string[] {
  return projects.flatMap((project) => {
    const old = before?.projects.find(({ id }) => id === project.id);
    const isNew =
      old === undefined
        ? before !== undefined || answerOf(project) !== "accepted"
        : answerOf(old) !== answerOf(project);
    return [...(isNew ? [`${project.id} ${answerOf(project)}`] : []), ...describeConflicts(project, format)];
  });
}

/** Why a project is rejected, or later than alone. Without dates the text is brief, and only for a late project. */
export function explainFinish(
  schedule: ProjectSchedule & { due: number },
  format: SlotFormat,
  calendar: OwnCalendar,
  { resource, holders }: Pick<Wording, "resource" | "holders">,
): string[] {
  const { id, reason, withdrawn, due, finish, finishAlone, activities } = schedule;
  if (reason !== undefined) return [`${id} is ${withdrawn ? "out" : "rejected"}: ${format.withDates(reason)}.`];
  if (finish === null || finishAlone === undefined || finish === finishAlone) return [];
  const words: Wording = {
    activity: (activity) => activities.find((each) => each.id === activity)?.name ?? activity,
    project: (project) => project,
    resource: (each) => each,
    start: (slot) => format.start(slot),
    finish: (slot) => format.finish(slot),
    period: (from, to) => (format.timeline ? format.period(from, to) : to - from > 1 ? `${from}-${to - 1}` : `${from}`),
  };
  const later = `${id} finishes ${calendar.shift(finishAlone, finish, "finish") ?? "later"} than alone.`;
  if (format.timeline) {
    const causes = describeFinishCauses(schedule, { ...words, resource, holders }, calendar);
    return [later, ...causes.map((cause) => `  It ${cause}.`)];
  }
  const text = describeFinishCauses(schedule, words).join(", ").replaceAll("), waited for ", "), ");
  return finish > due ? [`${later}${text && ` It ${text}.`}`] : [];
}
