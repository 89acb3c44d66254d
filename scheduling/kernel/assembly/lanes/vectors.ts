// Free capacity as SIMD lanes, one a slot. `Lane` is u8, u16 or i32, and every `sizeof` test folds at compile time.
import { MASK_BYTES } from "../../layout";

/** Not zero in the lanes where the capacity at `address` is below `units`. */
function shortfall<Lane>(address: usize, units: v128): v128 {
  if (sizeof<Lane>() === 4) return v128.gt<i32>(units, v128.load(address));
  return v128.sub_sat<Lane>(units, v128.load(address));
}

function zeroBits<Lane>(vector: v128): i32 {
  return v128.bitmask<Lane>(v128.eq<Lane>(vector, v128.splat<i32>(0)));
}

function fitVector<Lane>(
  offset: usize,
  row0: usize,
  row1: usize,
  row2: usize,
  row3: usize,
  units0: v128,
  units1: v128,
  units2: v128,
  units3: v128,
): i32 {
  const first = v128.or(shortfall<Lane>(row0 + offset, units0), shortfall<Lane>(row1 + offset, units1));
  const second = v128.or(shortfall<Lane>(row2 + offset, units2), shortfall<Lane>(row3 + offset, units3));
  return zeroBits<Lane>(v128.or(first, second));
}

/** One bit for each of 32 slots, set where all four rows have their units free. */
export function fitBitsOfFour<Lane>(
  slot: i32,
  r0: usize,
  r1: usize,
  r2: usize,
  r3: usize,
  u0: v128,
  u1: v128,
  u2: v128,
  u3: v128,
): i32 {
  const at = <usize>slot * sizeof<Lane>();
  const lanes = 16 / <i32>sizeof<Lane>();
  let bits = inline.always(fitVector<Lane>(at, r0, r1, r2, r3, u0, u1, u2, u3));
  bits |= inline.always(fitVector<Lane>(at + 16, r0, r1, r2, r3, u0, u1, u2, u3)) << lanes;
  if (sizeof<Lane>() > 1) {
    for (let vector = 2; vector < 2 * <i32>sizeof<Lane>(); vector += 2) {
      const next = at + 16 * vector;
      bits |= inline.always(fitVector<Lane>(next, r0, r1, r2, r3, u0, u1, u2, u3)) << (lanes * vector);
      bits |= inline.always(fitVector<Lane>(next + 16, r0, r1, r2, r3, u0, u1, u2, u3)) << (lanes * (vector + 1));
    }
  }
  return bits;
}

/** One bit for each of 16 slots, set where the row has `units` free. */
export function fitBitsOfOne<Lane>(slot: i32, row: usize, units: v128): i32 {
  const at = row + <usize>slot * sizeof<Lane>();
  let bits = 0;
  for (let vector = 0; vector < <i32>sizeof<Lane>(); vector++) {
    bits |= zeroBits<Lane>(shortfall<Lane>(at + 16 * vector, units)) << ((16 / <i32>sizeof<Lane>()) * vector);
  }
  return bits;
}

/** Subtracts `units` from at most 16 slots. */
export function take<Lane>(row: usize, slot: i32, slots: i32, units: v128): void {
  const at = row + <usize>slot * sizeof<Lane>();
  const mask = <usize>MASK_BYTES - <usize>slots * sizeof<Lane>();
  takeVector<Lane>(at, mask, units);
  if (sizeof<Lane>() > 1) takeVector<Lane>(at + 16, mask + 16, units);
  if (sizeof<Lane>() > 2) {
    takeVector<Lane>(at + 32, mask + 32, units);
    takeVector<Lane>(at + 48, mask + 48, units);
  }
}

/** Subtracts `units` from the slots `[from, to)` in which the row `works` is not 0. */
export function takeMasked<Lane>(row: usize, works: usize, from: i32, to: i32, units: v128): void {
  const end = <usize>to * sizeof<Lane>();
  for (let offset = <usize>from * sizeof<Lane>(); offset < end; offset += 16) {
    const taken = v128.and(units, v128.ne<Lane>(v128.load(works + offset), v128.splat<i32>(0)));
    takeVector<Lane>(row + offset, <usize>MASK_BYTES - min<usize>(16, end - offset), taken);
  }
}

function takeVector<Lane>(at: usize, mask: usize, units: v128): void {
  v128.store(at, v128.sub<Lane>(v128.load(at), v128.and(units, v128.load(mask))));
}
