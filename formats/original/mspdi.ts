// Writes the negotiated dates into the planner's MS Project XML.
import { isoText, type Moment } from "../../model/dates.ts";
import { parseIsoMoment } from "../dated/moments.ts";
import { ID_FIELD, NO_DATES } from "../mspdi/fields.ts";
import { RawText } from "./editors/raw-text.ts";
import { XmlEditor, type XmlElement } from "./editors/xml.ts";
import { applyMarked, type FieldGroup } from "./marker.ts";
import { TaskFields } from "./mspdi-fields.ts";
import { MspdiMarkers } from "./mspdi-markers.ts";
import type { SourceFile } from "./source.ts";
import {
  differs,
  type Move,
  moveOf,
  type Period,
  type ProjectUpdate,
  type Returned,
  shifted,
  type TaskUpdate,
} from "./task-update.ts";

const [MUST_START_ON, MUST_FINISH_ON] = ["2", "3"];
const [START_NO_EARLIER, START_NO_LATER, FINISH_NO_EARLIER, FINISH_NO_LATER] = ["4", "5", "6", "7"];
/** The `Type` of the timephased data that holds an assignment's remaining work. */
const REMAINING_WORK = "1";

const momentOf = (text: string) => (NO_DATES.test(text) ? undefined : parseIsoMoment(text));

export function returnMspdi({ path, bytes, codePage }: SourceFile, projects: readonly ProjectUpdate[]): Returned {
  const raw = new RawText(bytes, codePage);
  const editor = new XmlEditor(raw.text);
  const { root } = editor;
  const markers = new MspdiMarkers(editor, { path, text: raw.text });
  const { top, byId } = tasksOf(root);
  const assignments = new Map<string, XmlElement[]>();
  for (const each of root.all("Assignments", "Assignment"))
    if (!assignments.get(each.value("TaskUID"))?.push(each)) assignments.set(each.value("TaskUID"), [each]);

  const moves: Move[] = [];
  const update = (task: TaskUpdate, element: XmlElement) => {
    const fields = new TaskFields(editor, element);
    const stored = { start: momentOf(fields.get("Start")), finish: momentOf(fields.get("Finish")) };
    const resume = task.kind === "under way" ? momentOf(fields.get("Resume")) : stored.start;
    const [move] = moveOf(task, stored, markers.undo(fields));
    const marker = applyMarked(fields, constraintsFor(task, fields));
    if (move !== undefined) {
      moves.push(move);
      updateDates(task, fields, stored.start);
      const old = { start: resume ?? move.from.start, finish: move.from.finish };
      for (const each of assignments.get(element.value("UID")) ?? []) shiftAssignment(editor, each, task, old);
    }
    fields.commit();
    markers.set(fields, marker);
  };
  for (const { whole, tasks } of projects) {
    // Summaries come last, as only a task that has moved is a reason to touch them.
    for (const isSummary of [false, true]) {
      for (const task of tasks.filter(({ kind }) => (kind === "summary") === isSummary)) {
        const element = byId.get(raw.encode(task.id));
        if (element !== undefined && (!isSummary || moves.length > 0)) update(task, element);
      }
    }
    if (moves.length === 0) continue;
    if (top !== undefined) update(whole, top);
    // In a plan that is scheduled back from its finish, that date is the planner's.
    const finish = /^(0|false)$/.test(root.value("ScheduleFromStart")) ? undefined : root.child("FinishDate");
    if (finish !== undefined && differs(whole, momentOf(finish.text.trim()), whole.finish))
      editor.setText(finish, isoText(whole.finish));
  }
  return { bytes: raw.bytesOf(editor.toString()), moves };
}

/** A task's id is its UID, unless the file is one of Entente's exports and holds the id in a field. */
function tasksOf(root: XmlElement) {
  const hasIds = root
    .all("ExtendedAttributes", "ExtendedAttribute")
    .some((each) => each.value("Alias") === ID_FIELD.alias);
  const idOf = (task: XmlElement) => {
    const field = task.all("ExtendedAttribute").find((each) => each.value("FieldID") === ID_FIELD.id);
    return (hasIds && field?.value("Value").normalize("NFC")) || String(Number(task.value("UID")));
  };
  const tasks = root.all("Tasks", "Task").filter((task) => !/^(1|true)$/i.test(task.value("IsNull")));
  const top = tasks.find((task) => task.value("UID") === "0" && !Number(task.value("OutlineLevel")));
  return { top, byId: new Map(tasks.filter((task) => task !== top).map((task) => [idOf(task), task])) };
}

/** What makes MS Project arrive at the task's dates; nothing if its links and the planner's constraints do. */
function constraintsFor(task: TaskUpdate, fields: TaskFields): FieldGroup[] {
  if (task.kind === "under way" && task.wait !== undefined)
    return [{ Resume: isoText(task.resume), Stop: fields.get("Stop") || fields.get("ActualStart") }];
  if (task.kind !== "not started") return [];
  const start = isoText(task.start);
  // Project does not move a manually scheduled task, so its typed dates are its constraint.
  if (/^(1|true)$/i.test(fields.get("Manual")))
    return differs(task, momentOf(fields.get("Start")), task.start) ? [{ Start: start }] : [];

  // The delay of Project's own levelling would come on top of the negotiated one.
  const levelling = Number(fields.get("LevelingDelay")) ? [{ LevelingDelay: "0" }] : [];
  const [type, date] = [fields.get("ConstraintType"), momentOf(fields.get("ConstraintDate"))];
  const mandatory = type === MUST_START_ON ? task.start : type === MUST_FINISH_ON ? task.finish : undefined;
  const hasGivenWay = mandatory !== undefined && date !== undefined && differs(task, date, mandatory);
  if (task.wait === undefined && !hasGivenWay) return levelling;
  const constraint =
    type === FINISH_NO_EARLIER
      ? { ConstraintType: type, ConstraintDate: isoText(task.finish) }
      : { ConstraintType: START_NO_EARLIER, ConstraintDate: start };
  // A task has one constraint. The planner's limit on how late it may be lives on as its deadline.
  const limit = date === undefined ? undefined : lateLimitOf(task, type, date);
  const isKept = limit === undefined || (momentOf(fields.get("Deadline")) ?? Infinity) <= limit;
  return [constraint, ...(isKept ? [] : [{ Deadline: isoText(limit) }]), ...levelling];
}

function lateLimitOf({ clock, start, finish }: TaskUpdate, type: string, date: Moment): Moment | undefined {
  if (type === FINISH_NO_LATER || type === MUST_FINISH_ON) return date;
  return type === START_NO_LATER || type === MUST_START_ON ? clock.add(date, clock.between(start, finish)) : undefined;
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

/** Project would take an assignment that stayed behind for a delay or a split. */
function shiftAssignment(editor: XmlEditor, assignment: XmlElement, task: TaskUpdate, old: Period): void {
  if (momentOf(assignment.value("ActualFinish")) !== undefined) return;
  const hasBegun = momentOf(assignment.value("ActualStart")) !== undefined;
  const names = hasBegun ? ["Finish", "Resume"] : ["Start", "Finish", "Stop", "Resume"];
  const work = assignment.all("TimephasedData").filter((each) => each.value("Type") === REMAINING_WORK);
  const fields = [
    ...names.flatMap((name) => assignment.all(name)),
    ...work.flatMap((each) => [...each.all("Start"), ...each.all("Finish")]),
  ];
  for (const field of fields) {
    const moment = momentOf(field.text.trim());
    const moved = moment === undefined ? undefined : shifted(task, old, moment);
    if (moved !== undefined && moved !== moment) editor.setText(field, isoText(moved));
  }
}
