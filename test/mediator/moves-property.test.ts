// Random portfolios with moves, through weeks of random events. The checker judges each revision.
// ENTENTE_SEEDS=FIRST,COUNT runs others.

import { expect, test } from "vitest";
import { Random } from "../../base/random.ts";
import { readScheduleFile } from "../../formats/results/schedule-reader.ts";
import type { ScenarioEvent } from "../../formats/scenario/reader.ts";
import { allUnitsOf, hasMoves, hasUnits, moveTermsOf } from "../../model/plan/moves.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Schedule } from "../../model/schedule/schedule.ts";
import { dayOfText, dayText } from "../../model/time/calendar/dates.ts";
import { compareArrivals } from "../../model/units/unit-booking.ts";
import { agentsOf } from "../../run/agent.ts";
import { LocalMarket } from "../../run/local-market.ts";
import { scheduleFileOf } from "../../run/output/run-folder.ts";
import { Revisions } from "../../run/replans/revisions.ts";
import { fileWith, portfolioOf } from "../support/files.ts";
import { site, withCrane } from "../support/moves.ts";
import { randomPortfolioWithMoves } from "../support/random-moves.ts";
import { solve } from "../support/solve.ts";

const [FIRST = 0, COUNT = 8] = process.env.ENTENTE_SEEDS?.split(",").map(Number) ?? [];
const SEEDS = Array.from({ length: COUNT }, (_, index) => FIRST + index);
const MECHANISMS = ["envelope", "envelope", "envelope", "market", "envelope", "learning", "combinatorial"];

function randomEvent(
  random: Random,
  at: number,
  { resources }: Portfolio,
  { projects }: Schedule,
): ScenarioEvent | undefined {
  const resource = random.pick(resources.filter(hasUnits));
  const work = projects.flatMap(({ id, activities }) =>
    activities.flatMap((each) =>
      each.units && each.start < at + 3 && each.finish > at - 3 ? { ...each, project: id } : [],
    ),
  );
  const [kind, entry] = [random.below(6), random.pick(work)];
  if (kind < 2 && resource) {
    const from = at + random.below(3);
    const period = { at, kind: "capacity", subject: resource.id, from, to: from + 1 + random.below(6) } as const;
    if (kind === 0) return { ...period, unit: random.pick(allUnitsOf(resource))!.name, capacity: 0 };
    return { ...period, change: random.pick([-1, 1]) };
  }
  if (entry === undefined || kind === 2) return undefined;
  const report = { at, subject: entry.project, activity: entry.id };
  if (kind === 3) return { ...report, kind: "overrun", by: 1 + random.below(4) };
  return { ...report, kind: kind === 4 ? "start" : "finish", slot: Math.max(0, at - random.below(2)) };
}

/** Each unit that is still to work somewhere has arrived there last, and in the time and at the cost of a move. */
function expectArrivals({ resources }: Portfolio, { projects, now = 0 }: Schedule): void {
  for (const resource of resources.filter(hasMoves)) {
    const arrivals = projects
      .flatMap(({ id, arrivals = [] }) => arrivals.map((each) => ({ ...each, project: id })))
      .filter((each) => each.resource === resource.id)
      .sort(compareArrivals);
    for (const { project, from, to, cost } of arrivals.filter(({ first, from }) => !first && from >= now)) {
      expect(to - from).toBeGreaterThanOrEqual(moveTermsOf(resource, project)!.time);
      expect(cost).toBe(moveTermsOf(resource, project)!.cost);
    }
    for (const { id, activities } of projects)
      for (const booking of activities.flatMap(({ units = [] }) => units)) {
        if (booking.resource !== resource.id || booking.to <= now) continue;
        const last = arrivals.findLast(({ unit, from }) => unit === booking.unit && from < booking.to);
        expect(last?.project, JSON.stringify(booking)).toBe(id);
        expect(last!.to).toBeLessThanOrEqual(Math.max(now, booking.from));
      }
  }
}

/** Halves may be shared out anew among the same units. */
function unitsFrom(now: number, { resources }: Portfolio, { projects }: Schedule) {
  const whole = resources.flatMap(({ id, scale }) => (scale === 1 ? id : []));
  const bookings = projects.flatMap(({ activities }) => activities.flatMap(({ units = [] }) => units));
  return bookings.filter(({ resource, to }) => to > now && whole.includes(resource));
}

test.each(SEEDS)("units can do each revision of portfolio %i", async (seed) => {
  const random = new Random(seed);
  const portfolio = portfolioOf(randomPortfolioWithMoves(seed));
  const mechanism = MECHANISMS[seed % MECHANISMS.length]!;
  const objective = mechanism === "envelope" ? random.pick(["delay", "cost", "makespan"] as const)! : "delay";
  const settings = { mechanism, objective, seed, rounds: 10, options: {} };
  const options = { settings, bus: "memory", freezeSlots: random.pick([0, 0, 4]) } as const;
  const last = await LocalMarket.run(agentsOf(portfolio), options, async (market) => {
    await market.start(agentsOf(portfolio));
    const revisions = new Revisions(market, portfolio);
    let schedule: Schedule = (await revisions.step(0)).solution!;
    for (let [step, at] = [0, 0]; step < 8; step++) {
      expectArrivals(revisions.portfolio, schedule);
      at += 1 + random.below(6);
      const { solution, result } = await revisions.step(at, randomEvent(random, at, revisions.portfolio, schedule));
      expect(result.status).not.toBe("failed");
      schedule = solution ?? schedule;
    }
    return { schedule, portfolio: revisions.portfolio };
  });
  // If nothing happens, all stays as it is, also from a file.
  const now = last.schedule.now! + 1;
  const again = await solve(
    last.portfolio,
    { ...settings, mechanism: "envelope" },
    { earlier: last.schedule, now, freezeSlots: 1000 },
  );
  expectArrivals(last.portfolio, again);
  if (
    again.projects.every(({ moved = [] }) => moved.length === 0) &&
    again.metrics.moves === (last.schedule as typeof again).metrics.moves
  )
    expect(unitsFrom(now, portfolio, again)).toEqual(unitsFrom(now, portfolio, last.schedule));
});

test.each(SEEDS)("units follow the progress that the weekly files of portfolio %i report", async (seed) => {
  const random = new Random(seed);
  const dayOf = (slot: number) => dayText(dayOfText("2027-03-01") + slot + 2 * Math.floor(slot / 5));
  const units = ["TC1", "TC2", "TC3"].slice(random.below(3)).map((name) => ({ name, away: [] as object[] }));
  const sites = ["a", "b", "c"].map((id) =>
    site(
      id,
      [2, -2, 3, 2, -3, 2].map((days) => days * (1 + random.below(2))),
    ),
  );
  const moveTime = 1 + random.below(3);
  let earlier: Schedule | undefined;
  for (let now = 0; now <= 25; now += 5) {
    if (random.chance(0.3)) random.pick(units)!.away.push({ from: now + random.below(2), to: now + 4 });
    for (const [index, project] of sites.entries()) {
      let free = Math.max(0, now - 5);
      for (const [position, activity] of project.activities.entries()) {
        const planned = earlier?.projects[index]?.activities[position];
        if (planned === undefined || "actualFinish" in activity) continue;
        const start = Math.max(free, (planned.resume ?? planned.start) + random.pick([-1, 0, 0, 0, 1, 2])!);
        free = start + Math.max(1, activity.duration + random.pick([-1, 0, 0, 1, 2])!);
        if (start >= now) break;
        const rest = free > now ? { duration: free - now } : { actualFinish: dayOf(free - 1) };
        Object.assign(activity, { actualStart: dayOf(start), ...activity }, rest);
      }
    }
    const projects = sites.map((each) => ({ ...each, dataDate: dayOf(now) }));
    const portfolio = portfolioOf({
      ...withCrane({ units, moveTime, moveCost: 1 }, ...projects),
      calendar: { start: dayOf(0) },
    });
    const solution = await solve(portfolio, { seed, rounds: 10 }, { earlier, now });
    expectArrivals(portfolio, solution);
    earlier = readScheduleFile(fileWith(scheduleFileOf(portfolio, solution), "schedule.json"));
  }
});
