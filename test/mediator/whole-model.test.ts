// What every mechanism must do, on portfolios that use the whole model.
import { describe, expect, test } from "vitest";
import { InfeasibleError } from "../../base/errors.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { portfolioOf } from "../support/files.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { finishesOf, solve, solveAndListen } from "../support/solve.ts";

const SEEDS = Number(process.env.ENTENTE_TEST_SEEDS ?? 32);
const lift = (duration: number, more: object = {}) => [{ id: "lift", duration, needs: { crane: 1 }, ...more }];
const onOneCrane = (...projects: object[]) => portfolioOf({ resources: [{ id: "crane", capacity: 1 }], projects });

describe.each([...MECHANISMS])("%s", (mechanism, { objectives, obstacleIn }) => {
  const features = { hardConstraints: !obstacleIn, values: !obstacleIn };

  test("finds a feasible schedule for every random portfolio", { timeout: 1000 * SEEDS }, async () => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const portfolio = portfolioOf(randomPortfolio(seed, { ...features, magnitude: [1, 1, 100, 50_000][seed % 4] }));
      const objective = objectives[(seed >> 2) % objectives.length];
      const solution = await solve(portfolio, { mechanism, objective, seed, rounds: 12 }).catch((error: Error) =>
        expect.fail(`seed ${seed}: ${error.message}`),
      );
      expect(checkSchedule(portfolio, solution), `seed ${seed}`).toEqual([]);
    }
  });

  test("gives one schedule for one seed on both buses, and keeps private names off the wire", async () => {
    for (let seed = 1; seed <= Math.ceil(SEEDS / 50); seed++) {
      const portfolio = portfolioOf(randomPortfolio(seed, { ...features, projectCount: 4 }));
      const overNats = await solveAndListen(portfolio, { mechanism, seed }, { bus: "nats" });
      const inMemory = await solve(portfolio, { mechanism, seed });
      expect(overNats.solution).toEqual({ ...inMemory, bus: "nats" });

      const traffic = Buffer.concat(overNats.payloads);
      expect(JSON.stringify(overNats.solution)).toContain("SECRET name");
      expect(traffic.includes("shared 0")).toBe(true);
      expect(traffic.includes("SECRET")).toBe(false);
    }
  });

  test("runs projects in their given order", async () => {
    const portfolio = onOneCrane(
      { id: "second", after: "first", activities: lift(1) },
      { id: "first", activities: lift(9) },
    );
    expect(finishesOf(await solve(portfolio, { mechanism }))).toEqual({ first: 9, second: 10 });
  });

  test("lets the heavier project go first", async () => {
    const portfolio = onOneCrane({ id: "light", activities: lift(3) }, { id: "heavy", weight: 5, activities: lift(4) });
    expect(finishesOf(await solve(portfolio, { mechanism }))).toEqual({ heavy: 4, light: 7 });
  });

  test("says so when a resource is withdrawn before the work can be done", async () => {
    const resources = [{ id: "crane", capacity: 1, exceptions: [{ from: 5, capacity: 0 }] }];
    const portfolio = portfolioOf({ resources, projects: ["a", "b"].map((id) => ({ id, activities: lift(3) })) });
    await expect(solve(portfolio, { mechanism })).rejects.toThrow(/from slot 0 on, "crane" is short by 1 slot/);
  });
});

const namesOf = (limited: boolean) =>
  [...MECHANISMS].flatMap(([name, { obstacleIn }]) => (!!obstacleIn === limited ? name : []));

describe.each(namesOf(false))("%s", (mechanism) => {
  test("serves a deadline before a project that would otherwise go first", async () => {
    const portfolio = onOneCrane(
      { id: "quick", activities: lift(1) },
      { id: "bound", deadline: 9, activities: lift(9) },
    );
    expect(finishesOf(await solve(portfolio, { mechanism }))).toEqual({ quick: 10, bound: 9 });
  });

  test("keeps the pinned starts of projects that are in each other's way", async () => {
    const project = (id: string, pinnedStart: number) => ({
      id,
      activities: [...lift(4), ...lift(1, { id: "pin", pinnedStart })],
    });
    const { projects } = await solve(onOneCrane(project("a", 2), project("b", 3)), { mechanism });
    expect(projects.map(({ activities }) => activities[1]!.start)).toEqual([2, 3]);
  });

  test("names a project for which it finds no feasible schedule", async () => {
    const bound = (id: string) => ({ id, deadline: 5, activities: lift(3) });
    const failure = solve(onOneCrane(bound("a"), bound("b")), { mechanism });
    await expect(failure).rejects.toThrow(InfeasibleError);
    await expect(failure).rejects.toThrow(/in slot 2, "crane" is short by 1 slot .* of projects "a", "b"/);
  });

  test("rejects a project that has a value and cannot keep its deadline", async () => {
    const portfolio = onOneCrane(
      { id: "a", deadline: 5, activities: lift(3) },
      { id: "b", deadline: 5, value: 1e9, activities: lift(3) },
    );
    expect(finishesOf(await solve(portfolio, { mechanism }))).toEqual({ a: 3, b: null });
  });
});

describe.each(namesOf(true))("%s", (mechanism) => {
  test.each([
    [{ deadline: 50 }, 'project "b"', "a deadline"],
    [{ value: 50 }, 'project "b"', "a value, by which a project may be rejected"],
    [{ activities: lift(1, { pinnedStart: 4 }) }, 'project "b", activity "lift"', "a pinned start"],
  ])("says before it starts that it cannot honour %j", async (part, place, what) => {
    const portfolio = onOneCrane({ id: "a", activities: lift(1) }, { id: "b", activities: lift(1), ...part });
    await expect(solve(portfolio, { mechanism })).rejects.toThrow(
      `${place}: ${mechanism} cannot honour ${what}; --mechanism envelope can`,
    );
  });
});
