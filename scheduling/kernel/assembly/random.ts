// The search's own generator (mulberry32), as calling out to JavaScript for each number would cost more than the move.
let state: u32 = 0;

export function seed(value: u32): void {
  state = value;
}

function next(): u32 {
  state += 0x6d2b79f5;
  let mixed = (state ^ (state >>> 15)) * (1 | state);
  mixed = (mixed + (mixed ^ (mixed >>> 7)) * (61 | mixed)) ^ mixed;
  return mixed ^ (mixed >>> 14);
}

/** A whole number in `[0, bound)`. */
export function below(bound: i32): i32 {
  return <i32>((<u64>next() * <u64>bound) >>> 32);
}

export function chance(percent: i32): bool {
  return below(100) < percent;
}

/** About `-ln(u)` for a uniform `u`, read off the bits of a float: exact at powers of two, and straight between them. */
export function exponential(): f64 {
  const bits = reinterpret<i32>(<f32>((next() >>> 8) + 1));
  return (151.0 - <f64>bits / 8388608.0) * Math.LN2;
}
