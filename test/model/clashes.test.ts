import fc from "fast-check";
import { expect, test } from "vitest";
import { clashesOf } from "../../model/capacity/clashes.ts";
import { profileOf } from "../../model/capacity/profile.ts";
import { formatDayRuns, parseDayRun } from "../../model/time/calendar/day-runs.ts";

const period = fc
  .record({ from: fc.nat(20), length: fc.integer({ min: 1, max: 8 }), value: fc.nat(3) })
  .map(({ from, length, value }) => ({ from, to: from + length, value }));

test("the clashes are the runs of slots that a count finds overbooked, each with its worst slot", () => {
  fc.assert(
    fc.property(fc.array(period), fc.array(period, { maxLength: 3 }), fc.nat(10), (bookings, changes, now) => {
      const expected: ReturnType<typeof clashesOf> = [];
      for (let slot = now; slot < 30; slot++) {
        const holds = ({ from, to }: { from: number; to: number }) => from <= slot && slot < to;
        const needed = bookings.filter(holds).reduce((sum, { value }) => sum + value, 0);
        const capacity = changes.findLast(holds)?.value ?? 2;
        if (needed <= capacity) continue;
        const run =
          expected.at(-1)?.to === slot ? expected.pop()! : { from: slot, needed: 0, capacity: 0, shortfall: 0 };
        const worst = needed - capacity > run.needed - run.capacity ? { needed, capacity } : {};
        expected.push({ ...run, ...worst, to: slot + 1, shortfall: run.shortfall + needed - capacity });
      }
      expect(clashesOf(profileOf(2, changes), bookings, now)).toEqual(expected);
    }),
  );
});

test("days with the same hours form one run, and work over midnight belongs to both days", () => {
  const hours = (from: number, to: number) => ({ from: 60 * from, to: 60 * to });
  const runs = formatDayRuns([hours(8, 12), hours(13, 17), hours(32, 36), hours(37, 41), hours(94, 102)]);
  expect(runs).toEqual([
    "1970-01-01/1970-01-02 08:00-12:00,13:00-17:00",
    "1970-01-04 22:00-24:00",
    "1970-01-05 00:00-06:00",
  ]);
  expect(parseDayRun(runs[0]!)).toEqual({ first: 0, last: 1, hours: [hours(8, 12), hours(13, 17)] });
});
