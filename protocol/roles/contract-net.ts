// FIPA iterated contract net: cfp, then propose or refuse, then the award or a revised cfp. Every mechanism uses it.

import * as z from "zod";
import { Attempts } from "./attempts.ts";
import type { Initiator } from "./initiator.ts";
import { type Interaction, type Notice, nothing, PeerError, Refusal } from "./interaction.ts";
import type { Responder } from "./responder.ts";

const protocol = "fipa-iterated-contract-net";
const from = ["mediator"] as const;

/** The number that the mediator gives a call. It also identifies the proposal that answers the call. */
export const bidNumber = z.int().nonnegative();

export interface Numbered {
  readonly bid: number;
}

export function callForProposal<Call extends Numbered, Proposal>(
  ontology: string,
  content: z.ZodType<Call>,
  answer: z.ZodType<Proposal>,
): Interaction<Call, Proposal> {
  return { ontology, protocol, from, performative: "cfp", content, answerPerformative: "propose", answer };
}

/** An `accept-proposal`, whose answer is the other side's commitment. */
export function awardOf<Content, Answer>(
  ontology: string,
  content: z.ZodType<Content>,
  answer: z.ZodType<Answer>,
): Interaction<Content, Answer> {
  return { ontology, protocol, from, performative: "accept-proposal", content, answerPerformative: "inform", answer };
}

export const award = awardOf("award", z.strictObject({ bid: bidNumber }), nothing);

/** Rejects the bids up to and including `through`, other than those in `except`. */
export const rejection: Notice<{ through: number; except: number[] }> = {
  ontology: "award",
  protocol,
  from,
  performative: "reject-proposal",
  content: z.strictObject({ through: bidNumber, except: z.array(bidNumber) }),
};

/** How a part of a conversation differs from the rest. */
interface CallRules {
  /** Gives the answer that the caller is to see. It may throw, to reject one. */
  readonly reviseAnswer?: (participant: string, answer: object) => object;
  /** All its messages are tentative. */
  readonly isTentative?: boolean;
  /** By contractor: a bid that is never rejected. */
  readonly kept?: ReadonlyMap<string, number | undefined>;
}

/** The mediator's role, in one conversation. */
export class Manager {
  constructor(
    private readonly initiator: Initiator,
    private readonly conversationId: string,
    private readonly rules: CallRules = {},
    private readonly shared: { lastBid: number; closedBy?: Error } = { lastBid: 0 },
  ) {}

  /** The same conversation under further rules. Bids are numbered across both, and closing one closes both. */
  under(rules: CallRules): Manager {
    return new Manager(this.initiator, this.conversationId, { ...this.rules, ...rules }, this.shared);
  }

  /** Sends a call for proposal. Returns the proposal with its bid number, or the refusal. */
  async call<Call extends Numbered, Proposal extends object>(
    contractor: string,
    interaction: Interaction<Call, Proposal>,
    content: Omit<Call, "bid">,
    tentative = false,
  ): Promise<(Proposal & Numbered) | Refusal> {
    const bid = ++this.shared.lastBid;
    const proposal = await this.request(contractor, interaction, { bid, ...content } as Call, tentative);
    if (proposal instanceof Refusal) return proposal;
    return { ...proposal, bid };
  }

  /** Sends any other request in this conversation. Returns the answer, or the refusal. */
  async request<Content, Answer>(
    participant: string,
    interaction: Interaction<Content, Answer>,
    content: Content,
    tentative = false,
  ): Promise<Answer | Refusal> {
    if (this.shared.closedBy !== undefined) throw this.shared.closedBy;
    try {
      const answer = await this.initiator.ask(participant, interaction, content, {
        conversationId: this.conversationId,
        tentative: this.rules.isTentative ?? tentative,
      });
      return (this.rules.reviseAnswer?.(participant, answer as object) ?? answer) as Answer;
    } catch (error) {
      if (error instanceof Refusal) return error;
      throw error;
    }
  }

  /** Like `request`, but throws `PeerError` on a refusal. */
  async ask<Content, Answer>(
    participant: string,
    interaction: Interaction<Content, Answer>,
    content: Content,
    tentative = false,
  ): Promise<Answer> {
    const answer = await this.request(participant, interaction, content, tentative);
    if (answer instanceof Refusal) throw PeerError.refused(participant, interaction.ontology, answer);
    return answer;
  }

  /** Awards a bid, replacing any earlier award, and waits for the contractor's confirmation. */
  async accept(contractor: string, bid: number): Promise<void> {
    await this.ask(contractor, award, { bid });
  }

  /** Rejects all of the contractor's bids so far but `except`, so that it can forget them. */
  rejectAll(contractor: string, except: number[] = [], tentative = false): void {
    const { conversationId } = this;
    const content = { through: this.shared.lastBid, except: except.concat(this.rules.kept?.get(contractor) ?? []) };
    this.initiator.tell(contractor, rejection, content, { conversationId, tentative });
  }

  /** Calls that are in flight, and any later ones, fail with the error. */
  close(error: Error): void {
    this.shared.closedBy = error;
    this.initiator.abandon(this.conversationId, error);
  }
}

interface Answer<Proposal, Offer> {
  readonly proposal: Proposal;
  /** The private plan behind the proposal, if the proposal can be awarded as a whole. */
  readonly offer?: Offer;
}

/** The bidder's role. It keeps the private `Offer` behind each open bid. */
export class Contractor<Offer> extends Attempts {
  private readonly kept = this.keep<{ offers: Map<number, Offer>; awarded?: number }>();

  constructor(responder: Responder) {
    super(responder);
    this.onRequest(award, ({ bid }) => {
      this.offer(bid);
      // Awards are made in rising order of bid number, so taking the maximum ignores a delayed one.
      this.openBids.awarded = Math.max(bid, this.openBids.awarded ?? 0);
      return {};
    });
    responder.hear(rejection, ({ through, except }, { conversationId }) => {
      if (conversationId !== this.conversationId) return;
      const { offers } = this.openBids;
      for (const bid of offers.keys()) if (bid <= through && !except.includes(bid)) offers.delete(bid);
    });
  }

  onCall<Call extends Numbered, Proposal>(
    interaction: Interaction<Call, Proposal>,
    bidder: (call: Call, conversationId: string) => Answer<Proposal, Offer> | Promise<Answer<Proposal, Offer>>,
  ): void {
    this.onRequest(interaction, (call, { conversationId }) => {
      const { offers } = this.openBids;
      const keepOffer = ({ proposal, offer }: Answer<Proposal, Offer>) => {
        if (offer !== undefined) offers.set(call.bid, offer);
        return proposal;
      };
      const answer = bidder(call, conversationId);
      return answer instanceof Promise ? answer.then(keepOffer) : keepOffer(answer);
    });
  }

  offer(bid: number, conversationId = this.conversationId): Offer {
    const offer = conversationId === this.conversationId ? this.openBids.offers.get(bid) : undefined;
    if (offer === undefined) throw new Refusal(`bid ${bid} is not open`);
    return offer;
  }

  awarded(conversationId: string): Offer {
    if (this.openBids.awarded === undefined) throw new Refusal("no bid was awarded");
    return this.offer(this.openBids.awarded, conversationId);
  }

  private get openBids() {
    return this.kept.begin(() => ({ offers: new Map() }));
  }
}
