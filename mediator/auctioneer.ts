import type { Clock } from "../protocol/channel.ts";
import type { Manager } from "../protocol/contract-net.ts";
import type { Progress, Settings } from "../protocol/negotiation.ts";
import type { Allocation } from "./allocation.ts";
import type { Market } from "./market.ts";

/** What a mechanism is handed for one negotiation. */
export interface Floor {
  readonly market: Market;
  readonly settings: Settings;
  readonly manager: Manager;
  readonly clock: Clock;
  /** When the attempt opened, by `clock`. The time limit counts from here. */
  readonly openedAt: number;
  /** What a call and its answer spend on the way. It is 0 where the result must not depend on timing. */
  readonly roundTripMs: number;
  /** Aborted when the user asks to stop. A mechanism without a plan by then throws the signal's reason. */
  readonly signal: AbortSignal;
  report(progress: Progress): void;
}

export interface Verdict {
  /** Every buyer in it is rejected, or holds a bid that has been awarded and has no overrun. */
  readonly allocation: Allocation;
  readonly rounds: number;
}

/** A mechanism's part in the mediator. It throws `InfeasibleError` when it finds no plan. */
export type Auctioneer = (floor: Floor) => Promise<Verdict>;
