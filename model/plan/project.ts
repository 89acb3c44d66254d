import type { OwnTime } from "../time/own-time.ts";
import type { Tick, WorkRange } from "../time/ticks.ts";
import type { Activity, Group } from "./activity.ts";
import type { Budget } from "./budget.ts";
import type { Resource } from "./resource.ts";
import type { Terms } from "./terms.ts";

/** One owner's private plan. It survives a round trip through JSON. */
export interface Project extends Terms {
  readonly id: string;
  readonly name?: string;
  /** No work that is still to do starts before this: the project's start, or its data date. */
  readonly release: Tick;
  /** Its plan reports progress up to here. */
  readonly dataDate?: Tick;
  /** Its local resources. Their ids differ from those of the shared ones. */
  readonly resources: readonly Resource[];
  readonly budgets?: readonly Budget[];
  readonly groups: readonly Group[];
  /** At least one, in the order of the user's file. */
  readonly activities: readonly Activity[];
  /** Given if it counts in minutes, and not in the market's slots. Only `clockOf` asks for it. */
  readonly ownTime?: OwnTime;
  /** Only in the remainder of a plan: when its fixed work uses which resource, shared or local. */
  readonly fixedUse?: readonly (WorkRange & { readonly resource: string; readonly units: number })[];
}

export function hasHandOvers({ activities }: Pick<Project, "activities">): boolean {
  return activities.some(({ gives, awaits }) => gives?.length || awaits?.length);
}

export function hasMaxLags({ activities }: Pick<Project, "activities">): boolean {
  return activities.some(({ links }) => links.some(({ maxLag }) => maxLag !== undefined));
}
