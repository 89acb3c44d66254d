/** Ties slots to working time, and with a start to dates. Non-working time is not a slot at all. */
export interface Calendar {
  /** `YYYY-MM-DD`. Slot 0 opens the first working day on or after it. */
  readonly start?: string;
  /** The slot length: an ordinary working day holds this many slots. */
  readonly slotsPerDay: number;
  /** ISO weekdays, from 1 for Monday to 7 for Sunday; at least one. */
  readonly workingDays: readonly number[];
  /** `YYYY-MM-DD` each. */
  readonly holidays: readonly string[];
  /** Of an ordinary working day; by default `OFFICE_HOURS`. */
  readonly hours?: readonly Shift[];
  /** Weekdays and dates that work other hours, and so hold fewer or more slots. */
  readonly otherHours?: readonly { readonly day: number | string; readonly hours: readonly Shift[] }[];
}

/** In minutes from midnight. The shifts of a day are in order and do not overlap. */
export interface Shift {
  readonly from: number;
  readonly to: number;
}

export const OFFICE_HOURS: readonly Shift[] = [
  { from: 8 * 60, to: 12 * 60 },
  { from: 13 * 60, to: 17 * 60 },
];

export const OFFICE_WEEK: Calendar = { slotsPerDay: 1, workingDays: [1, 2, 3, 4, 5], holidays: [] };

export function minutesIn(shifts: readonly Shift[]): number {
  return shifts.reduce((sum, { from, to }) => sum + to - from, 0);
}

export function slotMinutesOf({ hours = OFFICE_HOURS, slotsPerDay }: Calendar): number {
  return minutesIn(hours) / slotsPerDay;
}
