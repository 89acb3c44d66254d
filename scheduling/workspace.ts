import type { Random } from "../base/random.ts";
import { endOf, type Profile } from "../model/capacity/profile.ts";
import { MAX_SLOT } from "../model/limits.ts";
import { LAST_MOMENT } from "../model/time/calendar/work-clock.ts";
import { finishFrom } from "../model/time/link-rule.ts";
import { advance } from "./generate/slack.ts";
import type { Network } from "./network/network.ts";
import type { Plan, Range } from "./network/plan.ts";
import type { Goal } from "./search/goal.ts";

/** What the market offers a project. */
export interface Offering {
  /** One profile for each of the network's shared resources. */
  readonly free: readonly Profile[];
  /** No work starts before this slot. */
  readonly from: number;
  /** All work ends by this slot. Without it there is time enough for any order. */
  readonly to?: number;
  /** Shared resources are taken in whole slots and without a pause, as slot-by-slot auctions sell them. */
  readonly inBlocks?: boolean;
}

/**
 * One project against the capacity last loaded. Generation, repair and search all work on this. Times are ticks.
 * `KernelWorkspace` has an array of slots for each resource, and `TimedWorkspace` a list of intervals.
 */
export abstract class Workspace {
  /** The loaded time, in ticks and in slots. */
  origin = 0;
  end = 0;
  slots: Range = { from: 0, to: 0 };
  /** A placement takes about as long as this many in the kernel. */
  abstract readonly placementCost: number;
  /** From this slot on, neither local capacity nor a bound on a start holds anything up. */
  protected steadyFrom: number;

  constructor(readonly network: Network) {
    this.steadyFrom = steadyFromIn(network);
  }

  /** Must follow any change to the bounds of the network's modes. */
  readBounds(): void {
    this.steadyFrom = steadyFromIn(this.network);
  }

  load(offering: Offering): void {
    const { axis, release } = this.network;
    const { free, from, to = this.horizonFor(free, from) } = offering;
    this.origin = Math.max(axis.floorOf(from), release);
    const first = axis.slotOf(this.origin);
    this.slots = { from: first, to: Math.max(first, Math.min(to, MAX_SLOT)) };
    this.end = Math.max(this.origin, Math.min(axis.startOf(this.slots.to), LAST_MOMENT));
    this.loadCapacity(offering);
  }

  /** A slot by which any order is done, if it can start work from the slot `from` on. */
  horizonFor(free: readonly Profile[], from: number): number {
    return Math.max(from, this.steadyFrom, ...free.map(endOf)) + this.longestPlanSlots();
  }

  /** The ticks by which a mode with this start runs past its latest finish or the loaded time. */
  violationOf(mode: number, start: number): number {
    const numbered = this.network.modes[mode]!;
    return Math.max(0, finishFrom(numbered, start) - Math.min(this.end, numbered.latestFinish));
  }

  /** Undoes all bookings, before placing nodes one by one. */
  abstract clear(): void;

  /** The first start that the loaded time, the mode's bound and the recorded predecessors allow. */
  abstract linkedStart(mode: number): number;

  /** The first start from `earliest` with room for the mode; `end` or later where there is none. */
  abstract firstFit(mode: number, earliest: number): number;

  /** The last start from `earliest` up to `latest`, itself a start, with room for the mode. */
  lastFit(mode: number, earliest: number, latest: number): number | undefined {
    let [found, high] = [earliest - 1, latest + 1];
    for (let floor = latest; floor > found; floor = (found + high) >> 1) {
      const start = this.firstFit(mode, floor);
      if (start > latest) high = floor;
      else found = start;
    }
    return found < earliest ? undefined : found;
  }

  /** Books the levels of effort over these spans, and beyond them for as long as they have room, up to a tick. Gives their ends. */
  bookHolds(_spans: readonly Range[], _until: number): number[] {
    return [];
  }

  abstract book(mode: number, start: number): void;

  abstract unbook(mode: number, start: number): void;

  /** Notes a node's mode and start, for `linkedStart` and `recordedPlan`. */
  abstract record(mode: number, start: number): void;

  abstract recordedPlan(violation: number): Plan;

  /** Finds room for the plan's levels of effort, and moves what is set as late as possible. Bookings are lost. */
  abstract complete(plan: Plan): Plan;

  /** Serial generation by priority, lowest first. No unpinned node starts before its floor. Floors last until the next `load`. */
  abstract generateSerially(priorities: Int32Array, modes: Int32Array, floors?: Int32Array): Plan;

  /** The nodes in order of their starts, but each behind its predecessors. It lasts until the next search. */
  abstract orderOf(plan: Plan): Int32Array;

  /** Local search from a plan. */
  abstract improve(start: Plan, goal: Goal, random: Random): Plan;

  /** Moves the work of a feasible plan that starts before the slot `until` as far left as it goes, first ones first. */
  advance(plan: Plan, until: number): Plan {
    return advance(this, plan, until);
  }

  /** The plan's use of each of the first `rowCount` rows by slot: that of all work, or of the nodes that count. */
  abstract useOf(plan: Plan, rowCount: number, counts?: (node: number) => boolean): Profile[];

  /** What one mode uses of each shared row from this start. */
  abstract useOfMode(mode: number, start: number): Profile[];

  protected abstract loadCapacity(offering: Offering): void;

  protected abstract longestPlanSlots(): number;
}

function steadyFromIn({ axis, modes, localCapacities }: Network): number {
  const lastBound = modes.reduce((tick, { earliestStart }) => Math.max(tick, earliestStart), 0);
  return Math.max(axis.slotAfter(lastBound), ...localCapacities.map(endOf));
}
