// The project's part in rebuilding in bands. The keys, and which activity an addition stands for, stay here.

import { itemAt } from "../../../base/defined.ts";
import { Random } from "../../../base/random.ts";
import { type Envelope, profileIn } from "../../../model/capacity/envelope.ts";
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
import { PROPOSALS, type StaffedPlan } from "../pools/staffing.ts";
import { answerRelaxation } from "./relaxation.ts";

interface Lane {
  readonly terms: PassTerms;
  readonly planner: Planner;
  readonly pass: BandPass;
  /** By shared resource. */
  held: readonly Profile[];
}

/** Work whose place follows from later work cannot be placed band by band. */
function canRebuild({ nodes, holds }: Network): boolean {
  return (
    nodes.length > 0 &&
    holds.every(({ demands }) => demands.length === 0) &&
    nodes.every(({ activity }) => !activity.asLateAsPossible)
  );
}

export const bandBidder: Bidder = (contractor, bare, _, staffing) => {
  const { sharedIds } = bare.network;
  const lanes = new Map<number, Lane>();
  const endRelaxation = answerRelaxation(contractor, bare);
  contractor.onRequest(bandOutlook, () => ({
    rebuilds: canRebuild(bare.network),
    release: bare.firstSlot,
    leastWork: sharedIds.map((resource, row) => ({ resource, work: leastWorkOf(bare.network, row) })),
  }));
  const open = (terms: PassTerms, free: Envelope, last: StaffedPlan | undefined): Lane | undefined => {
    const offer = terms.basis === undefined ? last : contractor.offer(terms.basis);
    if (offer === undefined) return undefined;
    const call = { free, notBefore: terms.notBefore, handOvers: terms.handOvers };
    const { planner, basis = offer } = staffing.vary(
      offer,
      call,
      terms.changes ? PROPOSALS : 0,
      new Random(terms.seed),
    );
    planner.assume(terms.handOvers);
    return { terms, planner, pass: passOf(planner, terms, basis), held: sharedIds.map(() => NOTHING) };
  };
  contractor.onCall(bandCall, ({ lane: number, pass: terms, free, until }) => {
    let lane = lanes.get(number);
    if (terms === undefined) lane?.planner.assume(lane.terms.handOvers);
    else lane = open(terms, free, endRelaxation(number) ?? (lane && staffing.offerOf(lane.planner, lane.pass.plan)));
    if (lane === undefined || !canRebuild(bare.network)) throw new Refusal("no pass is open in this lane");
    lanes.set(number, lane);
    const { planner, pass, held } = lane;
    const { network, workspace } = planner;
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
    return { offer: staffing.offerOf(planner, plan), proposal: { added, whole: planner.bidOf(plan) } };
  });
};

function passOf({ network, project, workspace }: Planner, terms: PassTerms, basis: Plan): BandPass {
  const { clock } = network;
  const { finishBy, prices, period, changes } = terms;
  const random = new Random(terms.seed);
  let keys = keysOf(network, basis, finishBy !== undefined, random);
  if (prices) keys = byLatestStart(network, keys, pricesByRow(network, prices));
  if (period) keys = squeezed(network, keys, { from: clock.startOf(period.from), to: clock.startOf(period.to) });
  if (changes) keys = changed(network, basis, keys, changes.count, changes.reach * clock.ticksPerSlot, random);
  const end = finishBy === undefined ? undefined : clock.startOf(Math.min(finishBy, project.deadline ?? Infinity));
  const modes = workspace.hasPieces
    ? keys.modes.map((mode, node) => workspace.modeOfPiece(node, keys.modes) ?? mode)
    : keys.modes;
  return new BandPass(network, { ...keys, modes }, end);
}
