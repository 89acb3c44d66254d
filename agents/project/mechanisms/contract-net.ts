// Adhau and Mittal's project agent: steps 1.1 to 1.7, and equations 2 and 5.
import { itemAt } from "../../../base/defined.ts";
import type { Envelope } from "../../../model/capacity/envelope.ts";
import { delayCostOf } from "../../../model/plan/terms.ts";
import { addressOf } from "../../../protocol/address.ts";
import {
  awardResource,
  type ContractTerms,
  contractCall,
  contractSlots,
  requestCapacity,
} from "../../../protocol/mechanisms/contract-net.ts";
import { relayHandOvers } from "../../../protocol/messages/hand-overs.ts";
import { requireAnswer } from "../../../protocol/roles/initiator.ts";
import type { Interaction } from "../../../protocol/roles/interaction.ts";
import { type Fit, scheduleAlone } from "../../../scheduling/generate/dispatch.ts";
import { type Plan, slotsOf } from "../../../scheduling/network/plan.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import type { Bidder } from "../bidder.ts";
import type { Planner } from "../planner.ts";
import { SlotBidding } from "./slot-bidding.ts";

/** Equation 5, summed over the shared resources that the activity needs. */
export function bidPriceOf(prices: readonly number[], duration: number, delay: number): number {
  return prices.reduce((sum, price) => sum + price * duration, delay);
}

/** One project's bidding in one attempt. */
class ContractNetBidding {
  readonly bidding: SlotBidding;
  /** The schedule with local resources alone. It sets the due dates of the project and of each activity. */
  private readonly initial: Plan;
  private prices = new Map<string, number>();
  private operating = 0;
  private serial = 0;
  /** The last list of requests that each resource agent has, as text. */
  private readonly requested = new Map<string, string>();

  constructor(
    private readonly planner: Planner,
    private readonly runtime: Runtime,
    private readonly conversationId: string,
    private readonly terms: ContractTerms,
    opening: ConstructorParameters<typeof SlotBidding>[1],
  ) {
    this.bidding = new SlotBidding(planner, opening);
    this.initial = scheduleAlone(planner.workspace, planner.latestFinishes, this.bidding.dispatcher.origin);
  }

  /** Tells each resource agent of a change in what is ready to use it, and gives the project's next slot. */
  async request(): Promise<number | undefined> {
    const { bidding } = this;
    const wanted = bidding.dispatcher.fits
      .filter(({ shared }) => shared)
      .map((fit) => ({ ...bidding.lotOf(fit), from: fit.linked }));
    await Promise.all(
      this.planner.network.sharedIds.map((id) => {
        const requests = wanted.flatMap(({ demands, ...rest }) =>
          demands.filter(({ resource }) => resource === id).map(({ units }) => ({ ...rest, units })),
        );
        const text = JSON.stringify(requests);
        if (text === (this.requested.get(id) ?? "[]")) return undefined;
        this.requested.set(id, text);
        return this.ask(id, requestCapacity, { serial: ++this.serial, requests }, true);
      }),
    );
    return bidding.dispatcher.next;
  }

  /** The virtual schedule of a bid is the one in which the activity loses the slot. */
  async bid({ slot, free, prices }: { slot: number; free: Envelope; prices: { resource: string; price: number }[] }) {
    const { bidding, planner, serial } = this;
    const terms = { ...planner.project, due: planner.finishOf(this.initial) };
    this.prices = new Map(prices.map(({ resource, price }) => [resource, price]));
    bidding.offer(slot, free);
    const lots = bidding.candidatesIn(slot).map((fit) => {
      const forecast = bidding.dispatcher.forecast(fit, 1);
      const delay = delayCostOf(terms, planner.finishOf(forecast)) + planner.latenessCostOf(forecast);
      return { ...bidding.lotOf(fit), price: this.priceOf(fit, delay) };
    });
    const next = await this.request();
    return { lots, next, requested: this.serial > serial || undefined };
  }

  async take(slot: number, awarded: readonly number[]) {
    const { started, unused } = this.bidding.take(slot, awarded);
    const lots = started.map((fit) => this.bidding.lotOf(fit));
    for (const fit of started) this.operating += this.priceOf(fit, 0);
    const commitments = this.planner.network.sharedIds.map((id) => {
      const activities = lots.flatMap(({ activity, demands }) =>
        demands.some(({ resource }) => resource === id) ? activity : [],
      );
      return activities.length === 0 ? undefined : this.ask(id, awardResource, { slot, activities }, false);
    });
    const [next] = await Promise.all([this.request(), ...commitments]);
    return { unused, next };
  }

  /** Equation 2. */
  close() {
    const { planner, initial, terms, operating } = this;
    const slotsIn = ({ starts, modes }: Plan, node: number) =>
      slotsOf(planner.network, itemAt(modes, node), itemAt(starts, node));
    const { plan } = this.bidding.dispatcher;
    let [earliness, tardiness] = [0, 0];
    // A dummy or a milestone is no work, and would count the delay of its predecessor twice.
    for (let node = 0; node < plan.starts.length; node++) {
      const { from, to } = slotsIn(plan, node);
      const late = to === from ? 0 : to - slotsIn(initial, node).to;
      if (late > 0) tardiness += late * terms.tardinessPrice;
      else earliness -= late * terms.earlinessPrice;
    }
    return this.bidding.close({ operating, earliness, tardiness, total: operating + earliness + tardiness });
  }

  private priceOf(fit: Fit, delay: number): number {
    const { duration, demands } = this.bidding.lotOf(fit);
    const prices = demands.map(({ resource }) => this.prices.get(resource) ?? 0);
    return bidPriceOf(prices, duration, delay);
  }

  private ask<Content>(id: string, interaction: Interaction<Content, unknown>, content: Content, tentative: boolean) {
    const { initiator, timing } = this.runtime;
    const address = addressOf("resource", id);
    // Shorter than the timeout after which the mediator would exclude this project.
    const options = { conversationId: this.conversationId, tentative, timeoutMs: timing.timeoutMs / 2 };
    return requireAnswer(address, interaction.ontology, initiator.ask(address, interaction, content, options));
  }
}

export const contractNetBidder: Bidder = (contractor, planner, runtime) => {
  const attempt = contractor.keep<ContractNetBidding>();

  contractor.onCall(contractSlots.join, async (call, conversationId) => {
    const bidder = attempt.begin(() => new ContractNetBidding(planner, runtime, conversationId, call.terms, call));
    return { proposal: { release: bidder.bidding.dispatcher.origin, next: await bidder.request() } };
  });
  contractor.onCall(contractCall, async (call) => ({ proposal: await attempt.get().bid(call) }));
  contractor.onRequest(contractSlots.award, ({ slot, activities }) => attempt.get().take(slot, activities));
  contractor.onRequest(relayHandOvers, (news) => attempt.get().bidding.relay(news));
  contractor.onCall(contractSlots.close, () => attempt.get().close());
};
