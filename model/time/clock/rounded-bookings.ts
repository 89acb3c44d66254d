import { itemAt } from "../../../base/defined.ts";
import type { Activity } from "../../plan/activity.ts";
import type { Interval } from "../calendar/work-clock.ts";
import type { ActivityBooking, ProjectClock } from "./project-clock.ts";

/** Rounds bookings in ticks outward. Activities that take turns within a slot share what it has booked. */
export function roundedToSlots(exact: readonly ActivityBooking[], clock: ProjectClock): ActivityBooking[] {
  const slotsOf = ({ from, to }: Interval) => ({ from: clock.slotOf(from), to: Math.max(1, clock.slotAfter(to)) });
  const changes = exact
    .flatMap(({ from, to, value }) => [
      { tick: from, by: value },
      { tick: to, by: -value },
    ])
    .sort((a, b) => a.tick - b.tick);
  const peaks = new Map<number, number>();
  let use = 0;
  changes.forEach(({ tick, by }, index) => {
    use += by;
    if (use <= 0 || itemAt(changes, index + 1).tick === tick) return;
    const { from, to } = slotsOf({ from: tick, to: itemAt(changes, index + 1).tick });
    for (let slot = from; slot < to; slot++) peaks.set(slot, Math.max(use, peaks.get(slot) ?? 0));
  });

  const bookings: ActivityBooking[] = [];
  let done = { activity: undefined as Activity | undefined, until: 0 };
  for (const period of exact) {
    const { activity } = period;
    const { from, to } = slotsOf(period);
    for (let slot = Math.max(from, done.activity === activity ? done.until : 0); slot < to; slot++) {
      const left = peaks.get(slot) ?? 0;
      const value = Math.min(period.value, left);
      peaks.set(slot, left - value);
      const last = bookings.at(-1);
      if (last?.activity === activity && last.to === slot && last.value === value)
        bookings[bookings.length - 1] = { ...last, to: slot + 1 };
      else if (value > 0) bookings.push({ activity, from: slot, to: slot + 1, value });
    }
    done = { activity, until: to };
  }
  return bookings;
}
