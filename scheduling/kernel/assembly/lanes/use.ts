// A plan's use of capacity, as run-length encoded profiles.
import {
  MODE_BYTES,
  MODE_DEMANDS,
  MODE_DEMANDS_END,
  MODE_DURATION,
  PAIR_BYTES,
  SCRATCH_KEYS,
  SCRATCH_PLAN_MODES,
  SCRATCH_STARTS,
  SIDE_MODES,
  UNCOUNTED,
  USE_BYTES,
  USE_END,
  USE_FIRST,
  USE_SINCE,
  USE_UNITS,
} from "../../layout";
import { activityCount, scratchArray } from "../network";
import { keyOf, sortKeys } from "../sort";

/** Writes the runs of the first `rowCount` rows of the table, for the plan in the scratch arrays. */
export function writeUse(side: usize, table: usize, rowCount: i32): void {
  const modes = load<usize>(side, SIDE_MODES);
  const keys = scratchArray(SCRATCH_KEYS);
  let end = keys;
  for (let activity = 0; activity < activityCount; activity++) {
    const number = load<i32>(scratchArray(SCRATCH_PLAN_MODES) + 4 * activity);
    if (number === UNCOUNTED) continue;
    const start = load<i32>(scratchArray(SCRATCH_STARTS) + 4 * activity);
    store<i64>(end, keyOf(start, 2 * number));
    store<i64>(end, keyOf(start + load<i32>(modes + MODE_BYTES * number, MODE_DURATION), 2 * number + 1), 8);
    end += 16;
  }
  sortKeys(keys, end);
  for (let row = table; row < table + USE_BYTES * rowCount; row += USE_BYTES) {
    store<usize>(row, load<usize>(row, USE_FIRST), USE_END);
    store<i32>(row, 0, USE_SINCE);
    store<f64>(row, 0, USE_UNITS);
  }
  for (let key = keys; key < end; key += 8) {
    const tag = load<u32>(key);
    const mode = modes + MODE_BYTES * (tag >> 1);
    const last = load<usize>(mode, MODE_DEMANDS_END);
    for (let demand = load<usize>(mode, MODE_DEMANDS); demand < last; demand += PAIR_BYTES) {
      if (load<i32>(demand) >= rowCount) continue;
      const units = <f64>load<i32>(demand, 4);
      change(table + USE_BYTES * load<usize>(demand), load<i32>(key, 4), tag & 1 ? -units : units);
    }
  }
}

/** Ends the row's current run at the slot. */
function change(row: usize, slot: i32, by: f64): void {
  const slots = <f64>(slot - load<i32>(row, USE_SINCE));
  const units = load<f64>(row, USE_UNITS);
  const end = load<usize>(row, USE_END);
  store<f64>(row, units + by, USE_UNITS);
  if (slots <= 0) return;
  store<i32>(row, slot, USE_SINCE);
  if (end > load<usize>(row, USE_FIRST) && load<f64>(end - 8) === units) {
    store<f64>(end - 16, load<f64>(end - 16) + slots);
  } else {
    store<f64>(end, slots);
    store<f64>(end, units, 8);
    store<usize>(row, end + 16, USE_END);
  }
}
