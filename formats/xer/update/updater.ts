// Writes the negotiated dates into the planner's XER file.

import { groupBy } from "../../../base/collections.ts";
import { isoText, type Moment } from "../../../model/time/calendar/dates.ts";
import type { Interval } from "../../../model/time/calendar/work-clock.ts";
import { pausedIn } from "../../import/dated/calendars/pauses.ts";
import { parseIsoMoment } from "../../import/dated/spans/moments.ts";
import { heldAtFirstDay } from "../../returned/first-day.ts";
import { applyMarked, type FieldGroup, formatMarker } from "../../returned/marker.ts";
import { pausesNoteOf } from "../../returned/pauses-note.ts";
import type { SourceFile } from "../../returned/source.ts";
import {
  differs,
  type Move,
  moveOf,
  namesNotesOf,
  type ProjectUpdate,
  type Returned,
  shifted,
  type TaskUpdate,
} from "../../returned/task-update.ts";
import { RawText } from "../../text/raw-text.ts";
import { inWindowsCodePage } from "./code-page.ts";
import { XerEditor, type XerRecord } from "./editor.ts";
import { isStillPaused, XerMarkers } from "./markers.ts";
import { PausedCalendars } from "./paused-calendars.ts";

const [START_ON_OR_AFTER, FINISH_ON_OR_AFTER] = ["CS_MSOA", "CS_MEOA"];
/** For each constraint that limits how late a task may be, the secondary constraint that does the same. */
const LATE_LIMITS: ReadonlyMap<string, string> = new Map([
  ...["CS_MSOB", "CS_MSO", "CS_MANDSTART"].map((type) => [type, "CS_MSOB"] as const),
  ...["CS_MEOB", "CS_MEO", "CS_MANDFIN"].map((type) => [type, "CS_MEOB"] as const),
]);
const EARLY_DATES = ["early_start_date", "early_end_date"];
const REMAINING_DATES = ["restart_date", "reend_date"];
const PLANNED_DATES = ["target_start_date", "target_end_date"];

const textOf = (moment: Moment) => isoText(moment).slice(0, -3).replace("T", " ");

/** That of the first field that has one. */
function momentIn(row: XerRecord, ...fields: string[]): Moment | undefined {
  return fields.map((field) => parseIsoMoment(row.get(field))).find((moment) => moment !== undefined);
}

export function returnXer(
  { path, bytes, codePage, isConverted }: SourceFile,
  projects: readonly ProjectUpdate[],
): Returned {
  const raw = new RawText(bytes, codePage);
  const editor = new XerEditor(raw.text);
  const markers = new XerMarkers(editor);
  const rowsByLine = new Map(editor.rows("TASK").map((row) => [row.line, row]));
  const projectRows = new Map(editor.rows("PROJECT").map((row) => [row.get("proj_id"), row]));
  const assignments = groupBy(editor.rows("TASKRSRC"), (row) => row.get("task_id"));
  const options = new Map(editor.rows("SCHEDOPTIONS").map((row) => [row.get("proj_id"), row]));
  const calendars = new PausedCalendars(editor, path);
  const moves: Move[] = [];
  for (const { whole, tasks } of projects) {
    for (const negotiated of tasks.filter(({ kind }) => kind !== "summary")) {
      const row = rowsByLine.get(negotiated.at?.line ?? 0);
      if (row === undefined) continue;
      const project = projectRows.get(row.get("proj_id"));
      const [dataDate, settings] = [project && momentIn(project, "last_recalc_date"), options.get(row.get("proj_id"))];
      const noted = markers.notesOf(row, path);
      const [wasPaused, oldPauses] = [isStillPaused(row, noted, dataDate), calendars.undo(row)];
      const wasMarked = markers.undo(row, path) || oldPauses.length > 0;
      const start = momentIn(row, "act_start_date", "restart_date", "early_start_date", "target_start_date");
      const finish = momentIn(row, "reend_date", "early_end_date", "target_end_date");
      const starts = ["plan_start_date", "last_recalc_date"].flatMap(
        (field) => (project && momentIn(project, field)) ?? [],
      );
      const toolStart = starts.length > 0 ? Math.max(...starts) : undefined;
      const { pauses, clock } = negotiated;
      const canPause = pauses.length > 0 && canPauseByCalendar(negotiated, row, editor.rows("TASKPRED"), settings);
      const known = { ...negotiated, pauses: canPause && calendars.give(row, negotiated) ? pauses : [] };
      const task = heldAtFirstDay(known, { stored: { start, finish }, wasMarked, toolStart });
      const constraints = constraintsFor(task, row, project?.get("last_recalc_date") ?? "");
      const type = task.pauses.length > 0 && row.get("task_type") === "TT_Rsrc" ? [{ task_type: "TT_Task" }] : [];
      const changes = applyMarked(row, [...constraints, ...expectedFinishFor(task, row, settings), ...type]);
      const today = oldPauses.length > 0 && dataDate !== undefined ? clock.nextStart(dataDate) : -Infinity;
      const isPaused = wasPaused || oldPauses.some(({ from, to }) => from <= today && today < to);
      const notes = {
        Pauses: pausesNoteOf(pauses, pauses, clock),
        Paused: isPaused && task.kind === "under way" && task.wait !== undefined ? "yes" : undefined,
        ...namesNotesOf(task, noted, raw),
      };
      markers.set(row, formatMarker(changes, notes));
      const [move] = moveOf(task, { start, finish }, wasMarked);
      if (move ?? task.pauses[0]) updateDates(task, row, assignments.get(row.get("task_id")) ?? [], oldPauses);
      if (move === undefined) continue;
      moves.push(move);
      if (project?.get("scd_end_date") && differs(whole, momentIn(project, "scd_end_date"), whole.finish))
        project.set("scd_end_date", textOf(whole.finish));
    }
  }
  calendars.removeUnused();
  return { bytes: isConverted ? inWindowsCodePage(editor.toString()) : raw.bytesOf(editor.toString()), moves };
}

/** Not if a lag counts in its calendar and would grow by a pause. */
function canPauseByCalendar(
  { clock, start, finish, pauses }: TaskUpdate,
  row: XerRecord,
  links: readonly XerRecord[],
  options: XerRecord | undefined,
): boolean {
  const lagCalendar = options?.get("sched_calendar_on_relationship_lag").toLowerCase() || "rcal_predecessor";
  const grows = (link: XerRecord) => {
    const [lag, type] = [60 * Number(link.get("lag_hr_cnt").replace(",", ".")), link.get("pred_type")];
    if (lagCalendar === "rcal_predecessor" && link.get("pred_task_id") === row.get("task_id") && /^PR_S/.test(type))
      return lag > clock.between(start, pauses[0]?.from ?? finish);
    const isToFinish = link.get("task_id") === row.get("task_id") && /^PR_.F/.test(type);
    return lagCalendar === "rcal_successor" && isToFinish && lag > clock.between(pauses.at(-1)?.to ?? start, finish);
  };
  return !links.some(grows);
}

/** Primavera would change the remaining duration so that the task ends at its expected finish. */
function expectedFinishFor(task: TaskUpdate, row: XerRecord, options: XerRecord | undefined): FieldGroup[] {
  const expected = momentIn(row, "expect_end_date");
  const isUsed =
    expected !== undefined && task.kind !== "finished" && options?.get("sched_use_expect_end_flag") !== "N";
  if (!isUsed) return [];
  // A pause that Primavera does not know must not become work.
  const minutes = Math.round(60 * Number(row.get("remain_drtn_hr_cnt").replace(",", ".")));
  const worked =
    minutes > 0 && row.get("task_type") !== "TT_Rsrc"
      ? pausedIn(task.clock, task.pauses).add(task.resume, minutes)
      : Infinity;
  const finish = Math.min(task.finish, worked);
  return differs(task, expected, finish) ? [{ expect_end_date: textOf(finish) }] : [];
}

/** What makes Primavera arrive at the task's dates; nothing if its links and the planner's constraints do. */
function constraintsFor(task: TaskUpdate, row: XerRecord, dataDate: string): FieldGroup[] {
  // Primavera ignores a start constraint on work that has begun, but waits for a resume date.
  if (task.kind === "under way" && task.wait !== undefined) {
    const suspension = row.get("suspend_date") || dataDate || row.get("act_start_date");
    return [{ resume_date: textOf(task.resume), suspend_date: suspension }];
  }
  if (task.kind !== "not started") return [];
  const type = row.get("cstr_type");
  const mandatory = type === "CS_MANDSTART" ? task.start : type === "CS_MANDFIN" ? task.finish : undefined;
  const fixed = mandatory ?? (type === "CS_MSO" ? task.start : type === "CS_MEO" ? task.finish : undefined);
  const isKept = fixed !== undefined && !differs(task, momentIn(row, "cstr_date"), fixed);
  const countsBack = type === FINISH_ON_OR_AFTER && task.pauses.length > 0;
  if (isKept || (task.wait === undefined && mandatory === undefined && !countsBack)) return [];
  // Any other constraint would leave the task to the link that the planner has overruled.
  if (mandatory !== undefined && task.overridesLink) return [{ cstr_type: type, cstr_date: textOf(mandatory) }];
  // A finish milestone has no start that could be constrained. Where a link drives the finish, Primavera gives the same
  // dates for either constraint, but MPXJ's scheduler would move the start alone.
  const primary =
    type === FINISH_ON_OR_AFTER ||
    row.get("task_type") === "TT_FinMile" ||
    (task.isDrivenAtFinish && task.finish > task.start)
      ? { cstr_type: FINISH_ON_OR_AFTER, cstr_date: textOf(task.finish) }
      : { cstr_type: START_ON_OR_AFTER, cstr_date: textOf(task.start) };
  const lateLimit = LATE_LIMITS.get(type);
  return lateLimit === undefined ? [primary] : [primary, { cstr_type2: lateLimit, cstr_date2: row.get("cstr_date") }];
}

/** Primavera keeps the planned dates of work that has begun. Late dates and floats are left for it to compute. */
function updateDates(
  task: TaskUpdate,
  row: XerRecord,
  assignments: readonly XerRecord[],
  pauses: readonly Interval[],
): void {
  const planned = task.kind === "not started" ? PLANNED_DATES : [];
  const start = momentIn(row, "restart_date", "early_start_date", ...planned.slice(0, 1));
  const finish = momentIn(row, "reend_date", "early_end_date", ...planned.slice(1));
  for (const assignment of assignments.filter((each) => each.get("act_end_date") === "")) {
    for (const field of [...REMAINING_DATES, ...planned]) {
      const moment = momentIn(assignment, field);
      if (moment !== undefined && start !== undefined && finish !== undefined)
        assignment.set(field, textOf(shifted(task, { start, finish, pauses }, moment)));
    }
  }
  const fields = [...EARLY_DATES, ...REMAINING_DATES, ...planned];
  // A file from another program may have no place for computed dates yet.
  const known = fields.some((field) => row.has(field)) ? fields.filter((field) => row.has(field)) : EARLY_DATES;
  for (const field of known) row.set(field, textOf(field.includes("start") ? task.resume : task.finish));
}
