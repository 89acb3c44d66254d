// The mediator's side of the two phases.
import { addEnvelopes, profileIn } from "../../model/envelope.ts";
import { add } from "../../model/profile.ts";
import {
  commit,
  type ProjectTerms,
  prepareProject,
  prepareResource,
  prepareSettled,
} from "../../protocol/commitment.ts";
import { type Initiator, requireAnswer } from "../../protocol/initiator.ts";
import type { Interaction } from "../../protocol/interaction.ts";
import type { Allocation } from "../allocation.ts";
import { type Buyer, envelopeFor, type Market } from "../parties.ts";
import { decisionsOf, type MarketRecord, type ProjectCommitment } from "./record.ts";

/** What each project would hold if the allocation were committed in this attempt. */
export function standingsOf(
  { buyers, onlookers, bystanders }: Market,
  allocation: Allocation,
  attempt: number,
): ProjectCommitment[] {
  const standings = buyers.map((buyer) => {
    const { envelope, finish = null, delayCost = 0 } = allocation.bidOf(buyer) ?? {};
    const shares = envelope && buyer.sellers.map(({ id }) => ({ resource: id, profile: profileIn(envelope, id) }));
    return {
      id: buyer.id,
      agreedIn: attempt,
      finish,
      delayCost,
      envelope: addEnvelopes(shares ?? [], buyer.fixed),
      after: [...buyer.after],
    };
  });
  const settled = onlookers.map(({ id, finish, delayCost, fixed }) => ({
    id,
    agreedIn: attempt,
    finish,
    delayCost,
    envelope: fixed,
    after: [],
  }));
  return [...standings, ...settled, ...bystanders];
}

/** Settles when every party has stored its part and agreed. */
export async function prepareAll(
  initiator: Initiator,
  conversationId: string,
  market: Market,
  allocation: Allocation,
  record: MarketRecord,
): Promise<void> {
  const { sellers, buyers, onlookers } = market;
  const decisionOf = decisionsOf(record);
  const ask = <Content>(address: string, exchange: Interaction<Content, unknown>, content: Content) =>
    requireAnswer(
      address,
      `revision ${record.revision + 1}`,
      initiator.ask(address, exchange, content, { conversationId }),
    );
  const capacities = sellers.map(({ capacity, held }) => add(capacity, held));
  const termsOf = (buyer: Buyer): ProjectTerms => {
    const base = decisionOf(buyer.address);
    const bid = allocation.bidOf(buyer);
    if (bid === undefined) return { base, accepted: false, reason: allocation.rejectionOf(buyer) ?? "it won no bid" };
    return {
      ...{ base, accepted: true, granted: bid.envelope, notBefore: allocation.notBefore(buyer) },
      free: allocation.offerTo(buyer),
      capacity: envelopeFor(buyer, capacities),
    };
  };

  const standings = standingsOf(market, allocation, record.open);
  await Promise.all([
    ...sellers.map(({ id, address }) => {
      const bookings = standings.flatMap(({ id: project, envelope }) =>
        envelope.filter(({ resource }) => resource === id).map(({ profile }) => ({ project, profile })),
      );
      return ask(address, prepareResource, { base: decisionOf(address), bookings });
    }),
    ...buyers.map((buyer) => ask(buyer.address, prepareProject, termsOf(buyer))),
    ...onlookers.map(({ address, rejection: reason }) => {
      const base = decisionOf(address);
      return reason === undefined
        ? ask(address, prepareSettled, { base })
        : ask(address, prepareProject, { base, accepted: false, reason });
    }),
  ]);
}

/** Tells the parties of a recorded revision, and gives those that did not confirm it. They will ask for it themselves. */
export async function commitAll(
  initiator: Initiator,
  conversationId: string,
  record: MarketRecord,
  addresses: readonly string[],
): Promise<string[]> {
  const decisionOf = decisionsOf(record);
  const answers = await Promise.allSettled(
    addresses.map((address) => initiator.ask(address, commit, decisionOf(address), { conversationId })),
  );
  return addresses.filter((_, index) => answers[index]?.status === "rejected");
}
