import { combinatorialBidder } from "../agents/project/combinatorial.ts";
import type { Bidder } from "../agents/project/project-agent.ts";
import type { Auctioneer } from "../mediator/auctioneer.ts";
import { combinatorialAuctioneer } from "../mediator/combinatorial/auctioneer.ts";
import type { Objective } from "../protocol/negotiation.ts";

interface Mechanism {
  readonly bidder: Bidder;
  readonly auctioneer: Auctioneer;
  readonly objectives: readonly Objective[];
}

/** The one table of mechanisms. It lives here because neither side may import the other. */
export const MECHANISMS: ReadonlyMap<string, Mechanism> = new Map([
  ["combinatorial", { bidder: combinatorialBidder, auctioneer: combinatorialAuctioneer, objectives: ["delay"] }],
]);

export const DEFAULT_MECHANISM = "combinatorial";
