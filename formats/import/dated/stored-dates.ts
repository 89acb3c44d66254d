// The dates that a planner's file gives its tasks. They are shown, and bind nothing. They stay out of the project,
// where each newly scheduled file would count as a changed plan.
import type { DraftProject } from "../draft.ts";
import type { PlanTask } from "./plan.ts";

export type StoredTimes = NonNullable<PlanTask["stored"]>;

/** By the id of the task. */
export type StoredDates = ReadonlyMap<string, StoredTimes>;

export interface DraftOfPlan extends DraftProject {
  readonly storedDates?: StoredDates;
}

export function storedDatesIn(tasks: readonly Pick<PlanTask, "id" | "stored">[]): StoredDates {
  return new Map(
    tasks.flatMap(({ id, stored }) => (stored && (stored.start ?? stored.finish) !== undefined ? [[id, stored]] : [])),
  );
}
