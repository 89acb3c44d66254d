import { dayOf, dayText, type Moment } from "../../../model/time/calendar/dates.ts";
import type { Notes } from "../../import/dated/notes.ts";
import type { PlanOptions } from "../../import/read-options.ts";
import { isDate } from "../columns/cell-kinds.ts";
import { headerWordsOf } from "../columns/header-words.ts";
import type { TaskList } from "../tasks/task-list.ts";
import { DateReader } from "./dates.ts";

/** The date beside a label like "Project start:" above the header. `--start` overrules it. */
export function statedStartOf(list: TaskList, options: PlanOptions, notes: Notes): Moment | undefined {
  for (const { at, cells } of options.start === undefined ? list.header.above : []) {
    const texts = cells.map((cell) => cell.trim()).filter(Boolean);
    const isLabel = (text = "") => headerWordsOf(`project ${text}`).hints.some(({ role }) => role === "start");
    const text = texts.find((each, index) => isLabel(texts[index - 1]) && isDate(each));
    if (text === undefined) continue;
    const start = new DateReader([text], options).read(text, at);
    notes.routine.add(at, `the project starts on ${dayText(dayOf(start))}, as this row says`);
    return start;
  }
  return undefined;
}
