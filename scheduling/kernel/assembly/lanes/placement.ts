// Finding room for one activity, and booking it.
import {
  MODE_DEMANDS,
  MODE_DEMANDS_END,
  MODE_SHIFTS,
  MODE_STEPS,
  PAIR_BYTES,
  SIDE_LANE_BYTES,
  SIDE_ROW_BYTES,
  SIDE_STEPS,
  SIDE_WORK,
} from "../../layout";
import { countSteps, origin } from "../network";
import { fitBitsOfFour, fitBitsOfOne, take } from "./vectors";

/**
 * Books a short mode of up to four demands at its first fit from `earliest`, with no branch on the data but the one
 * that asks whether 32 slots held a fit. Returns the start, which is `span` or more when nothing fits.
 */
export function placeInline<Lane>(mode: usize, earliest: i32, work: usize, rowBytes: usize, span: i32): i32 {
  const duration = load<i32>(mode, MODE_STEPS);
  const shifts = load<i32>(mode, MODE_SHIFTS);
  const demands = load<usize>(mode, MODE_DEMANDS);
  const row0 = work + rowBytes * load<usize>(demands, 0);
  const row1 = work + rowBytes * load<usize>(demands, 8);
  const row2 = work + rowBytes * load<usize>(demands, 16);
  const row3 = work + rowBytes * load<usize>(demands, 24);
  const units0 = v128.load_splat<Lane>(demands, 4);
  const units1 = v128.load_splat<Lane>(demands, 12);
  const units2 = v128.load_splat<Lane>(demands, 20);
  const units3 = v128.load_splat<Lane>(demands, 28);
  let slot = earliest;
  while (slot < span) {
    let bits = inline.always(fitBitsOfFour<Lane>(slot, row0, row1, row2, row3, units0, units1, units2, units3));
    // A shift uses the low five bits of its count. Each one lengthens the run that a set bit stands for.
    bits &= bits >>> shifts;
    bits &= bits >>> (shifts >>> 8);
    bits &= bits >>> (shifts >>> 16);
    bits &= bits >>> (shifts >>> 24);
    if (bits !== 0) {
      slot += ctz(bits);
      inline.always(take<Lane>(row0, slot, duration, units0));
      inline.always(take<Lane>(row1, slot, duration, units1));
      inline.always(take<Lane>(row2, slot, duration, units2));
      inline.always(take<Lane>(row3, slot, duration, units3));
      return slot;
    }
    slot += 33 - duration;
    countSteps(1);
  }
  return max(earliest, span);
}

/** Books such a mode at a start that is known to fit. */
export function bookInline<Lane>(mode: usize, start: i32, work: usize, rowBytes: usize): void {
  const duration = load<i32>(mode, MODE_STEPS);
  const demands = load<usize>(mode, MODE_DEMANDS);
  inline.always(takeDemand<Lane>(demands, start, duration, work, rowBytes));
  inline.always(takeDemand<Lane>(demands + PAIR_BYTES, start, duration, work, rowBytes));
  inline.always(takeDemand<Lane>(demands + 2 * PAIR_BYTES, start, duration, work, rowBytes));
  inline.always(takeDemand<Lane>(demands + 3 * PAIR_BYTES, start, duration, work, rowBytes));
}

function takeDemand<Lane>(demand: usize, start: i32, duration: i32, work: usize, rowBytes: usize): void {
  inline.always(take<Lane>(work + rowBytes * load<usize>(demand), start, duration, v128.load_splat<Lane>(demand, 4)));
}

/** The first start from `earliest` at which any mode fits, or `span` or more when there is none. */
export function firstFitInLanes<Lane>(side: usize, mode: usize, earliest: i32): i32 {
  const duration = load<i32>(mode, MODE_STEPS);
  if (duration === 0) return earliest;
  const span = load<i32>(side, SIDE_STEPS);
  const end = load<usize>(mode, MODE_DEMANDS_END);
  let start = earliest;
  let checked = 0;
  while (start + duration <= span) {
    let bits = 0xffff;
    countSteps(2);
    for (let demand = load<usize>(mode, MODE_DEMANDS); demand < end; demand += PAIR_BYTES) {
      bits &= fitBitsOfOne<Lane>(start + checked, rowOf(side, demand), v128.load_splat<Lane>(demand, 4));
    }
    const slots = min(16, duration - checked);
    const blocked = ~bits & ((1 << slots) - 1);
    if (blocked === 0) {
      checked += slots;
      if (checked === duration) return start;
    } else {
      // No start up to the last blocked slot can fit, nor any in the blocked slots that follow it.
      const passed = 32 - clz(blocked);
      start += checked + passed + min(16 - passed, ctz(bits >>> passed));
      checked = 0;
    }
  }
  return max(earliest, span);
}

/** Takes the mode's demands `times` times from `start` on; -1 gives them back. */
export function bookLanes<Lane>(side: usize, mode: usize, start: i32, times: i32): void {
  const finish = min(start + load<i32>(mode, MODE_STEPS), load<i32>(side, SIDE_STEPS));
  const end = load<usize>(mode, MODE_DEMANDS_END);
  for (let demand = load<usize>(mode, MODE_DEMANDS); demand < end; demand += PAIR_BYTES) {
    const units = v128.splat<Lane>(<Lane>(load<i32>(demand, 4) * times));
    for (let slot = max(0, start); slot < finish; slot += 16) {
      take<Lane>(rowOf(side, demand), slot, min(16, finish - slot), units);
    }
  }
}

/** `writeShortage` of the slot loop. */
export function writeShortageInLanes(side: usize, mode: usize, start: i32, result: usize): bool {
  const laneBytes = load<i32>(side, SIDE_LANE_BYTES);
  for (
    let demand = load<usize>(mode, MODE_DEMANDS);
    demand < load<usize>(mode, MODE_DEMANDS_END);
    demand += PAIR_BYTES
  ) {
    for (let slot = start + load<i32>(mode, MODE_STEPS) - 1; slot >= start; slot--) {
      const free = load<u32>(rowOf(side, demand) + laneBytes * (slot - origin)) & (<u32>-1 >> (32 - 8 * laneBytes));
      if (<i32>free >= load<i32>(demand, 4)) continue;
      memory.copy(result, demand, PAIR_BYTES);
      store<i32>(result, slot, PAIR_BYTES);
      return true;
    }
  }
  return false;
}

export function rowOf(side: usize, demand: usize): usize {
  return load<usize>(side, SIDE_WORK) + load<usize>(side, SIDE_ROW_BYTES) * load<usize>(demand);
}
