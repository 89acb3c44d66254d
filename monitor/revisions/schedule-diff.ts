// What differs between two schedules, project by project and task by task.
import { isDeepStrictEqual } from "node:util";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import type { ReportedActivity, ReportedProject, ReportedSchedule } from "../report/data.ts";

/** Without `before` the task or the project is new, and without `after` it is gone. */
interface Change<Place> {
  readonly id: string;
  readonly name?: string;
  readonly before?: Place;
  readonly after?: Place;
}
export type TaskChange = Change<ReturnType<typeof taskPlaceOf>>;
export type ProjectChange = Change<ReturnType<typeof projectPlaceOf>> & { readonly tasks: readonly TaskChange[] };

/** Dates are compared and not slots, so the two schedules may have different calendars. */
export function diffSchedules(before: ReportedSchedule, after: ReportedSchedule): ProjectChange[] {
  const [oldFormat, newFormat] = [new SlotFormat(before.calendar), new SlotFormat(after.calendar)];
  return pairById(before.projects, after.projects).flatMap(({ id, name, old, next }) => {
    const tasks = pairById(old?.activities ?? [], next?.activities ?? [])
      .map(({ id, name, old, next }) => ({
        id,
        name,
        before: old && taskPlaceOf(old, oldFormat),
        after: next && taskPlaceOf(next, newFormat),
      }))
      .filter(({ before, after }) => differ(before, after, ["mode", "needs"], ["startText", "finishText"]));
    const places = { before: old && projectPlaceOf(old, oldFormat), after: next && projectPlaceOf(next, newFormat) };
    const isChanged = tasks.length > 0 || differ(places.before, places.after, ["status"], ["finishText", "dueText"]);
    return isChanged ? { id, name, ...places, tasks } : [];
  });
}

/** A date without a time is the same as that date with one. An actual start that was given as a day has the time 00:00. */
function differ<Place>(
  before: Place | undefined,
  after: Place | undefined,
  keys: readonly (keyof Place)[],
  dateKeys: readonly (keyof Place)[],
): boolean {
  const isWithin = (first: unknown, day: unknown) => String(first).startsWith(`${String(day).replace(/ 00:00$/, "")} `);
  const isSameDate = (first: unknown, second: unknown) =>
    first === second || isWithin(first, second) || isWithin(second, first);
  return (
    keys.some((key) => !isDeepStrictEqual(before?.[key], after?.[key])) ||
    dateKeys.some((key) => !isSameDate(before?.[key], after?.[key]))
  );
}

/** In the new order, followed by the items that are gone. */
function pairById<Item extends { id: string; name?: string }>(before: readonly Item[], after: readonly Item[]) {
  const byId = (items: readonly Item[]) => new Map(items.map((item) => [item.id, item]));
  const [olds, nexts] = [byId(before), byId(after)];
  return [...new Set([...nexts.keys(), ...olds.keys()])].map((id) => {
    const [old, next] = [olds.get(id), nexts.get(id)];
    return { id, name: (next ?? old)?.name, old, next };
  });
}

/** The texts are dates where there is a calendar, and else the slots. */
function taskPlaceOf(activity: ReportedActivity, format: SlotFormat) {
  const { start, finish, startDate, startTime, finishDate, finishTime, modeName, needs } = activity;
  const textOf = (date: string | undefined, time: string | undefined) => (date && time ? `${date} ${time}` : date);
  return {
    start,
    finish,
    startText: textOf(startDate, startTime) ?? format.start(start),
    finishText: textOf(finishDate, finishTime) ?? format.finish(finish),
    mode: modeName,
    needs,
  };
}

function projectPlaceOf(project: ReportedProject, format: SlotFormat) {
  const { accepted, withdrawn, finish, finishDate, due } = project;
  return {
    status: withdrawn ? "withdrawn" : accepted ? "accepted" : "rejected",
    finish: finish ?? undefined,
    finishText: finish === null ? undefined : (finishDate ?? format.finish(finish)),
    due,
    dueText: due === undefined ? undefined : format.finish(due),
  } as const;
}
