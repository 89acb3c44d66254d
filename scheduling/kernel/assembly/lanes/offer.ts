// Writes the offered capacity as lanes. Profiles are 64-bit floats.
import { SIDE_FREE, SIDE_LANE_BYTES, SIDE_ROW_BYTES, SIDE_STEPS } from "../../layout";

export function peakOf(profile: usize, end: usize): f64 {
  let peak = load<f64>(end - 8);
  for (let value = profile + 8; value < end; value += 16) if (load<f64>(value) > peak) peak = load<f64>(value);
  return peak;
}

/** Writes the profile's slots from `origin` on as one row of free capacity, on both sides. */
export function writeRow(
  forward: usize,
  backward: usize,
  row: usize,
  profile: usize,
  end: usize,
  origin: i32,
  ceiling: f64,
): void {
  const span = load<i32>(forward, SIDE_STEPS);
  const laneBytes = load<i32>(forward, SIDE_LANE_BYTES);
  const offset = row * load<usize>(forward, SIDE_ROW_BYTES);
  const lanes = load<usize>(forward, SIDE_FREE) + offset;
  const mirror = load<usize>(backward, SIDE_FREE) + offset;
  let slot = 0;
  let runEnd = <f64>-origin;
  for (let run = profile; run < end && slot < span; run += 16) {
    const isRest = run + 8 === end;
    runEnd = isRest ? <f64>span : runEnd + load<f64>(run);
    const until = <i32>min(runEnd, <f64>span);
    if (until <= slot) continue;
    const units = <i32>max(0, min(ceiling, load<f64>(isRest ? run : run + 8)));
    if (laneBytes === 1) fill<u8>(lanes, mirror, span, slot, until, units);
    else if (laneBytes === 2) fill<u16>(lanes, mirror, span, slot, until, units);
    else fill<i32>(lanes, mirror, span, slot, until, units);
    slot = until;
  }
}

function fill<Lane>(lanes: usize, mirror: usize, span: i32, from: i32, to: i32, units: i32): void {
  for (let slot = from; slot < to; slot++) {
    store<Lane>(lanes + <usize>slot * sizeof<Lane>(), <Lane>units);
    store<Lane>(mirror + <usize>(span - 1 - slot) * sizeof<Lane>(), <Lane>units);
  }
}
