// A project by numbers, in ticks.

import type { Profile } from "../../model/capacity/profile.ts";
import type { Activity } from "../../model/plan/activity.ts";
import type { WorkTable } from "../../model/time/calendar/work-table.ts";
import type { Axis } from "../../model/time/clock/project-clock.ts";
import type { WorkRange } from "../../model/time/own-time.ts";
import type { Budgets } from "./budgets.ts";

export interface Network {
  readonly axis: Axis;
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
  /** When work that is no longer negotiated uses which row. A project in slots has it taken off its capacity instead. */
  readonly fixedUse: readonly (WorkRange & { readonly row: number; readonly units: number })[];
  /** No node starts before this tick. */
  readonly release: number;
  /** The slot in which the last of its finished activities ended; 0 if there is none. */
  readonly finishOfPast: number;
  /** Whether no activity can start or finish before a predecessor does, so that order in time is order of links. */
  readonly regular: boolean;
  /** Slots in which the whole project fits, one activity at a time. For a project that counts in slots. */
  readonly serialLength: number;
}

export interface Node {
  readonly activity: Activity;
  readonly firstMode: number;
  readonly modeCount: number;
  readonly predecessors: readonly Edge[];
  readonly successors: readonly Edge[];
  readonly isPinned: boolean;
  /** Its soft deadline and its priority, each as a cost of finishing late. */
  readonly targets: readonly Target[];
}

/** Each slot by which a node finishes after the tick `finish` costs as much as `rate` slots of the project's delay. */
export interface Target {
  readonly finish: number;
  readonly rate: number;
}

/** A lag in ticks of working time. */
export interface Lag {
  readonly lag: number;
  readonly calendar: WorkTable;
}

/** A link as one of its ends sees it. The successor's end comes at least the lag after the predecessor's. */
export interface Edge extends Lag {
  readonly other: number;
  readonly fromFinish: boolean;
  readonly toFinish: boolean;
}

export interface NumberedDemand {
  readonly row: number;
  readonly units: number;
  /** The parts of the work that book it, in ticks of working time from its start. */
  readonly parts: readonly WorkRange[];
}

export interface NumberedMode {
  readonly node: number;
  /** Ticks of working time in its calendar. */
  readonly duration: number;
  readonly calendar: WorkTable;
  /** About how many slots it takes, for estimates. */
  readonly slots: number;
  readonly demands: readonly NumberedDemand[];
  /** `HandOverBounds` changes these three from call to call. */
  earliestStart: number;
  /** `Infinity` unless the activity is pinned, has a hard deadline or must give a hand-over in time. */
  latestFinish: number;
  /** `Infinity` unless a later finish delays another project. It guides priorities and the use of slack. */
  wantedFinish: number;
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
export type HoldEnd = number | (Lag & { readonly node: number; readonly ofFinish: boolean });
