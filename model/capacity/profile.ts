/**
 * A whole number for every slot from 0 on, run-length encoded as `[length, value, length, value, ..., rest]`.
 * The last number holds for ever, so `[3]` is a constant 3 and `[5, 0, 2, 4, 0]` is 4 in slots 5 and 6 only.
 */
export type Profile = readonly number[];

/** The slots `[from, to)` and the value that they have. `to` may be `Infinity`. */
export interface Period {
  readonly from: number;
  readonly to: number;
  readonly value: number;
}

export const NOTHING: Profile = [0];

/** The value that holds after the last change. */
export function restOf(profile: Profile): number {
  return profile.at(-1) ?? 0;
}

/** The first slot from which the profile keeps its last value. */
export function endOf(profile: Profile): number {
  let end = 0;
  for (let index = 0; index + 1 < profile.length; index += 2) end += profile[index] ?? 0;
  return end;
}

/** The number of runs before its last value. */
export function runCountOf(profile: Profile): number {
  return profile.length >> 1;
}

export function peakOf(profile: Profile): number {
  let peak = restOf(profile);
  for (let index = 1; index < profile.length; index += 2) peak = Math.max(peak, profile[index] ?? 0);
  return peak;
}

/** The profile as consecutive periods, of which the last never ends. */
export function periodsOf(profile: Profile): Period[] {
  const periods: Period[] = [];
  let from = 0;
  for (let index = 0; index + 1 < profile.length; index += 2) {
    const to = from + (profile[index] ?? 0);
    periods.push({ from, to, value: profile[index + 1] ?? 0 });
    from = to;
  }
  periods.push({ from, to: Infinity, value: restOf(profile) });
  return periods;
}

/** Combines two profiles slot by slot. */
export function combine(left: Profile, right: Profile, operation: (left: number, right: number) => number): Profile {
  const result: number[] = [];
  let leftIndex = 0;
  let rightIndex = 0;
  let leftSlots = left.length > 1 ? (left[0] ?? 0) : Infinity;
  let rightSlots = right.length > 1 ? (right[0] ?? 0) : Infinity;
  for (;;) {
    const value = operation(
      left[leftIndex + 1] ?? left[leftIndex] ?? 0,
      right[rightIndex + 1] ?? right[rightIndex] ?? 0,
    );
    const slots = Math.min(leftSlots, rightSlots);
    const extendsLast = result.length > 0 && result[result.length - 1] === value;
    if (slots === Infinity) {
      if (extendsLast) result.length -= 2;
      result.push(value);
      return result;
    }
    if (extendsLast) result[result.length - 2] = (result[result.length - 2] ?? 0) + slots;
    else if (slots > 0) result.push(slots, value);
    leftSlots -= slots;
    rightSlots -= slots;
    if (leftSlots === 0) {
      leftIndex += 2;
      leftSlots = leftIndex + 1 < left.length ? (left[leftIndex] ?? 0) : Infinity;
    }
    if (rightSlots === 0) {
      rightIndex += 2;
      rightSlots = rightIndex + 1 < right.length ? (right[rightIndex] ?? 0) : Infinity;
    }
  }
}

export function add(left: Profile, right: Profile): Profile {
  return combine(left, right, (a, b) => a + b);
}

export function subtract(left: Profile, right: Profile): Profile {
  return combine(left, right, (a, b) => a - b);
}

/** A default value with exceptions. Where exceptions overlap, the later one holds. */
export function profileOf(value: number, exceptions: readonly Period[] = []): Profile {
  return exceptions.reduce<Profile>(
    (profile, { from, to, value: exception }) =>
      combine(profile, to === Infinity ? [from, 0, 1] : [from, 0, to - from, 1, 0], (old, inside) =>
        inside ? exception : old,
      ),
    [value],
  );
}

export function isNeverNegative(profile: Profile): boolean {
  return profile.every((number) => number >= 0);
}

/** The sum over all slots before the last change. */
export function areaOf(profile: Profile): number {
  let area = 0;
  for (let index = 0; index + 1 < profile.length; index += 2) area += (profile[index] ?? 0) * (profile[index + 1] ?? 0);
  return area;
}

/** The sum over the slots `[from, to)`. */
export function areaWithin(profile: Profile, from: number, to: number): number {
  let area = 0;
  let start = 0;
  for (let index = 0; index + 1 < profile.length && start < to; index += 2) {
    const end = start + (profile[index] ?? 0);
    if (end > from) area += Math.max(0, Math.min(end, to) - Math.max(start, from)) * (profile[index + 1] ?? 0);
    start = end;
  }
  return area + Math.max(0, to - Math.max(start, from)) * restOf(profile);
}

/** The profile in the slots `[from, to)`, and nothing elsewhere. */
export function clip(profile: Profile, from: number, to: number): Profile {
  const result = from > 0 ? [from, 0] : [];
  for (let index = 0, start = 0; index < profile.length && start < to; index += 2) {
    const last = index + 1 === profile.length;
    const end = last ? to : start + (profile[index] ?? 0);
    const slots = Math.min(end, to) - Math.max(start, from);
    if (slots > 0) result.push(slots, profile[last ? index : index + 1] ?? 0);
    start = end;
  }
  result.push(0);
  return result;
}

/** The profile from this slot on, and nothing before. */
export function fromSlot(profile: Profile, slot: number): Profile {
  return combine(profile, [slot, 0, 1], (value, open) => (open ? value : 0));
}

/** The sum of all rises and falls, from nothing before slot 0. */
export function variationOf(profile: Profile): number {
  const values = periodsOf(profile).flatMap(({ from, to, value }) => (to > from ? value : []));
  return values.reduce((sum, value, index) => sum + Math.abs(value - (values[index - 1] ?? 0)), 0);
}

/** The longest runs of slots `[from, to)`, from the slot `first` on, in which the profile is above the limit. */
export function periodsAbove(profile: Profile, limit: Profile, first = 0): { from: number; to: number }[] {
  const isAbove = combine(profile, limit, (value, most) => Number(value > most));
  return periodsOf(fromSlot(isAbove, first)).flatMap(({ from, to, value }) => (value > 0 ? { from, to } : []));
}

/** The sum of bookings in each slot from 0 on. */
export function useOf(bookings: readonly Period[]): Profile {
  const changes = new Map<number, number>();
  const change = (slot: number, by: number) =>
    changes.set(Math.max(0, slot), (changes.get(Math.max(0, slot)) ?? 0) + by);
  for (const { from, to, value } of bookings) {
    change(from, value);
    change(to, -value);
  }
  const profile: number[] = [];
  let since = 0;
  let use = 0;
  for (const [slot, by] of [...changes].sort(([a], [b]) => a - b)) {
    if (by === 0) continue;
    if (slot > since) profile.push(slot - since, use);
    since = slot;
    use += by;
  }
  return [...profile, 0];
}
