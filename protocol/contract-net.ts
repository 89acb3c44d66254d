// FIPA iterated contract net: cfp, then propose or refuse, then the award or a revised cfp. Every mechanism uses it.
import * as z from "zod";
import { SystemError } from "../model/errors.ts";
import { type Exchange, type Notice, nothing, Refusal } from "./exchange.ts";
import { type Initiator, insist } from "./initiator.ts";
import type { Responder } from "./responder.ts";

const protocol = "fipa-iterated-contract-net";
const from = ["mediator"] as const;

/** The number that the mediator gave to a call. The proposal that answers it goes by the same number. */
export const bidNumber = z.int().nonnegative();

interface Numbered {
  readonly bid: number;
}

export function callForProposal<Call extends Numbered, Proposal>(
  ontology: string,
  content: z.ZodType<Call>,
  answer: z.ZodType<Proposal>,
): Exchange<Call, Proposal> {
  return { ontology, protocol, from, performative: "cfp", content, answerPerformative: "propose", answer };
}

const award: Exchange<Numbered, z.infer<typeof nothing>> = {
  ...{ ontology: "award", protocol, from, performative: "accept-proposal", answerPerformative: "inform" },
  content: z.strictObject({ bid: bidNumber }),
  answer: nothing,
};

/** Ends the bids up to and including `through`, save those in `except`. */
const rejection: Notice<{ through: number; except: number[] }> = {
  ...{ ontology: "award", protocol, from, performative: "reject-proposal" },
  content: z.strictObject({ through: bidNumber, except: z.array(bidNumber) }),
};

/** The mediator's role, in one conversation. */
export class Manager {
  private lastBid = 0;
  private closedBy: Error | undefined;

  constructor(
    private readonly initiator: Initiator,
    private readonly conversationId: string,
  ) {}

  /** The proposal with its number, or the refusal. */
  async call<Call extends Numbered, Proposal>(
    contractor: string,
    exchange: Exchange<Call, Proposal>,
    content: Omit<Call, "bid">,
    tentative = false,
  ): Promise<(Proposal & Numbered) | Refusal> {
    if (this.closedBy !== undefined) throw this.closedBy;
    const bid = ++this.lastBid;
    const { conversationId } = this;
    try {
      const proposal = await this.initiator.ask(contractor, exchange, { bid, ...content } as Call, {
        conversationId,
        tentative,
      });
      return { ...proposal, bid };
    } catch (error) {
      if (error instanceof Refusal) return error;
      throw error;
    }
  }

  /** Awards a bid, in place of any earlier award, and waits for the contractor's word that it stands by it. */
  async accept(contractor: string, bid: number): Promise<void> {
    const { conversationId } = this;
    await insist(contractor, "its award", this.initiator.ask(contractor, award, { bid }, { conversationId }));
  }

  /** Rejects all of the contractor's bids so far but `except`, so that it can forget them. */
  rejectAll(contractor: string, except: number[] = [], tentative = false): void {
    const { conversationId } = this;
    this.initiator.tell(contractor, rejection, { through: this.lastBid, except }, { conversationId, tentative });
  }

  /** Calls that are in flight, and any later ones, fail with the error. */
  close(error: Error): void {
    this.closedBy = error;
    this.initiator.abandon(this.conversationId, error);
  }
}

/** The bidder's role. It keeps the private `Offer` behind each open bid. */
export class Contractor<Offer> {
  private conversationId = "";
  private attempt = 0;
  private readonly offers = new Map<number, Offer>();
  private awardedBid: number | undefined;

  constructor(private readonly responder: Responder) {
    responder.answer(award, ({ bid }, { conversationId }) => {
      this.offer(bid, conversationId);
      // A later award is always of a later bid, so a delayed one changes nothing.
      this.awardedBid = Math.max(bid, this.awardedBid ?? 0);
      return {};
    });
    responder.hear(rejection, ({ through, except }, { conversationId }) => {
      if (conversationId !== this.conversationId) return;
      for (const bid of this.offers.keys()) if (bid <= through && !except.includes(bid)) this.offers.delete(bid);
    });
  }

  /** Forgets all bids, and takes the calls of this conversation from now on. */
  open(conversationId: string, attempt: number): void {
    if (conversationId === this.conversationId) return;
    if (attempt < this.attempt) throw new Refusal(`attempt ${attempt} is over; has the mediator's record been lost?`);
    [this.conversationId, this.attempt, this.awardedBid] = [conversationId, attempt, undefined];
    this.offers.clear();
  }

  onCall<Call extends Numbered, Proposal>(
    exchange: Exchange<Call, Proposal>,
    bidder: (call: Call) => { proposal: Proposal; offer: Offer },
  ): void {
    this.responder.answer(exchange, (call, { conversationId }) => {
      if (conversationId !== this.conversationId)
        throw new SystemError("the call is late, or this agent has restarted");
      const { proposal, offer } = bidder(call);
      this.offers.set(call.bid, offer);
      return proposal;
    });
  }

  offer(bid: number, conversationId = this.conversationId): Offer {
    const offer = conversationId === this.conversationId ? this.offers.get(bid) : undefined;
    if (offer === undefined) throw new Refusal(`bid ${bid} is not open`);
    return offer;
  }

  awarded(conversationId: string): Offer {
    if (this.awardedBid === undefined) throw new Refusal("no bid was awarded");
    return this.offer(this.awardedBid, conversationId);
  }
}
