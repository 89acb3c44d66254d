// A project by numbers, in ticks.

import type { Profile } from "../../model/capacity/profile.ts";
import type { Activity } from "../../model/plan/activity.ts";
import type { WorkTable } from "../../model/time/calendar/work-table.ts";
import type { ProjectClock } from "../../model/time/clock/project-clock.ts";
import type { TimedEdge } from "../../model/time/forward-pass.ts";
import type { TimedLag } from "../../model/time/link-rule.ts";
import type { Slot, Tick, WorkRange } from "../../model/time/ticks.ts";

export interface Network {
  readonly clock: ProjectClock;
  /** The activities that have work to come, with predecessors first. Levels of effort are apart, as `holds`. */
  readonly nodes: readonly Node[];
  /** The modes of all nodes, one node after another. */
  readonly modes: readonly NumberedMode[];
  readonly holds: readonly Hold[];
  /** The first rows of capacity: the shared resources that the project can use. */
  readonly sharedIds: readonly string[];
  /** The remaining rows, by slot. */
  readonly localCapacities: readonly Profile[];
  readonly budgets: Budgets | undefined;
  /** When work that is no longer negotiated uses which row. Use of whole slots comes off the capacity instead. */
  readonly fixedUse: readonly (WorkRange & { readonly row: number; readonly units: number })[];
  /** No node starts before this tick. */
  readonly release: Tick;
  /** The slot in which the last of its finished activities ended; 0 if there is none. */
  readonly finishOfPast: Slot;
  /** Whether no activity can start or finish before a predecessor does, so that order in time is order of links. */
  readonly regular: boolean;
  readonly hasBackLinks: boolean;
  /** Slots in which the whole project fits, one activity at a time. For a project that counts in slots. */
  readonly serialLength: number;
}

export interface Budgets {
  /** What the nodes may spend. The last is 0 and only unusable modes spend from it, which rules them out. */
  readonly limits: readonly number[];
  /** By mode, one amount for each limit. */
  readonly spends: readonly (readonly number[])[];
  /** By mode. Any choice among the safe modes keeps every budget, so a plan can be built one node at a time. */
  readonly isSafe: readonly boolean[];
}

export interface Node {
  readonly activity: Activity;
  readonly firstMode: number;
  readonly modeCount: number;
  readonly predecessors: readonly Edge[];
  readonly successors: readonly Edge[];
  /**
   * Links to it, and from it, that set no order of placing: maximum lags, turned round. In a project that has some, the
   * links with a lead are here too, and not among the predecessors.
   */
  readonly backLinks: readonly Edge[];
  readonly backSuccessors: readonly Edge[];
  /** For a later piece of interruptible work: the node of the first, whose mode it must take. */
  readonly firstPiece: number | undefined;
  readonly isPinned: boolean;
  /** Its soft deadline and its priority, each as a cost of finishing late. */
  readonly targets: readonly Target[];
}

/** Each slot by which a node finishes after the tick `finish` costs as much as `rate` slots of the project's delay. */
export interface Target {
  readonly finish: Tick;
  readonly rate: number;
}

export type Edge = TimedEdge<WorkTable>;

export interface NumberedDemand {
  readonly row: number;
  readonly units: number;
  /** The parts of the work that book it, in ticks of working time from its start. */
  readonly parts: readonly WorkRange[];
}

export interface NumberedMode {
  readonly node: number;
  /** Ticks of working time in its calendar. */
  readonly duration: Tick;
  readonly calendar: WorkTable;
  /** About how many slots it takes, for estimates. */
  readonly slots: Slot;
  readonly demands: readonly NumberedDemand[];
  /** `HandOverBounds` changes these three from call to call. */
  earliestStart: Tick;
  /** `Infinity` unless the activity is pinned, has a hard deadline or must give a hand-over in time. */
  latestFinish: Tick;
  /** `Infinity` unless a later finish delays another project. It guides priorities and the use of slack. */
  wantedFinish: Tick;
}

/** A level of effort. It holds its resources from the first of its `starts` to the last of its `finishes`. */
export interface Hold {
  readonly activity: Activity;
  readonly calendar: WorkTable;
  readonly demands: readonly Pick<NumberedDemand, "row" | "units">[];
  readonly starts: readonly HoldEnd[];
  readonly finishes: readonly HoldEnd[];
}

/** A fixed tick, or one end of a node with a lag. */
export type HoldEnd = number | (TimedLag<WorkTable> & { readonly node: number; readonly ofFinish: boolean });
