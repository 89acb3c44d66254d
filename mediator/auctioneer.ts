import type * as z from "zod";
import { describeMismatch } from "../protocol/codec.ts";
import type { SearchSettings } from "../protocol/mechanisms/repair.ts";
import type { Progress, Settings, Table } from "../protocol/messages/negotiation.ts";
import type { Clock } from "../protocol/roles/channel.ts";
import type { Manager } from "../protocol/roles/contract-net.ts";
import { Refusal } from "../protocol/roles/interaction.ts";
import type { Allocation, NumberedBid } from "./allocation.ts";
import type { AllocationProblem, BiddingProject } from "./problem.ts";

/** What a mechanism gets from the mediator for one attempt. */
export interface MechanismContext {
  readonly problem: AllocationProblem;
  readonly settings: SearchSettings;
  /** The priorities are agreed, so the costs in all bids are those that the mediator has worked out. */
  readonly isAgreed: boolean;
  readonly manager: Manager;
  readonly clock: Clock;
  /** When the attempt opened, by `clock`. The time limit counts from here. */
  readonly openedAt: number;
  /** The round-trip time of a call. It is 0 when the result must not depend on timing. */
  readonly roundTripMs: number;
  /** Aborted when the user asks to stop. A mechanism without a plan by then throws the signal's reason. */
  readonly signal: AbortSignal;
  report(progress: Progress): void;
}

export interface MechanismResult {
  /** Each project in it is either rejected, or holds an awarded bid that keeps its hard constraints. */
  readonly allocation: Allocation;
  readonly rounds: number;
  readonly figures?: Record<string, number>;
  readonly tables?: Table[];
}

/** A mechanism's part in the mediator. It throws `InfeasibleError` when it finds no plan. */
export type Auctioneer = (context: MechanismContext) => Promise<MechanismResult>;

/** Parses a mechanism's own options, and fills in their defaults. */
export function termsOf<Terms>(schema: z.ZodType<Terms>, { options }: Settings): Terms {
  const parsed = schema.safeParse(options);
  if (parsed.success) return parsed.data;
  throw new Refusal(`the mechanism's options are wrong: ${describeMismatch(parsed.error)}`);
}

/** The share of the time or round limit that is used up after this many rounds. */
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

/** Rejects all bids except those that `keptBy` returns, so that the projects can free their memory. */
export function rejectAllBut(
  { problem, manager }: MechanismContext,
  keptBy: (project: BiddingProject) => (NumberedBid | undefined)[],
): void {
  for (const project of problem.projects)
    manager.rejectAll(project.address, [...new Set(keptBy(project).flatMap((bid) => bid?.bid ?? []))], true);
}

const REPORT_INTERVAL_MS = 200;

/** A rate-limited `context.report`, for fast loops. */
export function reporterOf({ clock, report }: MechanismContext): MechanismContext["report"] {
  let reportedAt = -Infinity;
  return (progress) => {
    if (clock.now() - reportedAt < REPORT_INTERVAL_MS) return;
    reportedAt = clock.now();
    report(progress);
  };
}
