import { join } from "node:path";
import { expect, test } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { findOverload } from "../../model/capacity/overload.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { portfolioOf } from "../support/files.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { solve } from "../support/solve.ts";

const fixture = (name: string) => readPortfolio([join(import.meta.dirname, "fixtures", `${name}.yaml`)]);
const messageOf = (...args: Parameters<typeof solve>) =>
  solve(...args).then(
    () => "there is a plan",
    (error: Error) => error.message,
  );

test.each([
  [
    "two-deadlines",
    'in slots 2 to 3, "crane" is short by 2 slots of its full capacity for the work of projects "school", "depot"',
    "can finish by slot 8, 2 slots after its deadline",
    '- project "school": "crane" is needed in slots 2 to 3 by activity "roof"',
  ],
  ["two-pins", 'in slots 5 to 6, "crane" is short by 2 slots', "by 2 slots in all", 'by activity "portal"'],
  ["hire-ends", 'from slot 0 on, "crane" is short by 2 slots', '"crane" is needed until slot 8', 'by activity "roof"'],
  ["past-last-slot", 'from slot 0 on, "crane" is short by 800000 slots', 'projects "a", "b"', 'by activity "x"'],
  [
    "follower-deadline",
    'project "depot" cannot finish until slot 8',
    "2 slots after its deadline",
    'activity "portal"',
  ],
  ["pin-before-predecessor", "cannot keep a pinned start", 'activity "b"', "2 slots too late for its pinned start"],
])("%s is proven infeasible, with what would help", async (name, ...parts) => {
  // Without a proof, the search would use all these rounds.
  const message = await messageOf(fixture(name), { rounds: 1e9 });
  expect(message).toMatch(/^no feasible schedule exists: /);
  for (const part of parts) expect(message).toContain(part);
});

test.each([...MECHANISMS].flatMap(([name, { obstacleIn }]) => (obstacleIn ? [] : name)))(
  "%s gives the proof too",
  async (mechanism) => {
    expect(await messageOf(fixture("two-deadlines"), { mechanism })).toContain('"crane" is short by 2 slots');
  },
);

test("a conflict on a local resource is named to its owner alone", async () => {
  const activities = ["SECRET a", "SECRET b"].map((id) => ({ id, duration: 4, needs: { "SECRET crew": 1 } }));
  const localResources = [{ id: "SECRET crew", capacity: 1 }];
  const payloads: Buffer[] = [];
  const observer = {
    receive: (_: unknown, payload: Uint8Array) => void payloads.push(Buffer.from(payload)),
    includeTentative: true,
  };
  const message = await messageOf(
    portfolioOf({ id: "site", deadline: 6, localResources, activities }),
    {},
    { observer },
  );
  expect(message).toContain(
    '"SECRET crew" is short by 2 slots of its full capacity for the work of activities "SECRET a", "SECRET b"',
  );
  expect(payloads.filter((payload) => payload.includes("note-conflict"))).not.toEqual([]);
  expect(payloads.filter((payload) => payload.includes("SECRET"))).toEqual([]);
});

test("with a calendar, the message has dates and days, also between processes", async () => {
  const portfolio: Portfolio = {
    ...fixture("two-deadlines"),
    calendar: portfolioOf({ calendar: { start: "2027-06-21" }, activities: [{ id: 1, duration: 1 }] }).calendar,
  };
  const message = await messageOf(portfolio, {}, { bus: "nats", processes: 2 });
  expect(message).toContain("can finish by 2027-06-30, 2 days after its deadline");
  expect(message).toContain('"crane" is needed from 2027-06-23 to 2027-06-24 by activity "roof"');
});

test("a search that ran out says so, after all its rounds", async () => {
  // Three lifts would fit by their amount of work, but no two fit side by side.
  const projects = [1, 2, 3].map((id) => ({
    id,
    deadline: 5,
    activities: [{ id: "lift", duration: 2, needs: { crane: 2 } }],
  }));
  let rounds = 0;
  const onProgress = (progress: { rounds?: number }) => {
    rounds = progress.rounds ?? rounds;
  };
  const message = await messageOf(
    portfolioOf({ resources: [{ id: "crane", capacity: 3 }], projects }),
    { rounds: 3000 },
    { onProgress },
  );
  expect(message).toContain("The search ran out, and has not proven that there is none");
  expect(message).toContain("can finish by slot 6, 1 slot after its deadline");
  expect(rounds).toBe(3000);
});

test("nothing is proven against a portfolio that has a plan", async () => {
  for (let seed = 1; seed <= 15; seed++) {
    const loose = randomPortfolio(seed, { values: false, hardConstraints: false });
    const { projects } = await solve(portfolioOf(loose), { rounds: 20 });
    const tight = loose.projects.map((project, index) => ({ ...project, deadline: projects[index]!.finish }));
    const message = await messageOf(portfolioOf({ ...loose, projects: tight }), { rounds: 0, seed: 2 });
    expect(message).not.toContain("no feasible schedule exists");
  }
});

test("the overload is the shortest period with the largest shortfall", () => {
  const need = { soonest: [2, 0, 3, 2, 0], latest: [3, 0, 3, 2, 0] };
  expect(findOverload([1], need)).toEqual({ from: 2, to: 6, shortfall: 2 });
  expect(findOverload([2], need)).toBeUndefined();
});

test("a plan is proven optimal by the critical paths or by the work, and otherwise has a bound", async () => {
  const lifts = (capacity: number) =>
    portfolioOf({
      resources: [{ id: "crane", capacity }],
      projects: [3, 4].map((duration) => ({
        id: duration,
        activities: [{ id: "lift", duration, needs: { crane: 1 } }],
      })),
    });
  expect((await solve(lifts(2), {})).figures).toEqual({ objective: 0, bound: 0, optimal: 1 });
  expect((await solve(lifts(1), { objective: "makespan" })).figures).toEqual({ objective: 7, bound: 7, optimal: 1 });
  expect((await solve(lifts(1), {})).figures).toEqual({ objective: 3, bound: 0, optimal: 0 });
});
