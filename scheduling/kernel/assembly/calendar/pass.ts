// Serial schedule generation with calendars, on cells or on skylines. A side's times are ticks from the start of the
// loaded time, or in the mirror back from its end.
import * as at from "../../layout";
import { countPlacements, finishPass, restore } from "../lanes/pass";
import { activityCount, isMirrored, modeOf, scratchArray } from "../network";
import { excessOfBackLinks, hasBackLinks, placeWithBackLinks } from "./back-links";
import { cells } from "./cells";
import { bookHolds, bookHoldsFirst, holdCount } from "./holds";
import { bookInterval } from "./intervals";
import { readyFrom, tickOfEnd } from "./links";
import { bookAgain, holdPins, markDirty, place, takesWholePasses } from "./placement";
import { restoreSkylines } from "./skyline";

/** How often work is delayed to make room for the levels of effort, before their shortage counts as a violation. */
const MOST_DELAYS = 8;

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
