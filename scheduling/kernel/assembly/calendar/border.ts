// Between skylines and the market's profiles, which count in slots and are 64-bit floats.
import * as at from "../../calendar/layout";
import { MODE_BYTES, NEVER, SCRATCH_PLAN_MODES, SCRATCH_STARTS, SIDE_MODES, UNCOUNTED } from "../../layout";
import { activityCount, scratchArray } from "../network";
import { bookInterval } from "./intervals";
import { freeAt, stretchTo } from "./skyline";
import { slotAfter, slotOf, startOfSlot } from "./tables";

/**
 * Loads a skyline at `address`: a profile up to `lastSlot`, plus the `changes`, which are pairs of a tick and the units
 * from there on. Before slot 0 a local resource has its first capacity, and a shared one none. Returns the most units.
 */
export function writeSkyline(
  row: usize,
  address: usize,
  profile: usize,
  profileEnd: usize,
  lastSlot: i32,
  isShared: bool,
  changes: usize,
): i32 {
  const stride = load<usize>(row, at.SKYLINE_STRIDE);
  let step = address;
  let run = profile;
  let slot = 0.0;
  let runStart = isShared ? startOfSlot(0) : -NEVER;
  let offered = 0;
  let change = changes;
  let changed = 0;
  let peak = 0;
  for (let tick = -NEVER; tick < NEVER; tick = min(runStart, load<i32>(change))) {
    while (runStart <= tick) {
      const isRest = run + 8 === profileEnd;
      offered = <i32>min(load<f64>(isRest ? run : run + 8), <f64>NEVER);
      slot += isRest ? Infinity : load<f64>(run);
      if (slot > 0) runStart = slot > lastSlot ? NEVER : startOfSlot(<i32>slot);
      run += 16;
    }
    for (; load<i32>(change) <= tick; change += 8) changed = load<i32>(change, 4);
    if (step > address && load<i32>(step - stride, at.STEP_FREE) === offered + changed) continue;
    peak = max(peak, offered + changed);
    step = append(step, stride, tick, offered + changed);
  }
  store<usize>(row, address, at.SKYLINE_LOADED);
  store<usize>(row, append(step, stride, NEVER, 0), at.SKYLINE_FIRST);
  return peak;
}

function append(step: usize, stride: usize, tick: i32, free: i32): usize {
  for (let part = step; part < step + stride; part += 16) v128.store(part, v128.splat<i32>(0));
  store<i32>(step, tick, at.STEP_TICK);
  store<i32>(step, free, at.STEP_FREE);
  return step + stride;
}

/** Books the plan that stands in the scratch arrays. */
export function bookPlan(side: usize): void {
  for (let activity = 0; activity < activityCount; activity++) {
    const number = load<i32>(scratchArray(SCRATCH_PLAN_MODES) + 4 * activity);
    const start = load<i32>(scratchArray(SCRATCH_STARTS) + 4 * activity);
    if (number !== UNCOUNTED) bookInterval(load<usize>(side, SIDE_MODES) + MODE_BYTES * number, start, 1);
  }
}

/**
 * Writes the runs of a profile that has, for each slot, the most units by which the row is below zero at any one time
 * in it. Returns their end, or 0 if they would pass `limit`.
 */
export function writePeaks(row: usize, first: usize, limit: usize): usize {
  const stride = load<usize>(row, at.SKYLINE_STRIDE);
  let run = first;
  let covered = 0;
  for (let step = load<usize>(row, at.SKYLINE_FIRST); step < load<usize>(row, at.SKYLINE_END); step += stride) {
    const most = -load<i32>(step, at.STEP_FREE);
    for (let tick = load<i32>(step); most > 0 && tick < load<i32>(step + stride); ) {
      const units = -freeAt(row, step, tick, 0);
      const from = slotOf(tick);
      tick = stretchTo;
      if (units <= 0) continue;
      if (run + 32 > limit) return 0;
      const to = slotAfter(tick);
      // An earlier stretch has the first slot already, and gives it up to a higher one.
      if (from < covered && units > load<f64>(run - 8)) {
        covered--;
        store<f64>(run - 16, load<f64>(run - 16) - 1);
        if (load<f64>(run - 16) === 0) run -= 16;
      }
      run = appendRun(first, appendRun(first, run, from - covered, 0), to - max(from, covered), units);
      covered = max(covered, to);
      if (units === most) tick = max(tick, startOfSlot(to));
    }
  }
  return run;
}

function appendRun(first: usize, run: usize, slots: i32, units: i32): usize {
  if (slots <= 0) return run;
  const joins = run > first && load<f64>(run - 8) === units;
  if (joins) store<f64>(run - 16, load<f64>(run - 16) + slots);
  else {
    store<f64>(run, slots);
    store<f64>(run, units, 8);
  }
  return joins ? run : run + 16;
}
