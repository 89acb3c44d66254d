// The difference between two revisions, as text.

import { isDeepStrictEqual } from "node:util";
import { counted, printable } from "../../base/text.ts";
import type { Revision, RevisionDiff } from "../../deploy/site/revision-file.ts";
import type { OwnCalendar, When } from "../../model/schedule/own-calendar.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import type { ReportedActivity } from "../../monitor/report/data.ts";
import { ownCalendarOf } from "../../monitor/report/own-calendar.ts";
import type { BookingChange } from "../../monitor/revisions/bookings.ts";
import type { ProjectChange, TaskChange } from "../../monitor/revisions/schedule-diff.ts";
import { formatTable, left, right } from "./table.ts";
import { formatNumber, paragraphs } from "./terminal.ts";

/** The calendar of a project, or of one of its tasks. Undefined if the two revisions' times cannot be compared. */
type CalendarOf = (task?: string) => OwnCalendar | undefined;

export function formatDiff(before: Revision, after: Revision, diff: RevisionDiff): string {
  const format = new SlotFormat(after.calendar);
  const calendarsOf = (id: string): CalendarOf => {
    const project = "projects" in after ? after.projects.find((each) => each.id === id) : undefined;
    const tasks = new Map<string | undefined, ReportedActivity>(project?.activities.map((each) => [each.id, each]));
    const isComparable = !before.calendar?.start === !after.calendar?.start;
    const market = { calendar: format.timeline?.calendar };
    return (task) => (project && isComparable ? ownCalendarOf(market, project, tasks.get(task)) : undefined);
  };
  const areNumbered =
    before.revision !== undefined && after.revision !== undefined && before.revision !== after.revision;
  const nameOf = ({ revision, now, calendar, path }: Revision) =>
    (areNumbered ? `revision ${revision}` : printable(path)) + (now ? ` (${new SlotFormat(calendar).at(now)})` : "");
  const headline = `From ${nameOf(before)} to ${nameOf(after)}`;
  const changes =
    "projects" in diff
      ? diff.projects.map((project) => formatProject(project, calendarsOf(project.id))).join("\n\n")
      : formatBookings(diff.bookings, format);
  return changes === "" ? `${headline}, nothing has changed.\n` : `${headline}:\n\n${changes}\n`;
}

/** A diff's texts are dates, or else the numbers of slots. */
const whenOf = (text: string): When => (/^\d+$/.test(text) ? Number(text) : text);

function formatProject({ id, name, before, after, tasks }: ProjectChange, calendarOf: CalendarOf): string {
  const title = printable(name ?? id);
  if (after === undefined) return `${title} is no longer in the schedule.`;
  const moveOf = (what: string, slot: "finish" | "due") => {
    const [old, next] = [before?.[`${slot}Text`], after[`${slot}Text`]];
    if (next === undefined || old === undefined || old === next) return next && `${what} ${next}`;
    const by = calendarOf()?.shift(whenOf(old), whenOf(next), "finish");
    return `${what} ${next}, was ${old}${by ? ` (${by})` : ""}`;
  };
  const facts = [
    before === undefined && "new",
    after.status !== (before?.status ?? "accepted") && after.status,
    moveOf("finish", "finish"),
    before?.dueText !== after.dueText && moveOf("due", "due"),
    tasks.length > 0 && `${counted(tasks.length, "task")} changed`,
  ];
  const summary = `${title}: ${facts.filter(Boolean).join("; ")}.`;
  const was = (key: "startText" | "finishText") => (task: TaskChange) =>
    task.before?.[key] === task.after?.[key] ? undefined : task.before?.[key];
  const table = formatTable(tasks, [
    left("task", (task) => task.id),
    left("name", (task) => (task.name === task.id ? undefined : task.name)),
    left("start", (task) => task.after?.startText),
    left("was", was("startText")),
    left("finish", (task) => task.after?.finishText),
    left("was", was("finishText")),
    left("change", (task) => describeTask(task, calendarOf(task.id))),
  ]);
  return paragraphs(summary, table);
}

function describeTask({ before, after }: TaskChange, calendar: OwnCalendar | undefined): string {
  if (before === undefined) return "added";
  if (after === undefined) return "removed";
  const needs = Object.entries(after.needs ?? {}).map(([resource, units]) => `${formatNumber(units)} ${resource}`);
  const by = (end: "start" | "finish") =>
    calendar?.between(whenOf(before[`${end}Text`]), whenOf(after[`${end}Text`]), end) ?? 0;
  const [later, longer] = [by("start"), Number((by("finish") - by("start")).toFixed(4))];
  const changes = [
    later !== 0 && calendar?.shiftBy(later),
    longer !== 0 && `${calendar?.length(Math.abs(longer))} ${longer > 0 ? "longer" : "shorter"}`,
    before.mode !== after.mode && after.mode !== undefined && `in mode ${after.mode}`,
    !isDeepStrictEqual(before.needs, after.needs) && `needs ${needs.join(", ") || "nothing"}`,
  ];
  return changes.filter(Boolean).join(", ") || "moved";
}

function formatBookings(changes: readonly BookingChange[], format: SlotFormat): string {
  const periodOf = ({ from, to }: BookingChange) =>
    to === undefined ? `from ${format.at(from)}` : format.period(from, to);
  return formatTable(changes, [
    left("of", ({ project }) => (project === undefined ? "capacity" : `project ${project}`)),
    left("period", periodOf),
    right("units", ({ after }) => formatNumber(after)),
    right("was", ({ before }) => formatNumber(before)),
  ]);
}
