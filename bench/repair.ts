// npm run bench:repair [-- DATA_FOLDER [STABILITY]]: a 10-slot outage in 20 x 120 portfolios, repaired and solved afresh.

import { join } from "node:path";
import { formatTable } from "../cli/output/table.ts";
import { readPortfolio } from "../formats/import/read-portfolio.ts";
import { amendedCapacity } from "../model/capacity/amendment.ts";
import { areaOf, peakOf } from "../model/capacity/profile.ts";
import { bookingsOf, placeProjects, useOf } from "../model/capacity/usage.ts";
import type { Portfolio } from "../model/plan/portfolio.ts";
import type { Resource } from "../model/plan/resource.ts";
import { disruptionOf } from "../model/schedule/disruption.ts";
import { addressOf } from "../protocol/address.ts";
import { agentsOf } from "../run/agent.ts";
import { LocalMarket, type Solution } from "../run/local-market.ts";
import { solvePortfolio } from "../run/solve-portfolio.ts";
import { dataFolder } from "./data-folder.ts";

const data = dataFolder();
const stability = process.argv[3];
const NAMES = ["1", "2", "4", "5_AgentCopp1", "5_AgentCopp3"].map((end) => `mp_j120_a20_nr${end}`);
const OUTAGE_SLOTS = 10;
const [PLAN_LIMIT_MS, REPAIR_LIMIT_MS] = [5000, 1300];
/** When the outage becomes known and when it begins, as shares of the makespan. */
const CASES = { sudden: [0.25, 0.25], announced: [0, 0.5] } as const;

const settingsFor = (timeLimitMs: number, options = {}) => ({
  mechanism: "envelope",
  objective: "delay" as const,
  seed: 1,
  timeLimitMs,
  options,
});

function busiestOf(portfolio: Portfolio, plan: Solution): Resource {
  const bookings = bookingsOf(portfolio, placeProjects(portfolio, plan));
  const loadOf = (resource: Resource) => areaOf(useOf(bookings.get(resource)!)) / peakOf(resource.capacity);
  return portfolio.resources.reduce((a, b) => (loadOf(b) > loadOf(a) ? b : a));
}

/** The agents that made the plan repair it. The time is from the event to the last schedule, checked. */
function planAndRepair(portfolio: Portfolio, shares: readonly [number, number]) {
  const specs = agentsOf(portfolio);
  return LocalMarket.run(specs, { settings: settingsFor(PLAN_LIMIT_MS), bus: "nats" }, async (market) => {
    await market.start(specs);
    const plan = await market.solutionOf(await market.negotiate(), portfolio);
    const [now = 0, from = 0] = shares.map((share) => Math.round(share * plan.metrics.tms));
    const event = { kind: "capacity", from, to: from + OUTAGE_SLOTS, capacity: 0 } as const;
    const busiest = busiestOf(portfolio, plan);
    const resources = portfolio.resources.map((each) =>
      each === busiest ? { ...each, capacity: amendedCapacity(each, [event]) } : each,
    );
    const changed = { ...portfolio, resources };
    const cause = { address: addressOf("resource", busiest.id), event: "outage" };
    const settings = settingsFor(REPAIR_LIMIT_MS, stability === undefined ? {} : { stability: Number(stability) });
    const startedAt = performance.now();
    await market.tell(cause.address, { stage: cause.event, event });
    const repaired = await market.solutionOf(await market.negotiate({ now, cause, settings }), changed);
    return { plan, now, changed, repaired, seconds: (performance.now() - startedAt) / 1000 };
  });
}

async function measure(name: string, outage: keyof typeof CASES) {
  const portfolio = readPortfolio([join(data, "mpsplib", `${name}.xml`)]);
  const { plan, now, changed, repaired, seconds } = await planAndRepair(portfolio, CASES[outage]);
  const projects = plan.projects.map((each) => ({
    ...each,
    activities: each.activities.filter(({ start }) => start < now),
  }));
  const settings = settingsFor(PLAN_LIMIT_MS, { stability: 0 });
  const afresh = await solvePortfolio(changed, { settings, bus: "nats", now, earlier: { projects } });
  const disruptionIn = ({ projects }: Solution) => {
    const moves = projects.flatMap(({ activities }, index) =>
      activities.map(({ start }, place) => ({ from: plan.projects[index]!.activities[place]!.start, to: start })),
    );
    return disruptionOf(
      moves.filter(({ from, to }) => from !== to),
      now,
    );
  };
  return {
    outage,
    instance: name,
    "APD before": plan.metrics.apd.toFixed(2),
    afresh: afresh.metrics.apd.toFixed(2),
    repaired: repaired.metrics.apd.toFixed(2),
    "disruption afresh": disruptionIn(afresh),
    "in repair": disruptionIn(repaired),
    "repair, s": seconds.toFixed(2),
  };
}

const rows: Record<string, string | number>[] = [];
for (const outage of ["sudden", "announced"] as const) for (const name of NAMES) rows.push(await measure(name, outage));
console.log(
  formatTable(
    rows,
    Object.keys(rows[0]!).map((title, index) => ({
      title,
      align: index < 2 ? "left" : "right",
      cell: (row) => row[title],
    })),
  ),
);
