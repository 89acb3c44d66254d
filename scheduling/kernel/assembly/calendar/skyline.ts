// Free capacity as steps. Work is booked through its pauses, in its calendar's column, so the number of steps depends on
// the number of bookings alone. Calendars are asked only where a step is short of units.
import * as at from "../../calendar/layout";
import { NEVER } from "../../layout";
import { periodAfter } from "./tables";

/** A search walks at most so many steps from the cursor, and then bisects. */
const LONGEST_WALK = 8;

/** The skylines that bookings go to. Needs of later rows are left out. */
export let skylines: usize = 0;
export let skylineCount = 0;
/** In so many of the first rows, work takes whole slots, pauses included. */
export let blockRows: usize = 0;
/** The ticks around the last look in which the free units stay the same, or at least too few. */
export let stretchFrom = 0;
export let stretchTo = 0;

export function selectSkylines(address: usize, count: i32, rowsInBlocks: usize): void {
  blockRows = rowsInBlocks;
  skylines = address;
  skylineCount = count;
}

/** Undoes all bookings. */
export function restoreSkylines(): void {
  for (let row = skylines; row < skylines + at.SKYLINE_BYTES * skylineCount; row += at.SKYLINE_BYTES) {
    const first = load<usize>(row, at.SKYLINE_FIRST);
    const bytes = first - load<usize>(row, at.SKYLINE_LOADED);
    for (let step = first; step < first + bytes; step += 16) v128.store(step, v128.load(step - bytes));
    store<usize>(row, first + bytes - load<usize>(row, at.SKYLINE_STRIDE), at.SKYLINE_END);
    store<usize>(row, first, at.SKYLINE_CURSOR);
  }
}

function stepAt(row: usize, stride: usize, tick: i32): usize {
  let step = load<usize>(row, at.SKYLINE_CURSOR);
  for (let walked = 0; walked < LONGEST_WALK; walked++) {
    if (load<i32>(step) > tick) step -= stride;
    else if (load<i32>(step + stride) <= tick) step += stride;
    else return step;
  }
  step = load<usize>(row, at.SKYLINE_FIRST);
  for (let count = (load<usize>(row, at.SKYLINE_END) - step) / stride; count > 1; count -= count >> 1) {
    const middle = step + stride * (count >> 1);
    step = select<usize>(middle, step, load<i32>(middle) <= tick);
  }
  return step;
}

/** Takes units from `[from, to)`; negative ones go back. Without a column, they are taken in the pauses too. */
export function take(row: usize, from: i32, to: i32, units: i32, column: usize): void {
  const stride = load<usize>(row, at.SKYLINE_STRIDE);
  let first = inline.always(stepAt(row, stride, from));
  let after = first + stride;
  while (load<i32>(after) < to) after += stride;
  // New steps begin at `from` and at `to`, unless one does already. All later steps move once, for both.
  const before = load<i32>(first) < from ? stride : 0;
  const added = before + (load<i32>(after) > to ? stride : 0);
  const end = load<usize>(row, at.SKYLINE_END);
  if (added !== 0) {
    for (let part = end + stride - 16; part >= after - stride; part -= 16) v128.store(part + added, v128.load(part));
    store<usize>(row, end + added, at.SKYLINE_END);
  }
  if (before !== 0) {
    for (let part = after - 16; part >= first; part -= 16) v128.store(part + stride, v128.load(part));
    first += stride;
    after += stride;
    store<i32>(first, from);
  }
  store<i32>(after, to);
  for (let step = first; step < after; step += stride) {
    store<i32>(step, load<i32>(step, at.STEP_FREE) - units, at.STEP_FREE);
    if (column !== 0) store<i32>(step + column, load<i32>(step + column) + units);
  }
  // Equal neighbours are always joined, which bounds the number of steps.
  if (added === before && inline.always(isLevel(after, stride))) remove(row, stride, after);
  if (before === 0 && inline.always(isLevel(first, stride))) remove(row, stride, first);
  store<usize>(row, first - stride, at.SKYLINE_CURSOR);
}

function isLevel(step: usize, stride: usize): bool {
  if (load<i32>(step, at.STEP_FREE) !== load<i32>(step - stride, at.STEP_FREE)) return false;
  return memory.compare(step + at.STEP_COLUMNS, step + at.STEP_COLUMNS - stride, stride - at.STEP_COLUMNS) === 0;
}

function remove(row: usize, stride: usize, step: usize): void {
  const end = load<usize>(row, at.SKYLINE_END);
  for (let part = step; part < end; part += 16) v128.store(part, v128.load(part + stride));
  store<usize>(row, end - stride, at.SKYLINE_END);
}

/**
 * Whether the row lacks the units at a tick of `[from, to)` in which the column's calendar works, or without a column at
 * any. If so, the stretch is that of the last such tick, or of the first.
 */
export function isShort(row: usize, from: i32, to: i32, units: i32, column: usize, findsLast: bool): bool {
  const stride = load<usize>(row, at.SKYLINE_STRIDE);
  const first = inline.always(stepAt(row, stride, from));
  store<usize>(row, first, at.SKYLINE_CURSOR);
  let least = load<i32>(first, at.STEP_FREE);
  let last = first;
  for (; load<i32>(last + stride) < to; last += stride) least = min(least, load<i32>(last + stride, at.STEP_FREE));
  return least < units && isShortBetween(row, first, last, from, to, units, column, findsLast);
}

function isShortBetween(
  row: usize,
  first: usize,
  last: usize,
  from: i32,
  to: i32,
  units: i32,
  column: usize,
  findsLast: bool,
): bool {
  const stride = load<usize>(row, at.SKYLINE_STRIDE);
  for (let step = findsLast ? last : first; step >= first && step <= last; step += findsLast ? -stride : stride) {
    if (load<i32>(step, at.STEP_FREE) >= units) continue;
    if (isShortIn(row, step, max(from, load<i32>(step)), min(to, load<i32>(step + stride)), units, column, findsLast))
      return true;
  }
  return false;
}

function isShortIn(row: usize, step: usize, from: i32, to: i32, units: i32, column: usize, findsLast: bool): bool {
  const stride = load<usize>(row, at.SKYLINE_STRIDE);
  if (inline.always(freeBesideOthers(row, step, column)) < units) {
    if (column !== 0) {
      const period = inline.always(periodAfter(load<usize>(load<usize>(row, at.SKYLINE_CALENDARS) + column), from));
      if (load<i32>(period, at.PERIOD_START) >= to) return false;
    }
    let next = step + stride;
    while (
      load<i32>(next) < NEVER &&
      load<i32>(next, at.STEP_FREE) < units &&
      inline.always(freeBesideOthers(row, next, column)) < units
    )
      next += stride;
    stretchFrom = load<i32>(step);
    stretchTo = load<i32>(next);
    return true;
  }
  for (let tick = findsLast ? to - 1 : from; tick >= from && tick < to; tick = findsLast ? stretchFrom - 1 : stretchTo)
    if (freeAt(row, step, tick, column) < units) return true;
  return false;
}

/** The step's free units while the column's calendar works and all others rest. */
function freeBesideOthers(row: usize, step: usize, column: usize): i32 {
  let free = load<i32>(step, at.STEP_FREE);
  for (let other: usize = at.STEP_COLUMNS; other < load<usize>(row, at.SKYLINE_COLUMNS_END); other += 4)
    free += select<i32>(load<i32>(step + other), 0, other !== column);
  return free;
}

/** The units that are free at a tick of the step; NEVER if the column's calendar rests then. It sets the stretch. */
export function freeAt(row: usize, step: usize, tick: i32, column: usize): i32 {
  let free = load<i32>(step, at.STEP_FREE);
  let from = load<i32>(step);
  let to = load<i32>(step + load<usize>(row, at.SKYLINE_STRIDE));
  for (let each: usize = at.STEP_COLUMNS; each < load<usize>(row, at.SKYLINE_COLUMNS_END); each += 4) {
    const booked = load<i32>(step + each);
    if (booked === 0 && each !== column) continue;
    const period = inline.always(periodAfter(load<usize>(load<usize>(row, at.SKYLINE_CALENDARS) + each), tick));
    const start = load<i32>(period, at.PERIOD_START);
    const works = start <= tick;
    from = max(from, works ? start : load<i32>(period - at.PERIOD_BYTES, at.PERIOD_END));
    to = min(to, works ? load<i32>(period, at.PERIOD_END) : start);
    if (works) continue;
    free += booked;
    if (each !== column) continue;
    free = NEVER;
    break;
  }
  stretchFrom = from;
  stretchTo = to;
  return free;
}
