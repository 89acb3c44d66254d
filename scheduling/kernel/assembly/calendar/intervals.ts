// Finding room for one activity on the skylines, and booking it. Times are ticks.
import * as at from "../../calendar/layout";
import { MODE_CALENDAR, MODE_DURATION, MODE_NEEDS, MODE_NEEDS_END } from "../../layout";
import { countSteps, end, origin } from "../network";
import { blockRows, isShort, skylineCount, skylines, stretchFrom, stretchTo, take } from "./skyline";
import { finishAt, slotAfter, slotOf, startAt, startOfSlot, workedBy } from "./tables";

/** A look for room that fails takes about as long as so many vector steps. */
const STEPS_A_LOOK = 8;

/** The place that was tried or booked last. */
export let fitStart = 0;
export let fitFinish = 0;
export function skylineOf(need: usize): usize {
  return skylines + at.SKYLINE_BYTES * load<usize>(need, at.NEED_ROW);
}

function tryAt(mode: usize, worked: i32): void {
  const calendar = load<usize>(mode, MODE_CALENDAR);
  const duration = load<i32>(mode, MODE_DURATION);
  fitStart = inline.always(startAt(calendar, worked));
  fitFinish = duration === 0 ? fitStart : inline.always(finishAt(calendar, worked + duration));
}

function tryStart(mode: usize, start: i32): void {
  tryAt(mode, workedBy(load<usize>(mode, MODE_CALENDAR), start));
}

function isBlock(need: usize): bool {
  return load<usize>(need, at.NEED_ROW) < blockRows;
}

function workedAtFit(mode: usize): i32 {
  return workedBy(load<usize>(mode, MODE_CALENDAR), fitStart);
}

/** The ticks of a need at the tried place. */
function fromOf(mode: usize, need: usize): i32 {
  if (isBlock(need)) return startOfSlot(slotOf(fitStart));
  const from = load<i32>(need, at.NEED_FROM);
  return from === 0 ? fitStart : startAt(load<usize>(mode, MODE_CALENDAR), workedAtFit(mode) + from);
}

function toOf(mode: usize, need: usize): i32 {
  if (isBlock(need)) return startOfSlot(slotAfter(fitFinish));
  const to = load<i32>(need, at.NEED_TO);
  return to === load<i32>(mode, MODE_DURATION)
    ? fitFinish
    : finishAt(load<usize>(mode, MODE_CALENDAR), workedAtFit(mode) + to);
}

function columnOf(need: usize): usize {
  return isBlock(need) ? 0 : load<usize>(need, at.NEED_COLUMN);
}

/** The first of the mode's needs, from `first` on and then from its start, that lacks room at the tried place; or 0. */
function lackingNeed(mode: usize, first: usize, findsLast: bool): usize {
  const last = load<usize>(mode, MODE_NEEDS_END);
  if (first === last) return 0;
  let need = first;
  do {
    const from = inline.always(fromOf(mode, need));
    const to = inline.always(toOf(mode, need));
    if (inline.always(isShort(skylineOf(need), from, to, load<i32>(need, at.NEED_UNITS), columnOf(need), findsLast)))
      return need;
    need = need + at.NEED_BYTES === last ? load<usize>(mode, MODE_NEEDS) : need + at.NEED_BYTES;
  } while (need !== first);
  return 0;
}

/** Tries the first start from `earliest` with room. Without any in the loaded time, it tries one behind that, and fails. */
export function fitFirst(mode: usize, earliest: i32): bool {
  const calendar = load<usize>(mode, MODE_CALENDAR);
  // The need that has lacked room is the likeliest to lack it again.
  let need = load<usize>(mode, MODE_NEEDS);
  for (let worked = inline.always(workedBy(calendar, earliest)); ; countSteps(STEPS_A_LOOK)) {
    inline.always(tryAt(mode, worked));
    if (fitFinish > end) break;
    need = inline.always(lackingNeed(mode, need, true));
    if (need === 0) return true;
    if (stretchTo >= end) break;
    worked = inline.always(workedBy(calendar, stretchTo)) - (isBlock(need) ? 0 : load<i32>(need, at.NEED_FROM));
  }
  tryStart(mode, max(earliest, end));
  return false;
}

/** Tries the last start with room that finishes by `latest`; or one before the loaded time, and fails. */
export function fitLast(mode: usize, latest: i32): bool {
  const calendar = load<usize>(mode, MODE_CALENDAR);
  const duration = load<i32>(mode, MODE_DURATION);
  // A milestone stands at the start of a working tick.
  const isMilestone = i32(duration === 0);
  let need = load<usize>(mode, MODE_NEEDS);
  for (let worked = workedBy(calendar, latest + isMilestone) - duration - isMilestone; ; countSteps(STEPS_A_LOOK)) {
    inline.always(tryAt(mode, worked));
    // Work on a shared resource has no working time before the market's first day, though its project may have begun.
    if (worked < 0 || fitStart < origin) break;
    need = inline.always(lackingNeed(mode, need, false));
    if (need === 0) return true;
    if (stretchFrom <= origin) break;
    worked = workedBy(calendar, stretchFrom) - (isBlock(need) ? duration : load<i32>(need, at.NEED_TO));
  }
  fitFinish = min(latest, origin - 1);
  fitStart = fitFinish - duration;
  return false;
}

/** Takes the mode's needs `times` times at the tried place; -1 gives them back. */
export function bookFit(mode: usize, times: i32): void {
  let lastRow = -1;
  for (let need = load<usize>(mode, MODE_NEEDS); need < load<usize>(mode, MODE_NEEDS_END); need += at.NEED_BYTES) {
    const row = load<i32>(need, at.NEED_ROW);
    // One block holds all the parts of a demand.
    if (row >= skylineCount || (row === lastRow && isBlock(need))) continue;
    const from = inline.always(fromOf(mode, need));
    const to = inline.always(toOf(mode, need));
    inline.always(take(skylineOf(need), from, to, times * load<i32>(need, at.NEED_UNITS), columnOf(need)));
    lastRow = row;
  }
}

export function bookInterval(mode: usize, start: i32, times: i32): void {
  if (load<usize>(mode, MODE_NEEDS) === load<usize>(mode, MODE_NEEDS_END)) return;
  tryStart(mode, start);
  bookFit(mode, times);
}

/** `bookInterval` for a mode whose length in ticks is known. */
export function bookTicks(mode: usize, start: i32, length: i32, times: i32): void {
  if (load<usize>(mode, MODE_NEEDS) === load<usize>(mode, MODE_NEEDS_END)) return;
  fitStart = start;
  fitFinish = start + length;
  bookFit(mode, times);
}

/** Writes the row and the units that the mode lacks at this start, and the last working tick in which it does. */
export function writeShortageOfInterval(mode: usize, start: i32, result: usize): bool {
  const calendar = load<usize>(mode, MODE_CALENDAR);
  tryStart(mode, start);
  const need = lackingNeed(mode, load<usize>(mode, MODE_NEEDS), true);
  if (need === 0) return false;
  memory.copy(result, need + at.NEED_ROW, 8);
  store<i32>(result, startAt(calendar, workedBy(calendar, min(stretchTo, toOf(mode, need))) - 1), 8);
  return true;
}
