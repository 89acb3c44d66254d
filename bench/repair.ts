// npm run bench:repair [-- DATA_FOLDER [STABILITY]]: a 10-slot outage in 20 x 120 portfolios, repaired and solved afresh.
import { join } from "node:path";
import { agentsOf } from "../cli/launch/agent.ts";
import { LocalMarket } from "../cli/launch/local-market.ts";
import { solvePortfolio } from "../cli/launch/solve-portfolio.ts";
import { formatTable } from "../cli/table.ts";
import { readPortfolio } from "../formats/read-portfolio.ts";
import { amendedCapacity } from "../model/amendment.ts";
import type { Portfolio } from "../model/portfolio.ts";
import { areaOf, peakOf } from "../model/profile.ts";
import type { Schedule } from "../model/schedule.ts";
import { bookingsOf, placeProjects, useOf } from "../model/usage.ts";
import { addressOf } from "../protocol/address.ts";

const data = process.argv[2] ?? "../shared/data";
const NAMES = [...["1", "2", "3", "4", "5"], ...["5_AgentCopp1", "5_AgentCopp3"]].map((end) => `mp_j120_a20_nr${end}`);
const OUTAGE_SLOTS = 10;
const REPAIR_LIMIT_MS = 1500;

const settingsFor = (timeLimitMs: number, options = {}) => ({
  mechanism: "envelope",
  objective: "delay" as const,
  seed: 1,
  timeLimitMs,
  options,
});

/** The agents run already, and hold `held`. The time is from the event to the last schedule, checked. */
async function replan(portfolio: Portfolio, held: Schedule, resource: string, now: number, options: object) {
  const event = { kind: "capacity", from: now, to: now + OUTAGE_SLOTS, capacity: 0 } as const;
  const resources = portfolio.resources.map((each) =>
    each.id === resource ? { ...each, capacity: amendedCapacity(each, [event]) } : each,
  );
  const specs = agentsOf(portfolio, held);
  return LocalMarket.run(specs, { settings: settingsFor(REPAIR_LIMIT_MS, options), bus: "nats" }, async (market) => {
    const cause = { address: addressOf("resource", resource), event: "outage" };
    await market.start(specs);
    await market.tell(cause.address, { stage: cause.event, event });
    const startedAt = performance.now();
    const solution = await market.solutionOf(await market.negotiate({ now, cause }), { ...portfolio, resources });
    return { solution, seconds: (performance.now() - startedAt) / 1000 };
  });
}

async function measure(name: string) {
  const portfolio = readPortfolio([join(data, "mpsplib", `${name}.xml`)]);
  const plan = await solvePortfolio(portfolio, { settings: settingsFor(10_000), bus: "nats" });
  const bookings = bookingsOf(portfolio, placeProjects(portfolio, plan));
  const loadOf = (resource: Portfolio["resources"][number]) =>
    areaOf(useOf(bookings.get(resource)!)) / peakOf(resource.capacity);
  const busiest = portfolio.resources.reduce((a, b) => (loadOf(b) > loadOf(a) ? b : a)).id;
  const now = Math.round(plan.metrics.tms / 4);
  const past = {
    projects: plan.projects.map((each) => ({
      ...each,
      activities: each.activities.filter(({ start }) => start < now),
    })),
  };
  const summary = ({ solution, seconds }: Awaited<ReturnType<typeof replan>>) => {
    const moved = solution.projects.flatMap(({ activities }, index) =>
      activities.filter(({ start }, place) => start !== plan.projects[index]!.activities[place]!.start),
    );
    return { apd: solution.metrics.apd, moved: moved.length, seconds };
  };
  const afresh = summary(await replan(portfolio, past, busiest, now, { stability: 0 }));
  const stability = process.argv[3] === undefined ? {} : { stability: Number(process.argv[3]) };
  return {
    name,
    before: plan.metrics.apd,
    afresh,
    repair: summary(await replan(portfolio, plan, busiest, now, stability)),
  };
}

const rows = [];
for (const name of NAMES) rows.push(await measure(name));
console.log(
  formatTable(rows, [
    { title: "instance", align: "left", cell: ({ name }) => name },
    { title: "APD before", align: "right", cell: ({ before }) => before.toFixed(2) },
    { title: "afresh", align: "right", cell: ({ afresh }) => afresh.apd.toFixed(2) },
    { title: "repaired", align: "right", cell: ({ repair }) => repair.apd.toFixed(2) },
    { title: "moved afresh", align: "right", cell: ({ afresh }) => afresh.moved },
    { title: "moved in repair", align: "right", cell: ({ repair }) => repair.moved },
    { title: "repair, s", align: "right", cell: ({ repair }) => repair.seconds.toFixed(2) },
  ]),
);
