import type { OwnTime } from "../time/own-time.ts";
import type { Activity, Group } from "./activity.ts";
import type { Budget } from "./budget.ts";
import type { Resource } from "./resource.ts";
import type { Terms } from "./terms.ts";

/** One owner's private plan. It survives a round trip through JSON. */
export interface Project extends Terms {
  readonly id: string;
  readonly name?: string;
  /** Its local resources. Their ids differ from those of the shared ones. */
  readonly resources: readonly Resource[];
  readonly budgets?: readonly Budget[];
  readonly groups: readonly Group[];
  /** At least one, in the order of the user's file. */
  readonly activities: readonly Activity[];
  /** Given if its work does not simply count in the market's slots. */
  readonly time?: OwnTime;
}
