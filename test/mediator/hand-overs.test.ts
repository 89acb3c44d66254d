// What every mechanism must do for links between projects. ENTENTE_TEST_SEEDS asks for more random portfolios.
import { describe, expect, test } from "vitest";
import { checkSchedule } from "../../model/check/check.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { portfolioOf } from "../support/files.ts";
import { datesOf, MONDAY } from "../support/own-time.ts";
import { withRandomLinks } from "../support/random-hand-overs.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { randomTimedPortfolio } from "../support/random-timed-portfolio.ts";
import { finishesOf, solve, solveAndListen } from "../support/solve.ts";

const SEEDS = Number(process.env.ENTENTE_TEST_SEEDS ?? 1);

const CRANE = [{ id: "crane", capacity: 1 }];
const task = (id: string, duration: number | string, more: object = {}) => ({ id, duration, ...more });
const from = (project: string, activity: string) => ({ after: { project, activity } });
const lift = { needs: { crane: 1 } };

describe.each([...MECHANISMS].map(([name, each], index) => [name, each, index] as const))(
  "%s",
  (mechanism, { objectives, obstacleIn }, index) => {
    test("a receiver waits for a giver that levelling has delayed, and says so", async () => {
      const projects = [
        { id: "urgent", weight: 100, activities: [task("lift", 4, lift)] },
        { id: "shell", activities: [task("pour", 5, lift)] },
        { id: "fit-out", activities: [task("wire", 3, from("shell", "pour"))] },
      ];
      const solution = await solve(portfolioOf({ resources: CRANE, projects }), { mechanism, rounds: 8 });
      expect(finishesOf(solution)).toEqual({ urgent: 4, shell: 9, "fit-out": 12 });
      expect(solution.projects[2]).toMatchObject({ waitedFor: [{ project: "shell", until: 9 }] });
    });

    test("two projects take turns, and no work waits longer than it must", async () => {
      const projects = [
        { id: "a", activities: [task("1", 2, lift), task("3", 4, from("b", "2")), task("5", 1, from("b", "4"))] },
        { id: "b", activities: [task("2", 3, { ...lift, ...from("a", "1") }), task("4", 2, from("a", "3"))] },
      ];
      const solution = await solve(portfolioOf({ resources: CRANE, projects }), { mechanism, rounds: 8 });
      expect(finishesOf(solution)).toEqual({ a: 12, b: 11 });
    });

    test("a giver that is as late as possible comes just when its receiver is ready", async () => {
      const wire = task("wire", "1d", { after: ["prepare", { project: "supply", activity: "deliver" }] });
      const projects = [
        { id: "supply", activities: [task("deliver", "1d", { asLateAsPossible: true }), task("other", "20d")] },
        { id: "site", activities: [task("prepare", "4d"), wire, task("other", "10d")] },
      ];
      const solution = await solve(portfolioOf({ calendar: MONDAY, projects }), { mechanism, rounds: 8 });
      expect(datesOf(solution.projects.flatMap(({ activities }) => activities))).toMatchObject({
        deliver: ["03-04 08:00", "03-04 17:00"],
        wire: ["03-05 08:00", "03-05 17:00"],
      });
    });

    const whole = !obstacleIn;
    const kinds = {
      "in one direction": (seed: number) =>
        withRandomLinks(randomPortfolio(seed, { hardConstraints: whole, values: whole, projectCount: 3 }), seed, false),
      "in both directions": (seed: number) =>
        withRandomLinks(randomPortfolio(seed, { hardConstraints: false, values: whole, projectCount: 3 }), seed, true),
      "between calendars": (seed: number) =>
        withRandomLinks(randomTimedPortfolio(seed, { hardConstraints: whole, projectCount: 3 }), seed, seed % 3 > 0),
      "between slots and calendars": (seed: number) => {
        const timed = randomTimedPortfolio(seed, { hardConstraints: false, projectCount: 2 });
        const plain = randomPortfolio(seed, { hardConstraints: false, values: false, projectCount: 1 });
        const resources = [
          ...plain.resources,
          ...timed.resources.slice(plain.resources.length, -1),
          timed.resources.at(-1),
        ];
        return withRandomLinks({ ...timed, resources, projects: [...timed.projects, ...plain.projects] }, seed, true);
      },
    };

    test.each(Object.entries(kinds))(
      "keeps random links %s, and tells nothing but ids and times",
      { timeout: 15_000 * SEEDS },
      async (_, write) => {
        for (let seed = index * SEEDS; seed < (index + 1) * SEEDS; seed++) {
          const portfolio = portfolioOf(write(seed));
          const objective = objectives[seed % objectives.length];
          const { solution, payloads } = await solveAndListen(portfolio, {
            mechanism,
            objective,
            seed,
            rounds: 8,
          }).catch((error: Error) => expect.fail(`seed ${seed}: ${error.message}`));
          expect(checkSchedule(portfolio, solution), `seed ${seed}`).toEqual([]);
          expect(Buffer.concat(payloads).includes("SECRET"), `seed ${seed}`).toBe(false);
        }
      },
    );
  },
);

test("a receiver's deadline gets its giver the resource first", async () => {
  const projects = [
    { id: "urgent", weight: 100, activities: [task("lift", 4, lift)] },
    { id: "shell", activities: [task("pour", 5, lift)] },
    { id: "fit-out", deadline: 8, activities: [task("wire", 3, from("shell", "pour"))] },
  ];
  for (const [mechanism] of [...MECHANISMS].filter(([, { obstacleIn }]) => !obstacleIn)) {
    const solution = await solve(portfolioOf({ resources: CRANE, projects }), { mechanism, rounds: 8 });
    expect(finishesOf(solution), mechanism).toEqual({ urgent: 9, shell: 5, "fit-out": 8 });
  }
});

test("a hand-over that can never come in time is named", async () => {
  const projects = [
    { id: "shell", activities: [task("pour", 5)] },
    { id: "fit-out", deadline: 7, activities: [task("wire", 3, from("shell", "pour"))] },
  ];
  await expect(solve(portfolioOf({ projects }), {})).rejects.toThrow('"h1" of project "shell" comes too late');
});

test("a project hears only of the hand-overs that it gives or awaits, and never of a lag", async () => {
  const awaits = (handOver: string) => ({ awaits: { project: "shell", handOver } });
  const projects = [
    { id: "shell", activities: [task("a", 5, { ...lift, gives: "slab" }), task("b", 2, { ...lift, gives: "roof" })] },
    { id: "fit-out", activities: [task("wire", 3, awaits("slab"))] },
    { id: "solar", activities: [task("mount", 3, awaits("roof"))] },
    { id: "other", activities: [task("lift", 3, lift)] },
  ];
  const { messages } = await solveAndListen(portfolioOf({ resources: CRANE, projects }), { rounds: 8 });
  const heardBy = (address: string) => {
    const text = JSON.stringify(messages.filter(({ receiver }) => receiver === address));
    return ["slab", "roof", "fit-out", "lag"].filter((word) => text.includes(`"${word}"`));
  };
  expect(["project-shell", "project-solar", "project-other", "resource-crane"].map(heardBy)).toEqual([
    ["slab", "roof"],
    ["roof"],
    [],
    [],
  ]);
  expect(heardBy("mediator")).not.toContain("lag");
});
