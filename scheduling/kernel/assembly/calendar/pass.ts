// Serial schedule generation with calendars, on cells or on skylines. A side's times are ticks from the start of the
// loaded time, or in the mirror back from its end.
import * as at from "../../layout";
import { countPlacements, finishPass, restore } from "../lanes/pass";
import { activityCount, end, isMirrored, modeOf, origin, scratchArray } from "../network";
import { excessOfBackLinks, hasBackLinks, raiseFloors, resetFloors } from "./back-links";
import { bookOnCells, cells, cellsAreWhole, isWithinCell, laneEnd, laneFrom, placeOnCells } from "./cells";
import { bookHolds, bookHoldsFirst, holdCount } from "./holds";
import { bookFit, bookInterval, bookTicks, fitFinish, fitFirst, fitLast, fitStart } from "./intervals";
import { readyFrom, tickOfEnd } from "./links";
import { restoreSkylines } from "./skyline";

/** How often work is delayed to make room for the levels of effort, before their shortage counts as a violation. */
const MOST_DELAYS = 8;

/** Set when cells have given another result than the skylines would. */
export let leftCells: bool = false;
/** The pinned nodes, which have their places booked before their turns. */
let pins: usize = 0;
let pinsEnd: usize = 0;
let takesWholePasses: bool = false;
let slotsPerTick = 1.0;
let slotsPerCell = 1.0;
/** The forward side, if its plans are the search's results. Work that is packed late may as well keep to the cells. */
let earlySide: usize = 0;

/** `wholePasses` is for a project in which a change late in the list can move what comes before it. */
export function bindPins(first: usize, count: i32, wholePasses: bool, tickSlots: f64, cellSlots: f64): void {
  pins = first;
  pinsEnd = first + 4 * count;
  takesWholePasses = wholePasses;
  slotsPerTick = tickSlots;
  slotsPerCell = cellSlots;
}

function isOnCells(mode: usize): bool {
  return cells !== 0 && load<i32>(mode, at.MODE_STEPS) > 0;
}

/** Begins a search from the side's times. Work that lies across cells leaves them at once. */
export function beginSearch(side: usize): void {
  earlySide = isMirrored(side) ? 0 : side;
  leftCells = false;
  for (let activity = 0; activity < activityCount && cells !== 0; activity++)
    if (isOnCells(modeOf(side, activity)) && isWithinCell(tickOfEnd(side, activity, false))) leftCells = true;
}

/** A start in slots from the side's beginning, by which the mode is charged. */
export function distanceOf(side: usize, mode: usize, time: i32): f64 {
  return isOnCells(mode) ? slotsPerCell * laneFrom(side, time) : slotsPerTick * time;
}

/** Books the mode at its first fit from `ready`, if it has one, and writes its times to `entry`. Returns its distance. */
function place<Lane>(side: usize, mode: usize, ready: i32, entry: usize): f64 {
  if (!isOnCells(mode)) return placeOnSkylines(side, mode, ready, entry);
  const times = load<usize>(side, at.SIDE_LANE_TIMES);
  const earliest = inline.always(laneFrom(side, ready));
  if (load<i32>(times + 8 * earliest - 4) > ready && side === earlySide) leftCells = true;
  const lane = inline.always(placeOnCells<Lane>(side, mode, earliest));
  if (lane < load<i32>(side, at.SIDE_STEPS)) {
    store<i32>(entry, load<i32>(times + 8 * lane));
    store<i32>(entry, load<i32>(times + 8 * laneEnd - 4), 4);
  } else {
    if (!isMirrored(side) && !cellsAreWhole()) leftCells = true;
    store<i32>(entry, max(ready, load<i32>(side, at.SIDE_SPAN)));
    store<i32>(entry, load<i32>(entry) + load<i32>(mode, at.MODE_DURATION), 4);
  }
  return slotsPerCell * lane;
}

function placeOnSkylines(side: usize, mode: usize, ready: i32, entry: usize): f64 {
  const mirrored = isMirrored(side);
  if (mirrored ? fitLast(mode, end - ready) : fitFirst(mode, origin + ready)) bookFit(mode, 1);
  store<i32>(entry, mirrored ? end - fitFinish : fitStart - origin);
  store<i32>(entry, mirrored ? end - fitStart : fitFinish - origin, 4);
  return slotsPerTick * load<i32>(entry);
}

function hasRoom(side: usize, entry: usize): bool {
  return load<i32>(entry, 4) <= load<i32>(side, at.SIDE_SPAN);
}

/** Takes the mode's needs `times` times at the place in `entry`, if it had room there. Returns its distance. */
function bookAgain<Lane>(side: usize, mode: usize, entry: usize, times: i32): f64 {
  const start = load<i32>(entry);
  const finish = load<i32>(entry, 4);
  if (isOnCells(mode)) {
    const lane = inline.always(laneFrom(side, start));
    if (hasRoom(side, entry)) inline.always(bookOnCells<Lane>(side, mode, lane, finish, times));
    return slotsPerCell * lane;
  }
  if (hasRoom(side, entry)) bookTicks(mode, isMirrored(side) ? end - finish : origin + start, finish - start, times);
  return slotsPerTick * start;
}

/** `passAfterChange` for a project with calendars. */
export function calendarPass<Lane>(side: usize, floor: i32, from: i32, to: i32, limit: i32): bool {
  if (cells === 0) restoreSkylines();
  else restore(side);
  if (!takesWholePasses) return placeAll<Lane>(side, floor, from, to, limit);
  placeWhole<Lane>(side, floor);
  makeRoomForHolds(side, floor);
  return true;
}

function placeWhole<Lane>(side: usize, floor: i32): void {
  if (hasBackLinks(side)) placeWithBackLinks<Lane>(side, floor);
  else placeAll<Lane>(side, floor, 0, activityCount, i32.MAX_VALUE);
}

function placeWithBackLinks<Lane>(side: usize, floor: i32): void {
  const list = load<usize>(side, at.SIDE_LIST);
  const allTimes = load<usize>(side, at.SIDE_TIMES);
  const isHeld = scratchArray(at.SCRATCH_HELD);
  const lasts = scratchArray(at.SCRATCH_LASTS);
  holdPins<Lane>(side);
  resetFloors(side);
  store<i32>(lasts, floor);
  for (let index = 0; index < activityCount; ) {
    const activity = load<usize>(list + 4 * index);
    const mode = inline.always(modeOf(side, activity));
    const times = allTimes + 8 * activity;
    if (load<bool>(isHeld + 4 * activity)) bookAgain<Lane>(side, mode, times, -1);
    const own = max(floor, load<i32>(scratchArray(at.SCRATCH_RAISED) + 4 * activity));
    inline.always(place<Lane>(side, mode, inline.always(readyFrom(side, mode, own)), times));
    store<i32>(lasts + 4 * index, max(load<i32>(lasts + 4 * index), load<i32>(times, 4)), 4);
    const next = raiseFloors(side, activity, index, lasts);
    countPlacements(0, 1 + i32(next <= index));
    for (; index >= next; index--) {
      const undone = load<usize>(list + 4 * index);
      if (!load<bool>(isHeld + 4 * undone)) bookAgain<Lane>(side, modeOf(side, undone), allTimes + 8 * undone, -1);
    }
    index = next;
  }
  let violation = <i64>excessOfBackLinks(side);
  let price = 0.0;
  for (let activity = 0; activity < activityCount; activity++) {
    const mode = modeOf(side, activity);
    const times = allTimes + 8 * activity;
    violation += max(0, load<i32>(times, 4) - load<i32>(mode, at.MODE_LATEST_FINISH));
    price +=
      <f64>load<f32>(mode, at.MODE_RATE) * distanceOf(side, mode, load<i32>(times)) + <f64>load<f32>(mode, at.MODE_FEE);
  }
  const last = load<i32>(lasts + 4 * activityCount);
  if (cells !== 0) markDirty(side, floor, last);
  finishPass(side, floor, last, <i32>min<i64>(violation, at.NEVER), price);
}

/** Pins can lie beyond a pass that has ended early. */
function markDirty(side: usize, floor: i32, last: i32): void {
  const hasPins = pins < pinsEnd;
  store<i32>(side, hasPins ? 0 : laneFrom(side, floor), at.SIDE_DIRTY_FROM);
  store<i32>(side, hasPins ? at.NEVER : laneFrom(side, last), at.SIDE_DIRTY_TO);
}

/** Books the pinned activities before their turns, where they have room. */
function holdPins<Lane>(side: usize): void {
  const allTimes = load<usize>(side, at.SIDE_TIMES);
  const isHeld = scratchArray(at.SCRATCH_HELD);
  for (let pin = pins; pin < pinsEnd; pin += 4) {
    const activity = load<usize>(pin);
    const mode = modeOf(side, activity);
    const entry = allTimes + 8 * activity;
    place<Lane>(side, mode, load<i32>(mode, at.MODE_EARLIEST_START), entry);
    const keepsPin = load<i32>(entry, 4) <= load<i32>(mode, at.MODE_LATEST_FINISH);
    store<i32>(isHeld + 4 * activity, i32(keepsPin));
    if (!keepsPin) bookAgain<Lane>(side, mode, entry, -1);
  }
}

function placeAll<Lane>(side: usize, floor: i32, from: i32, to: i32, limit: i32): bool {
  const allTimes = load<usize>(side, at.SIDE_TIMES);
  const isHeld = scratchArray(at.SCRATCH_HELD);
  holdPins<Lane>(side);
  let last = floor;
  let violation: i64 = 0;
  let price = 0.0;
  let moved = 0;
  let index = 0;
  for (; index < activityCount; index++) {
    const activity = load<usize>(load<usize>(side, at.SIDE_LIST) + 4 * index);
    const mode = inline.always(modeOf(side, activity));
    const known = load<usize>(side, at.SIDE_KNOWN_TIMES) + 8 * activity;
    const times = allTimes + 8 * activity;
    if (load<bool>(isHeld + 4 * activity)) bookAgain<Lane>(side, mode, times, -1);
    let distance = 0.0;
    if (index < from) {
      store<i64>(times, load<i64>(known));
      distance = inline.always(bookAgain<Lane>(side, mode, known, 1));
    } else {
      const own = max(floor, load<i32>(load<usize>(side, at.SIDE_FLOORS) + 4 * activity));
      distance = inline.always(place<Lane>(side, mode, inline.always(readyFrom(side, mode, own)), times));
    }
    const start = load<i32>(times);
    const finish = load<i32>(times, 4);
    last = max(last, finish);
    violation += max(0, finish - load<i32>(mode, at.MODE_LATEST_FINISH));
    price += <f64>load<f32>(mode, at.MODE_RATE) * distance + <f64>load<f32>(mode, at.MODE_FEE);
    moved |= start ^ load<i32>(known);
    if ((finish > limit && start !== load<i32>(known)) || (index === to && moved === 0)) break;
  }
  countPlacements(from, index);
  if (cells !== 0) markDirty(side, floor, last);
  finishPass(side, floor, last, <i32>min<i64>(violation, at.NEVER), price);
  return index === activityCount;
}

/**
 * After a pass: delays work until every level of effort has room. Where that fails, and always in the mirror, the
 * shortage is the pass's violation.
 */
function makeRoomForHolds(side: usize, floor: i32): void {
  if (holdCount === 0 || load<i32>(side, at.SIDE_VIOLATION) > 0) return;
  const shortage = bookHolds(side);
  store<i32>(side, shortage, at.SIDE_VIOLATION);
  if (shortage === 0 || isMirrored(side)) return;
  const times = load<usize>(side, at.SIDE_TIMES);
  const floors = load<usize>(side, at.SIDE_FLOORS);
  const saved = scratchArray(at.SCRATCH_KEYS);
  const last = load<i32>(side, at.SIDE_FINISH);
  const price = load<f64>(side, at.SIDE_PRICE);
  memory.copy(saved, times, 8 * activityCount);
  floorAtStarts(side);
  let hasRoom = false;
  for (let delays = 0; delays < MOST_DELAYS && !hasRoom; delays++) {
    restoreSkylines();
    bookHoldsFirst(side);
    placeWhole<u8>(side, floor);
    if (load<i32>(side, at.SIDE_VIOLATION) > 0) break;
    bookTimes(side);
    hasRoom = bookHolds(side) === 0;
  }
  memory.fill(floors, 0, 4 * activityCount);
  if (hasRoom) return;
  memory.copy(times, saved, 8 * activityCount);
  finishPass(side, floor, last, shortage, price);
}

/** Delays work for the back links and the levels of effort. The side's times break no other constraint. */
export function completeTimes(side: usize): void {
  store<i32>(side, 0, at.SIDE_VIOLATION);
  if (hasBackLinks(side)) keepBackLinks(side);
  bookTimes(side);
  makeRoomForHolds(side, 0);
}

/** Where that fails the times stay, and their excess is the violation. */
function keepBackLinks(side: usize): void {
  const excess = excessOfBackLinks(side);
  if (excess === 0) return;
  const times = load<usize>(side, at.SIDE_TIMES);
  const saved = scratchArray(at.SCRATCH_KEYS);
  memory.copy(saved, times, 8 * activityCount);
  floorAtStarts(side);
  restoreSkylines();
  placeWithBackLinks<u8>(side, 0);
  memory.fill(load<usize>(side, at.SIDE_FLOORS), 0, 4 * activityCount);
  if (load<i32>(side, at.SIDE_VIOLATION) === 0) return;
  memory.copy(times, saved, 8 * activityCount);
  store<i32>(side, excess, at.SIDE_VIOLATION);
}

function floorAtStarts(side: usize): void {
  for (let activity = 0; activity < activityCount; activity++)
    store<i32>(
      load<usize>(side, at.SIDE_FLOORS) + 4 * activity,
      load<i32>(load<usize>(side, at.SIDE_TIMES) + 8 * activity),
    );
}

/** Undoes all bookings, and books the side's nodes at their times. */
function bookTimes(side: usize): void {
  restoreSkylines();
  for (let activity = 0; activity < activityCount; activity++)
    bookInterval(modeOf(side, activity), tickOfEnd(side, activity, false), 1);
}
