import { dayOf, dayText, type Moment } from "../../../model/time/calendar/dates.ts";
import { isDate } from "../columns/cell-kinds.ts";
import { headerWordsOf, suggests } from "../columns/header-words.ts";
import { filledCells } from "../tables/table.ts";
import type { TaskList } from "../tasks/task-list.ts";
import { DateReader } from "./dates.ts";

const STATUS_LABEL = /^(status|data) date\b/i;

/** The date beside a label like "Project start:" above the header. `--start` overrules it. */
export function statedStartOf(list: TaskList): Moment | undefined {
  const isLabel = (text: string) => suggests(headerWordsOf(`project ${text}`), "start") && !STATUS_LABEL.test(text);
  return list.options.start === undefined ? labelledDateOf(list, isLabel, "the project starts on") : undefined;
}

export const statusDateOf = (list: TaskList): Moment | undefined =>
  labelledDateOf(list, (text) => STATUS_LABEL.test(text), "progress is reported up to");

function labelledDateOf(list: TaskList, isLabel: (text: string) => boolean, meaning: string): Moment | undefined {
  for (const row of list.header.above) {
    const texts = filledCells(row);
    const text = texts.find((each, index) => isLabel(texts[index - 1] ?? "") && isDate(each));
    if (text === undefined) continue;
    const date = new DateReader([text, ...list.values("start", "finish")], list.options).read(text, row.at);
    list.notes.routine.add(row.at, `${meaning} ${dayText(dayOf(date))}, as this row says`);
    return date;
  }
  return undefined;
}
