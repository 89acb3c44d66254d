// One pass of rebuilding in bands: serial generation over several projects, of which the mediator sees only envelopes.

import { defined, itemAt } from "../../../../base/defined.ts";
import { profileIn } from "../../../../model/capacity/envelope.ts";
import { add, clip, combine, fromSlot, isNeverNegative, subtract } from "../../../../model/capacity/profile.ts";
import { MAX_SLOT } from "../../../../model/limits.ts";
import type { PassTerms } from "../../../../protocol/mechanisms/bands.ts";
import { PeerError, Refusal } from "../../../../protocol/roles/interaction.ts";
import type { Allocation, NumberedBid } from "../../../allocation.ts";
import type { BiddingProject } from "../../../problem.ts";
import type { Fleets } from "../../../units/fleets.ts";
import type { BidRequester } from "../bid-requester.ts";
import { spanOf } from "../solo-bids.ts";
import { BandUnits } from "./band-units.ts";

export interface Entrant {
  readonly project: BiddingProject;
  readonly terms: Omit<PassTerms, "seed" | "notBefore">;
  /** The slot at which it is called first. */
  readonly first: number;
}

export interface Bands {
  /** The mean width of a band, in slots. At 0 the projects' keys are merged exactly. */
  readonly width: number;
  /** A factor on the width, which is asked for before each call. */
  readonly widening?: () => number;
  /** Capacity that lies this many slots behind the current band is no longer offered, which keeps the calls short. */
  readonly memory: number;
}

interface PassResult {
  /** A backward pass gives none. */
  readonly bids: ReadonlyMap<BiddingProject, NumberedBid>;
  /** The first slot in which each project uses a shared resource. */
  readonly firstUses: ReadonlyMap<BiddingProject, number>;
  /** With the units for the bids. */
  readonly fleets: Fleets | undefined;
}

/**
 * The entrants, which hold no bid in `empty`, place their work in the order of their keys.
 * Undefined if some work found no room.
 */
export async function runPass(
  requester: BidRequester,
  empty: Allocation,
  entrants: readonly Entrant[],
  { width, memory, widening = () => 1 }: Bands,
): Promise<PassResult | undefined> {
  const { random } = requester;
  const isBackward = entrants.some(({ terms }) => terms.finishBy !== undefined);
  const sign = isBackward ? -1 : 1;
  const free = [...empty.free];
  const units = empty.fleets && new BandUnits(empty, empty.fleets);
  const bids = new Map<BiddingProject, NumberedBid>();
  const firstUses = new Map<BiddingProject, number>();
  /** `position` grows in the direction of the pass. Its fraction breaks ties. */
  const positionOf = (slot: number) => sign * slot + random.fraction();
  let waiting = entrants.map(({ project, terms, first }) => ({
    project,
    terms,
    position: positionOf(first),
    reserved: empty.heldBy(project),
    isOpen: false,
  }));

  while (waiting.length > 0) {
    const isReady = ({ project }: Pick<Entrant, "project">) =>
      isBackward || !project.predecessors.some((each) => waiting.some((other) => other.project === each));
    const [first, second] = waiting.filter(isReady).sort((a, b) => a.position - b.position);
    const turn = defined(first, "a project that waits for no other");
    const { project, reserved } = turn;
    // A project whose turn comes with a later key may go on until the next project's turn.
    const rival = second === undefined ? Infinity : second.position - 1;
    const slot = sign * Math.floor(turn.position);
    const reach = Math.max(turn.position + 2 * width * widening() * random.fraction(), rival);
    const until = Math.max(0, Math.min(MAX_SLOT, sign * Math.floor(reach)));
    const offers = project.resources.map(({ index }, row) => {
      const profile = itemAt(free, index);
      const near = isBackward
        ? clip(profile, 0, Math.min(MAX_SLOT, slot + memory))
        : fromSlot(profile, Math.max(0, slot - memory));
      const own = reserved[row];
      return own === undefined || own.length === 1 ? near : add(near, own);
    });
    const notBefore = project.predecessors.reduce(
      (last, each) => Math.max(last, bids.get(each)?.finish ?? 0),
      empty.notBefore(project),
    );
    const offer = project.resources.map(({ id }, row) => ({ resource: id, profile: itemAt(offers, row) }));
    const answer = await requester.requestBand(project, {
      pass: turn.isOpen ? undefined : { ...turn.terms, notBefore, seed: random.seed() },
      free: units?.narrow(project, offer) ?? offer,
      until,
    });
    if (answer instanceof Refusal) return undefined;

    if (units?.add(project, answer.added, answer.whole?.envelope) === false) return undefined;
    turn.isOpen = true;
    firstUses.set(project, spanOf([{ envelope: answer.added, finish: firstUses.get(project) ?? MAX_SLOT }]).from);
    turn.reserved = project.resources.map(({ id, index }, row) => {
      const added = profileIn(answer.added, id);
      const left = subtract(itemAt(offers, row), added);
      if (!isNeverNegative(left)) throw new PeerError(project.address, "bid for more than the free capacity");
      const own = reserved[row];
      const stillReserved = own && own.length > 1 && combine(own, added, (units, used) => Math.max(0, units - used));
      free[index] = stillReserved ? subtract(left, stillReserved) : left;
      return stillReserved || [0];
    });
    if (answer.next !== undefined) {
      if (sign * answer.next <= sign * until) throw new PeerError(project.address, "left work of its band unplaced");
      turn.position = positionOf(answer.next);
      continue;
    }
    waiting = waiting.filter((each) => each !== turn);
    if (answer.whole !== undefined) bids.set(project, { ...answer.whole, bid: answer.bid });
    else if (!isBackward) throw new PeerError(project.address, "ended a pass without a bid");
  }
  return { bids, firstUses, fleets: units?.fleets };
}
