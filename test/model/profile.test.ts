import fc from "fast-check";
import { expect, test } from "vitest";
import {
  add,
  areaOf,
  areaWithin,
  clip,
  combine,
  endOf,
  type Profile,
  peakOf,
  periodsOf,
  profileOf,
  subtract,
} from "../../model/capacity/profile.ts";

const profiles = fc
  .tuple(fc.array(fc.tuple(fc.nat(5), fc.nat(3)), { maxLength: 8 }), fc.nat(3))
  .map(([runs, rest]): Profile => [...runs.flat(), rest]);

function slotsOf(profile: Profile): number[] {
  const periods = periodsOf(profile);
  return Array.from({ length: 50 }, (_, slot) => periods.find(({ from, to }) => from <= slot && slot < to)!.value);
}

test("the area within a range is the sum of its slots", () => {
  fc.assert(
    fc.property(profiles, fc.nat(50), fc.nat(50), (profile, from, to) => {
      const inside = slotsOf(profile).slice(from, to);
      expect(areaWithin(profile, from, to)).toBe(inside.reduce((sum, value) => sum + value, 0));
    }),
  );
});

test("profiles combine slot by slot, into the shortest encoding", () => {
  const operations = [
    { apply: add, expected: (a: number, b: number) => a + b },
    { apply: subtract, expected: (a: number, b: number) => a - b },
    { apply: (a: Profile, b: Profile) => combine(a, b, Math.min), expected: Math.min },
  ];
  fc.assert(
    fc.property(profiles, profiles, fc.constantFrom(...operations), (left, right, { apply, expected }) => {
      const result = apply(left, right);
      const rightSlots = slotsOf(right);
      expect(slotsOf(result)).toEqual(slotsOf(left).map((value, slot) => expected(value, rightSlots[slot]!)));
      const periods = periodsOf(result);
      expect(periods.every(({ from, to, value }, index) => to > from && value !== periods[index + 1]?.value)).toBe(
        true,
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("a later exception overrides an earlier one, and one may never end", () => {
  const profile = profileOf(3, [
    { from: 2, to: 6, value: 1 },
    { from: 4, to: 5, value: 7 },
    { from: 9, to: Infinity, value: 0 },
  ]);
  expect(profile).toEqual([2, 3, 2, 1, 1, 7, 1, 1, 3, 3, 0]);
  expect([endOf(profile), peakOf(profile), areaOf(profile)]).toEqual([9, 7, 25]);
});

test("clipping keeps a window and nothing else", () => {
  fc.assert(
    fc.property(profiles, fc.nat(20), fc.nat(20), (profile, from, length) => {
      const expected = slotsOf(profile).map((value, slot) => (slot >= from && slot < from + length ? value : 0));
      expect(slotsOf(clip(profile, from, from + length))).toEqual(expected);
    }),
    { seed: 1 },
  );
});
