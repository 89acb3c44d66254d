import { orderByPrecedence } from "../../base/precedence.ts";
import type { Tick, Times, WorkRange } from "../time/ticks.ts";
import type { Spending } from "./budget.ts";
import type { AwaitedHandOver, HandOver, Lag, Link } from "./link.ts";

export const NORMAL_PRIORITY = 500;

/** Bounds apply to the work that is still to do, which for an activity under way is its rest. */
export interface ActivityDates {
  readonly earliestStart?: Tick;
  readonly earliestFinish?: Tick;
  /** It starts at the first working tick from here on. */
  readonly pinnedStart?: Tick;
  /** A soft deadline: a later finish has a cost, and is reported. */
  readonly due?: Tick;
  /** A later finish is infeasible. */
  readonly deadline?: Tick;
  /** Facts, which are never moved. An activity with an actual finish has an actual start, and books nothing. */
  readonly actualStart?: Tick;
  readonly actualFinish?: Tick;
}

/** The dates that say where its work stands, and those that say when it should end. */
export const PROGRESS_DATES = [
  "earliestStart",
  "earliestFinish",
  "pinnedStart",
  "actualStart",
  "actualFinish",
] as const;
export const DEADLINES = ["due", "deadline"] as const;

export interface Activity extends ActivityDates {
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
  /** From 0 to 1000; `NORMAL_PRIORITY` unless given. Of two activities that want a resource, the higher goes first. */
  readonly priority?: number;
  /** It starts as late as it can without delaying a successor or the project. */
  readonly asLateAsPossible?: boolean;
  /** It pauses while others have its resources. */
  readonly interruptible?: boolean;
  /** Only within a project's agent: it is one of so many pieces of an interruptible activity, whose id the first has. */
  readonly piece?: { readonly of: string; readonly count: number };
  /** The share of it that its plan reports as done, up to 1. It goes back into the files that are written. */
  readonly done?: number;
  /** A level of effort has one mode and no links. */
  readonly levelOfEffort?: LevelOfEffort;
}

export interface Mode {
  readonly name?: string;
  /** The working time that is still to do, gaps included. */
  readonly duration: Tick;
  /**
   * It works where all these calendars agree, and on days without a market slot only if it needs no shared resource.
   * Without any it never rests. A milestone waits for the next working tick.
   */
  readonly calendars?: readonly string[];
  /** The splits of a split task, in order. Nothing is booked in them. */
  readonly gaps?: readonly WorkRange[];
  /** At most one for each resource, and none of zero units. */
  readonly demands: readonly Demand[];
  /** Needs for any able people. Until it has a `team`, its duration, calendars and demands are those without them. */
  readonly pools?: readonly Pool[];
  /** Who fills the places of its pools, in their order, and the index of the plan's mode that they staff. */
  readonly team?: { readonly people: readonly string[]; readonly mode: number };
  /** What it uses up of the project's budgets. */
  readonly spends?: readonly Spending[];
  /** It needs more than a capacity ever is. Set only in a project with budgets, which must not count on this mode. */
  readonly unusable?: boolean;
}

/** So many places, each of which any member can fill. */
export interface Pool {
  readonly skill: string;
  readonly count: number;
  readonly members: readonly Member[];
}

/** A resource in one place of a pool. */
export interface Member extends Pick<Demand, "resource" | "units"> {
  /** The most units that it ever has. */
  readonly capacity: number;
  /** With it the work takes so much longer than the mode's duration. */
  readonly slowerBy: Tick;
  readonly calendar?: string;
}

export interface Demand {
  /** The id of a shared resource or of one of the project's own. */
  readonly resource: string;
  readonly units: number;
  /** The part of the work that needs the resource, if not all of it does. */
  readonly during?: WorkRange;
}

/** It runs from the first of its `starts` to the last of its `finishes`, and delays nothing. */
export interface LevelOfEffort {
  readonly starts: readonly Anchor[];
  readonly finishes: readonly Anchor[];
}

/** A lag from another activity, which is not itself a level of effort. */
export interface Anchor extends Lag {
  readonly activity: string;
}

/** A heading in the work breakdown. It takes no time and needs no resource. */
export interface Group {
  readonly id: string;
  readonly name?: string;
  readonly parent?: string;
}

/** Whether its plan reports it as begun. */
export function hasProgress({ actualStart, done = 0 }: Pick<Activity, "actualStart" | "done">): boolean {
  return actualStart !== undefined || done > 0;
}

/** The times of an activity that its plan reports as finished. */
export function actualTimesOf({ actualFinish, actualStart }: ActivityDates): Times | undefined {
  return actualFinish === undefined ? undefined : { start: actualStart ?? actualFinish, finish: actualFinish };
}

/** The times of an activity whose remaining work runs from `start` to `finish`. */
export function timesOfWork({ actualStart }: ActivityDates, start: Tick, finish: Tick): Times {
  return actualStart === undefined ? { start, finish } : { start: actualStart, finish, resume: start };
}

/** The parts of the work in which a resource is needed. */
export function partsOf(duration: number, during: WorkRange | undefined, gaps: readonly WorkRange[] = []): WorkRange[] {
  const parts: WorkRange[] = [];
  const end = Math.min(duration, during?.to ?? duration);
  let from = during?.from ?? 0;
  for (const gap of [...gaps, { from: end, to: end }]) {
    const to = Math.min(end, gap.from);
    if (to > from) parts.push({ from, to });
    from = Math.max(from, gap.to);
  }
  return parts;
}

/** Its demands, and those of all who could fill its pools. */
export function possibleDemandsOf({ demands, pools }: Mode): readonly Pick<Demand, "resource" | "units">[] {
  return pools === undefined ? demands : demands.concat(...pools.map(({ members }) => members));
}

/** The ids of the resources that any of their modes needs, in the order of first use. */
export function resourcesUsedBy(activities: readonly Pick<Activity, "modes">[]): Set<string> {
  const used = new Set<string>();
  for (const { modes } of activities)
    modes.forEach((mode, index) => {
      // The teams of one mode share its pools.
      const isKnown = mode.pools === modes[index - 1]?.pools;
      for (const { resource } of isKnown ? mode.demands : possibleDemandsOf(mode)) used.add(resource);
    });
  return used;
}

/** A project's activities, predecessors first. Links from activities that are not among them are ignored. */
export function orderByLinks(activities: readonly Activity[]): Activity[] {
  const byId = new Map(activities.map((activity) => [activity.id, activity]));
  const ordering = orderByPrecedence(activities, ({ links }) =>
    links.map(({ predecessor }) => byId.get(predecessor)).filter((each) => each !== undefined),
  );
  if ("cycle" in ordering) throw new Error("the project's links form a cycle");
  return ordering.order;
}
