// The parts of interrupted work as one cell: `2027-03-01 to 2027-03-03 + 2027-03-09`, with times where days do not do.
import { DAY_MINUTES, dayOf, dayText, minuteText } from "../../../model/time/calendar/dates.ts";
import { ELAPSED, type Interval, type WorkClock } from "../../../model/time/calendar/work-clock.ts";
import { gapsBetween } from "../../export/pauses.ts";
import { pausedIn } from "../../import/dated/calendars/pauses.ts";
import { parseIsoMoment } from "../../import/dated/spans/moments.ts";
import type { Period } from "../../returned/task-update.ts";

/** Empty for work in one part. */
export function partsText({ start, finish }: Period, pauses: readonly Interval[], clock: WorkClock): string {
  const periods = pauses.length > 0 ? pausedIn(clock, pauses).intervals(start, finish) : [];
  const gaps = gapsBetween(periods, clock);
  if (gaps.length === 0) return "";
  const parts = [periods[0]?.from ?? start, ...gaps.map(({ to }) => to)].map((from, index) => ({
    from,
    to: gaps[index]?.from ?? finish,
  }));
  const fillsDays = ({ from, to }: Interval) =>
    clock.between(dayOf(from) * DAY_MINUTES, from) + clock.between(to, (dayOf(to - 1) + 1) * DAY_MINUTES) === 0;
  const endsOf = parts.every(fillsDays)
    ? ({ from, to }: Interval) => [dayOf(from), dayOf(to - 1)].map(dayText)
    : ({ from, to }: Interval) => [from, to].map(minuteText);
  return parts.map((part) => [...new Set(endsOf(part))].join(" to ")).join(" + ");
}

/** The time between the parts. Text that is no part is left out. */
export function pausesIn(text: string): Interval[] {
  const parts = text.split("+").flatMap((part) => {
    const [first = "", last = first] = part.split(" to ").map((each) => each.trim());
    const [from, to] = [first, last].map(parseIsoMoment);
    return from === undefined || to === undefined ? [] : { from, to: last.includes(":") ? to : to + DAY_MINUTES };
  });
  return gapsBetween(parts, ELAPSED);
}
