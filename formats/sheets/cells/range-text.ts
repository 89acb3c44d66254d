// A start and a finish in one cell: `22/3 - 7/4`, `5-9 Jan 2027`, `Week 1-2`.
import { canBeDate } from "../columns/cell-kinds.ts";
import { periodOf } from "../dates/date-text.ts";

const LONGEST_RANGE = 80;
const SEPARATOR = /\s*(?:->|[-–—~～〜→])\s*|\s+(?:to|until|bis|a|al|au|até|t\/m)\s+/gi;

/** Undefined if the text is not a range. Each end is written out, so that it can be read alone. */
export function rangeIn(text: string): readonly [string, string] | undefined {
  if (text.length > LONGEST_RANGE) return undefined;
  const [, month, from, to, year = ""] = /^(\p{L}{3,}\.? )(\d\d?) ?[-–] ?(\d\d?)(,? \d{4})?$/u.exec(text) ?? [];
  if (month !== undefined && canBeDate(month + from)) return [month + from + year, month + to + year];
  if (canBeDate(text)) return undefined;
  for (const { 0: separator, index } of text.matchAll(SEPARATOR)) {
    const [first, last] = [text.slice(0, index), text.slice(index + separator.length)];
    if ((periodOf(first) && periodOf(last)) || (canBeDate(first) && canBeDate(last))) return [first, last];
    if (/^\d\d?\.?$/.test(first) && /^\d\d?[./]? ?\p{L}/u.test(last) && canBeDate(last))
      return [last.replace(/^\d+/, first.replace(".", "")), last];
  }
  return undefined;
}

/** The start and the finish of a cell that holds a range, or one day, week or month. */
export const endsIn = (text: string): readonly [string, string] => rangeIn(text) ?? [text, text];
