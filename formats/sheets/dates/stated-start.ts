import { dayOf, dayText, type Moment } from "../../../model/time/calendar/dates.ts";
import { isDate } from "../columns/cell-kinds.ts";
import { headerWordsOf, suggests } from "../columns/header-words.ts";
import { filledCells } from "../tables/table.ts";
import type { TaskList } from "../tasks/task-list.ts";
import { DateReader } from "./dates.ts";

/** The date beside a label like "Project start:" above the header. `--start` overrules it. */
export function statedStartOf({ header, options, notes }: TaskList): Moment | undefined {
  for (const row of options.start === undefined ? header.above : []) {
    const texts = filledCells(row);
    const isLabel = (text = "") => suggests(headerWordsOf(`project ${text}`), "start");
    const text = texts.find((each, index) => isLabel(texts[index - 1]) && isDate(each));
    if (text === undefined) continue;
    const start = new DateReader([text], options).read(text, row.at);
    notes.routine.add(row.at, `the project starts on ${dayText(dayOf(start))}, as this row says`);
    return start;
  }
  return undefined;
}
