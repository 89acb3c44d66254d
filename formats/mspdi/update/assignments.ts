// Project would take an assignment that stayed behind for a delay or a split, so each moves and pauses with its task.
import { isoText } from "../../../model/time/calendar/dates.ts";
import { type Interval, WorkClock } from "../../../model/time/calendar/work-clock.ts";
import { pausedIn } from "../../import/dated/calendars/pauses.ts";
import { type OldWork, shifted, type TaskUpdate } from "../../returned/task-update.ts";
import { escapeXml, type XmlNode } from "../../text/xml.ts";
import type { XmlEditor } from "../../text/xml-editor.ts";
import { timephasedWorkOf, workIn } from "../read/assignment.ts";
import { amountIn, numberIn } from "../read/fields.ts";
import { CONTOURED, NOBODY, REMAINING_WORK, type Step, stepsByDay, timephasedDataOf } from "../write/split.ts";
import { elementMarkup, momentOf } from "./fields.ts";

const FLAT = 0;

/** Gives the periods of its work if it has written them anew, as it does for a task that pauses or paused. */
export function moveAssignment(
  editor: XmlEditor,
  assignment: XmlNode,
  task: TaskUpdate,
  old: OldWork,
  resource: WorkClock,
): Interval[] {
  if (momentOf(assignment.value("ActualFinish")) !== undefined) return [];
  const hasBegun = momentOf(assignment.value("ActualStart")) !== undefined;
  const names = hasBegun ? ["Finish", "Resume"] : ["Start", "Finish", "Stop", "Resume"];
  const work = assignment.all("TimephasedData").filter((each) => numberIn(each, "type") === REMAINING_WORK);
  const steps = task.pauses.length + old.pauses.length > 0 ? stepsOf(assignment, task, old, resource) : [];
  const fields = [
    ...names.flatMap((name) => assignment.all(name)),
    ...(steps.length > 0 ? [] : work.flatMap((each) => [...each.all("Start"), ...each.all("Finish")])),
  ];
  for (const field of fields) {
    const moment = momentOf(field.text);
    const moved = moment === undefined ? undefined : shifted(task, old, moment);
    if (moved !== undefined && moved !== moment) editor.setText(field, isoText(moved));
  }
  if (steps.length === 0) return [];

  const days = stepsByDay(steps, task, resource);
  setContour(editor, assignment, task.pauses.length === 0 && steps.length === 1 ? FLAT : CONTOURED);
  for (const each of work) editor.remove(each);
  for (const markup of timephasedMarkup(assignment, days, assignment.value("UID"), resource))
    editor.insert(assignment, markup);
  return days;
}

/** The work of a task that pauses and has no resources. */
export function daysOfNobody(task: TaskUpdate): Step[] {
  const length = pausedIn(task.clock, task.pauses).between(task.resume, task.finish);
  return stepsByDay([{ from: 0, to: length, work: length }], task);
}

/** Adds the assignments that hold the splits of such tasks, by their UIDs. */
export function assignToNobody(editor: XmlEditor, tasks: ReadonlyMap<string, TaskUpdate>): void {
  const { root } = editor;
  const list = root.child("Assignments");
  let uid = root.all("Assignments", "Assignment").reduce((last, each) => Math.max(last, numberIn(each, "uid") ?? 0), 0);
  const added = [...tasks].map(([TaskUID, task]) => {
    const [Start, Finish] = [task.resume, task.finish].map(isoText);
    const fields = { UID: ++uid, TaskUID, ResourceUID: NOBODY, Finish, Start, Units: 1, WorkContour: CONTOURED };
    const work = timephasedMarkup(root, daysOfNobody(task), uid, task.clock).map((markup) => `\n${markup}`);
    return elementMarkup(root, "Assignment", childrenMarkup(root, fields) + work.join(""));
  });
  if (list !== undefined) for (const markup of added) editor.insert(list, markup);
  else if (added.length > 0) editor.insert(root, elementMarkup(root, "Assignments", added.join("")));
}

function timephasedMarkup(parent: XmlNode, days: readonly Step[], uid: string | number, clock: WorkClock): string[] {
  return timephasedDataOf(days, uid, clock).map((data) =>
    elementMarkup(parent, "TimephasedData", childrenMarkup(parent, data)),
  );
}

function childrenMarkup(parent: XmlNode, fields: object): string {
  return Object.entries(fields)
    .map(([name, value]) => elementMarkup(parent, name, escapeXml(String(value))))
    .join("");
}

/** Its remaining work, in minutes of the task's. It keeps its shape, unless the file's is missing or out of date. */
function stepsOf(assignment: XmlNode, task: TaskUpdate, old: OldWork, resource: WorkClock): Step[] {
  const before = pausedIn(task.clock, old.pauses);
  const offsetOf = (moment: number) => Math.max(0, before.between(old.start, moment));
  const length = pausedIn(task.clock, task.pauses).between(task.resume, task.finish);
  const [start = old.start, finish = old.finish] = ["Start", "Finish"].map((name) => momentOf(assignment.value(name)));
  const [from, to] = [offsetOf(start), finish >= old.finish ? length : Math.min(length, offsetOf(finish))];
  const [all = 0, done = 0, remaining] = ["work", "actualwork", "remainingwork"].map((name) =>
    workIn(assignment, name),
  );
  const left = remaining || all - done;
  if (to <= from || (done > 0 && left <= 0)) return [];

  const written = timephasedWorkOf(assignment, [REMAINING_WORK]).sort((a, b) => a.from - b.from);
  // That of a material may be an amount.
  if (written.some(({ part }) => !/^PT/i.test(part.value("Value")))) return [];
  const steps = written.map(({ from, to, part }) => ({ from, to, work: workIn(part, "value") ?? 0 }));
  const worked = WorkClock.common([before, resource]);
  const isCurrent = steps.length > 0 && worked.between(steps.at(-1)?.to ?? 0, before.add(old.start, to)) === 0;
  const total = isCurrent ? steps.reduce((sum, { work }) => sum + work, 0) : left;
  const moved = steps.map((step) => ({ ...step, from: offsetOf(step.from), to: offsetOf(step.to) }));
  if (isCurrent && !isFlat(steps, worked) && moved.every((step) => step.to > step.from)) return moved;
  const first = isCurrent && worked.between(start, steps[0]?.from ?? start) > 0 ? (moved[0]?.from ?? from) : from;
  return [{ from: first, to, work: total > 0 ? total : (amountIn(assignment, "units") ?? 1) * (to - from) }];
}

function isFlat(steps: readonly Step[], clock: WorkClock): boolean {
  const rateOf = ({ from, to, work }: Step) => work / clock.between(from, to);
  return steps.every((step, index) => {
    const last = steps[index - 1];
    return (
      last === undefined || (clock.between(last.to, step.from) === 0 && Math.abs(rateOf(step) - rateOf(last)) < 1e-3)
    );
  });
}

function setContour(editor: XmlEditor, assignment: XmlNode, contour: number): void {
  const [field, work] = [assignment.child("WorkContour"), assignment.child("Work")];
  const { children } = assignment;
  const next = work ? children[children.indexOf(work) + 1] : assignment.child("TimephasedData");
  if (field === undefined) editor.insert(assignment, elementMarkup(assignment, "WorkContour", `${contour}`), next);
  else if (field.text !== `${contour}`) editor.setText(field, `${contour}`);
}
