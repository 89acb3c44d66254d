import type * as z from "zod";
import type { Clock } from "../protocol/channel.ts";
import { describeMismatch } from "../protocol/codec.ts";
import type { Manager } from "../protocol/contract-net.ts";
import { Refusal } from "../protocol/exchange.ts";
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
  readonly figures?: Record<string, number>;
}

/** A mechanism's part in the mediator. It throws `InfeasibleError` when it finds no plan. */
export type Auctioneer = (floor: Floor) => Promise<Verdict>;

/** A mechanism's own options, checked and with its defaults. */
export function termsOf<Terms>(schema: z.ZodType<Terms>, { options }: Settings): Terms {
  const parsed = schema.safeParse(options);
  if (parsed.success) return parsed.data;
  throw new Refusal(`the mechanism's options are wrong: ${describeMismatch(parsed.error)}`);
}
