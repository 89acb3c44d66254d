// What the commands say about one project's schedule.

import type { Project } from "../../model/plan/project.ts";
import { describeFinishCauses } from "../../model/schedule/finish-causes.ts";
import { describeMissedDates } from "../../model/schedule/headline.ts";
import type { ProjectSchedule, Schedule } from "../../model/schedule/schedule.ts";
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

export function describeMissed(project: Project, schedule: ProjectSchedule, format: SlotFormat): string[] {
  const [{ id, activities }, clock] = [project, clockOf(project)];
  const dues = new Map(
    activities.map(({ id, done, due }) => [id, done === 1 || due === undefined ? undefined : clock.slotAfter(due)]),
  );
  const late = schedule.activities.flatMap(({ id, name, finish }) => {
    const delay = finish - (dues.get(id) ?? finish);
    return delay > 0 ? { name: name ?? id, delay: format.length(delay) } : [];
  });
  return describeMissedDates(id, late);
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

/** Why a project is rejected or late. */
export function explainFinish(
  schedule: ProjectSchedule & { due: number },
  format: SlotFormat,
  resourceNameOf: (id: string) => string,
): string[] {
  const { id, reason, withdrawn, due, finish, finishAlone, activities } = schedule;
  if (reason !== undefined) return [`${id} is ${withdrawn ? "out" : "rejected"}: ${format.withDates(reason)}.`];
  if (finish === null || finishAlone === undefined || finish <= due || finish === finishAlone) return [];
  const causes = describeFinishCauses(schedule, {
    activity: (activity) => activities.find((each) => each.id === activity)?.name ?? activity,
    project: (project) => project,
    resource: (resource) => (format.timeline ? resourceNameOf(resource) : resource),
    start: (slot) => format.start(slot),
    finish: (slot) => format.finish(slot),
    period: (from, to) => (format.timeline ? format.period(from, to) : to - from > 1 ? `${from}-${to - 1}` : `${from}`),
  });
  const text = causes.join(", ").replaceAll("), waited for ", "), ");
  return [`${id} finishes ${format.length(finish - finishAlone)} later than alone.${text && ` It ${text}.`}`];
}
