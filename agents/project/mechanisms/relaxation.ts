// The project's part in the relaxation. Only its total use of shared resources leaves it, and no price of its own ones.

import { itemAt } from "../../../base/defined.ts";
import { hasPools } from "../../../model/plan/teams.ts";
import { type RelaxedUse, relaxationOpening, relaxedCall } from "../../../protocol/mechanisms/relaxation.ts";
import type { Contractor } from "../../../protocol/roles/contract-net.ts";
import { Refusal } from "../../../protocol/roles/interaction.ts";
import type { Plan } from "../../../scheduling/network/plan.ts";
import { RelaxedPlan } from "../../../scheduling/relaxed/relaxed-plan.ts";
import type { Offer } from "../bidder.ts";
import type { Planner } from "../planner.ts";

/** Returns a function that ends a lane's relaxation, and gives its plan if there was one. */
export function answerRelaxation(contractor: Contractor<Offer>, planner: Planner): (lane: number) => Plan | undefined {
  const { network } = planner;
  const { sharedIds } = network;
  const lanes = new Map<number, RelaxedPlan>();

  const byRow = <Entry extends { resource: string }>(entries: readonly Entry[]): Entry[] =>
    sharedIds.map((id) => {
      const entry = entries.find(({ resource }) => resource === id);
      if (entry === undefined) throw new Refusal("the call leaves out one of its resources");
      return entry;
    });
  const proposalOf = (relaxed: RelaxedPlan): RelaxedUse => {
    const { from, to, grains } = relaxed.use();
    return { from, to, use: sharedIds.map((resource, row) => ({ resource, grains: itemAt(grains, row) })) };
  };

  contractor.onCall(relaxationOpening, (call) => {
    const needsTeams = network.nodes.some(({ activity }) => hasPools(activity));
    if (needsTeams || network.hasBackLinks) throw new Refusal("a relaxed plan has no pools or maximum lags");
    const fees = call.minimise === "cost" ? planner.costs.extra : undefined;
    const terms = { ...call, fees, grains: byRow(call.grains).map(({ units }) => units) };
    const relaxed = new RelaxedPlan(network, planner.project, contractor.offer(call.basis), terms);
    lanes.set(call.lane, relaxed);
    return { proposal: proposalOf(relaxed) };
  });

  contractor.onCall(relaxedCall, ({ lane, from, offers, progress, moves, seed }) => {
    const relaxed = lanes.get(lane);
    if (relaxed === undefined) throw new Refusal("no relaxation is open in this lane");
    if (offers.some(({ room }) => from + room.length > relaxed.bucketCount))
      throw new Refusal("the offer goes beyond the last bucket");
    relaxed.improve(from, byRow(offers), progress, moves, seed);
    return { proposal: proposalOf(relaxed) };
  });

  return (lane) => {
    const plan = lanes.get(lane)?.plan;
    lanes.delete(lane);
    return plan;
  };
}
