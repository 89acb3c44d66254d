// The project's side of what the slot-by-slot mechanisms have in common.
import { itemAt } from "../../../base/defined.ts";
import { SystemError } from "../../../base/errors.ts";
import { type Envelope, profileIn } from "../../../model/capacity/envelope.ts";
import { keyOf } from "../../../model/plan/hand-over-time.ts";
import type { Project } from "../../../model/plan/project.ts";
import type { Lot } from "../../../protocol/mechanisms/slots.ts";
import { Refusal } from "../../../protocol/roles/interaction.ts";
import type { AwaitedTimes, HandOverTerms } from "../../../protocol/values.ts";
import { Dispatcher, type Fit, NoRoom } from "../../../scheduling/generate/dispatch.ts";
import { UNPLACED } from "../../../scheduling/generate/parallel-generation.ts";
import { slotsOf } from "../../../scheduling/network/plan.ts";
import type { Obstacle } from "../bidder.ts";
import { NO_HAND_OVERS } from "../hand-overs.ts";
import { NO_ROOM, type Planner } from "../planner.ts";

/** Slot by slot, nothing is promised ahead and nothing is taken back. */
export function obstacleToSlots({ deadline, value, activities }: Project): Obstacle | undefined {
  const pinned = activities.find(({ pinnedStart }) => pinnedStart !== undefined);
  if (pinned !== undefined) return { what: "a pinned start", activity: pinned.id };
  const bound = activities.find((activity) => activity.deadline !== undefined);
  if (bound !== undefined) return { what: "a hard deadline", activity: bound.id };
  const holding = activities.find(
    ({ levelOfEffort, modes }) => levelOfEffort && modes.some(({ demands }) => demands.length > 0),
  );
  if (holding !== undefined) return { what: "a level of effort that holds a resource", activity: holding.id };
  if (deadline !== undefined) return { what: "a deadline" };
  return value === undefined ? undefined : { what: "a value, by which a project may be rejected" };
}

/** One project's bids, slot by slot, in one attempt. Activities go by opaque tokens. */
export class SlotBidding {
  readonly dispatcher: Dispatcher;
  private readonly tokens = new Map<number, number>();
  /** The terms with which it joined. Their awaited times are only the earliest possible. */
  private readonly terms: HandOverTerms;
  private readonly certain = new Map<string, AwaitedTimes[number]>();

  constructor(
    private readonly planner: Planner,
    {
      slot,
      free,
      notBefore,
      handOvers = NO_HAND_OVERS,
    }: { slot: number; free: Envelope; notBefore: number; handOvers?: HandOverTerms },
  ) {
    const { workspace, latestFinishes } = planner;
    this.terms = handOvers;
    planner.assume(handOvers);
    const heldBack = new Set(planner.handOvers?.bounds.awaitings.map(({ node }) => node));
    this.dispatcher = new Dispatcher(workspace, latestFinishes, Math.max(notBefore, planner.firstSlot), heldBack);
    this.offer(slot, free);
  }

  /** Releases the work whose hand-overs are now all certain, and gives the project's own that are. */
  relay(news: { slot: number; free: Envelope; certain: AwaitedTimes }) {
    const { planner, dispatcher, terms, certain } = this;
    for (const each of news.certain) certain.set(keyOf(each), each);
    planner.assume({ ...terms, awaited: terms.awaited.map((each) => certain.get(keyOf(each)) ?? each) });
    const { awaitings = [] } = planner.handOvers?.bounds ?? {};
    const waiting = new Set(awaitings.filter(({ awaited }) => !certain.has(keyOf(awaited))).map(({ node }) => node));
    for (const { node } of awaitings) if (!waiting.has(node)) dispatcher.release(node);
    this.offer(news.slot, news.free);
    return { given: planner.handOvers?.givenIn(dispatcher.plan) ?? [], next: dispatcher.next };
  }

  /** A call for a slot that is over, which can only be a late repeat, must not turn the clock back. */
  offer(slot: number, free: Envelope): void {
    if (slot < this.dispatcher.slot) throw new SystemError(`slot ${slot} is over`);
    const profiles = this.planner.network.sharedIds.map((id) => profileIn(free, id));
    withRoom(() => this.dispatcher.offer(slot, profiles));
  }

  /** In the order of the project's activities, which breaks the last tie between bids. */
  candidatesIn(slot: number, tokens?: readonly number[]): Fit[] {
    if (slot !== this.dispatcher.slot) throw new SystemError(`slot ${slot} is not on offer`);
    const { positions } = this.planner;
    return this.dispatcher.candidates
      .filter(({ node }) => tokens?.includes(this.tokens.get(node) ?? 0) ?? true)
      .sort((a, b) => itemAt(positions, a.node) - itemAt(positions, b.node));
  }

  /** Gives the awarded activities that have started, and the tokens of the others. */
  take(slot: number, awarded: readonly number[]): { started: Fit[]; unused: number[] } {
    const started = withRoom(() => this.dispatcher.start(this.candidatesIn(slot, awarded)));
    const used = started.map((fit) => this.tokenOf(fit));
    return { started, unused: awarded.filter((token) => !used.includes(token)) };
  }

  tokenOf({ node }: Fit): number {
    const token = this.tokens.get(node) ?? this.tokens.size + 1;
    this.tokens.set(node, token);
    return token;
  }

  /** What a bid tells of the activity, without its price. */
  lotOf(fit: Fit): Omit<Lot, "price"> {
    const { network } = this.planner;
    const { modes, sharedIds } = network;
    const { demands } = itemAt(modes, fit.mode);
    // A lot has no pauses. What the work leaves unused is not in the closing bid, and so is not booked.
    const { from, to } = slotsOf(network, fit.mode, fit.start);
    const shared = sharedIds.flatMap((resource, index) =>
      demands.filter(({ row }) => row === index).map(({ units }) => ({ resource, units })),
    );
    return { activity: this.tokenOf(fit), duration: to - from, demands: shared };
  }

  /** The whole plan as one bid, with the private account of what it cost. */
  close(costs: Readonly<Record<string, number>>) {
    const { plan, next } = this.dispatcher;
    if (next !== undefined || plan.modes.includes(UNPLACED)) throw new SystemError("some of its work has not started");
    return { offer: { ...plan, costs }, proposal: this.planner.describe(plan) };
  }
}

function withRoom<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof NoRoom ? new Refusal(NO_ROOM) : error;
  }
}
