// What every mechanism must do for projects that keep their own time.

import { describe, expect, test } from "vitest";
import { checkSchedule } from "../../model/check/check.ts";
import { minuteText } from "../../model/time/calendar/dates.ts";
import { unhinderedSchedule } from "../../model/time/early-dates.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { portfolioOf } from "../support/files.ts";
import { randomTimedPortfolio } from "../support/random-timed-portfolio.ts";
import { play, scenarioWith } from "../support/scenario.ts";
import { solve, solveAndListen } from "../support/solve.ts";

const SEEDS = Number(process.env.ENTENTE_TEST_SEEDS ?? 12);

describe.each([...MECHANISMS])("%s", (mechanism, { objectives, obstacleIn }) => {
  const features = { hardConstraints: !obstacleIn };

  test("passes the checker on random portfolios with mixed calendars", { timeout: 2000 * SEEDS }, async () => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const portfolio = portfolioOf(randomTimedPortfolio(seed, features));
      const objective = objectives[seed % objectives.length];
      const solution = await solve(portfolio, { mechanism, objective, seed, rounds: 8 }).catch((error: Error) =>
        expect.fail(`seed ${seed}: ${error.message}`),
      );
      expect(checkSchedule(portfolio, solution), `seed ${seed}`).toEqual([]);
    }
  });

  test("gives a project that shares nothing its own dates in any portfolio", { timeout: 2000 * SEEDS }, async () => {
    for (let seed = 0; seed < SEEDS / 3; seed++) {
      const [written, others] = [randomTimedPortfolio(seed, features), randomTimedPortfolio(seed + 1000, features)];
      const [first] = JSON.parse(JSON.stringify(written.projects), (key, value) =>
        ["needs", "during"].includes(key) ? undefined : key === "modes" ? value.slice(0, 1) : value,
      );
      const own = { ...first, id: "apart", release: "2027-02-26" };
      const alone = portfolioOf({ calendar: written.calendar, projects: [own] });
      const together = portfolioOf({ ...others, projects: [own, ...others.projects] });
      const times = await Promise.all(
        [alone, together].map(async (portfolio) => {
          const { projects } = await solve(portfolio, { mechanism, seed, rounds: 8 });
          return new Map(projects[0]!.activities.map(({ id, times }) => [id, times]));
        }),
      );
      expect(times[1], `seed ${seed}`).toEqual(times[0]);
      const early = [...unhinderedSchedule(alone.projects[0]!)].map(([id, { times }]) => [id, times] as const);
      expect(times[0], `seed ${seed}`).toEqual(new Map(early));
    }
  });

  test("keeps calendars and dates off the wire", async () => {
    const { payloads } = await solveAndListen(portfolioOf(randomTimedPortfolio(3, { ...features, projectCount: 3 })), {
      mechanism,
      rounds: 8,
    });
    const traffic = Buffer.concat(payloads);
    expect(["shared 0", "SECRET", "2027"].map((text) => traffic.includes(text))).toEqual([true, false, false]);
  });
});

describe("events in a plan with progress", () => {
  const activities = [
    { id: "dig", actualStart: "2027-03-01", actualFinish: "2027-03-02 17:00" },
    { id: "pour", duration: "5d", after: "dig" },
    { id: "oversee", levelOfEffort: { starts: ["pour"], finishes: ["pour"] } },
  ];
  const portfolio = {
    calendar: { start: "2027-03-01" },
    projects: [{ id: "school", dataDate: "2027-03-03", activities }],
  };
  const after = async (event: object) =>
    (await play(scenarioWith(portfolio, [{ at: "2027-03-05", project: "school", ...event }]), { rounds: 2 })).at(-1)!;

  test("a project that withdraws lists its finished work, and its running work until then", async () => {
    const { solution } = await after({ kind: "withdraw" });
    const ends = solution!.projects[0]!.activities.map(({ id, times }) => [id, minuteText(times!.finish)]);
    expect(ends).toEqual([
      ["dig", "2027-03-02 17:00"],
      ["pour", "2027-03-04 17:00"],
      ["oversee", "2027-03-04 17:00"],
    ]);
  });

  test("a start of a level of effort is refused", async () => {
    const { result } = await after({ kind: "start", activity: "oversee", slot: "2027-03-04" });
    expect(result).toMatchObject({ status: "invalid", reason: expect.stringContaining("a level of effort") });
  });
});

test("work under way of which nothing remains counts in its project's finish", async () => {
  const activities = [{ id: "cure", actualStart: "2027-03-01", duration: "0h", earliestStart: "2027-03-04 05:00" }];
  const projects = [{ id: "school", dataDate: "2027-03-03", activities }];
  const solution = await solve(portfolioOf({ calendar: { start: "2027-03-01" }, projects }), { rounds: 2 });
  expect(solution.projects[0]).toMatchObject({ finish: 4, activities: [{ finish: 4 }] });
});

test("a follower's level of effort may begin before the leader ends", async () => {
  const oversee = { id: "oversee", levelOfEffort: { starts: [{ activity: "wire", lag: "-1d" }], finishes: ["wire"] } };
  const projects = [
    { id: "shell", activities: [{ id: "pour", duration: 3 }] },
    { id: "fit-out", after: ["shell"], activities: [{ id: "wire", duration: "1d" }, oversee] },
  ];
  const portfolio = portfolioOf({ calendar: { start: "2027-03-01" }, projects });
  const solution = await solve(portfolio, { rounds: 2 });
  expect(solution.projects[1]!.activities.map(({ start }) => start)).toEqual([3, 2]);
  expect(checkSchedule(portfolio, solution)).toEqual([]);
});

test("a level of effort that ends after all other work does not take a bid beyond its window", async () => {
  const portfolio = portfolioOf(randomTimedPortfolio(1007, { projectCount: 6, hardConstraints: false }));
  expect(checkSchedule(portfolio, await solve(portfolio, { rounds: 90, seed: 1007 }))).toEqual([]);
});
