import type { Auctioneer } from "../../auctioneer.ts";
import { retryWithPriority } from "../hard-constraints.ts";
import { Auction } from "./auction.ts";

export const combinatorialAuctioneer: Auctioneer = (context) =>
  retryWithPriority(context.problem, (prioritised) => new Auction(context).run(prioritised));
