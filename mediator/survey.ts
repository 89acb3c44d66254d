// The opening of an attempt: every resource gives its quote, and every project its introduction.
import { profileIn } from "../model/envelope.ts";
import { InfeasibleError, SystemError } from "../model/errors.ts";
import { add, isNeverNegative, NOTHING, subtract } from "../model/profile.ts";
import { quote as quoted } from "../model/text.ts";
import { addressOf } from "../protocol/address.ts";
import { Lapse } from "../protocol/exchange.ts";
import { type Initiator, insist } from "../protocol/initiator.ts";
import { type Introduction, introduce, quote } from "../protocol/negotiation.ts";
import type { Attendance } from "./attendance.ts";
import { type Buyer, leadersFirst, type Market, type Seller } from "./market.ts";
import type { Standing } from "./record.ts";

/** The mechanism cannot honour a part of a project's plan. */
export class Unsuited extends Error {
  constructor(
    readonly project: string,
    readonly obstacle: string,
  ) {
    super(obstacle);
  }
}

export async function surveyMarket(
  initiator: Initiator,
  conversationId: string,
  { attempt, mechanism }: { attempt: number; mechanism: string },
  attendance: Attendance,
): Promise<Market> {
  const quotes = await Promise.all(
    attendance.resources.map(async (id) => {
      const address = addressOf("resource", id);
      return {
        id,
        address,
        ...(await insist(address, "to quote", initiator.ask(address, quote, { attempt }, { conversationId }))),
      };
    }),
  );
  const resources = quotes.map(({ id, price, edition }) => ({ resource: id, price, edition }));
  const introduceOne = async (id: string): Promise<[string, Introduction][]> => {
    const address = addressOf("project", id);
    try {
      const question = initiator.ask(address, introduce, { attempt, mechanism, resources }, { conversationId });
      const introduction = await insist(address, "to take part", question);
      const used = introduction.pinned.map(({ resource }) => resource);
      const stray = used.find((each, row) => !attendance.resources.includes(each) || used.indexOf(each) < row);
      if (stray === undefined) return [[id, introduction]];
      throw new Lapse(address, `names the resource ${quoted(stray)}, which is not in the market, or names it twice`);
    } catch (error) {
      if (!(error instanceof Lapse)) throw error;
      attendance.leaveOut(id, error.message);
      return [];
    }
  };
  const introductions = new Map((await Promise.all(attendance.expected().map(introduceOne))).flat());

  const { bidders, bystanders } = attendance.seat(introductions);
  if (bidders.length === 0) {
    throw new SystemError(["no project takes part", ...bystanders.map(({ leftOut }) => leftOut)].join("; "));
  }
  for (const [id, { obstacle }] of bidders) if (obstacle !== undefined) throw new Unsuited(id, obstacle);
  const sellers = quotes.map(({ id, address, price, capacity }, index): Seller => {
    const held = bystanders.map(({ envelope }) => profileIn(envelope, id)).reduce(add, NOTHING);
    return { index, id, address, price, held, capacity: subtract(capacity, held) };
  });
  requireRoomFor(bystanders, sellers);
  return { sellers, bystanders, buyers: buyersOf(bidders, sellers, bystanders) };
}

function requireRoomFor(bystanders: readonly Standing[], sellers: readonly Seller[]): void {
  for (const { id, envelope } of bystanders) {
    for (const { resource, profile } of envelope) {
      const seller = sellers.find((each) => each.id === resource);
      if (profile.length === 1 || (seller !== undefined && isNeverNegative(seller.capacity))) continue;
      throw new InfeasibleError(
        `${quoted(resource)} no longer has room for what project ${quoted(id)} holds, and that project takes no part`,
      );
    }
  }
}

function buyersOf(
  bidders: readonly [string, Introduction][],
  sellers: readonly Seller[],
  bystanders: readonly Standing[],
): Buyer[] {
  const buyers = bidders.map(
    ([id, { pinned, after, value }], index): Buyer => ({
      ...{ index, id, value, after, required: value === undefined, leaders: [], followers: [] },
      address: addressOf("project", id),
      sellers: pinned.flatMap(({ resource }) => sellers.find((seller) => seller.id === resource) ?? []),
      pinned: pinned.map(({ profile }) => profile),
      earliest: Math.max(0, ...bystanders.filter((each) => after.includes(each.id)).map(({ finish }) => finish ?? 0)),
    }),
  );
  const byId = new Map(buyers.map((buyer) => [buyer.id, buyer]));
  for (const buyer of buyers) {
    buyer.leaders.push(...buyer.after.flatMap((id) => byId.get(id) ?? []));
    for (const leader of buyer.leaders) leader.followers.push(buyer);
  }
  for (const buyer of leadersFirst(buyers).reverse())
    buyer.required ||= buyer.followers.some(({ required }) => required);
  return buyers;
}
