import { orderByPrecedence } from "../../../../base/precedence.ts";
import { fail } from "../../draft.ts";
import { describeTask } from "../notes.ts";
import type { PlanTask } from "../plan.ts";

/** Predecessors first. A cycle is an error that names its tasks. */
export function inLinkOrder<Item>(
  items: readonly Item[],
  predecessorsOf: (item: Item) => readonly Item[],
  taskOf: (item: Item) => PlanTask,
): Item[] {
  const ordering = orderByPrecedence(items, predecessorsOf);
  if ("order" in ordering) return ordering.order;
  const [first, ...others] = ordering.cycle.map(taskOf);
  if (first === undefined) throw new Error("a cycle has no tasks");
  return fail(first.at, `these tasks form a cycle: ${[first, ...others, first].map(describeTask).join(" -> ")}`);
}
