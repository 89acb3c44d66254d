// Takes a plan into a side, and out again. A plan's starts are ticks, and stand in the scratch arrays.
import { SCRATCH_KEYS, SCRATCH_STARTS, SIDE_LIST, SIDE_TIMES } from "../layout";
import { finishFrom } from "./calendar/links";
import { activityCount, end, isMirrored, modeOf, origin, scratchArray } from "./network";
import { repair } from "./search/list";
import { keyOf, sortKeys } from "./sort";

/** Writes the side's times, and lists the activities in the order in which it meets them. */
export function adopt(side: usize): void {
  const mirrored = isMirrored(side);
  for (let activity = 0; activity < activityCount; activity++) {
    const start = load<i32>(scratchArray(SCRATCH_STARTS) + 4 * activity);
    const finish = finishFrom(modeOf(side, activity), start);
    const times = load<usize>(side, SIDE_TIMES) + 8 * activity;
    store<i32>(times, mirrored ? end - finish : start - origin);
    store<i32>(times, mirrored ? end - start : finish - origin, 4);
    if (mirrored) store<i32>(scratchArray(SCRATCH_STARTS) + 4 * activity, finish);
  }
  listByStarts(side);
}

/** The starts only give the order, so they can be any priorities. Ties go by number, which follows the links. */
export function listByStarts(side: usize): void {
  const keys = scratchArray(SCRATCH_KEYS);
  const list = load<usize>(side, SIDE_LIST);
  for (let activity = 0; activity < activityCount; activity++)
    store<i64>(keys + 8 * activity, keyOf(load<i32>(scratchArray(SCRATCH_STARTS) + 4 * activity), activity));
  sortKeys(keys, keys + 8 * activityCount);
  for (let index = 0; index < activityCount; index++)
    store<i32>(list + 4 * (isMirrored(side) ? activityCount - 1 - index : index), load<i32>(keys + 8 * index));
  repair(side);
}

/** `times` has a start and a finish for each activity, as the side counts them. */
export function writeStarts(side: usize, times: usize): void {
  for (let activity = 0; activity < activityCount; activity++) {
    const entry = times + 8 * activity;
    const start = isMirrored(side) ? end - load<i32>(entry, 4) : origin + load<i32>(entry);
    store<i32>(scratchArray(SCRATCH_STARTS) + 4 * activity, start);
  }
}
