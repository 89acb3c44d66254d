import type * as z from "zod";
import type { Clock } from "../protocol/channel.ts";
import { describeMismatch } from "../protocol/codec.ts";
import type { Manager } from "../protocol/contract-net.ts";
import { Refusal } from "../protocol/interaction.ts";
import type { Progress, Settings, Table } from "../protocol/negotiation.ts";
import type { Allocation, NumberedBid } from "./allocation.ts";
import type { AllocationProblem, BiddingProject } from "./problem.ts";

/** What a mechanism is handed for one negotiation. */
export interface MechanismContext {
  readonly problem: AllocationProblem;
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

export interface MechanismResult {
  /** Every buyer in it is rejected, or holds a bid that has been awarded and has no overrun. */
  readonly allocation: Allocation;
  readonly rounds: number;
  readonly figures?: Record<string, number>;
  readonly tables?: Table[];
}

/** A mechanism's part in the mediator. It throws `InfeasibleError` when it finds no plan. */
export type Auctioneer = (context: MechanismContext) => Promise<MechanismResult>;

/** A mechanism's own options, checked and with its defaults. */
export function termsOf<Terms>(schema: z.ZodType<Terms>, { options }: Settings): Terms {
  const parsed = schema.safeParse(options);
  if (parsed.success) return parsed.data;
  throw new Refusal(`the mechanism's options are wrong: ${describeMismatch(parsed.error)}`);
}

/** The share of the budget that is spent, after this many rounds. */
export function shareSpent({ settings, clock, openedAt, signal }: MechanismContext, rounds: number): number {
  const { timeLimitMs = Infinity, rounds: limit = Infinity } = settings;
  if (signal.aborted || timeLimitMs === 0 || limit === 0) return 1;
  return Math.min(1, Math.max((clock.now() - openedAt) / timeLimitMs, rounds / limit));
}

/** Awards every bid of the allocation. */
export async function awardAll({ problem, manager }: MechanismContext, allocation: Allocation): Promise<void> {
  await Promise.all(
    problem.projects.map(async (project) => {
      const bid = allocation.bidOf(project);
      if (bid !== undefined) await manager.accept(project.address, bid.bid);
    }),
  );
}

/** Lets each project forget its bids, save those that `keptBy` gives. */
export function rejectAllBut(
  { problem, manager }: MechanismContext,
  keptBy: (project: BiddingProject) => (NumberedBid | undefined)[],
): void {
  for (const project of problem.projects)
    manager.rejectAll(project.address, [...new Set(keptBy(project).flatMap((bid) => bid?.bid ?? []))], true);
}

const REPORT_INTERVAL_MS = 200;

/** `floor.report` for a loop that is too quick to report every turn. */
export function reporterOf({ clock, report }: MechanismContext): MechanismContext["report"] {
  let reportedAt = -Infinity;
  return (progress) => {
    if (clock.now() - reportedAt < REPORT_INTERVAL_MS) return;
    reportedAt = clock.now();
    report(progress);
  };
}
