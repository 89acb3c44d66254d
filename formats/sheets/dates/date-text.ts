// One date as people and spreadsheets write it.
import { OFFICE_HOURS } from "../../../model/time/calendar/calendar.ts";
import { clockText, DAY_MINUTES, type Day, dayOf, type Moment, weekdayOf } from "../../../model/time/calendar/dates.ts";
import { dayWithin, isWithinYears, SERIAL_OF_DAY_ZERO } from "../../import/dated/spans/moments.ts";
import { type TimeUnit, timeUnitOf } from "../../import/dated/spans/span-text.ts";
import { numbersNamed } from "./date-names.ts";

export type DateOrder = "dmy" | "mdy";
/** What a text means if the day comes first, and if the month does. */
export type DateReadings = Partial<Record<DateOrder, Moment>>;

/** Smaller numbers count the days or weeks of a plan, and are not a spreadsheet's serial dates. */
const LEAST_SERIAL = 20_000;
const CENTURY_PIVOT = 70;
const YEAR_BEFORE_REIWA = 2018;

export const SERIAL = /^\d{5}([.,]\d+)?$/;
export const CLOCK =
  /(?<before>[上下]午|午[前後]|오[전후])?\s*(?<hours>\d{1,2})[:h](?<minutes>[0-5]\d)(?::\d\d(?:[.,]\d+)?)?(?:\s*(?:(?<after>[ap]\.? ?m\b\.?|SA\b|CH\b)|uhr|wib))?(?:\s*(?:Z\b|UTC|GMT)?(?:[-+]\d\d:?\d\d)?)/i;
const AFTERNOON = /^(p|ch|下午|午後|오후)/i;
/** Words that only join the parts of a date, or mark the year, the month and the day. */
const FILLER = /^(de|del|of|at|um|om|à|às|alle|г|года|r|年|月|日|号|년|월|일|ngày|tháng|thg|năm|pukul)$/i;

const HALF_DAY = /(?<=\d)[\s,]*\(?([ap]\.?m\.?|[上下]午|午[前後]|오[전후])\)?$/i;

/** The office hours that the AM or PM of a date without a time stands for. */
function halfDayOf(text: string) {
  const half = CLOCK.test(text) ? undefined : HALF_DAY.exec(text)?.[1];
  return half === undefined ? undefined : OFFICE_HOURS.at(AFTERNOON.test(half) ? -1 : 0);
}

/** Writes `2027-03-01 PM` with the time at which that half of the day begins. */
export function withClock(text: string): string {
  const half = halfDayOf(text);
  return half === undefined ? text : text.replace(HALF_DAY, ` ${clockText(half.from)}`);
}

/** How much later such a date is as a finish. 0 for any other. */
export function halfDayMinutes(text: string): number {
  const half = halfDayOf(text);
  return half === undefined ? 0 : half.to - half.from;
}

/** `year` is for a text that has none. */
export function readingsOf(written: string, year?: number): DateReadings {
  if (written.length > 60 || !/\p{Nd}/u.test(written)) return {};
  const text = withClock(written.normalize("NFKC"))
    // Primavera marks an actual date with an A, and a constrained one with a star.
    .replace(/( A|\*)$/, "")
    .replace(/(?<=\d)T(?=\d)/i, " ")
    .replace(/^(?:令和|R)(\d\d?)(?=[年.])/, (_, count) => String(YEAR_BEFORE_REIWA + Number(count)));
  if (SERIAL.test(text)) {
    const moment = Math.round((Number(text.replace(",", ".")) - SERIAL_OF_DAY_ZERO) * DAY_MINUTES);
    const isDate = Number.parseInt(text, 10) >= LEAST_SERIAL && isWithinYears(dayOf(moment));
    return isDate ? { dmy: moment, mdy: moment } : {};
  }
  const clock = CLOCK.exec(text);
  const { before, hours = "0", minutes = "0", after } = clock?.groups ?? {};
  const half = before ?? after;
  const hour = half ? (Number(hours) % 12) + (AFTERNOON.test(half) ? 12 : 0) : Number(hours);
  const minute = hour * 60 + Number(minutes);
  if (minute > DAY_MINUTES) return {};
  const [dmy, mdy] = daysOf(text.replace(clock?.[0] ?? "", " "), year).map((day) =>
    day === undefined ? undefined : day * DAY_MINUTES + minute,
  );
  return { dmy, mdy };
}

/** The day if the day comes first, and if the month does. */
function daysOf(written: string, usualYear: number | undefined): (Day | undefined)[] {
  const text = written
    .replace(/^\s*(\d{4})(\d\d)(\d\d)\s*$/, "$1-$2-$3")
    .replace(/(?<=\d)(st|nd|rd|th|er|º|o)\b/gi, "")
    .replace(/\([日月火水木金土일월화수목금토]\)|^\s*(thứ \S+|chủ nhật),?/i, "")
    .replace(/-feira/i, "");
  const figures = text.match(/\d+/g) ?? [];
  if (figures.length > 3 || /[^\p{L}\p{M}\d\s.,/'’()\\-]/u.test(text)) return [];
  const words = (text.match(/[\p{L}\p{M}]+/gu) ?? []).filter((word) => !FILLER.test(word));
  const numbers = figures.map(Number);
  const isYearFirst = figures[0]?.length === 4;
  const hasFullDate = figures.length === 3;
  if (words.length > 2 || (figures.length === 1 && usualYear === undefined)) return [];
  const monthWord = hasFullDate ? undefined : words.findLast((word) => numbersNamed("month", word).size === 1);
  const [month] = monthWord === undefined ? [] : numbersNamed("month", monthWord);
  const [first = NaN, second = NaN, third] = numbers;
  const yearOf = (year: number | undefined) =>
    year === undefined ? (usualYear ?? NaN) : year >= 100 ? year : year + (year < CENTURY_PIVOT ? 2000 : 1900);
  let days: (Day | undefined)[];
  if (month !== undefined) {
    const day = isYearFirst ? dayWithin(first, month, second) : dayWithin(yearOf(numbers[1]), month, first);
    days = [day, day];
  } else if (isYearFirst || (hasFullDate && /[年년]/.test(text))) {
    const day = dayWithin(yearOf(first), second, third ?? NaN);
    days = [day, day];
  } else if (hasFullDate ? figures[2]?.length !== 1 : /\d\s*[/月월]\s*\d|\d\.\d+\./.test(text)) {
    const [dayFirst, monthFirst] = [dayWithin(yearOf(third), second, first), dayWithin(yearOf(third), first, second)];
    // Wherever people put points between the parts, the day comes first.
    const isDayFirst = dayFirst !== undefined && /\d\.\s?\d|th[áa]ng|thg/i.test(text);
    days = /[月월]/.test(text) ? [monthFirst, monthFirst] : [dayFirst, isDayFirst ? dayFirst : monthFirst];
  } else return [];

  const others = monthWord === undefined ? words : words.toSpliced(words.lastIndexOf(monthWord), 1);
  const [weekdays, extra] = days.every((day) => day === undefined)
    ? []
    : others.map((word) => numbersNamed("weekday", word));
  if (extra !== undefined || weekdays?.size === 0) return [];
  // A weekday can settle the order.
  const fitting = days.map((day) => (day !== undefined && weekdays?.has(weekdayOf(day)) ? day : undefined));
  return fitting.some((day) => day !== undefined) ? fitting : days;
}

/** The first and the last day of a month that is written like `Mar 2027`, `2027-03` or `03/2027`, or of `Q1 2027`. */
export function monthOf(text: string): { first: Day; last: Day } | undefined {
  const [, quarter, ofYear] = /^Q([1-4])[-/ ]?(\d{4})$/i.exec(text.replace(/^(\d{4})[-/ ]?(Q\d)$/i, "$2 $1")) ?? [];
  if (quarter !== undefined) {
    const [from, to] = [2, 0].map((before) => monthOf(`${ofYear}-${3 * Number(quarter) - before}`));
    return from && to && { first: from.first, last: to.last };
  }
  const { year, month = "" } =
    (
      /^(?<year>\d{4})[-/年](?<month>\d\d?)月?$/.exec(text) ??
      /^(?<month>\d\d?(?=[-/])|\p{L}{3,})[-/., ]+(?<year>\d{4})$/u.exec(text)
    )?.groups ?? {};
  if (year === undefined) return undefined;
  const [number = NaN, other] = /\d/.test(month) ? [Number(month)] : numbersNamed("month", month);
  const [first, next] = [
    dayWithin(Number(year), number, 1),
    dayWithin(Number(year) + Math.floor(number / 12), (number % 12) + 1, 1),
  ];
  return first === undefined || next === undefined || other !== undefined ? undefined : { first, last: next - 1 };
}

/** The number of a day, week or month of the plan: `3`, `Week 3` or `M3`. */
export function periodOf(text: string): { number: number; unit?: TimeUnit } | undefined {
  const ordered = text.replace(/^第(\d+)(\p{L})$|^(\d+)(\p{L})[目차]$/u, "$2$4$1$3");
  const [, word = "", figure] = /^(\p{L}*)[\s._]*(\d{1,4}(?:[.,]\d+)?)$/u.exec(ordered) ?? [];
  const unit = /^m$/i.test(word) ? "months" : /^(kw|cw|s)$/i.test(word) ? "weeks" : timeUnitOf(word);
  const isPeriod = word === "" || unit === "days" || unit === "weeks" || unit === "months";
  return figure !== undefined && isPeriod ? { number: Number(figure.replace(",", ".")), unit } : undefined;
}

/** What a header like `March` or `Mon` is one of. "Mar" is a month, and also a Tuesday in three languages. */
export function namedUnitOf(text: string): TimeUnit[] {
  if (!/^\p{L}{2,12}\.?$/u.test(text)) return [];
  return (["months", "days"] as const).filter(
    (unit) => numbersNamed(unit === "days" ? "weekday" : "month", text).size > 0,
  );
}
