// Maximum lags in serial generation. An activity that comes too late for one raises the floor of the activity that was
// placed before it, and the pass goes back to that one.
import { BACK_LINK_BOUNDED, BACK_LINK_BYTES } from "../../calendar/layout";
import * as at from "../../layout";
import { countPlacements, finishPass } from "../lanes/pass";
import { activityCount, isMirrored, modeOf, origin, scratchArray } from "../network";
import { cells } from "./cells";
import { boundOfLag, readyFrom } from "./links";
import { bookAgain, distanceOf, holdPins, markDirty, place } from "./placement";

/**
 * An activity's floor is raised at most so often in a pass. Behind all earlier work and all changes of capacity nothing
 * is left to pass by, so a raise to there counts for more.
 */
const MOST_RAISES = 96;
const IDLE_RAISE = 24;

let steadyTick = 0;

/** From this tick on, the loaded capacity stays as it is. */
export function setSteadyTick(tick: i32): void {
  steadyTick = tick;
}

export function hasBackLinks(side: usize): bool {
  return load<usize>(side, at.SIDE_BACK_LINKS) !== 0;
}

export function placeWithBackLinks<Lane>(side: usize, floor: i32): void {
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

function resetFloors(side: usize): void {
  for (let index = 0; index < activityCount; index++) {
    const offset = 4 * load<usize>(load<usize>(side, at.SIDE_LIST) + 4 * index);
    store<i32>(scratchArray(at.SCRATCH_PLACES) + offset, index);
    store<i32>(scratchArray(at.SCRATCH_RAISED) + offset, load<i32>(load<usize>(side, at.SIDE_FLOORS) + offset));
    store<i32>(scratchArray(at.SCRATCH_RAISES_LEFT) + offset, MOST_RAISES);
  }
}

/**
 * Follows the placing of the activity at this place in the list, and gives the place at which the pass goes on. `lasts`
 * has, for each place so far, the last finish before it.
 */
function raiseFloors(side: usize, activity: usize, index: i32, lasts: usize): i32 {
  const list = load<usize>(side, at.SIDE_BACK_LINKS) + 4 * activity;
  let next = index + 1;
  for (let link = load<usize>(list); link < load<usize>(list, 4); link += BACK_LINK_BYTES) {
    const other = load<usize>(link, BACK_LINK_BOUNDED);
    const mode = modeOf(side, other);
    const bound = boundOfLag(side, mode, link);
    const floor = scratchArray(at.SCRATCH_RAISED) + 4 * other;
    const position = load<i32>(scratchArray(at.SCRATCH_PLACES) + 4 * other);
    const times = load<usize>(side, at.SIDE_TIMES) + 8 * other;
    if (position < index && load<i32>(times) < bound) {
      const left = scratchArray(at.SCRATCH_RAISES_LEFT) + 4 * other;
      const finish = bound + load<i32>(mode, at.MODE_DURATION);
      if (load<i32>(left) <= 0 || finish > load<i32>(mode, at.MODE_LATEST_FINISH)) continue;
      const isIdle =
        load<i32>(times) >= load<i32>(lasts + 4 * position) && (isMirrored(side) || origin + bound > steadyTick);
      store<i32>(left, load<i32>(left) - (isIdle ? IDLE_RAISE : 1));
      next = min(next, position);
    }
    store<i32>(floor, max(bound, load<i32>(floor)));
  }
  return next;
}

/** The ticks by which the side's times miss its back links. */
export function excessOfBackLinks(side: usize): i32 {
  const lists = load<usize>(side, at.SIDE_BACK_LINKS);
  let excess: i64 = 0;
  for (let link = load<usize>(lists); link < load<usize>(lists + 4 * activityCount); link += BACK_LINK_BYTES) {
    const other = load<usize>(link, BACK_LINK_BOUNDED);
    const start = load<i32>(load<usize>(side, at.SIDE_TIMES) + 8 * other);
    excess += max(0, boundOfLag(side, modeOf(side, other), link) - start);
  }
  return <i32>min<i64>(excess, at.NEVER);
}
