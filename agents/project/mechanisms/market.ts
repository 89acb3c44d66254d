// Araúzo et al.'s project manager agent: section IV.A.
import type { Envelope } from "../../../model/envelope.ts";
import { areaWithin, endOf, type Profile } from "../../../model/profile.ts";
import { Random } from "../../../model/random.ts";
import { delayCostOf } from "../../../model/terms.ts";
import { bundleCall, contractCall } from "../../../protocol/mechanisms/market.ts";
import { cheapestChain, isChain } from "../../../scheduling/chain.ts";
import { UNPLACED } from "../../../scheduling/parallel-generation.ts";
import type { Plan } from "../../../scheduling/plan.ts";
import { cumulativePrices, shiftToCheaperSlots } from "../../../scheduling/shifting.ts";
import type { Bidder } from "../bidder.ts";
import type { Planner } from "../planner.ts";
import { repairPlan } from "./repair.ts";

const EFFORT = 8000;
const JUSTIFYING_SCHEDULES = 3;
/** Later starts that the heuristic tries, to get out of the dear slots altogether. */
const LATE_STARTS = 2;
/** Nodes times slots. A longer chain takes the heuristic, which needs no table. */
const LARGEST_TABLE = 5_000_000;

function pricesByRow({ network, sharedPrices }: Planner, prices: Envelope): Profile[] {
  return network.sharedIds.map(
    (id, row) => prices.find(({ resource }) => resource === id)?.profile ?? [sharedPrices[row] ?? 0],
  );
}

interface Tender {
  readonly free: Envelope;
  readonly notBefore: number;
  readonly prices: Envelope;
  readonly moveCost: number;
}

/** Equation 3, with the cost of local resources and of moves. Exact on a chain, and a heuristic on a network. */
export function cheapestBundle(planner: Planner, tender: Tender, random: Random): { plan: Plan; exact: boolean } {
  const { project, network, workspace, earlier } = planner;
  const { free, notBefore, moveCost } = tender;
  const rows = pricesByRow(planner, tender.prices);
  const pricedUntil = Math.max(0, ...rows.map(endOf));
  planner.load(free, notBefore, undefined, pricedUntil);
  const { origin, span } = workspace;
  const premiumsFrom = (first: number, slots: number) =>
    rows.map((profile, row) => cumulativePrices(profile, first, slots, planner.sharedPrices[row] ?? 0));
  const premiums = premiumsFrom(origin, span);

  const ofStart = (mode: number, start: number) => {
    const { node = 0, duration = 0, demands = [] } = network.modes[mode] ?? {};
    const old = earlier?.modes[node] ?? UNPLACED;
    let cost =
      (planner.extraCosts[mode] ?? 0) +
      (old !== UNPLACED && (old !== mode || earlier?.starts[node] !== start) ? moveCost : 0);
    for (const { row, units } of demands) {
      const sums = premiums[row];
      if (sums)
        cost +=
          units *
          ((sums[Math.min(span, start - origin + duration)] ?? 0) - (sums[Math.min(span, start - origin)] ?? 0));
    }
    return cost;
  };
  const ofFinish = (finish: number) =>
    finish > (project.deadline ?? Infinity) ? Infinity : delayCostOf(project, finish);
  if (isChain(network) && network.nodes.length * span <= LARGEST_TABLE) {
    // Where no bundle keeps the hard constraints, any plan shows that.
    return { plan: cheapestChain(workspace, { ofStart, ofFinish }) ?? planner.construct(), exact: true };
  }

  const costOf = (plan: Plan) =>
    planner.overrunOf(plan) > 0
      ? Infinity
      : plan.modes.reduce(
          (cost, mode, node) => cost + ofStart(mode, plan.starts[node] ?? 0),
          ofFinish(planner.finishOf(plan)),
        );
  const near = repairPlan(planner, moveCost, EFFORT, random);
  const shifted = (plan: Plan) =>
    plan.overrun > 0 ? plan : shiftToCheaperSlots(workspace, plan, premiumsFrom(workspace.origin, workspace.span));
  const plans = pricedUntil > origin ? [near, shifted(near)] : [near];
  for (let count = 0; pricedUntil > origin && count < LATE_STARTS; count++) {
    planner.load(free, origin + 1 + random.below(pricedUntil - origin), origin + span);
    plans.push(shifted(planner.search.shorten(planner.construct(), JUSTIFYING_SCHEDULES, random)));
  }
  return { plan: plans.reduce((best, plan) => (costOf(plan) < costOf(best) ? plan : best)), exact: false };
}

export const marketBidder: Bidder = (contractor, planner) => {
  contractor.onCall(bundleCall, (call) => {
    const { plan, exact } = cheapestBundle(planner, call, new Random(call.seed));
    return { offer: plan, proposal: { ...planner.bidOf(plan), exact } };
  });

  contractor.onCall(contractCall, ({ basis, prices, firmUntil }) => {
    const plan = contractor.offer(basis);
    const rows = pricesByRow(planner, prices);
    const contracts = Array.from(plan.starts, (start, node) => {
      const { duration = 0, demands = [] } = planner.network.modes[plan.modes[node] ?? 0] ?? {};
      const payment = demands.reduce(
        (sum, { row, units }) => sum + units * areaWithin(rows[row] ?? [0], start, start + duration),
        0,
      );
      return { payment, firm: start < firmUntil || undefined };
    });
    return { offer: { ...plan, contracts }, proposal: planner.describe(plan) };
  });
};
