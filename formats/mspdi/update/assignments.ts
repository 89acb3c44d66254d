// Project would take an assignment that stayed behind for a delay or a split, so each moves and pauses with its task.
import { isoText } from "../../../model/time/calendar/dates.ts";
import type { Interval } from "../../../model/time/calendar/work-clock.ts";
import { pausedIn } from "../../import/dated/calendars/pauses.ts";
import { type OldWork, shifted, type TaskUpdate } from "../../returned/task-update.ts";
import type { XmlNode } from "../../text/xml.ts";
import type { XmlEditor } from "../../text/xml-editor.ts";
import { timephasedWorkOf, workIn } from "../read/assignment.ts";
import { amountIn, numberIn } from "../read/fields.ts";
import { CONTOURED, REMAINING_WORK, type Step, stepsByDay, timephasedDataOf } from "../write/split.ts";
import { elementMarkup, momentOf } from "./fields.ts";

const FLAT = 0;

/** Gives the periods of its work if it has written them anew, as it does for a task that pauses or paused. */
export function moveAssignment(editor: XmlEditor, assignment: XmlNode, task: TaskUpdate, old: OldWork): Interval[] {
  if (momentOf(assignment.value("ActualFinish")) !== undefined) return [];
  const hasBegun = momentOf(assignment.value("ActualStart")) !== undefined;
  const names = hasBegun ? ["Finish", "Resume"] : ["Start", "Finish", "Stop", "Resume"];
  const work = assignment.all("TimephasedData").filter((each) => numberIn(each, "type") === REMAINING_WORK);
  const steps = task.pauses.length + old.pauses.length > 0 ? stepsOf(assignment, task, old) : [];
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

  const days = stepsByDay(steps, task);
  setContour(editor, assignment, task.pauses.length === 0 && isFlat(steps) ? FLAT : CONTOURED);
  for (const each of work) editor.remove(each);
  for (const data of timephasedDataOf(days, assignment.value("UID"), task.clock)) {
    const content = Object.entries(data).map(([name, value]) => elementMarkup(assignment, name, String(value)));
    editor.insert(assignment, elementMarkup(assignment, "TimephasedData", content.join("")));
  }
  return days;
}

/** Its remaining work, in minutes of the task's. It keeps its shape, unless the file's is missing or out of date. */
function stepsOf(assignment: XmlNode, task: TaskUpdate, old: OldWork): Step[] {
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

  const written = timephasedWorkOf(assignment, [REMAINING_WORK]);
  // That of a material may be an amount.
  if (written.some(({ part }) => !/^PT/i.test(part.value("Value")))) return [];
  const steps = written
    .toSorted((a, b) => a.from - b.from)
    .map(({ from, to, part }) => ({ from: offsetOf(from), to: offsetOf(to), work: workIn(part, "value") ?? 0 }));
  const isCurrent = steps.at(-1)?.to === to && steps.every((step) => step.to > step.from);
  return isCurrent ? steps : [{ from, to, work: left > 0 ? left : (amountIn(assignment, "units") ?? 1) * (to - from) }];
}

function isFlat(steps: readonly Step[]): boolean {
  const rateOf = ({ from, to, work }: Step) => work / (to - from);
  return steps.every((step, index) => {
    const last = steps[index - 1];
    return last === undefined || (last.to === step.from && Math.abs(rateOf(step) - rateOf(last)) < 1e-3);
  });
}

function setContour(editor: XmlEditor, assignment: XmlNode, contour: number): void {
  const [field, work] = [assignment.child("WorkContour"), assignment.child("Work")];
  const { children } = assignment;
  const next = work ? children[children.indexOf(work) + 1] : assignment.child("TimephasedData");
  if (field === undefined) editor.insert(assignment, elementMarkup(assignment, "WorkContour", `${contour}`), next);
  else if (field.text !== `${contour}`) editor.setText(field, `${contour}`);
}
