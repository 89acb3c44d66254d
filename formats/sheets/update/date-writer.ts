// Writes a date in the style of one that the planner wrote.
import { clockText, DAY_MINUTES, dayOf, dayText, type Moment, weekdayOf } from "../../../model/time/calendar/dates.ts";
import { SERIAL_OF_DAY_ZERO } from "../../import/dated/spans/moments.ts";
import { nameLike, numbersNamed } from "../dates/date-names.ts";
import { CLOCK, type DateOrder, readingsOf, SERIAL, withClock } from "../dates/date-text.ts";

const HALF_DAY = DAY_MINUTES / 2;
/** Before and after noon. */
const HALVES = [
  ["上午", "下午"],
  ["午前", "午後"],
  ["오전", "오후"],
  ["SA", "CH"],
];

/** Falls back on ISO where the example's style would not be read back as the same moment. */
export function formatDateLike(example: string, moment: Moment, order: DateOrder): string {
  if (SERIAL.test(example)) {
    const serial = moment / DAY_MINUTES + SERIAL_OF_DAY_ZERO;
    const mark = /[.,]/.exec(example)?.[0];
    return mark ? String(Number(serial.toFixed(6))).replace(".", mark) : String(Math.floor(serial));
  }
  const plain = withClock(example).replace(/( A|\*)$/, "");
  const clock = CLOCK.exec(plain);
  const [day, minute] = [dayOf(moment), clock ? Math.round(moment % DAY_MINUTES) : 0];
  const dateText = writeDay(clock ? plain.replace(clock[0], "\0") : plain, day, order);
  const text = clock ? dateText.replace("\0", writeClock(clock, minute)) : dateText;
  const isReadBack = readingsOf(text, Number(dayText(day).slice(0, 4)))[order] === day * DAY_MINUTES + minute;
  return isReadBack ? text : dayText(day) + (clock ? ` ${clockText(minute)}` : "");
}

function writeDay(example: string, day: number, order: DateOrder): string {
  const [year = "", month = "", date = ""] = dayText(day).split("-");
  if (/^\d{8}$/.test(example)) return year + month + date;
  const figures = example.match(/\d+/g) ?? [];
  const words = example.match(/[\p{L}\p{M}]{2,}/gu) ?? [];
  const monthWord = figures.length < 3 ? words.findLast((word) => numbersNamed("month", word).size === 1) : undefined;
  const isYearFirst = figures[0]?.length === 4;
  const isMonthFirst = /[月월]/.test(example) || (order === "mdy" && !/\d\.\s?\d/.test(example));
  const parts = isYearFirst ? [year, month, date] : isMonthFirst ? [month, date, year] : [date, month, year];
  if (monthWord !== undefined) parts.splice(isMonthFirst && !isYearFirst ? 0 : 1, 1);
  const small = figures.filter((_, index) => parts[index] !== year);
  const isPadded = !small.some((figure) => figure.length === 1) && (monthWord === undefined || !/\d,/.test(example));
  let index = 0;
  return example.replace(/(\d+)(?:st|nd|rd|th)?|[\p{L}\p{M}]{2,}/gu, (token, figure?: string) => {
    if (figure !== undefined) {
      const part = parts[index++] ?? "";
      return part === year ? part.slice(-figure.length) : isPadded ? part : String(Number(part));
    }
    if (token === monthWord) return nameLike("month", Number(month), token, words);
    const isWeekday = token !== "de" && numbersNamed("weekday", token).size > 0;
    return isWeekday ? nameLike("weekday", weekdayOf(day), token, words) : token;
  });
}

function writeClock({ 0: example, groups = {} }: RegExpExecArray, minute: number): string {
  const half = groups.before ?? groups.after;
  const [isAfternoon, hour] = [minute >= HALF_DAY, Math.floor(minute / 60)];
  const hours = String(half ? hour % 12 || 12 : hour);
  const isPadded = groups.hours?.startsWith("0") || (!half && groups.hours?.length === 2);
  const text = example.replace(
    /\d{1,2}([:h])\d\d(:\d\d)?/,
    (_, mark, seconds) =>
      `${isPadded ? hours.padStart(2, "0") : hours}${mark}${clockText(minute).slice(3)}${seconds ? ":00" : ""}`,
  );
  if (half === undefined) return text;
  const latin = /^[ap]/.test(half) ? "ap" : "AP";
  const marks = HALVES.find((pair) => pair.includes(half)) ?? [...latin].map((letter) => letter + half.slice(1));
  return text.replace(half, marks[Number(isAfternoon)] ?? half);
}
