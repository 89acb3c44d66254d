// The length of a slot: as long as it can be, since the search slows with the number of slots.
import { minutesIn } from "../../model/calendar.ts";
import { DAY_MINUTES, dayOf, type Moment } from "../../model/dates.ts";
import { InputError } from "../../model/errors.ts";
import { minutesBefore } from "../../model/timeline.ts";
import { shiftsOn, type WorkingTime } from "../../model/working-time.ts";
import { type PlanProject, scaleSpan } from "./plan.ts";
import { parseSpan } from "./span-text.ts";
import { dayMinutesOf, daysOf } from "./spans.ts";

const SHORTEST_EXACT_MINUTES = 15;
const MOST_STRETCH = 0.05;
/** A finer slot is not chosen if the longest task, or the stored dates, would span more slots than this. */
const MOST_SLOTS = 100_000;
/** Files give times to the minute or the second. Less than this is no rounding. */
export const NEGLIGIBLE_MINUTES = 0.1;

/** The longest slot in which all is whole; or else, that stretches no task or lag by more than 5%. */
export function chooseSlotsPerDay(projects: readonly PlanProject[], joint: WorkingTime): number {
  const dayMinutes = dayMinutesOf(joint);
  const { lengths, offsets, spread } = amountsOf(projects, joint);
  const longest = [...lengths].reduce((most, days) => Math.max(most, days), spread);
  const candidates = Array.from({ length: dayMinutes }, (_, index) => index + 1).filter(
    (count) => dayMinutes % count === 0 && (count === 1 || count * longest <= MOST_SLOTS),
  );
  const excessOf = (days: number, count: number) =>
    Math.ceil((days - NEGLIGIBLE_MINUTES / dayMinutes) * count) / count - days;
  const isExact = (count: number) =>
    dayMinutes / count >= SHORTEST_EXACT_MINUTES &&
    [...lengths, ...offsets].every((days) => excessOf(days, count) * dayMinutes < NEGLIGIBLE_MINUTES);
  const isClose = (count: number) => [...lengths].every((days) => excessOf(days, count) <= MOST_STRETCH * days);
  return candidates.find(isExact) ?? candidates.find(isClose) ?? candidates.at(-1) ?? 1;
}

export function slotsPerDayOf(text: string, time: WorkingTime): number {
  const slot = parseSpan(text);
  if (slot === undefined || slot.elapsed)
    throw new InputError("--slot", undefined, "give a length such as 1d, 2h or 30min");
  const count = 1 / daysOf(slot, time, time);
  if (Math.abs(count - Math.round(count)) < 1e-6 && count >= 1 && count <= dayMinutesOf(time)) return Math.round(count);
  throw new InputError(
    "--slot",
    undefined,
    `a working day of ${dayMinutesOf(time)} minutes must hold a whole number of slots`,
  );
}

/** In days: durations and lags; times of day and short days; and the reach of the stored dates. */
function amountsOf(projects: readonly PlanProject[], joint: WorkingTime) {
  const [lengths, offsets] = [new Set<number>(), new Set<number>()];
  let [first, last] = [Infinity, -Infinity];
  for (const hours of [...joint.week, ...joint.exceptions.values()])
    offsets.add(minutesIn(hours) / dayMinutesOf(joint));
  for (const { start, statusDate, calendar = joint, tasks } of projects) {
    const addMoment = (moment: Moment | undefined, own: WorkingTime) => {
      if (moment === undefined || moment < (start ?? moment)) return;
      offsets.add(
        minutesBefore(shiftsOn(own, dayOf(moment)), moment - dayOf(moment) * DAY_MINUTES) / dayMinutesOf(own),
      );
    };
    for (const moment of [start, statusDate]) addMoment(moment, calendar);
    const parents = new Set(tasks.map(({ parent }) => parent));
    const durations = new Map(tasks.map(({ id, duration }) => [id, duration]));
    for (const { id, duration, links, constraints, progress, stored, calendar: own = calendar } of tasks) {
      const lags = links.map(({ predecessor, lag }) =>
        "share" in lag ? scaleSpan(durations.get(predecessor) ?? {}, lag.share) : lag,
      );
      const spans = [...lags, ...(parents.has(id) || progress?.finish ? [] : [duration, progress?.remaining])];
      for (const span of spans) if (span !== undefined) lengths.add(Math.abs(daysOf(span, own, joint)));
      for (const { kind, moment } of constraints) if (kind !== "latest") addMoment(moment, own);
      for (const moment of [progress?.start, progress?.finish, progress?.resume]) addMoment(moment, own);
      if (duration === undefined) for (const moment of [stored?.start, stored?.finish]) addMoment(moment, own);
      [first, last] = [Math.min(first, stored?.start ?? first), Math.max(last, stored?.finish ?? last)];
    }
  }
  return { lengths, offsets, spread: Math.max(0, (last - first) / DAY_MINUTES) };
}
