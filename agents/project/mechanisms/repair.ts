import { Random } from "../../../base/random.ts";
import { repairCall } from "../../../protocol/mechanisms/repair.ts";
import { Repair } from "../../../scheduling/generate/repair.ts";
import type { Placed, Plan } from "../../../scheduling/network/plan.ts";
import { withFewerPauses } from "../../../scheduling/search/pauses.ts";
import type { Bidder } from "../bidder.ts";
import type { Planner } from "../planner.ts";
import { PROPOSALS } from "../pools/staffing.ts";

/** Above any delay or move. */
const VIOLATION_COST = 1e18;
/** A pass of the repair, outside the kernel, costs about as much as this many passes inside it. */
const PASSES_A_TRIAL = 6;

/** The cheapest plan that it finds in the loaded capacity, where each unit of disruption costs `moveCost`. */
export function repairPlan(
  planner: Planner,
  moveCost: number,
  effort: number,
  random: Random,
  proposals: readonly Placed[] = [],
): Plan {
  const { project, workspace, search, earlier } = planner;
  const costOf = (plan: Plan) => {
    const finish = planner.finishOf(plan);
    // The finish itself only breaks ties.
    return (
      VIOLATION_COST * planner.violationOf(plan) +
      planner.delayCostOf(plan) +
      moveCost * planner.movesIn(plan) +
      1e-6 * finish
    );
  };
  const schedules = planner.schedulesFor(effort);
  const fresh = () => planner.bestOf(planner.construct(), proposals);
  if (earlier === undefined) return planner.withFewerPauses(search.shorten(fresh(), schedules, random));

  const repair = new Repair(workspace, earlier);
  const near = repair.search(costOf, Math.ceil(schedules / PASSES_A_TRIAL), random);
  if (
    planner.violationOf(near) === 0 &&
    planner.movesIn(near) === 0 &&
    planner.finishOf(near) <= project.due &&
    planner.latenessCostOf(near) === 0
  )
    return near;
  const start = near.violation === 0 ? planner.bestOf(near, proposals) : fresh();
  const short = repair.moveBack(search.shorten(start, schedules, random));
  return withFewerPauses(workspace, costOf(short) < costOf(near) ? short : near, costOf);
}

export const repairBidder: Bidder = (contractor, _, __, staffing) => {
  contractor.onCall(repairCall, ({ free, notBefore, handOvers, moveCost, effort, seed, tellUnmoved }) => {
    const random = new Random(seed);
    const { planner, proposals } = staffing.vary(undefined, { free, notBefore, handOvers }, PROPOSALS + 1, random);
    planner.assume(handOvers);
    planner.load(free, notBefore);
    const plan = repairPlan(planner, moveCost, effort, random, proposals);
    const unmoved = tellUnmoved ? planner.envelopeOf(plan, (node) => planner.stays(plan, node)) : undefined;
    return { offer: staffing.offerOf(planner, plan), proposal: { ...planner.bidOf(plan), unmoved } };
  });
};
