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
