// The tiers of the chart's time scale, such as months over weeks.
import { clockText, DAY_MINUTES, type Day, dayOf, toDate, weekdayOf } from "../../../../model/time/calendar/dates.ts";
import { dateFormatOf, dateWithWeekday, monthAndYear, ROUND_NUMBERS } from "../../../components/time-axis.ts";
import type { Positions, Span } from "./positions.ts";

export interface Tick {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

/** Gives the ticks that touch a span. */
export type Tier = (span: Span) => Tick[];

/** The room that a label needs. */
const PIXELS = { number: 19, month: 30, hour: 44, slot: 56 };

const monthName = dateFormatOf({ month: "short" });
const dateOf = (day: Day) => toDate(day * DAY_MINUTES);
const dayOfMonth = (day: Day) => String(dateOf(day).getUTCDate());

/** `startOf` gives the position at which the period of that number begins, and `numberAt` the period of a position. */
function tierOf(
  numberAt: (position: number) => number,
  startOf: (number: number) => number,
  textOf: (from: number) => string,
): Tier {
  return ([from, to]) => {
    const ticks: Tick[] = [];
    for (let number = numberAt(from); startOf(number) < to; number++)
      ticks.push({ from: startOf(number), to: startOf(number + 1), text: textOf(startOf(number)) });
    return ticks;
  };
}

const every = (length: number, textOf: (from: number) => string, origin = 0) =>
  tierOf(
    (position) => Math.floor((position - origin) / length),
    (number) => origin + number * length,
    textOf,
  );

const months = (count: number, textOf: (first: Day) => string) =>
  tierOf(
    (position) => Math.floor((12 * dateOf(position).getUTCFullYear() + dateOf(position).getUTCMonth()) / count),
    (number) => dayOf(Date.UTC(Math.floor((number * count) / 12), (number * count) % 12) / 60_000),
    textOf,
  );

function hours(positions: Positions, step: number): Tier {
  const [first, last] = positions.hours;
  const minutes = Array.from({ length: DAY_MINUTES / step }, (_, index) => index * step).filter(
    (minute) => minute >= first && minute < last,
  );
  const at = (day: Day, minute: number) => positions.ofMoment(day * DAY_MINUTES + minute);
  const days = every(1, String);
  return (span) =>
    days(span).flatMap(({ from: day }) =>
      minutes.map((minute) => ({ from: at(day, minute), to: at(day, minute + step), text: clockText(minute) })),
    );
}

/** The upper tier first. `pixels` is the width of a day, or of a slot where there are no dates. */
export function tiersOf(positions: Positions, pixels: number): Tier[] {
  const stepOf = (unitPixels: number) => ROUND_NUMBERS.find((step) => step * unitPixels >= PIXELS.slot) ?? 1e7;
  if (positions.timeline === undefined) return [every(stepOf(pixels), (slot) => (slot < 0 ? "" : String(slot)))];
  const minutePixels = pixels / (positions.hours[1] - positions.hours[0]);
  const step = [60, 120].find((minutes) => minutes * minutePixels >= PIXELS.hour);
  if (step !== undefined) return [every(1, dateWithWeekday), hours(positions, step)];
  if (pixels >= PIXELS.number) return [months(1, monthAndYear), every(1, dayOfMonth)];
  if (7 * pixels >= PIXELS.number) return [months(1, monthAndYear), every(7, dayOfMonth, 1 - weekdayOf(0))];
  const years = months(12 * stepOf(365 * pixels), (day) => String(dateOf(day).getUTCFullYear()));
  if (30 * pixels >= PIXELS.month) return [years, months(1, monthName)];
  if (91 * pixels >= PIXELS.month) return [years, months(3, (day) => `Q${dateOf(day).getUTCMonth() / 3 + 1}`)];
  return [years];
}
