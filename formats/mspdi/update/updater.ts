// Writes the negotiated dates into the planner's MS Project XML.

import { isoText, type Moment } from "../../../model/time/calendar/dates.ts";
import { gapsBetween } from "../../export/pauses.ts";
import { heldAtFirstDay } from "../../returned/first-day.ts";
import { applyMarked, type Change, formatMarker, type MarkerNotes } from "../../returned/marker.ts";
import { pausesNoteOf } from "../../returned/pauses-note.ts";
import type { SourceFile } from "../../returned/source.ts";
import {
  differs,
  type Move,
  moveOf,
  namesNotesOf,
  type ProjectUpdate,
  type Returned,
  type TaskUpdate,
} from "../../returned/task-update.ts";
import { RawText } from "../../text/raw-text.ts";
import type { XmlNode } from "../../text/xml.ts";
import { XmlEditor } from "../../text/xml-editor.ts";
import { flagIn } from "../read/fields.ts";
import { FIXED_DURATION, FIXED_UNITS } from "../write/split.ts";
import { AssignedWork } from "./assigned-work.ts";
import { assignToNobody, daysOfNobody, moveAssignment } from "./assignments.ts";
import { constraintsFor } from "./constraints.ts";
import { momentOf, TaskFields, tasksOf } from "./fields.ts";
import { MspdiMarkers } from "./markers.ts";
import { undoSplit } from "./old-split.ts";
import { FINISH_NOTE, plannedFinishOf, setDirection } from "./planned-back.ts";

export function returnMspdi({ path, bytes, codePage }: SourceFile, projects: readonly ProjectUpdate[]): Returned {
  const raw = new RawText(bytes, codePage);
  const editor = new XmlEditor({ path, text: raw.text });
  const { root } = editor;
  const markers = new MspdiMarkers(editor);
  const { top, byId } = tasksOf(root);
  const assigned = new AssignedWork(root);
  const unassigned = new Map<string, TaskUpdate>();
  const moves: Move[] = [];
  const changes = new Map<TaskFields, Change[][]>();
  const notes = new Map<TaskFields, MarkerNotes>();
  // Project leaves work that is not done before the status date.
  const [projectStart, statusDate] = ["StartDate", "StatusDate"].map((name) => momentOf(root.value(name)));
  const update = (negotiated: TaskUpdate, element: XmlNode) => {
    const fields = new TaskFields(editor, element);
    const stored = { start: momentOf(fields.get("Start")), finish: momentOf(fields.get("Finish")) };
    const resume = negotiated.kind === "under way" ? momentOf(fields.get("Resume")) : stored.start;
    const [own, clock] = [assigned.of(element), assigned.anyClockOf(element)];
    const [noted, isUndone] = [markers.notesOf(fields), markers.undo(fields)];
    const { pauses, isPaused } = undoSplit(fields, noted, own, clock, statusDate);
    const wasMarked = isUndone || pauses.length > 0;
    // Manual work that has begun did so at the date that the planner saw.
    if (negotiated.kind !== "not started") for (const end of ["Start", "Finish"]) fields.set(end, element.value(end));
    const toolStart = negotiated.kind === "under way" ? negotiated.start : projectStart;
    const task = heldAtFirstDay(negotiated, { stored, wasMarked, toolStart, statusDate });
    const [move] = moveOf(task, stored, wasMarked);
    const isFixed = task.pauses.length > 0 && fields.get("Type") === `${FIXED_DURATION}`;
    changes.set(
      fields,
      applyMarked(fields, [...constraintsFor(task, fields), ...(isFixed ? [{ Type: `${FIXED_UNITS}` }] : [])]),
    );
    if (move !== undefined) {
      moves.push(move);
      updateDates(task, fields, stored.start);
    }
    const from = move?.from ?? task;
    const old = { start: resume ?? from.start, finish: from.finish, pauses };
    const isRewritten = move !== undefined || (task.kind !== "finished" && pauses.length + task.pauses.length > 0);
    // A manual task works when its planner has typed.
    const clockOf = (each: XmlNode) => (flagIn(element, "manual") ? task.clock : assigned.clockOf(element, each));
    const periods = isRewritten ? own.flatMap((each) => moveAssignment(editor, each, task, old, clockOf(each))) : [];
    if (own.length === 0 && task.pauses.length > 0) {
      unassigned.set(element.value("UID"), task);
      periods.push(...daysOfNobody(task));
    }
    notes.set(fields, {
      Interruptible: noted.Interruptible,
      Pauses: pausesNoteOf(gapsBetween(periods, clock), task.pauses, clock),
      Paused: isPaused && task.kind === "under way" && task.wait !== undefined ? "yes" : undefined,
      ...namesNotesOf(task, noted, raw),
    });
    fields.commit();
  };
  const plannedFinish = plannedFinishOf(editor);
  const isMarked = (groups: readonly Change[][]) => groups.length > 0;
  let isTurned = false;
  for (const { whole, tasks } of projects) {
    // Summaries come last, as only a task that has moved is a reason to touch them. A manual one has the planner's dates.
    for (const isSummary of [false, true]) {
      for (const task of tasks.filter(({ kind }) => (kind === "summary") === isSummary)) {
        const element = byId.get(raw.encode(task.id));
        if (element && (!isSummary || (moves.length > 0 && !flagIn(element, "manual")))) update(task, element);
      }
    }
    if (top !== undefined && moves.length > 0) update(whole, top);
    const finish = root.child("FinishDate");
    if (plannedFinish !== undefined) {
      const endsElsewhere = plannedFinish !== "" && differs(whole, momentOf(plannedFinish), whole.finish);
      isTurned = endsElsewhere || [...changes.values()].some(isMarked);
      setDirection(editor, isTurned ? "start" : "finish", isTurned ? isoText(whole.finish) : plannedFinish);
    } else if (finish !== undefined && moves.length > 0 && differs(whole, momentOf(finish.text), whole.finish))
      editor.setText(finish, isoText(whole.finish));
  }
  assignToNobody(editor, unassigned);
  const [first] = changes.keys();
  for (const [fields, groups] of changes) {
    const hasNote = isTurned && (isMarked(groups) || fields === first);
    markers.set(
      fields,
      formatMarker(groups, { [FINISH_NOTE]: hasNote ? plannedFinish : undefined, ...notes.get(fields) }),
    );
  }
  return { bytes: raw.bytesOf(editor.toString()), moves };
}

/** Late dates and slack are left for Project to compute. */
function updateDates(task: TaskUpdate, fields: TaskFields, oldStart: Moment | undefined): void {
  const setIfPresent = (moment: Moment, ...names: string[]) => {
    for (const name of names) if (momentOf(fields.get(name)) !== undefined) fields.set(name, isoText(moment));
  };
  if (task.kind !== "under way") {
    // Older releases write the start into these two as well.
    const copies = ["Stop", "Resume"].filter((name) => momentOf(fields.get(name)) === oldStart);
    fields.set("Start", isoText(task.start));
    setIfPresent(task.start, "EarlyStart", "ManualStart", ...copies);
  }
  fields.set("Finish", isoText(task.finish));
  setIfPresent(task.finish, "EarlyFinish", "ManualFinish");
}
