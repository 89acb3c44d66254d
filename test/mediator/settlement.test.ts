import fc from "fast-check";
import { expect, test } from "vitest";
import { solve as solveByLibrary } from "../../index.ts";
import { closeBooks } from "../../mediator/settlement/books.ts";
import type { Solution } from "../../run/local-market.ts";
import { lifts, THREE_LIFTS } from "../support/crane.ts";
import { portfolioOf } from "../support/files.ts";
import { withRandomLinks } from "../support/random-hand-overs.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { play, scenarioWith } from "../support/scenario.ts";
import { solve, solveAndListen } from "../support/solve.ts";

const SETTLE = { settle: true, rounds: 20 } as const;
const amountsOf = ({ projects }: Pick<Solution, "projects">, field: "pays" | "receives") =>
  projects.map(({ settlement }) => settlement![field]);
const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

test("each project pays for the waits that it causes, and is told only its own statement", async () => {
  const { solution, messages, payloads } = await solveAndListen(portfolioOf(lifts(THREE_LIFTS)), SETTLE);
  expect(amountsOf(solution, "pays")).toEqual([2 * (3 + 2), 3 * 2, 0]);
  // At equal weights b waits 2 slots and c 5. The waiting costs 2 × 3 without a, 2 × 2 without b, and 3 × 2 without c.
  const rebateOf = (wait: number, cost: number) => expect.closeTo((0.2 / 3 + (0.8 * wait) / 7) * cost);
  expect(amountsOf(solution, "receives")).toEqual([rebateOf(0, 6), rebateOf(2, 4), rebateOf(5, 6)]);
  expect(solution.projects[1]!.settlement!.reasons).toEqual([
    "It pays 6: the other projects' costs are 10, and would be 4 without its presence.",
    "It receives 1.18: its wait at equal weights gives it 29.5% of the 4 that there would be to return without it.",
  ]);
  const withAmounts = messages.filter(
    ({ receiver, content }) => /^(project|resource)-/.test(receiver) && JSON.stringify(content).includes('"pays"'),
  );
  expect(withAmounts.map(({ receiver, content }) => [receiver, content])).toEqual(
    solution.projects.map(({ id, settlement }) => [`project-${id}`, { ...settlement, reasons: undefined }]),
  );
  expect(Buffer.concat(payloads).includes("SECRET")).toBe(false);
});

test("no stated weight or due date changes a project's rebate, or leaves it better off", async () => {
  const outcomeOf = async (terms: object) => {
    const stated = portfolioOf(lifts({ ...THREE_LIFTS, b: { ...THREE_LIFTS.b, ...terms } }));
    const { finish, settlement } = (await solve(stated, SETTLE)).projects[1]!;
    return { rebate: settlement!.receives, loss: 3 * (finish! - 3) + settlement!.pays };
  };
  const honest = await outcomeOf({});
  for (const lie of [{ weight: 0.3 }, { weight: 300 }, { due: 20 }]) {
    const { rebate, loss } = await outcomeOf(lie);
    expect(rebate).toBe(honest.rebate);
    expect(loss).toBeGreaterThan(honest.loss);
  }
});

test("a project that waits only for its low weight receives something too", async () => {
  const { projects } = await solve(portfolioOf(lifts({ ...THREE_LIFTS, a: { duration: 2, weight: 0.1 } })), SETTLE);
  expect(projects[0]).toMatchObject({ finish: 9, settlement: { pays: 0, receives: 0.4 } });
});

test("under agreed priorities all payments go to those who wait", async () => {
  const agreed = Object.entries(THREE_LIFTS).map(([id, { weight }]) => ({ id, weight }));
  const solution = await solveByLibrary(portfolioOf(lifts(THREE_LIFTS)), { ...SETTLE, agreed, bus: "memory" });
  expect(amountsOf(solution, "receives")).toEqual([0, 6, 10]);
});

test("a project pays the value of one that it displaces, and nothing for its follower's wait", async () => {
  const displacing = lifts({ a: { duration: 5, weight: 9 }, b: { duration: 5, weight: 9, value: 7 } });
  expect(amountsOf(await solve(portfolioOf(displacing), SETTLE), "pays")).toEqual([7, 0]);
  const following = lifts({ a: { duration: 5 }, b: { duration: 2, after: "a", due: 2 } });
  expect(amountsOf(await solve(portfolioOf(following), SETTLE), "pays")).toEqual([0, 0]);
});

test("a revision charges the site that caused it, and the accounts add up", async () => {
  const events = [
    { at: 1, kind: "overrun", project: "a", activity: "SECRET lift", by: 2 },
    { at: 1, kind: "capacity", resource: "crane", capacity: 0, from: 7, to: 8 },
    { at: 1, kind: "arrive", project: "d" },
    { at: 1, kind: "withdraw", project: "d" },
  ];
  const portfolio = lifts({ ...THREE_LIFTS, d: { duration: 1, weight: 50 } });
  const steps = await play(scenarioWith(portfolio, events), { ...SETTLE, options: { stability: 0 } });
  const flows = steps.map(({ solution }) =>
    solution!.accounts!.flatMap(({ id, pays, receives }) => (pays + receives > 0 ? [[id, pays, receives]] : [])),
  );
  expect(flows.slice(1)).toEqual([
    // Two slots at the lowest weight of the others: 2 for b, and 3 for c.
    [
      ["a", 10, 0],
      ["b", 0, 4],
      ["c", 0, 6],
    ],
    [
      ["c", 0, 2],
      ["crane", 2, 0],
    ],
    // The arrival pushes b behind the outage, by 4 slots, and c by 3.
    [
      ["b", 0, 8],
      ["c", 0, 9],
      ["d", 18, 0],
    ],
    [],
  ]);
  expect(steps.at(-1)!.solution!.projects[0]!.settlement).toMatchObject({
    pays: 0,
    account: { paid: 20, received: 0.4 },
  });
});

test.each([1, 2, 3, 4, 5])("seed %d: the whole model settles, and no more goes out than comes in", async (seed) => {
  const portfolio = portfolioOf(withRandomLinks(randomPortfolio(seed, { projectCount: 3 }), seed, false));
  const solution = await solve(portfolio, { settle: true, rounds: 2, objective: seed % 2 ? "delay" : "cost" });
  expect(sum(amountsOf(solution, "receives"))).toBeLessThanOrEqual(sum(amountsOf(solution, "pays")) + 1e-9);
});

test("whatever is claimed, the rebates stay within the payments", () => {
  const amount = fc.double({ min: 0, max: 1e4, noNaN: true });
  const site = fc.record({ othersCost: amount, othersCostWithout: amount, quantity: amount, rate: amount });
  const property = fc.property(fc.array(site, { maxLength: 6 }), (sites) => {
    const { accounts } = closeBooks(
      [],
      sites.map((_, id) => ({ role: "project", id: `${id}` })),
      new Map(sites.map((each, id) => [`project-${id}`, { ...each, for: "presence" }])),
      new Map(sites.map((each, id) => [`${id}`, { ...each, for: "delay" }])),
    );
    expect(sum(accounts.map(({ pays, receives }) => pays - receives))).toBeGreaterThan(-1e-9);
  });
  fc.assert(property, { seed: 1 });
});

test("an interrupted search is still settled", async () => {
  const stop = new AbortController();
  const options = { signal: stop.signal, onProgress: () => stop.abort() };
  const solution = await solve(portfolioOf(lifts(THREE_LIFTS)), { settle: true, rounds: 1e6 }, options);
  expect(amountsOf(solution, "pays")).toEqual([10, 6, 0]);
});

test.each([{ mechanism: "market" }, { objective: "fair" }] as const)("%j cannot settle", (options) =>
  expect(solveByLibrary(portfolioOf(lifts(THREE_LIFTS)), { ...options, settle: true })).rejects.toThrow(/settle/),
);
