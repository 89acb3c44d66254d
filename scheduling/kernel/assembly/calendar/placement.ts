// The steps of a pass with calendars: placing one activity, on cells or on skylines, and booking it again.
import * as at from "../../layout";
import { activityCount, end, isMirrored, modeOf, origin, scratchArray } from "../network";
import { bookOnCells, cells, cellsAreWhole, isWithinCell, laneEnd, laneFrom, placeOnCells } from "./cells";
import { bookFit, bookTicks, fitFinish, fitFirst, fitLast, fitStart } from "./intervals";
import { tickOfEnd } from "./links";

/** Set when cells have given another result than the skylines would. */
export let leftCells: bool = false;
/** The pinned nodes, which have their places booked before their turns. */
let pins: usize = 0;
let pinsEnd: usize = 0;
export let takesWholePasses: bool = false;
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
export function place<Lane>(side: usize, mode: usize, ready: i32, entry: usize): f64 {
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
export function bookAgain<Lane>(side: usize, mode: usize, entry: usize, times: i32): f64 {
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

/** Pins can lie beyond a pass that has ended early. */
export function markDirty(side: usize, floor: i32, last: i32): void {
  const hasPins = pins < pinsEnd;
  store<i32>(side, hasPins ? 0 : laneFrom(side, floor), at.SIDE_DIRTY_FROM);
  store<i32>(side, hasPins ? at.NEVER : laneFrom(side, last), at.SIDE_DIRTY_TO);
}

/** Books the pinned activities before their turns, where they have room. */
export function holdPins<Lane>(side: usize): void {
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
