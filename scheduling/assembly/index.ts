// The kernel's exports. `npm run build` compiles this folder to WebAssembly with AssemblyScript.
import {
  SIDE_BUCKETS,
  SIDE_DIRTY_FROM,
  SIDE_FINISH,
  SIDE_LANE_BYTES,
  SIDE_LIST,
  SIDE_LIST_LENGTH,
  SIDE_SPAN,
  SIDE_TIMES,
} from "../kernel/layout";
import { serialPass } from "./pass";
import { book as bookLanes, firstFit as firstFitLanes } from "./placement";

export { linkedStart, restore } from "./pass";

export function pass(side: usize, floor: i32): void {
  const laneBytes = load<i32>(side, SIDE_LANE_BYTES);
  if (laneBytes === 1) serialPass<u8>(side, floor);
  else if (laneBytes === 2) serialPass<u16>(side, floor);
  else serialPass<i32>(side, floor);
}

export function firstFit(side: usize, mode: usize, earliest: i32): i32 {
  const laneBytes = load<i32>(side, SIDE_LANE_BYTES);
  if (laneBytes === 1) return firstFitLanes<u8>(side, mode, earliest);
  if (laneBytes === 2) return firstFitLanes<u16>(side, mode, earliest);
  return firstFitLanes<i32>(side, mode, earliest);
}

export function book(side: usize, mode: usize, start: i32, times: i32): void {
  const laneBytes = load<i32>(side, SIDE_LANE_BYTES);
  if (laneBytes === 1) bookLanes<u8>(side, mode, start, times);
  else if (laneBytes === 2) bookLanes<u16>(side, mode, start, times);
  else bookLanes<i32>(side, mode, start, times);
}

/**
 * Writes the other side's list: the activities of the last pass, latest finish first. It is a counting sort that
 * reverses ties, so an activity of no duration still precedes its predecessors in the mirror.
 */
export function turn(side: usize, other: usize): void {
  const list = load<usize>(side, SIDE_LIST);
  const length = load<usize>(side, SIDE_LIST_LENGTH);
  const end = list + 4 * length;
  const times = load<usize>(side, SIDE_TIMES);
  const buckets = load<usize>(side, SIDE_BUCKETS);
  const last = min(load<i32>(side, SIDE_FINISH), load<i32>(side, SIDE_SPAN));
  const first = min(load<i32>(side, SIDE_DIRTY_FROM), last);
  for (let entry = list; entry < end; entry += 4) {
    const bucket = buckets + 4 * <usize>min(last, load<i32>(times + 8 * load<usize>(entry), 4));
    store<i32>(bucket, load<i32>(bucket) + 4);
  }
  let position = load<usize>(other, SIDE_LIST) + 4 * length;
  for (let bucket = buckets + 4 * <usize>first; bucket <= buckets + 4 * <usize>last; bucket += 4) {
    const bytes = load<usize>(bucket);
    store<usize>(bucket, position);
    position -= bytes;
  }
  for (let entry = list; entry < end; entry += 4) {
    const activity = load<usize>(entry);
    const bucket = buckets + 4 * <usize>min(last, load<i32>(times + 8 * activity, 4));
    const target = load<usize>(bucket) - 4;
    store<usize>(bucket, target);
    store<usize>(target, activity);
  }
  for (let bucket = buckets + 4 * <usize>first; bucket <= buckets + 4 * <usize>last; bucket += 16) {
    v128.store(bucket, v128.splat<i32>(0));
  }
}
