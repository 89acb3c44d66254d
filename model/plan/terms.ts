import type { Slot } from "../time/ticks.ts";

/** What a finish means to a project's owner. It says nothing of the work itself. */
export interface Terms {
  /** A finish after this slot is a delay. */
  readonly due: Slot;
  readonly weight: number;
  /** What `activity-auction` bids with in place of the weight. */
  readonly tardinessCost?: number;
  readonly delayCost: "linear" | "quadratic";
  /** A finish after this slot is infeasible. */
  readonly deadline?: Slot;
  /** What the project is worth when done. Only a project with a value can be rejected. */
  readonly value?: number;
  /** The slot by which an arriving project must be accepted or rejected. */
  readonly answerBy?: Slot;
  /** The ids of projects that must finish before any activity of this one starts. */
  readonly after: readonly string[];
}

export function delayOf(terms: Pick<Terms, "due">, finish: Slot): number {
  return Math.max(0, finish - terms.due);
}

export function delayCostOf(terms: Pick<Terms, "due" | "weight" | "delayCost">, finish: Slot): number {
  const delay = delayOf(terms, finish);
  return terms.weight * (terms.delayCost === "quadratic" ? delay * delay : delay);
}

export const DEFAULT_WEIGHT = 1;

/** What the operator has fixed for a project. Without a due date, delay counts from the end of its critical path. */
export interface AgreedPriority {
  readonly id: string;
  readonly weight: number;
  readonly due?: Slot;
}

/** They replace all of a project's own figures. The delay cost is linear. */
export type AgreedTerms = Pick<Terms, "weight" | "due">;

/** Once any priority is agreed, a project that is not listed has the default weight, and not its own. */
export function priorityOf(agreed: readonly AgreedPriority[], id: string): AgreedPriority {
  return agreed.find((each) => each.id === id) ?? { id, weight: DEFAULT_WEIGHT };
}

export function agreedCostOf(terms: AgreedTerms, finish: Slot): number {
  return terms.weight * delayOf(terms, finish);
}
