import { profileIn } from "../model/envelope.ts";
import { SystemError } from "../model/errors.ts";
import { commit, type ProjectTerms, prepareProject, prepareResource } from "../protocol/commitment.ts";
import { type Exchange, Refusal } from "../protocol/exchange.ts";
import type { Initiator } from "../protocol/initiator.ts";
import type { Allocation } from "./allocation.ts";
import { type Buyer, envelopeFor, type Market } from "./market.ts";

/** Makes the allocation a plan revision. Nobody is told to commit before everybody has agreed. */
export async function commitRevision(
  initiator: Initiator,
  conversationId: string,
  { sellers, buyers }: Market,
  allocation: Allocation,
  revision: number,
): Promise<void> {
  const ask = <Content>(address: string, exchange: Exchange<Content, unknown>, content: Content) =>
    initiator.ask(address, exchange, content, { conversationId }).catch((error: unknown) => {
      throw error instanceof Refusal
        ? new SystemError(`${address} refused revision ${revision}: ${error.message}`)
        : error;
    });
  const capacities = sellers.map(({ capacity }) => capacity);
  const termsOf = (buyer: Buyer): ProjectTerms => {
    const bid = allocation.bidOf(buyer);
    if (bid === undefined)
      return { revision, accepted: false, reason: allocation.rejectionOf(buyer) ?? "it won no bid" };
    return {
      ...{ revision, accepted: true, granted: bid.envelope, notBefore: allocation.notBefore(buyer) },
      free: allocation.offerTo(buyer),
      capacity: envelopeFor(buyer, capacities),
    };
  };

  await Promise.all([
    ...sellers.map((seller) => {
      const bookings = buyers.flatMap((buyer) => {
        const bid = buyer.sellers.includes(seller) ? allocation.bidOf(buyer) : undefined;
        return bid === undefined ? [] : { project: buyer.id, profile: profileIn(bid.envelope, seller.id) };
      });
      return ask(seller.address, prepareResource, { revision, bookings });
    }),
    ...buyers.map((buyer) => ask(buyer.address, prepareProject, termsOf(buyer))),
  ]);
  await Promise.all([...sellers, ...buyers].map(({ address }) => ask(address, commit, { revision })));
}
