// The rounds that save moves of units. A project knows nothing of moves, so its offer is cut until it needs fewer.

import { defined, itemAt } from "../../../../base/defined.ts";
import type { Random } from "../../../../base/random.ts";
import { type Envelope, profileIn } from "../../../../model/capacity/envelope.ts";
import { combine } from "../../../../model/capacity/profile.ts";
import { busyPeriodsOf } from "../../../../model/units/running.ts";
import type { Objective } from "../../../../protocol/messages/negotiation.ts";
import { type Allocation, type NumberedBid, sharesOf } from "../../../allocation.ts";
import { type BiddingProject, inPrecedenceOrder } from "../../../problem.ts";
import { aimOf } from "../../../units/fleets.ts";
import type { BidRequester } from "../bid-requester.ts";
import { PARAMETERS } from "../parameters.ts";
import type { SoloBidSummary } from "../solo-bids.ts";

const { units: tuning, effort } = PARAMETERS;

/** One project bids again for less of a resource that moves. Some of its neighbours give way, and bid before or after it. */
export async function unitRound(
  requester: BidRequester,
  solo: SoloBidSummary,
  objective: Objective,
  start: Allocation,
): Promise<Allocation> {
  const { random } = requester;
  const usesOf = (project: BiddingProject) =>
    (start.bidOf(project)?.envelope ?? []).filter(
      (each) => each.profile.length > 1 && start.fleets?.fleetOf(each.resource),
    );
  const users = solo.problem.projects.filter((project) => usesOf(project).length > 0);
  const first = random.pick(users);
  if (first === undefined) return start;
  const finishOf = (project: BiddingProject) => start.bidOf(project)?.finish ?? 0;
  const near = users
    .filter((project) => project !== first)
    .sort((a, b) => Math.abs(finishOf(a) - finishOf(first)) - Math.abs(finishOf(b) - finishOf(first)))
    .slice(0, tuning.neighbours);
  const members = random.shuffled([first, ...random.shuffled(near).slice(0, random.below(tuning.mostOthers + 1))]);
  let allocation = members.reduce((rest, project) => rest.withdraw(project), start);
  for (const project of inPrecedenceOrder(members).filter((each) => members.includes(each))) {
    if (allocation.lacksLeaderOf(project)) return start;
    const held = defined(start.bidOf(project), "a user's bid");
    const resource =
      random.chance(project === first ? tuning.cutShare.first : tuning.cutShare.others) &&
      random.pick(usesOf(project))?.resource;
    const rivals = [first, ...near].filter((each) => each !== project).map(usesOf);
    const whole = allocation.offerTo(project);
    const offer =
      (random.chance(tuning.sparingShare) && allocation.fleets?.narrow(project.id, whole, aimOf(objective))) || whole;
    const free = resource ? cut(offer, resource, held, rivals, random) : offer;
    const packLate = random.chance(0.5) ? [{ move: "yield", effort: effort.reorder, slip: 0 } as const] : [];
    const steps = [{ move: "bid", effort: effort.reorder } as const, ...packLate];
    const bid = await requester.requestBid(allocation, project, held.bid, steps, requester.previousPricing(0), free);
    if (!("envelope" in bid) || bid.finish > allocation.notAfter(project)) return start;
    const granted = allocation.grant(project, bid);
    const envelope = sharesOf(project, granted.heldBy(project));
    const regrouped = random.chance(tuning.regroupShare) && granted.fleets?.with(project.id, envelope, random);
    const settled = await requester.settle(regrouped ? granted.withFleets(regrouped) : granted);
    if (settled === undefined) return start;
    allocation = settled;
  }
  return allocation;
}

/** The offer with less than one of the bid's uses, for as long as that lasts, until some slot, or until one of the `rivals` is done. */
function cut(
  offer: Envelope,
  resource: string,
  { envelope, finish }: NumberedBid,
  rivals: readonly Envelope[],
  random: Random,
): Envelope {
  const use = defined(random.pick(busyPeriodsOf(profileIn(envelope, resource))), "a use of the resource");
  const from = random.chance(0.5) ? 0 : use.from;
  const later = rivals.flatMap((each) => busyPeriodsOf(profileIn(each, resource))).filter(({ to }) => to > use.from);
  const own = random.pick([use.to, finish, use.from + 1 + random.below(finish - use.from)]);
  const to = (random.chance(0.5) ? random.pick(later)?.to : own) ?? use.to;
  const limit = [from, Infinity, to - from, random.chance(0.5) ? use.value - 1 : 0, Infinity];
  return offer.map((share) =>
    share.resource === resource ? { resource, profile: combine(share.profile, limit, Math.min) } : share,
  );
}

/** Ever narrower offers in which the project's bid still fits: others keep their stays, and then its own units stay as they are. */
export function limitsOnMoves(allocation: Allocation, project: BiddingProject, objective: Objective) {
  const { fleets } = allocation;
  if (fleets === undefined) return [];
  const held = sharesOf(project, allocation.heldBy(project));
  return [
    (offer: Envelope) => fleets.narrow(project.id, offer, aimOf(objective)),
    (offer: Envelope) => offer.map((share, row) => (fleets.fleetOf(share.resource) ? itemAt(held, row) : share)),
  ];
}
