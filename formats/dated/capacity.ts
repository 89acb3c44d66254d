// What one file says of a resource's capacity, in slots.
import { DAY_MINUTES, weekdayOf } from "../../model/dates.ts";
import { type Period, type Profile, periodsOf, profileOf, restOf } from "../../model/profile.ts";
import { quote } from "../../model/text.ts";
import type { Notes } from "./notes.ts";
import type { PlanResource } from "./plan.ts";
import type { SlotConverter } from "./slot-converter.ts";

/** Amounts have at most four decimals. */
export const roundUnits = (units: number) => Number(units.toFixed(4));

export function statedCapacityOf(
  { at, name, capacity, periods = [] }: PlanResource,
  ruler: SlotConverter,
  notes: Notes,
): Profile | undefined {
  if (capacity === undefined) return undefined;
  if (periods.length > 0 && ruler.timeline === undefined) {
    notes.add(at, "no plan has dates, so the highest capacity holds throughout; --start gives them", quote(name));
    return [roundUnits(periods.reduce((most, each) => Math.max(most, each.capacity), capacity))];
  }
  const exceptions = periods.flatMap(({ from, to, capacity }) => {
    const [first, end] = [
      from === undefined ? 0 : ruler.position(from),
      to === undefined ? Infinity : ruler.position(to),
    ];
    return Math.round(end) > Math.round(first)
      ? { from: Math.round(first), to: Math.round(end), value: roundUnits(capacity) }
      : [];
  });
  return profileOf(roundUnits(capacity), exceptions);
}

/** The dates on which its own calendar is off and the joint one works. `longest` is the longest task that needs it. */
export function leaveOf(
  { at, name, calendar }: PlanResource,
  longest: number,
  ruler: SlotConverter,
  notes: Notes,
): Period[] {
  const { time, timeline } = ruler;
  if (calendar === undefined || timeline === undefined) return [];
  if (
    time.week.some((hours, index) =>
      hours.some(({ from, to }) => !calendar.week[index]?.some((own) => own.from < to && own.to > from)),
    )
  )
    notes.add(at, "a resource's own working week is not honoured; it is booked in the portfolio's hours", quote(name));
  const days = [...calendar.exceptions].filter(
    ([day, hours]) => hours.length === 0 && calendar.week[weekdayOf(day) - 1]?.length,
  );
  const closed = days
    .map(([day]) => ({
      from: timeline.slotAt(day * DAY_MINUTES),
      to: timeline.slotAt((day + 1) * DAY_MINUTES),
      value: 0,
    }))
    .filter(({ from, to }) => to > from);
  const periods = periodsOf(profileOf(1, closed));
  const leave = periods.filter(({ value }) => value === 0);
  if (leave.length === 0) return [];
  // Work is never split, so a task that fits between no two holidays would wait until the last of them.
  if (leave.length > 2 && !periods.slice(1, -1).some(({ from, to, value }) => value > 0 && to - from >= longest)) {
    notes.add(
      at,
      "a resource's own days off are not honoured, as one of its tasks fits between none of them",
      quote(name),
    );
    return [];
  }
  notes.add(at, "a resource has no capacity on its own days off, and no task is split around them", quote(name));
  return leave;
}

export function asExceptions(profile: Profile): { capacity: number; exceptions: Period[] } {
  const capacity = restOf(profile);
  return { capacity, exceptions: periodsOf(profile).filter(({ value }) => value !== capacity) };
}
