/** Ties slots to dates. Non-working time is not a slot at all. */
export interface Calendar {
  /** `YYYY-MM-DD`. Slot 0 opens the first working day on or after it. */
  readonly start: string;
  /** The slot length: a working day holds this many slots. */
  readonly slotsPerDay: number;
  /** ISO weekdays, from 1 for Monday to 7 for Sunday; at least one. */
  readonly workingDays: readonly number[];
  /** `YYYY-MM-DD` each. */
  readonly holidays: readonly string[];
}

const DAY_MS = 86_400_000;

/** A function from a slot to its day, as `YYYY-MM-DD`. */
export function datesOf({ start, slotsPerDay, workingDays, holidays }: Calendar): (slot: number) => string {
  const closed = new Set(holidays);
  const days: string[] = [];
  let next = Date.parse(start);
  return (slot) => {
    const index = Math.floor(slot / slotsPerDay);
    for (; days.length <= index; next += DAY_MS) {
      const day = new Date(next);
      const [date = ""] = day.toISOString().split("T");
      if (workingDays.includes(day.getUTCDay() || 7) && !closed.has(date)) days.push(date);
    }
    return days[index] ?? start;
  };
}
