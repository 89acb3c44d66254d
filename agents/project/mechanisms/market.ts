// Araúzo et al.'s project manager agent: section IV.A.
import { itemAt } from "../../../base/defined.ts";
import { Random } from "../../../base/random.ts";
import type { Envelope } from "../../../model/capacity/envelope.ts";
import { areaWithin, endOf, type Profile, periodsOf } from "../../../model/capacity/profile.ts";
import { delayCostOf } from "../../../model/plan/terms.ts";
import { bundleCall, contractCall } from "../../../protocol/mechanisms/market.ts";
import { UNPLACED } from "../../../scheduling/generate/parallel-generation.ts";
import { isPlain } from "../../../scheduling/kernel/loop.ts";
import { type Plan, slotsOf } from "../../../scheduling/network/plan.ts";
import { cheapestChain, isChain } from "../../../scheduling/search/chain.ts";
import { SlotPrices, shiftToCheaperSlots } from "../../../scheduling/search/shifting.ts";
import type { Bidder } from "../bidder.ts";
import type { Planner } from "../planner.ts";
import { repairPlan } from "./repair.ts";

const EFFORT = 8000;
const JUSTIFYING_SCHEDULES = 3;
/** Later starts that the heuristic tries, to get out of the expensive slots altogether. */
const LATE_STARTS = 2;
/** Nodes times slots. A longer chain takes the heuristic, which needs no table. */
const LARGEST_TABLE = 5_000_000;

function priceProfilesOf({ network, costs }: Planner, prices: Envelope): Profile[] {
  return network.sharedIds.map(
    (id, row) => prices.find(({ resource }) => resource === id)?.profile ?? [itemAt(costs.sharedPrices, row)],
  );
}

interface BundleRequest {
  readonly free: Envelope;
  readonly notBefore: number;
  readonly prices: Envelope;
  readonly moveCost: number;
}

/** Equation 3, with the cost of local resources and of moves. Exact on a chain, and a heuristic on a network. */
export function cheapestBundle(
  planner: Planner,
  request: BundleRequest,
  random: Random,
): { plan: Plan; exact: boolean } {
  const { project, network, workspace, earlier, costs } = planner;
  const { free, notBefore, moveCost } = request;
  const rows = priceProfilesOf(planner, request.prices);
  const pricedUntil = Math.max(0, ...rows.map(endOf));
  planner.load(free, notBefore, undefined, pricedUntil);
  const { from: first, to: last } = workspace.slots;
  const premiums = rows.map((profile, row) => new SlotPrices(profile, first, itemAt(costs.sharedPrices, row)));

  const ofStart = (mode: number, start: number) => {
    const { node, demands } = itemAt(network.modes, mode);
    const old = earlier?.modes[node] ?? UNPLACED;
    const moves = old !== UNPLACED && (old !== mode || earlier?.starts[node] !== start);
    const slots = slotsOf(network, mode, start);
    let cost = itemAt(costs.extra, mode) + (moves ? moveCost : 0);
    for (const { row, units } of demands) if (row < premiums.length) cost += units * itemAt(premiums, row).over(slots);
    return cost;
  };
  const ofFinish = (finish: number) =>
    finish > (project.deadline ?? Infinity) ? Infinity : delayCostOf(project, finish);
  if (isPlain(network) && isChain(network) && network.nodes.length * (last - first) <= LARGEST_TABLE) {
    // Where no bundle keeps the hard constraints, any plan shows that.
    return { plan: cheapestChain(workspace, { ofStart, ofFinish }) ?? planner.construct(), exact: true };
  }

  const costOf = (plan: Plan) =>
    planner.violationOf(plan) > 0
      ? Infinity
      : plan.modes.reduce(
          (cost, mode, node) => cost + ofStart(mode, itemAt(plan.starts, node)),
          planner.delayCostOf(plan),
        );
  const near = repairPlan(planner, moveCost, EFFORT, random);
  const shifted = (plan: Plan) => (plan.violation > 0 ? plan : shiftToCheaperSlots(workspace, plan, premiums));
  const plans = pricedUntil > first ? [near, shifted(near)] : [near];
  for (let count = 0; pricedUntil > first && count < LATE_STARTS; count++) {
    planner.load(free, first + 1 + random.below(pricedUntil - first), last);
    plans.push(shifted(planner.search.shorten(planner.construct(), JUSTIFYING_SCHEDULES, random)));
  }
  return { plan: plans.reduce((best, plan) => (costOf(plan) < costOf(best) ? plan : best)), exact: false };
}

export const marketBidder: Bidder = (contractor, planner) => {
  contractor.onCall(bundleCall, (call) => {
    planner.assume(call.handOvers);
    const { plan, exact } = cheapestBundle(planner, call, new Random(call.seed));
    return { offer: plan, proposal: { ...planner.bidOf(plan), exact } };
  });

  contractor.onCall(contractCall, ({ basis, prices, firmUntil }) => {
    const plan = contractor.offer(basis);
    const rows = priceProfilesOf(planner, prices);
    const contracts = Array.from(plan.starts, (start, node) => {
      const payment = planner.workspace
        .useOfMode(itemAt(plan.modes, node), start)
        .flatMap((use, row) =>
          periodsOf(use).map(({ from, to, value }) => value && value * areaWithin(itemAt(rows, row), from, to)),
        )
        .reduce((sum, amount) => sum + amount, 0);
      return { payment, firm: planner.network.clock.slotOf(start) < firmUntil || undefined };
    });
    return { offer: { ...plan, contracts }, proposal: planner.describe(plan) };
  });
};
