import type { Auctioneer } from "../../auctioneer.ts";
import { favouringTheStuck } from "../hard-constraints.ts";
import { Auction } from "./auction.ts";

export const combinatorialAuctioneer: Auctioneer = (floor) =>
  favouringTheStuck(floor.market, (favoured) => new Auction(floor).run(favoured));
