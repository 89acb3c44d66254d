import { expect, onTestFinished, test, vi } from "vitest";
import { checkSchedule } from "../../model/check/check.ts";
import { generatePortfolio } from "../../model/plan/generator.ts";
import type { RelaxedUse } from "../../protocol/mechanisms/relaxation.ts";
import type { Message } from "../../protocol/message.ts";
import { Initiator } from "../../protocol/roles/initiator.ts";
import { Responder } from "../../protocol/roles/responder.ts";
import { portfolioOf } from "../support/files.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { randomTimedPortfolio } from "../support/random-timed-portfolio.ts";
import { solve, solveAndListen } from "../support/solve.ts";

/** Enough for the least rounds of a relaxation. */
const ROUNDS = 90;

const contested = (projects: number) =>
  generatePortfolio({ projects, activities: 20, resources: 2, tightness: 2.5, seed: 1 });

const calledIn = (messages: readonly Message[]) =>
  new Set(
    messages.flatMap((each) => (each.ontology === "envelope-relaxed-bid" && each.replyWith ? each.receiver : [])),
  );

/** These agents do not know the relaxation, as an outside agent need not. */
function makeOutside(isOutside: (address: string) => boolean) {
  const { receive } = Responder.prototype;
  const spy = vi.spyOn(Responder.prototype, "receive").mockImplementation(function (
    this: Responder,
    message,
    tentative,
  ) {
    const isUnknown = message.ontology.startsWith("envelope-relax") && isOutside(message.receiver);
    receive.call(this, isUnknown ? { ...message, ontology: "unknown" } : message, tentative);
  });
  onTestFinished(() => spy.mockRestore());
}

test("with quadratic delay costs, a relaxation gives a clearly better plan than the order search", async () => {
  const { resources, projects } = contested(10);
  const portfolio = { resources, projects: projects.map((each) => ({ ...each, delayCost: "quadratic" as const })) };
  const relaxed = await solve(portfolio, { rounds: ROUNDS });
  makeOutside(() => true);
  const { solution, messages } = await solveAndListen(portfolio, { rounds: ROUNDS });
  expect(calledIn(messages).size).toBe(0);
  expect(JSON.stringify(messages.filter(({ ontology }) => ontology === "progress"))).toContain("order search");
  expect(relaxed.metrics.delayCost).toBeLessThan(0.95 * solution.metrics.delayCost);
});

test("an agent that does not know the relaxation is not called in it, and the others are", async () => {
  const portfolio = contested(6);
  makeOutside((address) => address === "project-p2");
  const { solution, messages } = await solveAndListen(portfolio, { rounds: ROUNDS });
  expect([...calledIn(messages)].sort()).toEqual([1, 3, 4, 5, 6].map((number) => `project-p${number}`));
  expect(checkSchedule(portfolio, solution)).toEqual([]);
});

test("with several calls in flight, the result is the same on both buses", async () => {
  const portfolio = contested(10);
  const { solution, messages } = await solveAndListen(portfolio, { rounds: ROUNDS });
  let open = 0;
  const inFlight = messages
    .filter(({ ontology }) => ontology === "envelope-relaxed-bid")
    .map(({ performative }) => (open += performative === "cfp" ? 1 : -1));
  expect(Math.max(...inFlight)).toBe(2);
  expect((await solve(portfolio, { rounds: ROUNDS }, { bus: "nats" })).projects).toEqual(solution.projects);
});

test.each([
  ["slots", [1, 2, 3], (seed: number) => randomPortfolio(seed, { projectCount: 12 })],
  ["calendars", [2], (seed: number) => randomTimedPortfolio(seed, { projectCount: 24 })],
])("in %s it keeps the whole model, and shows the mediator only uses of shared resources", async (_, seeds, make) => {
  const fields = new Set<string>();
  for (const seed of seeds) {
    const portfolio = portfolioOf(make(seed));
    const objective = seed === 2 ? "cost" : "delay";
    const { solution, messages, payloads } = await solveAndListen(portfolio, { rounds: ROUNDS, objective });
    expect(checkSchedule(portfolio, solution)).toEqual([]);
    expect(payloads.filter((payload) => payload.includes("SECRET"))).toEqual([]);
    for (const { ontology, performative, content } of messages)
      if (ontology.startsWith("envelope-relax") && performative !== "cfp")
        for (const field of JSON.stringify(content).match(/(?<=")\w+(?=":)/g) ?? []) fields.add(field);
  }
  expect([...fields].sort()).toEqual(["from", "grains", "resource", "to", "use"]);
});

test("a relaxed plan beyond the last bucket is its project's fault", async () => {
  const { receive } = Initiator.prototype;
  const spy = vi.spyOn(Initiator.prototype, "receive").mockImplementation(function (this: Initiator, reply) {
    const isSpoilt = reply.ontology === "envelope-relaxed-bid" && reply.sender === "project-p3";
    receive.call(this, isSpoilt ? { ...reply, content: { ...(reply.content as RelaxedUse), to: 5000 } } : reply);
  });
  onTestFinished(() => spy.mockRestore());
  await expect(solve(contested(6), { rounds: ROUNDS })).rejects.toThrow(/p3.*relaxed plan outside its buckets/);
});
