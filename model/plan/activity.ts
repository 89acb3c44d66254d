import { type Ordering, orderByPrecedence } from "../../base/precedence.ts";
import type { ActivityDates, LevelOfEffort, Wait, Work, WorkRange } from "../time/own-time.ts";
import type { Spending } from "./budget.ts";
import type { AwaitedHandOver, HandOver } from "./hand-over.ts";

export const NORMAL_PRIORITY = 500;

export interface Activity {
  readonly id: string;
  readonly name?: string;
  /** The id of its group in the work breakdown. */
  readonly parent?: string;
  /** The ways to do it; at least one. */
  readonly modes: readonly Mode[];
  /** Links from its predecessors. They form no cycle. */
  readonly links: readonly Link[];
  /** Its ends that other projects may wait for, and its links from theirs. These form no cycle either. */
  readonly gives?: readonly HandOver[];
  readonly awaits?: readonly AwaitedHandOver[];
  readonly earliestStart?: number;
  readonly pinnedStart?: number;
  /** A soft deadline: a later finish has a cost, and is reported. */
  readonly due?: number;
  /** A later finish is infeasible. */
  readonly deadline?: number;
  /** From 0 to 1000; `NORMAL_PRIORITY` unless given. Of two activities that want a resource, the higher goes first. */
  readonly priority?: number;
  /** It starts as late as it can without delaying a successor or the project. */
  readonly asLateAsPossible?: boolean;
  /** The share of it that its plan reports as done, up to 1. It goes back into the files that are written. */
  readonly done?: number;
  /** These two are for a project that keeps its own time. A level of effort has one mode and no links. */
  readonly dates?: ActivityDates;
  readonly levelOfEffort?: LevelOfEffort;
}

export interface Mode {
  readonly name?: string;
  readonly duration: number;
  /** At most one for each resource, and none of zero units. */
  readonly demands: readonly Demand[];
  /** What it uses up of the project's budgets. */
  readonly spends?: readonly Spending[];
  /** It needs more than a capacity ever is. Set only in a project with budgets, which must not count on this mode. */
  readonly unusable?: boolean;
  /** Every mode has this in a project that keeps its own time. */
  readonly work?: Work;
}

export interface Demand {
  /** The id of a shared resource or of one of the project's own. */
  readonly resource: string;
  readonly units: number;
  /** In a project that keeps its own time: the part of the work that needs the resource, if not all of it does. */
  readonly during?: WorkRange;
}

/** The first letter is the predecessor's start or finish; the second is the successor's, at least `lag` slots later. */
type LinkType = "FS" | "SS" | "FF" | "SF";

export interface Link {
  readonly predecessor: string;
  readonly type: LinkType;
  readonly lag: number;
  /** The lag in a project that keeps its own time. It counts from the predecessor's actual date, if there is one. */
  readonly wait?: Wait;
  /** The plan has this link, but progress or a mandatory date overrides it, so it binds nothing. */
  readonly overridden?: boolean;
  /** The plan does not have this link. It stands for logic that passes through finished or inactive work. */
  readonly implied?: boolean;
}

/** A heading in the work breakdown. It takes no time and needs no resource. */
export interface Group {
  readonly id: string;
  readonly name?: string;
  readonly parent?: string;
}

/** The ids of the resources that any of their modes needs, in the order of first use. */
export function resourcesUsedBy(activities: readonly Pick<Activity, "modes">[]): Set<string> {
  const used = new Set<string>();
  for (const { modes } of activities)
    for (const { demands } of modes) for (const { resource } of demands) used.add(resource);
  return used;
}

/** A project's activities, predecessors first. Links from activities that are not among them are ignored. */
export function orderByLinks(activities: readonly Activity[]): Ordering<Activity> {
  const byId = new Map(activities.map((activity) => [activity.id, activity]));
  return orderByPrecedence(activities, ({ links }) =>
    links.map(({ predecessor }) => byId.get(predecessor)).filter((each) => each !== undefined),
  );
}
