import type { Envelope } from "../model/envelope.ts";
import { SystemError } from "../model/errors.ts";
import { orderByPrecedence } from "../model/precedence.ts";
import { NOTHING, type Profile } from "../model/profile.ts";
import { quote as quoted } from "../model/text.ts";
import { addressOf } from "../protocol/address.ts";
import type { Initiator } from "../protocol/initiator.ts";
import { type Agenda, introduce, quote } from "../protocol/negotiation.ts";

/** The parties to one negotiation, as far as the mediator knows them. */
export interface Market {
  readonly sellers: readonly Seller[];
  readonly buyers: readonly Buyer[];
}

/** A shared resource. */
export interface Seller {
  readonly index: number;
  readonly id: string;
  readonly address: string;
  readonly capacity: Profile;
  readonly price: number;
}

/** A project. */
export interface Buyer {
  readonly index: number;
  readonly id: string;
  readonly address: string;
  /** The resources that it can use. */
  readonly sellers: readonly Seller[];
  /** What its pinned work needs of each of them. */
  readonly pinned: readonly Profile[];
  /** The projects that must finish before it starts, and those that wait for it. */
  readonly leaders: Buyer[];
  readonly followers: Buyer[];
  readonly value: number | undefined;
  /** False when it has a value, and so has every project that waits for it. */
  required: boolean;
}

/** Asks every resource for its capacity and every project for its introduction. */
export async function surveyMarket(initiator: Initiator, agenda: Agenda, conversationId: string): Promise<Market> {
  const sellers = await Promise.all(
    agenda.resources.map(async (id, index) => {
      const address = addressOf("resource", id);
      return { index, id, address, ...(await initiator.ask(address, quote, {}, { conversationId })) };
    }),
  );
  const prices = sellers.map(({ id, price }) => ({ resource: id, price }));
  const introductions = await Promise.all(
    agenda.projects.map(async (id, index) => {
      const address = addressOf("project", id);
      const { pinned, after, value } = await initiator.ask(address, introduce, { prices }, { conversationId });
      const buyer: Buyer = {
        ...{ index, id, address, value, required: value === undefined, leaders: [], followers: [] },
        sellers: pinned.map(({ resource }) => find(sellers, resource, `${address} needs the resource`)),
        pinned: pinned.map(({ profile }) => profile),
      };
      return { buyer, after };
    }),
  );
  const buyers = introductions.map(({ buyer }) => buyer);
  for (const { buyer, after } of introductions) {
    buyer.leaders.push(...after.map((id) => find(buyers, id, `${buyer.address} follows the project`)));
    for (const leader of buyer.leaders) leader.followers.push(buyer);
  }
  for (const buyer of leadersFirst(buyers).reverse())
    buyer.required ||= buyer.followers.some(({ required }) => required);
  return { sellers, buyers };
}

/** The buyers in their order, with every leader, listed or not, pulled in front of its followers. */
export function leadersFirst(buyers: readonly Buyer[]): Buyer[] {
  const ordering = orderByPrecedence(buyers, ({ leaders }) => leaders);
  if ("order" in ordering) return ordering.order;
  throw new SystemError(
    `these projects follow each other in a cycle: ${ordering.cycle.map(({ id }) => quoted(id)).join(", ")}`,
  );
}

/** The part of the profiles, one for each seller of the market, that concerns the buyer. */
export function envelopeFor(buyer: Buyer, profiles: readonly Profile[]): Envelope {
  return buyer.sellers.map(({ id, index }) => ({ resource: id, profile: profiles[index] ?? NOTHING }));
}

function find<Item extends { id: string }>(items: readonly Item[], id: string, claim: string): Item {
  const item = items.find((each) => each.id === id);
  if (item === undefined) throw new SystemError(`${claim} ${quoted(id)}, which is not in the negotiation`);
  return item;
}
