// The choice between the slot loop and the calendar loops, for whole passes and for single activities.

import { SIDE_CHOICES, SIDE_DIRTY_FROM, SIDE_DIRTY_TO, SIDE_LANE_BYTES, SIDE_SPAN, SIDE_TIMES } from "../layout";
import { cells, writeCells } from "./calendar/cells";
import { bookInterval, fitFirst, fitLast, fitStart, writeShortageOfInterval } from "./calendar/intervals";
import { finishFrom, readyFrom, startFrom } from "./calendar/links";
import { calendarPass } from "./calendar/pass";
import { restoreSkylines } from "./calendar/skyline";
import { linkedStart, restore, slotPass } from "./lanes/pass";
import { bookLanes, firstFitInLanes, writeShortageInLanes } from "./lanes/placement";
import { activityCount, hasCalendars, modeOf, origin } from "./network";

export function pass(side: usize, floor: i32): void {
  passAfterChange(side, floor, 0, activityCount, i32.MAX_VALUE);
}

/**
 * The pass of a list that differs from that of the known times only in the places `from` to `to`. It gives up, and
 * returns false, once it is clear that nothing moves, or an activity moves to a finish beyond `limit`.
 */
export function passAfterChange(side: usize, floor: i32, from: i32, to: i32, limit: i32): bool {
  const laneBytes = hasCalendars && cells === 0 ? 1 : load<i32>(side, SIDE_LANE_BYTES);
  if (laneBytes === 1) return passIn<u8>(side, floor, from, to, limit);
  return laneBytes === 2 ? passIn<u16>(side, floor, from, to, limit) : passIn<i32>(side, floor, from, to, limit);
}

function passIn<Lane>(side: usize, floor: i32, from: i32, to: i32, limit: i32): bool {
  return hasCalendars ? calendarPass<Lane>(side, floor, from, to, limit) : slotPass<Lane>(side, floor, from, to, limit);
}

export function loadCells(forward: usize, backward: usize, ceilings: usize, calendars: i32, tables: usize): bool {
  const laneBytes = load<i32>(forward, SIDE_LANE_BYTES);
  if (laneBytes === 1) return writeCells<u8>(forward, backward, ceilings, calendars, tables);
  if (laneBytes === 2) return writeCells<u16>(forward, backward, ceilings, calendars, tables);
  return writeCells<i32>(forward, backward, ceilings, calendars, tables);
}

// Single activities are placed on the forward side, and never on cells. Their times are ticks.

/** Undoes all bookings. */
export function clear(side: usize): void {
  if (hasCalendars) restoreSkylines();
  else {
    restore(side);
    store<i32>(side, 0, SIDE_DIRTY_FROM);
    store<i32>(side, load<i32>(side, SIDE_SPAN), SIDE_DIRTY_TO);
  }
}

export function record(side: usize, activity: usize, modeNumber: i32, start: i32): void {
  store<i32>(load<usize>(side, SIDE_CHOICES) + 4 * activity, modeNumber);
  const times = load<usize>(side, SIDE_TIMES) + 8 * activity;
  store<i32>(times, start - origin);
  store<i32>(times, finishFrom(modeOf(side, activity), start) - origin, 4);
}

/** The first start that the loaded time, the mode's bound and the recorded times of its predecessors allow. */
export function firstStart(side: usize, mode: usize): i32 {
  return hasCalendars ? startFrom(mode, origin + readyFrom(side, mode, 0)) : origin + linkedStart(mode, 0);
}

/** The first start from `earliest` with room; the end of the loaded time or later where there is none. */
export function firstFit(side: usize, mode: usize, earliest: i32): i32 {
  if (hasCalendars) {
    fitFirst(mode, earliest);
    return fitStart;
  }
  const laneBytes = load<i32>(side, SIDE_LANE_BYTES);
  const slot = earliest - origin;
  if (laneBytes === 1) return origin + firstFitInLanes<u8>(side, mode, slot);
  return origin + (laneBytes === 2 ? firstFitInLanes<u16>(side, mode, slot) : firstFitInLanes<i32>(side, mode, slot));
}

/** The last start from `earliest` up to `latest` with room; less than `earliest` where there is none. */
export function lastFit(side: usize, mode: usize, earliest: i32, latest: i32): i32 {
  if (hasCalendars) return fitLast(mode, finishFrom(mode, latest)) ? fitStart : earliest - 1;
  let found = earliest - 1;
  for (let floor = latest, high = latest + 1; floor > found; floor = (found + high) >> 1) {
    const start = firstFit(side, mode, floor);
    if (start > latest) high = floor;
    else found = start;
  }
  return found;
}

/** Takes the mode's demands `times` times; -1 gives them back. */
export function book(side: usize, mode: usize, start: i32, times: i32): void {
  const laneBytes = load<i32>(side, SIDE_LANE_BYTES);
  if (hasCalendars) bookInterval(mode, start, times);
  else if (laneBytes === 1) bookLanes<u8>(side, mode, start - origin, times);
  else if (laneBytes === 2) bookLanes<u16>(side, mode, start - origin, times);
  else bookLanes<i32>(side, mode, start - origin, times);
}

/** Writes the row and the units that the mode lacks at this start, and the last working tick in which it does. */
export function writeShortage(side: usize, mode: usize, start: i32, result: usize): bool {
  return hasCalendars ? writeShortageOfInterval(mode, start, result) : writeShortageInLanes(side, mode, start, result);
}
