import { Random } from "../../../base/random.ts";
import { type Envelope, profileIn } from "../../../model/capacity/envelope.ts";
import { combine } from "../../../model/capacity/profile.ts";
import { combinatorialCall, REVENUE_SLOTS } from "../../../protocol/mechanisms/combinatorial.ts";
import type { Plan } from "../../../scheduling/network/plan.ts";
import { SlotPrices, shiftToCheaperSlots } from "../../../scheduling/search/shifting.ts";
import type { Bidder } from "../bidder.ts";
import type { Planner } from "../planner.ts";

const RESCUE_PLACEMENTS = 2_000_000;
/** Forward, backward, forward. */
const JUSTIFYING_SCHEDULES = 3;

/** Song et al.'s bid generation (section 4.1) and bid modification (algorithm 2). */
export const combinatorialBidder: Bidder = (contractor, planner) => {
  contractor.onCall(combinatorialCall, ({ free, notBefore, handOvers, justify, basis, ratio }) => {
    planner.assume(handOvers);
    planner.load(free, notBefore);
    let plan = basis === undefined ? generate(planner, justify) : contractor.offer(basis);
    if (ratio !== undefined && plan.violation === 0) {
      plan = shiftToCheaperSlots(planner.workspace, plan, demandRatios(planner, ratio.demand, ratio.supply));
    }
    const bid = planner.bidOf(plan);
    const { value, weight } = planner.project;
    // Equation 8.
    return { offer: plan, proposal: { ...bid, valuation: (value ?? weight * REVENUE_SLOTS) - bid.delayCost } };
  });
};

/** The paper knows no deadlines or pins. Where its rule breaks one, a search looks for a plan that does not. */
function generate(planner: Planner, justify = false): Plan {
  const plan = planner.construct();
  const missesConstraint = planner.violationOf(plan) > 0 || planner.latenessCostOf(plan) > 0;
  if (!missesConstraint && !justify) return plan;
  const schedules = missesConstraint ? planner.schedulesFor(RESCUE_PLACEMENTS) : JUSTIFYING_SCHEDULES;
  return planner.search.shorten(plan, schedules, new Random(0));
}

/** Equation 10. A slot with no supply is one that nobody can bid for, and counts as free of demand. */
function demandRatios({ network, workspace }: Planner, demand: Envelope, supply: Envelope): SlotPrices[] {
  return network.sharedIds.map((id) => {
    const ratios = combine(profileIn(demand, id), profileIn(supply, id), (asked, free) =>
      free > 0 ? asked / free : 0,
    );
    return new SlotPrices(ratios, workspace.slots.from);
  });
}
