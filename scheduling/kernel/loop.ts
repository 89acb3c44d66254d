import type { Profile } from "../../model/capacity/profile.ts";
import type { Slot, Tick } from "../../model/time/ticks.ts";
import type { Network } from "../network/network.ts";
import type { Range } from "../network/plan.ts";
import type { Side } from "./side.ts";

/** Lanes visit every step of an activity. Up to the first mean number of them they are quick; above the second, skylines are faster. */
export const MEAN_STEPS = { quick: 32, most: 96 };

/** The capacity of one call. The loaded time runs from the tick `origin` to `end`, which begins the slot `endSlot`. */
export interface Load {
  /** One for each row. */
  readonly profiles: readonly Profile[];
  readonly origin: Tick;
  readonly end: Tick;
  readonly endSlot: Slot;
  /** From this slot on, neither capacity nor a bound on a start holds anything up. */
  readonly steadyFrom: () => Slot;
  readonly inBlocks: boolean;
}

/** What differs between the kernel's slot loop and its calendar loops. */
export interface Loop {
  readonly forward: Side;
  readonly backward: Side;
  /** A placement takes about as long as this many in the slot loop. */
  readonly placementCost: number;
  /** Slots in which any order of the work is done. */
  readonly longestPlanSlots: number;
  load(load: Load): void;
  /** Runs `anneal`, perhaps twice, and gives its last result. */
  search(anneal: () => number): number;
  /** The use of the first rows, by slot, of the plan in the scratch arrays and of levels of effort over these spans. */
  useOfPlan(rowCount: number, holds: readonly Range[]): Profile[];
  /** What one mode uses of each shared row from this start. */
  useOfMode(mode: number, start: Tick): Profile[];
}

/** Whether the project counts in slots, and has no maximum lags, soft deadlines, priorities or work that is set late. */
export function isPlain({ clock, nodes, holds, hasBackLinks }: Network): boolean {
  return (
    !hasBackLinks &&
    !clock.sharesSlots &&
    holds.length === 0 &&
    nodes.every(
      ({ targets, activity }) => targets.length === 0 && activity.priority === undefined && !activity.asLateAsPossible,
    )
  );
}

export function takesSlotLoop(network: Network): boolean {
  const { modes } = network;
  return isPlain(network) && modes.reduce((sum, { duration }) => sum + duration, 0) <= MEAN_STEPS.quick * modes.length;
}

/** Runs of a length and a value, as 64-bit floats between two addresses. */
export function profileOfRuns(doubles: Float64Array, from: number, to: number): Profile {
  const [first, end] = [from / 8, to / 8];
  // Work of no duration can leave a last run without any use.
  const last = end > first && doubles[end - 1] === 0 ? end - 2 : end;
  const profile: number[] = [];
  for (let index = first; index < last; index++) profile.push(doubles[index]!);
  profile.push(0);
  return profile;
}
