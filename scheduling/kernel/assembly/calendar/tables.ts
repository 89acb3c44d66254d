// Look-ups between ticks and working time, as `WorkTable` makes them, and between ticks and slots.
import * as at from "../../calendar/layout";

/** Has JavaScript write the table anew, with more periods. */
declare function extend(table: usize): void;

/** The market's slots, each up to the next one's start; 0 where ticks are slots. */
let slots: usize = 0;

export function bindSlots(table: usize): void {
  slots = table;
}

/** Completes a table from the starts and the ends of its periods. `indexes` has room for both indexes. */
export function indexTable(table: usize, periods: usize, count: i32, indexes: usize): void {
  const end = periods + at.PERIOD_BYTES * count;
  let worked = 0;
  for (let period = periods; period < end; period += at.PERIOD_BYTES) {
    worked += load<i32>(period, at.PERIOD_END) - load<i32>(period, at.PERIOD_START);
    store<i32>(period, worked, at.PERIOD_WORKED);
  }
  const first = load<i32>(periods, at.PERIOD_START);
  const last = load<i32>(end - at.PERIOD_BYTES, at.PERIOD_END);
  const entries = at.INDEX_ENTRIES * count;
  store<usize>(table, periods, at.TABLE_PERIODS);
  store<i32>(table, count, at.TABLE_COUNT);
  store<i32>(table, first, at.TABLE_FIRST_TICK);
  store<i32>(table, last, at.TABLE_LAST_TICK);
  store<i32>(table, worked, at.TABLE_LAST_WORK);
  writeIndex(table + at.TABLE_BY_TICK, indexes, entries, periods, at.PERIOD_END, first, last);
  writeIndex(table + at.TABLE_BY_WORK, indexes + 4 * entries, entries, periods, at.PERIOD_WORKED, 0, worked);
}

function writeIndex(head: usize, index: usize, entries: i32, periods: usize, field: usize, from: i32, to: i32): void {
  let shift = 0;
  while ((to - 1 - from) >> shift >= entries) shift++;
  store<usize>(head, index);
  store<i32>(head, shift, 4);
  let period = periods;
  for (let entry = 0; entry <= (to - 1 - from) >> shift; entry++) {
    while (load<i32>(period + field) <= from + (entry << shift)) period += at.PERIOD_BYTES;
    store<usize>(index + 4 * entry, period);
  }
}

/** The first period that ends after the tick. */
export function periodAfter(table: usize, tick: i32): usize {
  while (tick >= load<i32>(table, at.TABLE_LAST_TICK)) extend(table);
  const entry = max(0, tick - load<i32>(table, at.TABLE_FIRST_TICK)) >> load<i32>(table, at.TABLE_TICK_SHIFT);
  let period = load<usize>(load<usize>(table, at.TABLE_BY_TICK) + 4 * entry);
  // The first step is the usual one, and takes no branch.
  period += at.PERIOD_BYTES * usize(load<i32>(period, at.PERIOD_END) <= tick);
  while (load<i32>(period, at.PERIOD_END) <= tick) period += at.PERIOD_BYTES;
  return period;
}

export function numberOf(table: usize, period: usize): i32 {
  return <i32>((period - load<usize>(table, at.TABLE_PERIODS)) / at.PERIOD_BYTES);
}

export function workedBy(calendar: usize, tick: i32): i32 {
  const period = inline.always(periodAfter(calendar, tick));
  const left = load<i32>(period, at.PERIOD_END) - max(tick, load<i32>(period, at.PERIOD_START));
  return load<i32>(period, at.PERIOD_WORKED) - left;
}

/** The last tick by which exactly this much is worked: where further work starts. */
export function startAt(calendar: usize, worked: i32): i32 {
  while (worked >= load<i32>(calendar, at.TABLE_LAST_WORK)) extend(calendar);
  const entry = max(0, worked) >> load<i32>(calendar, at.TABLE_WORK_SHIFT);
  let period = load<usize>(load<usize>(calendar, at.TABLE_BY_WORK) + 4 * entry);
  period += at.PERIOD_BYTES * usize(load<i32>(period, at.PERIOD_WORKED) <= worked);
  while (load<i32>(period, at.PERIOD_WORKED) <= worked) period += at.PERIOD_BYTES;
  return load<i32>(period, at.PERIOD_END) - (load<i32>(period, at.PERIOD_WORKED) - worked);
}

/** The first tick by which this much is worked: where that work finishes. */
export function finishAt(calendar: usize, worked: i32): i32 {
  return inline.always(startAt(calendar, worked - 1)) + 1;
}

export function slotOf(tick: i32): i32 {
  return slots === 0 ? tick : numberOf(slots, periodAfter(slots, tick));
}

export function startOfSlot(slot: i32): i32 {
  if (slots === 0) return slot;
  while (slot >= load<i32>(slots, at.TABLE_COUNT)) extend(slots);
  return load<i32>(load<usize>(slots, at.TABLE_PERIODS) + at.PERIOD_BYTES * slot, at.PERIOD_START);
}

/** The first slot that begins at the tick or later. */
export function slotAfter(tick: i32): i32 {
  if (slots === 0) return tick;
  const period = periodAfter(slots, tick);
  return numberOf(slots, period) + i32(load<i32>(period, at.PERIOD_START) < tick);
}
