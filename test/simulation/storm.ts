// One seeded run: negotiations and events under faults. Then the faults stop, all must agree, and a last negotiation
// must succeed.

import { isDeepStrictEqual } from "node:util";
import type { ProjectState } from "../../agents/project/project-state.ts";
import type { ResourceState } from "../../agents/resource/resource-agent.ts";
import { assemble } from "../../formats/import/resolve/assemble.ts";
import { readNative } from "../../formats/native/reader.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { addressOf } from "../../protocol/address.ts";
import type { AgentSpec } from "../../run/agent.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { withRandomLinks } from "../support/random-hand-overs.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { randomTimedPortfolio } from "../support/random-timed-portfolio.ts";
import { tellLies } from "./lies.ts";
import { type Sabotage, SETTINGS, SimulatedMarket } from "./market.ts";
import { Office } from "./office.ts";
import type { SiteEvent } from "./plan-judge.ts";
import { randomEvent } from "./random-event.ts";
import { Violation } from "./referee.ts";
import { CALM, type Process } from "./world.ts";

const STORMY_STEPS = 6;
const LONGEST_TICK_SLOTS = 12;
const MOST_BLOWS = 8;
const SHORT_OUTAGE_MS = 2000;
const LONGEST_OUTAGE_MS = 16_000;
const SETTLING_MS = 90_000;
const DECISIVE = /prepare-|commit/;

/** Returns a label for each notable thing that happened. Throws `Violation`. */
export async function runStorm(seed: number, sabotage?: Sabotage): Promise<string[]> {
  const portfolio = portfolioOf(seed);
  const market = new SimulatedMarket(portfolio, seed, sabotage);
  const { world, referee, specs } = market;
  const { random } = world;
  const happenings: string[] = [];
  let blowsLeft = MOST_BLOWS;
  let quietAt = 0;
  const outage = () => {
    const lengthMs = random.below(random.chance(0.5) ? SHORT_OUTAGE_MS : LONGEST_OUTAGE_MS);
    quietAt = Math.max(quietAt, world.now + lengthMs);
    return lengthMs;
  };
  const specOf = ({ address }: Process) => specs.find((spec) => spec.address === address);
  const crash = (process: Process, spec: AgentSpec) => {
    world.kill(process);
    world.after(outage(), () => market.start(spec));
    happenings.push(`crash of a ${spec.role}`);
  };
  const strike = (process: Process | undefined) => {
    const spec = process?.alive ? specOf(process) : undefined;
    if (process === undefined || spec === undefined || blowsLeft-- <= 0) return;
    const kind = random.fraction();
    if (kind < 0.6) return crash(process, spec);
    if (kind < 0.85) process.frozenUntil = world.now + outage();
    else world.brokerDownUntil = Math.max(world.brokerDownUntil, world.now + outage());
    happenings.push(kind < 0.85 ? "freeze" : "broker outage");
  };

  world.weather = { drop: 0.08 * random.fraction(), repeat: 0.2 * random.fraction(), late: 0.05 * random.fraction() };
  const mediator = specs.find(({ role }) => role === "mediator")!;
  for (const spec of random.chance(0.5) ? [...specs, mediator] : specs)
    world.after(random.below(2000), () => market.start(spec));
  // Faults can strike anywhere, but most often at writes and at the messages of the commit.
  const anybody = () => random.pick([...world.processes]);
  market.onSave = (process) => random.chance(0.03) && strike(process);
  world.onWrite = (process) => random.chance(0.1) && strike(process);
  world.onSend = (from, payload) => {
    const text = Buffer.from(payload.buffer, payload.byteOffset, payload.length).toString("latin1");
    if (random.chance(DECISIVE.test(text) ? 0.04 : 0.002)) strike(random.chance(0.6) ? from : anybody());
  };

  const mechanisms = [...MECHANISMS].flatMap(([name, { obstacleIn }]) =>
    portfolio.projects.some((each) => obstacleIn?.(each)) ? [] : name,
  );
  const settings = () => ({ ...SETTINGS, mechanism: random.pick(mechanisms)!, rounds: 1, seed: random.seed() });
  const office = new Office(market, happenings);
  const policy = random.chance(0.3) ? { freezeSlots: 1 + random.below(10) } : undefined;
  for (let count = 0; count < STORMY_STEPS; count++) {
    if (referee.revision > 0 && random.chance(0.35)) await office.mishap();
    if (referee.now > 0 && random.chance(0.7)) {
      const [address, event] = randomEvent(portfolio, referee, random);
      if (referee.released.includes(address)) continue;
      const { status } = random.chance(0.15)
        ? await previewAndCommit(market, address, event, happenings)
        : await market.report(address, event);
      happenings.push(
        status === "applied" ? `${"slot" in event ? "late " : ""}${event.kind} event` : `${status} event`,
      );
      continue;
    }
    const interruption = new AbortController();
    if (random.chance(0.1)) world.after(random.below(5000), () => interruption.abort());
    const now = referee.now + (referee.revision > 0 ? 1 + random.below(LONGEST_TICK_SLOTS) : 0);
    const isTick = referee.revision > 0 && random.chance(0.3);
    const outcome = await market.open({ now, policy, settings: isTick ? undefined : settings() }, interruption.signal);
    happenings.push(outcome.status);
    // A negotiation that the operator has given up is still under way.
    if (outcome.status === "failed" && outcome.code === "busy") await world.runUntil(() => false, 5000);
    if (outcome.status === "committed" && outcome.projects.some(({ leftOut, finish }) => leftOut && finish !== null))
      happenings.push("a project kept its envelope");
  }

  [world.weather, blowsLeft] = [CALM, 0];
  if (!(await world.runUntil(() => world.now > quietAt && referee.isSettled(), SETTLING_MS)))
    throw new Violation(`the parties do not come to agree on revision ${referee.revision}`);
  // Late messages and negotiations that the operator has given up may still be under way.
  const insist = async (what: string, tryOnce: () => Promise<unknown>) => {
    for (const giveUpAt = world.now + SETTLING_MS; ; await world.runUntil(() => false, 3000)) {
      const obstacle = await tryOnce();
      if (obstacle === undefined) return;
      if (world.now > giveUpAt) throw new Violation(`${what}: ${JSON.stringify(obstacle)}`);
    }
  };
  // The clock must go on before anybody has put anything right.
  if (office.hasStruck)
    await insist("the clock is stopped", async () => {
      const outcome = await market.open({ now: referee.now + 1, force: true });
      return outcome.status === "committed" ? undefined : outcome;
    });
  await insist("the market does not recover", async () => {
    const unmended = await office.putRight();
    const outcome = await market.open({ settings: settings() });
    if (office.hasNothingToPlan() && outcome.status === "failed" && outcome.reason.startsWith("no project takes part"))
      return undefined;
    const isWhole = outcome.status === "committed" && takeAllPart(outcome.projects) && !office.hasStaleSite();
    return isWhole ? undefined : { outcome, unmended };
  });
  if (!(await world.runUntil(() => referee.isSettled(), SETTLING_MS)))
    throw new Violation("the last revision is not settled");
  const schedules = referee.history.flatMap((parts) =>
    [...parts.values()].flatMap((part) => (part as Partial<ProjectState>).schedule ?? []),
  );
  const entries = schedules.flatMap(({ activities }) => activities);
  return [
    ...happenings,
    ...(await tellLies(market, sabotage === "two sites tell the same lie")),
    ...(referee.record.collisions.length > 0 ? ["reported work collided"] : []),
    ...(schedules.some(({ conflicts }) => conflicts) ? ["running work started again"] : []),
    ...(schedules.some(({ waitedFor }) => waitedFor) ? ["work waited for a hand-over"] : []),
    ...(entries.some(({ times, reportedFinish }) => times && reportedFinish) ? ["progress on a calendar"] : []),
    ...market.warnings.filter((text) => text.startsWith("fenced off")).map(() => "fenced mediator"),
  ];
}

/** Sometimes the market moves between the two. A commit must give the site its previewed part, and delay no other unless it said so. */
async function previewAndCommit(market: SimulatedMarket, address: string, event: SiteEvent, happenings: string[]) {
  const { referee, world } = market;
  const preview = await market.report(address, event, true);
  const { previewed, previewToken } = market.stagers.get(address) ?? {};
  if (preview.status !== "previewed" || previewToken === undefined) return preview;
  happenings.push("previewed event");
  if (world.random.chance(0.3))
    await market.open({ now: referee.now + 1, preview: world.random.chance(0.5) || undefined });
  const before = referee.record;
  const result = await market.report(address, event, false, previewToken);
  if ("code" in result && result.code === "outdated") happenings.push("an outdated preview was refused");
  if (result.status !== "applied" || referee.revision !== before.revision + 1) return result;
  const shownOf = (part: unknown) => (part as Partial<ProjectState>).schedule ?? (part as ResourceState).ledger;
  const isDelayed = referee.record.projects.some(
    ({ id, finish }) =>
      addressOf("project", id) !== address &&
      (finish ?? Infinity) > (before.projects.find((each) => each.id === id)?.finish ?? Infinity),
  );
  if (
    !isDeepStrictEqual(shownOf(referee.history.at(-1)!.get(address)), shownOf(previewed)) ||
    isDelayed !== preview.othersDelayed
  )
    throw new Violation(`${address} has committed another plan than it previewed`);
  happenings.push("a preview was committed");
  return result;
}

/** One in three has calendars, and two in five have hand-overs, which in half of these go in both directions. */
function portfolioOf(seed: number): Portfolio {
  const features = { projectCount: 2 + (seed % 2), hardConstraints: false, values: seed % 4 > 0 };
  const unlinked = seed % 3 === 2 ? randomTimedPortfolio(seed, features) : randomPortfolio(seed, features);
  const native = seed % 5 < 2 ? withRandomLinks(unlinked, seed, seed % 5 === 1) : unlinked;
  return assemble([readNative({ path: "random.json", text: JSON.stringify(native) })], {});
}

/** A direct or indirect successor of a rejected project stays excluded even without faults. */
function takeAllPart(projects: readonly { leftOut?: string }[]): boolean {
  const reasons = projects.flatMap(({ leftOut }) => leftOut ?? []);
  const isBarred = reasons.some((reason) => reason.endsWith("which is rejected"));
  return reasons.every((reason) => isBarred && /which (is rejected|has no place in the plan)$/.test(reason));
}
