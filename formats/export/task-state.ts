import type { Activity } from "../../model/plan/activity.ts";

export type TaskState = "not started" | "under way" | "finished";

/** For every file that is written: a share that is done counts, also without actual dates. */
export function stateOf({ actualStart, actualFinish, done }: Activity): TaskState {
  if (actualFinish !== undefined || done === 1) return "finished";
  return actualStart === undefined && done === undefined ? "not started" : "under way";
}
