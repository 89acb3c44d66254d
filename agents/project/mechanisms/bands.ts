// The project's part in rebuilding in bands. The keys, and which activity an addition stands for, stay here.
import { itemAt } from "../../../base/defined.ts";
import { Random } from "../../../base/random.ts";
import { profileIn } from "../../../model/capacity/envelope.ts";
import { add, NOTHING, type Profile, subtract } from "../../../model/capacity/profile.ts";
import { bandCall, bandOutlook, type PassTerms } from "../../../protocol/mechanisms/bands.ts";
import { Refusal } from "../../../protocol/roles/interaction.ts";
import { leastWorkOf } from "../../../scheduling/explain/windows.ts";
import { byLatestStart, changed, keysOf, squeezed } from "../../../scheduling/generate/band-keys.ts";
import { BandPass } from "../../../scheduling/generate/band-pass.ts";
import type { Network } from "../../../scheduling/network/network.ts";
import { lastTickOf, type Plan } from "../../../scheduling/network/plan.ts";
import type { Bidder } from "../bidder.ts";
import { pricesByRow } from "../costs.ts";
import { NO_ROOM, type Planner } from "../planner.ts";
import { answerRelaxation } from "./relaxation.ts";

interface Lane {
  readonly terms: PassTerms;
  readonly pass: BandPass;
  /** By shared resource. */
  held: readonly Profile[];
}

/** Work whose place follows from later work, or whose pieces or people are settled over a whole plan, cannot be placed band by band. */
function canRebuild({ nodes, holds, hasBackLinks }: Network): boolean {
  return (
    !hasBackLinks &&
    nodes.length > 0 &&
    holds.every(({ demands }) => demands.length === 0) &&
    nodes.every(
      ({ activity }) => !activity.asLateAsPossible && !activity.piece && !activity.modes.some(({ pools }) => pools),
    )
  );
}

export const bandBidder: Bidder = (contractor, planner) => {
  const { network, workspace } = planner;
  const { sharedIds } = network;
  const lanes = new Map<number, Lane>();
  const endRelaxation = answerRelaxation(contractor, planner);

  contractor.onRequest(bandOutlook, () => ({
    rebuilds: canRebuild(network),
    release: planner.firstSlot,
    leastWork: sharedIds.map((resource, row) => ({ resource, work: leastWorkOf(network, row) })),
  }));

  contractor.onCall(bandCall, ({ lane: number, pass: terms, free, until }) => {
    let lane = lanes.get(number);
    planner.assume((terms ?? lane?.terms)?.handOvers);
    if (terms !== undefined) {
      const last = endRelaxation(number) ?? lane?.pass.plan;
      const basis = terms.basis === undefined ? last : contractor.offer(terms.basis);
      lane = basis && { terms, pass: passOf(planner, terms, basis), held: sharedIds.map(() => NOTHING) };
    }
    if (lane === undefined || !canRebuild(network)) throw new Refusal("no pass is open in this lane");
    lanes.set(number, lane);

    const { pass, held } = lane;
    const { notBefore, finishBy, period } = lane.terms;
    const offer = sharedIds.map((resource, row) => ({
      resource,
      profile: add(profileIn(free, resource), itemAt(held, row)),
    }));
    planner.load(offer, notBefore, finishBy, Math.max(pass.reach, period?.to ?? 0));
    pass.placeUntil(workspace, until);
    const { plan, booked, next } = pass;
    if (finishBy === undefined && lastTickOf(network, plan) > workspace.end) throw new Refusal(NO_ROOM);
    lane.held = workspace.useOf(plan, sharedIds.length, (node) => booked[node] === 1);
    const added = lane.held.map((profile, row) => ({
      resource: itemAt(sharedIds, row),
      profile: subtract(profile, itemAt(held, row)),
    }));
    if (next !== undefined || finishBy !== undefined) return { proposal: { added, next } };
    if (pass.breaksLink()) throw new Refusal("this order gives no plan");
    return { offer: plan, proposal: { added, whole: planner.bidOf(plan) } };
  });
};

function passOf({ network, project }: Planner, terms: PassTerms, basis: Plan): BandPass {
  const { clock } = network;
  const { finishBy, prices, period, changes } = terms;
  const random = new Random(terms.seed);
  let keys = keysOf(network, basis, finishBy !== undefined, random);
  if (prices) keys = byLatestStart(network, keys, pricesByRow(network, prices));
  if (period) keys = squeezed(network, keys, { from: clock.startOf(period.from), to: clock.startOf(period.to) });
  if (changes) keys = changed(network, basis, keys, changes.count, changes.reach * clock.ticksPerSlot, random);
  const end = finishBy === undefined ? undefined : clock.startOf(Math.min(finishBy, project.deadline ?? Infinity));
  return new BandPass(network, keys, end);
}
