// Maximum lags in serial generation. An activity that comes too late for one raises the floor of the activity that was
// placed before it, and the pass goes back to that one.
import { BACK_LINK_BOUNDED, BACK_LINK_BYTES } from "../../calendar/layout";
import * as at from "../../layout";
import { activityCount, isMirrored, modeOf, origin, scratchArray } from "../network";
import { boundOfLag } from "./links";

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

export function resetFloors(side: usize): void {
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
export function raiseFloors(side: usize, activity: usize, index: i32, lasts: usize): i32 {
  const list = load<usize>(side, at.SIDE_BACK_LINKS) + 4 * activity;
  let next = index + 1;
  for (let link = load<usize>(list); link < load<usize>(list, 4); link += BACK_LINK_BYTES) {
    const other = load<usize>(link, BACK_LINK_BOUNDED);
    const mode = modeOf(side, other);
    const bound = boundOfLag(side, mode, link);
    const floor = scratchArray(at.SCRATCH_RAISED) + 4 * other;
    const place = load<i32>(scratchArray(at.SCRATCH_PLACES) + 4 * other);
    const times = load<usize>(side, at.SIDE_TIMES) + 8 * other;
    if (place < index && load<i32>(times) < bound) {
      const left = scratchArray(at.SCRATCH_RAISES_LEFT) + 4 * other;
      const finish = bound + load<i32>(mode, at.MODE_DURATION);
      if (load<i32>(left) <= 0 || finish > load<i32>(mode, at.MODE_LATEST_FINISH)) continue;
      const isIdle =
        load<i32>(times) >= load<i32>(lasts + 4 * place) && (isMirrored(side) || origin + bound > steadyTick);
      store<i32>(left, load<i32>(left) - (isIdle ? IDLE_RAISE : 1));
      next = min(next, place);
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
