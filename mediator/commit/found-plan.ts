// The result of an attempt. It is committed at once, or once its preview is confirmed or the operator has approved it.
import { SystemError } from "../../base/errors.ts";
import type { Proposal, Table } from "../../protocol/messages/negotiation.ts";
import { Manager } from "../../protocol/roles/contract-net.ts";
import type { Initiator } from "../../protocol/roles/initiator.ts";
import type { Allocation } from "../allocation.ts";
import type { AllocationProblem } from "../problem.ts";
import type { Books } from "../settlement/books.ts";
import { sendStatements } from "../settlement/settle.ts";
import { prepareAll } from "./coordinator.ts";
import type { MarketRecord } from "./record.ts";

export interface FoundPlan {
  /** The sites hold their awards in this conversation, until another attempt opens. */
  readonly conversationId: string;
  readonly problem: AllocationProblem;
  readonly allocation: Allocation;
  /** In a market that settles. */
  readonly books: Books | undefined;
  /** The record with this plan. */
  readonly next: MarketRecord;
  readonly proposal: Proposal;
  readonly tables: Table[] | undefined;
  /** Warnings for the operator. */
  readonly notes: readonly string[];
}

/** The same plan under a later claim on the same revision. */
export function underClaim(plan: FoundPlan, { open }: MarketRecord, negotiation: string): FoundPlan {
  const { next } = plan;
  const renumbered = <Site extends { agreedIn: number }>(sites: readonly Site[]) =>
    sites.map((site) => (site.agreedIn === next.attempt ? { ...site, agreedIn: open } : site));
  const [projects, resources] = [renumbered(next.projects), renumbered(next.resources)];
  return { ...plan, next: { ...next, attempt: open, open: open + 1, negotiation, projects, resources } };
}

/** Phase one, or with `previewFor` the preview of that site. Returns warnings for the operator. */
export async function preparePlan(
  initiator: Initiator,
  { conversationId, problem, allocation, books, notes }: FoundPlan,
  record: MarketRecord,
  previewFor?: string,
): Promise<string[]> {
  const manager = new Manager(initiator, conversationId);
  try {
    const warnings = books ? await sendStatements(manager, books, previewFor) : [];
    await prepareAll(initiator, conversationId, problem, allocation, record, previewFor);
    return [...notes, ...warnings];
  } finally {
    manager.close(new SystemError("the attempt is over"));
  }
}
