import { combinatorialBidder } from "../agents/project/combinatorial.ts";
import { envelopeBidder } from "../agents/project/envelope.ts";
import type { Bidder } from "../agents/project/project-agent.ts";
import type { Auctioneer } from "../mediator/auctioneer.ts";
import { combinatorialAuctioneer } from "../mediator/combinatorial/auctioneer.ts";
import { envelopeAuctioneer } from "../mediator/envelope/auctioneer.ts";
import { OBJECTIVES, type Objective } from "../protocol/negotiation.ts";

interface Mechanism {
  readonly bidder: Bidder;
  readonly auctioneer: Auctioneer;
  readonly objectives: readonly Objective[];
  /** Its own flags, each with its help. They reach the auctioneer in `settings.options`. */
  readonly flags: Readonly<Record<string, string>>;
}

/** The one table of mechanisms. It lives here because neither side may import the other. */
export const MECHANISMS: ReadonlyMap<string, Mechanism> = new Map<string, Mechanism>([
  ["envelope", { bidder: envelopeBidder, auctioneer: envelopeAuctioneer, objectives: OBJECTIVES, flags: {} }],
  [
    "combinatorial",
    {
      bidder: combinatorialBidder,
      auctioneer: combinatorialAuctioneer,
      objectives: ["delay"],
      flags: {
        "--no-bid-modification": "keep the winners' bids as they are",
        "--justify-bids": "justify each bid backward and forward once, which the paper does not",
      },
    },
  ],
]);

export const DEFAULT_MECHANISM = "envelope";

export const BIDDERS = [...MECHANISMS.values()].map(({ bidder }) => bidder);
export const AUCTIONEERS = new Map([...MECHANISMS].map(([name, { auctioneer }]) => [name, auctioneer]));
