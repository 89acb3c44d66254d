// Work that is spread unevenly. A task needs one amount of a resource, so the highest rate stands for all.

import type { Assignment } from "./plan.ts";

/** One of the periods of an assignment, which follow each other. Both are in one unit of time. */
export interface Step {
  readonly work: number;
  readonly length: number;
}

/** Files round work and dates, so rates that differ by less than this share are the same. */
const RATE_TOLERANCE = 0.02;

/** The highest rate, from the first step with work to the last. Undefined if none has any. */
export function peakOfSteps(steps: readonly Step[]): Pick<Assignment, "units" | "part"> | undefined {
  const isWorked = ({ work, length }: Step) => work > 0 && length > 0;
  if (!steps.some(isWorked)) return undefined;
  const lengthOf = (some: readonly Step[]) => some.reduce((sum, { length }) => sum + length, 0);
  const shareBefore = (index: number) => lengthOf(steps.slice(0, index)) / lengthOf(steps);
  return {
    units: steps.filter(isWorked).reduce((most, { work, length }) => Math.max(most, work / length), 0),
    part: { from: shareBefore(steps.findIndex(isWorked)), to: shareBefore(steps.findLastIndex(isWorked) + 1) },
  };
}

/** The stated units, unless the rate that the work gives differs by more than rounding. */
export function unitsAt(rate: number, stated: number): number {
  return Math.abs(rate - stated) <= RATE_TOLERANCE * stated ? stated : rate;
}
