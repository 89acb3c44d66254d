// Dates as people and spreadsheets write them.
import { DAY_MINUTES, type Day, dayOf, type Moment, weekdayOf } from "../../model/dates.ts";
import { quote } from "../../model/text.ts";
import { DATE_RANGE, dayWithin, isWithinYears, SERIAL_OF_DAY_ZERO } from "../dated/moments.ts";
import { wordOf } from "../dated/span-text.ts";
import { fail, type Place, type PlanOptions } from "../draft.ts";

type Order = "dmy" | "mdy";

const LANGUAGES = ["en", "es", "fr", "de", "it", "pt", "nl", "ru"];
/** Smaller numbers count days or weeks of a plan, and are no dates of a spreadsheet. */
const LEAST_SERIAL = 20_000;
const CENTURY_PIVOT = 70;

let names: Record<"month" | "weekday", [string, number][]> | undefined;

/** The numbers, from 1, of the months or weekdays whose names begin with this word. */
export function numbersNamed(kind: "month" | "weekday", text: string): Set<number> {
  const namesOf = (options: Intl.DateTimeFormatOptions, count: number, dateOf: (index: number) => number) =>
    LANGUAGES.flatMap((language) => {
      const format = new Intl.DateTimeFormat(language, { ...options, timeZone: "UTC" });
      return Array.from({ length: count }, (_, index): [string, number] => [
        wordOf(format.format(dateOf(index))),
        index + 1,
      ]);
    });
  names ??= {
    month: [...namesOf({ month: "long" }, 12, (index) => Date.UTC(2024, index)), ["mrz", 3], ["maerz", 3], ["mrt", 3]],
    weekday: namesOf({ weekday: "long" }, 7, (index) => Date.UTC(2024, 0, index + 1)),
  };
  const word = wordOf(text);
  return new Set(
    names[kind].flatMap(([name, number]) =>
      word.length >= (kind === "month" ? 3 : 2) && name.startsWith(word) ? number : [],
    ),
  );
}

/** The moments that a text can mean, by the order of day and month. */
function readingsOf(written: string): Partial<Record<Order, Moment>> {
  if (written.length > 60) return {};
  // Primavera marks an actual date with an A, and a constrained one with a star.
  let text = written.replace(/( A|\*)$/, "").replace(/(?<=\d)T(?=\d)/i, " ");
  if (/^\d{5}([.,]\d+)?$/.test(text)) {
    const moment = Math.round((Number(text.replace(",", ".")) - SERIAL_OF_DAY_ZERO) * DAY_MINUTES);
    return Number.parseInt(text, 10) >= LEAST_SERIAL && isWithinYears(dayOf(moment))
      ? { dmy: moment, mdy: moment }
      : {};
  }
  const [clock = "", hours, minutes, half] =
    /(\d{1,2})[:h]([0-5]\d)(?::\d\d(?:[.,]\d+)?)?\s*(?:([ap])\.? ?m\.?|uhr)?\s*(?:Z|UTC|[-+]\d\d:?\d\d)?/i.exec(text) ??
    [];
  const minute =
    clock === ""
      ? 0
      : (half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours)) * 60 + Number(minutes);
  text = text
    .replace(clock, " ")
    .replace(/^\s*(\d{4})(\d\d)(\d\d)\s*$/, "$1-$2-$3")
    .replace(/(?<=\d)(st|nd|rd|th|er)\b/gi, "");
  const figures = text.match(/\d+/g) ?? [];
  const words = (text.match(/[\p{L}\p{M}]+/gu) ?? []).filter((word) => !/^(de|del|of|at|um|à|г|年|月|日)$/i.test(word));
  const [first = NaN, second = NaN, third = NaN] = figures.map(Number);
  const yearOf = (year: number) => (year >= 100 ? year : year + (year < CENTURY_PIVOT ? 2000 : 1900));
  const isYearFirst = figures[0]?.length === 4;
  let days: (Day | undefined)[] = [];
  if (figures.length === 2) {
    const [month, other] = numbersNamed("month", words.pop() ?? "");
    const day =
      month && !other
        ? dayWithin(isYearFirst ? first : yearOf(second), month, isYearFirst ? second : first)
        : undefined;
    days = [day, day];
  } else if (figures.length === 3) {
    const dayFirst = isYearFirst ? dayWithin(first, second, third) : dayWithin(yearOf(third), second, first);
    // With points between its parts, a date has the day first wherever people write it so.
    days = [
      dayFirst,
      isYearFirst || (dayFirst !== undefined && /\d\.\s?\d/.test(text))
        ? dayFirst
        : dayWithin(yearOf(third), first, second),
    ];
  }
  const [weekday, stranger] = words.map((word) => numbersNamed("weekday", word));
  if (stranger !== undefined || weekday?.size === 0 || minute > DAY_MINUTES) return {};
  const fitting = days.map((day) => (day !== undefined && weekday?.has(weekdayOf(day)) ? day : undefined));
  const [dmy, mdy] = (fitting.some((day) => day !== undefined) ? fitting : days).map((day) =>
    day === undefined ? undefined : day * DAY_MINUTES + minute,
  );
  return { dmy, mdy };
}

export const isPlainNumber = (text: string): boolean =>
  /^\d+([.,]\d+)?$/.test(text) && Number.parseInt(text, 10) < LEAST_SERIAL;

/** Reads the dates of one table. Whether 01/02 is in January shows in its other `texts`, or else must be said. */
export function dateReader(texts: readonly string[], { dateOrder }: PlanOptions): (text: string, at: Place) => Moment {
  const readings = new Map([...new Set(texts)].map((text) => [text, readingsOf(text)]));
  const proofOf = (order: Order, other: Order) =>
    [...readings].find(([, each]) => each[order] !== undefined && each[other] === undefined)?.[0];
  const [dayFirst, monthFirst] = [proofOf("dmy", "mdy"), proofOf("mdy", "dmy")];
  // The files of one command may differ, so the option counts only where a table does not show its order.
  const order = dayFirst !== undefined ? "dmy" : monthFirst !== undefined ? "mdy" : dateOrder;
  return (text, at) => {
    const reading = readings.get(text) ?? readingsOf(text);
    if (reading.dmy === undefined && reading.mdy === undefined)
      fail(at, `${quote(text)} is not a date ${DATE_RANGE}; write it like 2027-03-01`);
    if (order === undefined && reading.dmy !== reading.mdy)
      fail(at, `in ${quote(text)}, the day or the month may come first; say which with --date-order dmy or mdy`);
    return (
      reading[order ?? "dmy"] ?? fail(at, `${quote(text)} has the month first, and ${quote(dayFirst ?? "")} the day`)
    );
  };
}
