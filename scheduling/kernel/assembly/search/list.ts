// Orders and reorders a side's list, so that an activity's predecessors on that side always come first.
import {
  MODE_LINKS,
  MODE_LINKS_END,
  PAIR_BYTES,
  SCRATCH_CURSORS,
  SCRATCH_MARKS,
  SCRATCH_STACK,
  SCRATCH_UNREPAIRED,
  SIDE_BUCKET_COUNT,
  SIDE_BUCKETS,
  SIDE_FINISH,
  SIDE_FLOOR,
  SIDE_LIST,
  SIDE_SPAN,
  SIDE_TIMES,
} from "../../layout";
import { activityCount, modeOf, regular, scratchArray } from "../network";
import { below } from "../random";

/** Each use of the marks takes a new value, so that they never need clearing. */
let mark: u32 = 0;

/**
 * Writes the other side's list: the activities of the last pass, latest finish first. It is a counting sort that
 * reverses ties, so an activity of no duration still precedes its predecessors in the mirror.
 */
export function turn(side: usize, other: usize): void {
  const list = load<usize>(side, SIDE_LIST);
  const end = list + 4 * activityCount;
  const times = load<usize>(side, SIDE_TIMES);
  const last = min(load<i32>(side, SIDE_FINISH), load<i32>(side, SIDE_SPAN));
  const first = min(load<i32>(side, SIDE_FLOOR), last);
  let shift = 0;
  while ((last >> shift) - (first >> shift) >= load<i32>(side, SIDE_BUCKET_COUNT)) shift++;
  const firstBucket = load<usize>(side, SIDE_BUCKETS);
  const buckets = firstBucket - 4 * (first >> shift);
  const lastBucket = buckets + 4 * (last >> shift);
  for (let entry = list; entry < end; entry += 4) {
    const bucket = buckets + 4 * (min(last, load<i32>(times + 8 * load<usize>(entry), 4)) >> shift);
    store<i32>(bucket, load<i32>(bucket) + 4);
  }
  let position = load<usize>(other, SIDE_LIST) + 4 * activityCount;
  for (let bucket = firstBucket; bucket <= lastBucket; bucket += 4) {
    const bytes = load<usize>(bucket);
    store<usize>(bucket, position);
    position -= bytes;
  }
  for (let entry = list; entry < end; entry += 4) {
    const activity = load<usize>(entry);
    const bucket = buckets + 4 * (min(last, load<i32>(times + 8 * activity, 4)) >> shift);
    const target = load<usize>(bucket) - 4;
    store<usize>(bucket, target);
    store<usize>(target, activity);
  }
  for (let bucket = firstBucket; bucket <= lastBucket; bucket += 16) v128.store(bucket, v128.splat<i32>(0));
  if (shift > 0) sortWithinBuckets(load<usize>(other, SIDE_LIST), times);
  repair(other);
}

/** An insertion sort, for where a bucket holds several ticks. */
function sortWithinBuckets(list: usize, times: usize): void {
  for (let entry = list + 4; entry < list + 4 * activityCount; entry += 4) {
    const activity = load<usize>(entry);
    const finish = load<i32>(times + 8 * activity, 4);
    let place = entry;
    for (; place > list && load<i32>(times + 8 * load<usize>(place - 4), 4) < finish; place -= 4)
      store<usize>(place, load<usize>(place - 4));
    store<usize>(place, activity);
  }
}

/** Pulls each activity's predecessors in front of it, where leads and links between starts have put them behind. */
export function repair(side: usize): void {
  if (regular) return;
  const unrepaired = scratchArray(SCRATCH_UNREPAIRED);
  const stack = scratchArray(SCRATCH_STACK);
  const cursors = scratchArray(SCRATCH_CURSORS);
  let target = load<usize>(side, SIDE_LIST);
  memory.copy(unrepaired, target, 4 * activityCount);
  mark++;
  for (let index = 0; index < activityCount; index++) {
    let depth = -1;
    let next = load<i32>(unrepaired + 4 * index);
    do {
      if (next >= 0 && !isMarked(next)) {
        setMark(next);
        depth++;
        store<i32>(stack + 4 * depth, next);
        store<usize>(cursors + 4 * depth, load<usize>(modeOf(side, next), MODE_LINKS));
      }
      if (depth < 0) break;
      const top = load<i32>(stack + 4 * depth);
      const link = load<usize>(cursors + 4 * depth);
      if (link < load<usize>(modeOf(side, top), MODE_LINKS_END)) {
        store<usize>(cursors + 4 * depth, link + PAIR_BYTES);
        next = linkedActivity(side, link);
      } else {
        store<i32>(target, top);
        target += 4;
        depth--;
      }
    } while (depth >= 0);
  }
}

/** Moves the activity at `index` to a random other place between its nearest predecessor and successor, and returns it. */
export function shift(side: usize, other: usize, index: i32): i32 {
  const list = load<usize>(side, SIDE_LIST);
  const activity = load<i32>(list + 4 * index);
  mark++;
  markPredecessors(side, activity);
  markPredecessors(other, activity);
  let first = index;
  while (first > 0 && !isMarked(load<i32>(list + 4 * (first - 1)))) first--;
  let last = index;
  while (last < activityCount - 1 && !isMarked(load<i32>(list + 4 * (last + 1)))) last++;
  if (first === last) return index;
  let target = first + below(last - first);
  if (target >= index) target++;
  for (let place = index; place > target; place--) store<i32>(list + 4 * place, load<i32>(list + 4 * (place - 1)));
  for (let place = index; place < target; place++) store<i32>(list + 4 * place, load<i32>(list + 4 * (place + 1)));
  store<i32>(list + 4 * target, activity);
  return target;
}

function markPredecessors(side: usize, activity: i32): void {
  const mode = modeOf(side, activity);
  for (let link = load<usize>(mode, MODE_LINKS); link < load<usize>(mode, MODE_LINKS_END); link += PAIR_BYTES) {
    const predecessor = linkedActivity(side, link);
    if (predecessor >= 0) setMark(predecessor);
  }
}

/** Negative for a link that is padding, since that points to the zeros in front of everything. */
function linkedActivity(side: usize, link: usize): i32 {
  return (load<i32>(link) - load<i32>(side, SIDE_TIMES)) >> 3;
}

function isMarked(activity: i32): bool {
  return load<u32>(scratchArray(SCRATCH_MARKS) + 4 * activity) === mark;
}

function setMark(activity: i32): void {
  store<u32>(scratchArray(SCRATCH_MARKS) + 4 * activity, mark);
}
