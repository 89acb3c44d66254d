import { activityAuctionBidder } from "../agents/project/activity-auction.ts";
import { combinatorialBidder } from "../agents/project/combinatorial.ts";
import { contractNetBidder } from "../agents/project/contract-net.ts";
import { envelopeBidder } from "../agents/project/envelope.ts";
import type { ProjectPart } from "../agents/project/project-agent.ts";
import { obstacleToSlots } from "../agents/project/slot-bidding.ts";
import { activityAuctionSupplier } from "../agents/resource/activity-auction.ts";
import { contractNetSupplier } from "../agents/resource/contract-net.ts";
import type { Supplier } from "../agents/resource/resource-agent.ts";
import { activityAuctionAuctioneer } from "../mediator/activity-auction.ts";
import type { Auctioneer } from "../mediator/auctioneer.ts";
import { combinatorialAuctioneer } from "../mediator/combinatorial/auctioneer.ts";
import { contractNetAuctioneer } from "../mediator/contract-net.ts";
import { envelopeAuctioneer } from "../mediator/envelope/auctioneer.ts";
import { OBJECTIVES, type Objective } from "../protocol/negotiation.ts";

interface Mechanism extends ProjectPart {
  readonly auctioneer: Auctioneer;
  readonly supplier?: Supplier;
  readonly objectives: readonly Objective[];
  /**
   * Its own flags, each with its help. They reach the auctioneer in `settings.options`. A flag takes nothing, a
   * `<price>`, or one of `<a|b|c>`.
   */
  readonly flags: Readonly<Record<string, string>>;
}

/** The one table of mechanisms. It lives here because neither side may import the other. */
export const MECHANISMS: ReadonlyMap<string, Mechanism> = new Map(
  Object.entries<Mechanism>({
    envelope: { bidder: envelopeBidder, auctioneer: envelopeAuctioneer, objectives: OBJECTIVES, flags: {} },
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
  }),
);

export const DEFAULT_MECHANISM = "envelope";

export const AUCTIONEERS = new Map([...MECHANISMS].map(([name, { auctioneer }]) => [name, auctioneer]));
export const SUPPLIERS = [...MECHANISMS.values()].flatMap(({ supplier }) => supplier ?? []);
