// A random change of a side's list and of the modes.
import { SCRATCH_MODES, SIDE_CHOICES, SIDE_LIST } from "../../layout";
import { activityCount, multiModeCount, scratchArray } from "../network";
import { below, chance } from "../random";
import { shift } from "./list";
import { alignPieces, changeMode } from "./modes";

/** The shifts of one move stay this near to each other in the list, so that they can work together. */
const MOST_SHIFTS = 4;
const SHIFT_SPREAD = 6;
const MODE_CHANGE_PERCENT = 40;

/**
 * The first and the last place of the list that the last mutation has changed; none if `changedFrom > changedTo`.
 * Another mode can move later activities even if its own start stays, so `changedTo` is then beyond the list.
 */
export let changedFrom = 0;
export let changedTo = 0;

/** Starts from the modes in SCRATCH_MODES. */
export function mutate(side: usize, other: usize): void {
  const choices = load<usize>(side, SIDE_CHOICES);
  let shifts = 1 + below(MOST_SHIFTS);
  if (multiModeCount > 0) {
    memory.copy(choices, scratchArray(SCRATCH_MODES), 4 * activityCount);
    for (; shifts > 0 && chance(MODE_CHANGE_PERCENT); shifts = (shifts - 1) >> 1) changeMode(choices);
    alignPieces(choices);
  }
  changedFrom = activityCount;
  changedTo = -1;
  const centre = below(activityCount);
  for (; shifts > 0; shifts--) {
    const index = max(0, min(activityCount - 1, centre - SHIFT_SPREAD + below(2 * SHIFT_SPREAD + 1)));
    const target = shift(side, other, index);
    if (target === index) continue;
    changedFrom = min(changedFrom, min(index, target));
    changedTo = max(changedTo, max(index, target));
  }
  if (multiModeCount === 0) return;
  for (let place = 0; place < activityCount; place++) {
    const offset = 4 * load<usize>(load<usize>(side, SIDE_LIST) + 4 * place);
    if (load<i32>(choices + offset) === load<i32>(scratchArray(SCRATCH_MODES) + offset)) continue;
    changedFrom = min(changedFrom, place);
    changedTo = activityCount;
    return;
  }
}
