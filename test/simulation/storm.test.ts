import { expect, test } from "vitest";
import { LIES } from "./liar.ts";
import { Violation } from "./referee.ts";
import { runStorm } from "./storm.ts";

const SEEDS = 60;
/** More seeds are played while any of these has not happened. */
const HAPPENINGS = [
  ...["project", "resource", "mediator", "director"].map((role) => `crash of a ${role}`),
  ...["freeze", "broker outage", "fenced mediator", "a project kept its envelope"],
  ...["capacity", "terms", "start", "finish", "overrun", "reports", "withdraw", "invalid"].map(
    (kind) => `${kind} event`,
  ),
  ...["late start event", "late finish event", "previewed event", "running work started again"],
  ...["restored project", "restored resource", "restored record", "lost record", "confirmation"],
  ...["refused file", "saved progress", "revoked project", "revoked resource", "clock set back"],
  ...["work waited for a hand-over", "progress on a calendar"],
  ...["a preview was committed", "an outdated preview was refused", "a liar was named", "an event beside a liar"],
  ...["a lost record was recovered beside a liar", ...Object.keys(LIES).map((name) => `lie about ${name}`)],
  ...["committed", "failed", "cancelled"],
];
const MOST_SEEDS = 400;
const SLOW = { timeout: 300_000 };

test(
  `in ${SEEDS} storms nothing is overbooked, no commitment is lost or split, and only a report changes the past`,
  SLOW,
  async () => {
    const seen = new Set<string>();
    const missing = () => HAPPENINGS.filter((name) => !seen.has(name));
    for (let seed = 0; seed < (missing().length > 0 ? MOST_SEEDS : SEEDS); seed++) {
      const happenings = await runStorm(seed).catch((error: Error) =>
        expect.fail(`${error.message}\nReplay it with: npm run test:faults -- 1 ${seed}`),
      );
      for (const name of happenings) seen.add(name);
    }
    expect(missing()).toEqual([]);
  },
);

test("a seed replays its storm", async () => {
  expect(await runStorm(7)).toEqual(await runStorm(7));
});

test.each(["disks forget promises", "the store does not compare", "two sites tell the same lie"] as const)(
  "the referee notices when %s",
  SLOW,
  async (sabotage) => {
    const storms = async () => {
      for (let seed = 0; seed < MOST_SEEDS; seed++) await runStorm(seed, sabotage);
    };
    await expect(storms()).rejects.toThrow(Violation);
  },
);
