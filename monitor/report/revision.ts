// What has moved from one revision to the next. Dates are compared, so the two may have different calendars.

import { distinctNames } from "../../model/schedule/names.ts";
import type { When } from "../../model/schedule/own-calendar.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { type Dates, datesOf, finishOf, ownCalendarOf } from "./own-calendar.ts";
import type { ReportedActivity, ReportedProject, ReportedSchedule } from "./schedule-data.ts";

const ENDS = ["start", "finish"] as const;

/** Without `before` the activity is new, and without `after` it is removed. */
export interface ActivityMove {
  readonly project: string;
  readonly id: string;
  readonly name: string;
  /** It has no finish if only the later schedule is at hand. `isRelinked` if it had other links then. */
  readonly before?: Partial<Dates> & Pick<Dates, "start"> & { readonly isRelinked?: boolean };
  readonly after?: Dates;
  /** Of its start, or else of its finish: in its own days, and in words. */
  readonly days: number;
  readonly shift?: string;
}

/** The same for a project's finish, which is `null` while it has no place. */
export interface FinishMove {
  readonly id: string;
  readonly name: string;
  readonly before?: When | null;
  readonly after?: When | null;
  readonly shift?: string;
}

export interface RevisionSummary {
  readonly revision: number;
  readonly now: When;
  /** Whether a revision came before it. */
  readonly isReplan: boolean;
  /** Of every project; none without the schedule before. */
  readonly finishes: readonly FinishMove[];
  readonly moves: readonly ActivityMove[];
}

/** Without the schedule `before`, it has the starts that the schedule itself lists as moved. */
export function revisionOf(schedule: ReportedSchedule, before?: ReportedSchedule): RevisionSummary {
  const { revision = 1, now = 0, calendar, projects } = schedule;
  // Slots and dates cannot be compared.
  const earlier = before && !before.calendar?.start === !calendar?.start ? before : undefined;
  const olds = new Map(earlier?.projects.map((project) => [project.id, project]));
  return {
    revision,
    now: calendar?.start ? new SlotFormat(calendar).start(now) : now,
    isReplan: before !== undefined || projects.some(({ moved }) => moved),
    finishes: earlier ? finishMoves(earlier, schedule) : [],
    moves: projects.flatMap((project) => {
      const old = olds.get(project.id);
      if (earlier === undefined) return listedMoves(schedule, project);
      return old?.accepted && project.accepted ? movesBetween(schedule, old, project) : [];
    }),
  };
}

function finishMoves(earlier: ReportedSchedule, schedule: ReportedSchedule): FinishMove[] {
  const gone = earlier.projects.filter(({ id }) => !schedule.projects.some((each) => each.id === id));
  const names = distinctNames([...schedule.projects, ...gone]);
  return [...names].map(([id, name]) => {
    const [old, next] = [earlier, schedule].map(({ projects }) => projects.find((each) => each.id === id));
    const [before, after] = [old && finishOf(earlier, old), next && finishOf(schedule, next)];
    const shift =
      next && before != null && after != null
        ? ownCalendarOf(schedule, next).shift(before, after, "finish")
        : undefined;
    return { id, name, before, after, shift };
  });
}

function movesBetween(schedule: ReportedSchedule, old: ReportedProject, project: ReportedProject): ActivityMove[] {
  const left = new Map(old.activities.map((activity) => [activity.id, activity]));
  const moves = project.activities.flatMap((activity): ActivityMove | [] => {
    const { id, name = id } = activity;
    const [known, after] = [left.get(id), datesOf(activity)];
    left.delete(id);
    if (known === undefined) return { project: project.id, id, name, after, days: 0 };
    const [before, calendar] = [datesOf(known), ownCalendarOf(schedule, project, activity)];
    // A milestone's date may stand for the end of its day.
    const ends = after.start === after.finish && before.start === before.finish ? ["finish" as const] : ENDS;
    const end = ends.find((each) => calendar.between(before[each], after[each], each) !== 0);
    if (end === undefined && known.modeName === activity.modeName) return [];
    const days = end ? calendar.between(before[end], after[end], end) : 0;
    const shift = end && `${end === ends[0] ? "" : "finishes "}${calendar.shift(before[end], after[end], end)}`;
    const isRelinked = linkKeyOf(known) !== linkKeyOf(activity) || undefined;
    return { project: project.id, id, name, before: { ...before, isRelinked }, after, days, shift };
  });
  const removed = [...left.values()].map((activity) => {
    const { id, name = id } = activity;
    return { project: project.id, id, name, before: datesOf(activity), days: 0 };
  });
  return [...moves, ...removed];
}

/** Lags are left out, as their slots change with the calendar. */
function linkKeyOf({ after = [] }: ReportedActivity): string {
  const keyOf = (link: (typeof after)[number]) =>
    typeof link === "string" ? `${link} FS` : `${link.project ?? ""}${link.activity ?? link.handOver} ${link.type}`;
  return after.map(keyOf).sort().join();
}

function listedMoves(schedule: ReportedSchedule, project: ReportedProject): ActivityMove[] {
  const activities = new Map(project.activities.map((activity) => [activity.id, activity]));
  return (project.moved ?? []).flatMap(({ activity: id, from, to }) => {
    const activity = activities.get(id);
    if (activity === undefined) return [];
    const calendar = ownCalendarOf(schedule, project, activity);
    const [days, shift] = [calendar.between(from, to, "start"), calendar.shift(from, to, "start")];
    const after = { ...datesOf(activity), ...(activity.resume !== undefined && { start: to }) };
    return { project: project.id, id, name: activity.name ?? id, before: { start: from }, after, days, shift };
  });
}
