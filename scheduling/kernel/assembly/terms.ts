// Writes the bounds and the charges of one call into the sides.
import * as at from "../layout";
import { end, origin } from "./network";

/** `bounds` has an earliest start and a latest finish for each mode, in ticks. */
export function writeBounds(forward: usize, backward: usize, bounds: usize, modeCount: i32): void {
  const span = end - origin;
  store<i32>(forward, span, at.SIDE_SPAN);
  store<i32>(backward, span, at.SIDE_SPAN);
  for (let mode = 0; mode < modeCount; mode++) {
    const from = max(0, load<i32>(bounds + 8 * mode) - origin);
    const to = min(span, load<i32>(bounds + 8 * mode, 4) - origin);
    const own = load<usize>(forward, at.SIDE_MODES) + at.MODE_BYTES * mode;
    const mirrored = load<usize>(backward, at.SIDE_MODES) + at.MODE_BYTES * mode;
    store<i32>(own, from, at.MODE_EARLIEST_START);
    store<i32>(own, to, at.MODE_LATEST_FINISH);
    store<i32>(mirrored, span - to, at.MODE_EARLIEST_START);
    store<i32>(mirrored, span - from, at.MODE_LATEST_FINISH);
  }
}

/** `charges` has four 64-bit floats for each mode, in four arrays: rates, fees, factors of the rates, and least rates. */
export function writeCharges(side: usize, charges: usize, modeCount: i32): void {
  const bytes = 8 * modeCount;
  for (let mode = 0; mode < modeCount; mode++) {
    const address = load<usize>(side, at.SIDE_MODES) + at.MODE_BYTES * mode;
    const rate = charges + 8 * mode;
    store<f32>(
      address,
      <f32>(load<f64>(rate) * load<f64>(rate + 2 * bytes) + load<f64>(rate + 3 * bytes)),
      at.MODE_RATE,
    );
    store<f32>(address, <f32>load<f64>(rate + bytes), at.MODE_FEE);
  }
}
