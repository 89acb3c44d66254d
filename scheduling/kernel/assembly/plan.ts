// Takes a plan into a side, and out again. A plan's starts are market slots, and stand in the scratch arrays.
import { MODE_DURATION, SCRATCH_KEYS, SCRATCH_STARTS, SIDE_LIST, SIDE_SPAN, SIDE_TIMES } from "../layout";
import { activityCount, modeOf, scratchArray } from "./network";
import { repair } from "./search/list";
import { keyOf, sortKeys } from "./sort";

/** Writes the side's times, and lists the activities in the order in which it meets them. */
export function adopt(side: usize, mirrored: bool, origin: i32): void {
  const keys = scratchArray(SCRATCH_KEYS);
  const list = load<usize>(side, SIDE_LIST);
  for (let activity = 0; activity < activityCount; activity++) {
    const duration = load<i32>(modeOf(side, activity), MODE_DURATION);
    const slot = load<i32>(scratchArray(SCRATCH_STARTS) + 4 * activity) - origin + (mirrored ? duration : 0);
    const start = mirrored ? load<i32>(side, SIDE_SPAN) - slot : slot;
    const times = load<usize>(side, SIDE_TIMES) + 8 * activity;
    store<i32>(times, start);
    store<i32>(times, start + duration, 4);
    // Ties go by number, which follows the links.
    store<i64>(keys + 8 * activity, keyOf(slot, activity));
  }
  sortKeys(keys, keys + 8 * activityCount);
  for (let index = 0; index < activityCount; index++)
    store<i32>(list + 4 * (mirrored ? activityCount - 1 - index : index), load<i32>(keys + 8 * index));
  repair(side);
}

/** `times` has a start and a finish for each activity, as the side counts them. */
export function writeStarts(side: usize, mirrored: bool, origin: i32, times: usize): void {
  for (let activity = 0; activity < activityCount; activity++) {
    const entry = times + 8 * activity;
    const start = mirrored ? load<i32>(side, SIDE_SPAN) - load<i32>(entry, 4) : load<i32>(entry);
    store<i32>(scratchArray(SCRATCH_STARTS) + 4 * activity, origin + start);
  }
}
