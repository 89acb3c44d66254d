// The length of a slot: as long as it can be, since the negotiation slows with the number of slots.

import { InputError } from "../../../../base/errors.ts";
import { minutesIn } from "../../../../model/time/calendar/calendar.ts";
import type { WorkingTime } from "../../../../model/time/calendar/working-time.ts";
import { parseSpan } from "../spans/span-text.ts";
import { dayMinutesOf, daysOf } from "../spans/spans.ts";

const SHORTEST_EXACT_MINUTES = 15;
/** Shared resources are traded in shorter slots than this only if longer ones would waste too much of their time. */
const SHORTEST_TRADED_MINUTES = 60;
const MOST_STRETCH = 0.05;
/** A finer slot is not chosen if the longest task, or the plans' dates, would span more slots than this. */
const MOST_SLOTS = 100_000;
/** Files give times to the minute or the second. Less than this is no rounding. */
export const NEGLIGIBLE_MINUTES = 0.1;

/** What a slot has to measure, in working days. */
export interface Lengths {
  /** The durations and lags of the plans that count in slots. Each is rounded up. */
  readonly rounded: readonly number[];
  /** The bookings of shared resources by the plans that keep their own time. Slots do not change their dates. */
  readonly booked: readonly number[];
  /** From the first date of the plans to the last. */
  readonly horizon: number;
}

/** The longest slot in which all lengths are whole; or else, that stretches them by at most 5%. */
export function chooseSlotsPerDay({ rounded, booked, horizon }: Lengths, market: WorkingTime): number {
  if (rounded.length + booked.length === 0) return 1;
  const dayMinutes = dayMinutesOf(market);
  const shortDays = [...market.week, ...market.exceptions.values()].map((hours) => minutesIn(hours) / dayMinutes);
  const longest = rounded.reduce((most, days) => Math.max(most, days), horizon);
  const candidates = Array.from({ length: dayMinutes }, (_, index) => index + 1).filter(
    (count) => dayMinutes % count === 0 && (count === 1 || count * longest <= MOST_SLOTS),
  );
  const excessOf = (days: number, count: number) =>
    Math.ceil((days - NEGLIGIBLE_MINUTES / dayMinutes) * count) / count - days;
  const areWhole = (lengths: readonly number[], shortestMinutes: number) => (count: number) =>
    (count === 1 || dayMinutes / count >= shortestMinutes) &&
    [...lengths, ...shortDays].every((days) => excessOf(days, count) * dayMinutes < NEGLIGIBLE_MINUTES);
  const sumOf = (lengths: readonly number[]) => lengths.reduce((sum, days) => sum + days, 0);
  const wastesLittle = (count: number) =>
    dayMinutes / count <= SHORTEST_EXACT_MINUTES ||
    sumOf(booked.map((days) => excessOf(days, count))) <= MOST_STRETCH * sumOf(booked);
  const isClose = (count: number) => rounded.every((days) => excessOf(days, count) <= MOST_STRETCH * days);
  return (
    candidates.find(areWhole([...rounded, ...booked], SHORTEST_TRADED_MINUTES)) ??
    (rounded.length > 0 ? candidates.filter(areWhole(rounded, SHORTEST_EXACT_MINUTES)) : []).find(wastesLittle) ??
    candidates.filter(isClose).find(wastesLittle) ??
    candidates.at(-1) ??
    1
  );
}

export function slotsPerDayOf(text: string, time: WorkingTime): number {
  const slot = parseSpan(text);
  if (slot === undefined || slot.elapsed)
    throw new InputError("--slot", undefined, "give a length such as 1d, 2h or 30min");
  const count = 1 / daysOf(slot, time, time);
  if (Math.abs(count - Math.round(count)) < 1e-6 && count >= 1 && count <= dayMinutesOf(time)) return Math.round(count);
  const cause = `a working day of ${dayMinutesOf(time)} minutes must hold a whole number of slots`;
  throw new InputError("--slot", undefined, cause);
}
