import type { ProjectPart } from "../agents/project/bidder.ts";
import { activityAuctionBidder } from "../agents/project/mechanisms/activity-auction.ts";
import { combinatorialBidder } from "../agents/project/mechanisms/combinatorial.ts";
import { contractNetBidder } from "../agents/project/mechanisms/contract-net.ts";
import { envelopeBidder } from "../agents/project/mechanisms/envelope.ts";
import { learningBidder } from "../agents/project/mechanisms/learning.ts";
import { marketBidder } from "../agents/project/mechanisms/market.ts";
import { obstacleToSlots } from "../agents/project/mechanisms/slot-bidding.ts";
import { activityAuctionSupplier } from "../agents/resource/mechanisms/activity-auction.ts";
import { contractNetSupplier } from "../agents/resource/mechanisms/contract-net.ts";
import { learningSupplier } from "../agents/resource/mechanisms/learning.ts";
import { marketSupplier } from "../agents/resource/mechanisms/market.ts";
import type { Supplier } from "../agents/resource/resource-agent.ts";
import type { Auctioneer } from "../mediator/auctioneer.ts";
import { activityAuctionAuctioneer } from "../mediator/mechanisms/activity-auction.ts";
import { combinatorialAuctioneer } from "../mediator/mechanisms/combinatorial/auctioneer.ts";
import { contractNetAuctioneer } from "../mediator/mechanisms/contract-net.ts";
import { envelopeAuctioneer } from "../mediator/mechanisms/envelope/auctioneer.ts";
import { learningAuctioneer } from "../mediator/mechanisms/learning/auctioneer.ts";
import { marketAuctioneer } from "../mediator/mechanisms/market/auctioneer.ts";
import { quote } from "../model/text.ts";
import { OBJECTIVES, type Objective } from "../protocol/negotiation.ts";

interface Mechanism extends ProjectPart {
  readonly auctioneer: Auctioneer;
  readonly supplier?: Supplier;
  readonly objectives: readonly Objective[];
  /**
   * Its own flags, each with its help. They reach the auctioneer in `settings.options`. A flag takes nothing, a
   * `<price>`, a `<number>` of slots, a `<share>`, a `<stage>`, or one of `<a|b|c>`.
   */
  readonly flags: Readonly<Record<string, string>>;
}

const STABILITY = { "--stability <price>": "the cost of moving a committed activity (default: 0.1)" };

/** The one table of mechanisms. It lives here because neither side may import the other. */
export const MECHANISMS: ReadonlyMap<string, Mechanism> = new Map(
  Object.entries<Mechanism>({
    envelope: { bidder: envelopeBidder, auctioneer: envelopeAuctioneer, objectives: OBJECTIVES, flags: STABILITY },
    combinatorial: {
      bidder: combinatorialBidder,
      auctioneer: combinatorialAuctioneer,
      objectives: ["delay"],
      flags: {
        "--no-bid-modification": "keep the winners' bids as they are",
        "--justify-bids": "justify each bid backward and forward once, which the paper does not",
      },
    },
    "activity-auction": {
      bidder: activityAuctionBidder,
      obstacleIn: obstacleToSlots,
      auctioneer: activityAuctionAuctioneer,
      supplier: activityAuctionSupplier,
      objectives: ["delay"],
      flags: {
        "--variant <A|B|C>": "bid all three costs, all but idleness, or tardiness alone (default: A)",
        "--reserve-price <price>": "for a unit of a shared resource (default: 1)",
        "--local-price <price>": "for an idle unit of a local resource and slot (default: 1)",
      },
    },
    "contract-net": {
      bidder: contractNetBidder,
      obstacleIn: obstacleToSlots,
      auctioneer: contractNetAuctioneer,
      supplier: contractNetSupplier,
      objectives: ["delay"],
      flags: {
        "--reserve-price <price>": "for a unit of demand in a slot (default: 2)",
        "--earliness-price <price>": "for a slot by which an activity is early (default: 1)",
        "--tardiness-price <price>": "for a slot by which an activity is late (default: 1)",
      },
    },
    market: {
      bidder: marketBidder,
      auctioneer: marketAuctioneer,
      supplier: marketSupplier,
      objectives: ["delay", "cost"],
      flags: {
        ...STABILITY,
        "--firm-slots <number>": "work that starts within so many slots becomes a firm contract (default: 5)",
      },
    },
    learning: {
      bidder: learningBidder,
      auctioneer: learningAuctioneer,
      supplier: learningSupplier,
      objectives: ["delay"],
      flags: {
        ...STABILITY,
        "--duration-weight <price>": "in each payoff (default: 1)",
        "--cost-weight <price>": "in each payoff (default: 1)",
        "--level-weight <price>": "of the variability of use, in each payoff (default: 1)",
        "--exploration <share>": "the chance that a content agent experiments (default: 0.05)",
        "--stage <stage>": "play up to this stage and commit it, instead of the best",
      },
    },
  }),
);

export const DEFAULT_MECHANISM = "envelope";

export function objectiveFault(mechanism: string, objective: Objective): string | undefined {
  const { objectives } = MECHANISMS.get(mechanism) ?? {};
  if (objectives === undefined) return `there is no mechanism ${quote(mechanism)}`;
  return objectives.includes(objective)
    ? undefined
    : `${mechanism} cannot minimise ${objective}; ${DEFAULT_MECHANISM} can`;
}

export const AUCTIONEERS = new Map([...MECHANISMS].map(([name, { auctioneer }]) => [name, auctioneer]));
export const SUPPLIERS = [...MECHANISMS.values()].flatMap(({ supplier }) => supplier ?? []);
