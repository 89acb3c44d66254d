// The measures of one stage of the game, and the tables that report them.
import { areaWithin, peakOf, subtract, variationOf } from "../../../model/capacity/profile.ts";
import { type LearningTerms, MOODS, type Mood } from "../../../protocol/mechanisms/learning.ts";
import type { Table } from "../../../protocol/messages/negotiation.ts";
import type { Allocation } from "../../allocation.ts";
import type { AllocationProblem } from "../../problem.ts";

const sum = (numbers: readonly number[]) => numbers.reduce((total, number) => total + number, 0);

/** Equations 1, 2, 3 and 6. `total` is the weighted sum by which the committed stage is chosen. */
export function measureStage(
  { resources, projects, now }: AllocationProblem,
  allocation: Allocation,
  terms: LearningTerms,
  stability: number,
) {
  const bids = projects.flatMap((project) => allocation.bidOf(project) ?? []);
  const duration = Math.max(now, ...bids.map(({ finish }) => finish)) - now;
  const [delayCost, cost] = [sum(bids.map((bid) => bid.delayCost)), sum(bids.map((bid) => bid.resourceCost))];
  const lostValue = sum(projects.map((project) => (allocation.bidOf(project) ? 0 : (project.value ?? 0))));
  const loads = resources.map((resource) => {
    const { capacity } = resource;
    const use = subtract(capacity, allocation.freeOf(resource));
    const offered = areaWithin(capacity, now, now + duration);
    return {
      variation: variationOf(use) / Math.max(1, peakOf(capacity)),
      share: offered > 0 ? areaWithin(use, now, now + duration) / offered : 0,
    };
  });
  const variation = sum(loads.map((each) => each.variation));
  const moveCost = stability * sum(bids.map(({ moved = 0 }) => moved));
  return {
    duration,
    "delay cost": delayCost,
    cost,
    use: sum(loads.map(({ share }) => share)) / (loads.length || 1),
    AUGRV: variation / (loads.length || 1) / (duration || 1),
    total:
      terms.durationWeight * delayCost + terms.costWeight * cost + terms.levelWeight * variation + moveCost + lostValue,
  };
}

export type StageRow = ReturnType<typeof measureStage> & Record<Mood | "stage", number>;

/** Equation 7, for each mood. */
export function sharesOf(counts: readonly Record<Mood, number>[]): Record<Mood, number> {
  const all = sum(counts.flatMap((each) => Object.values(each))) || 1;
  return Object.fromEntries(MOODS.map((mood) => [mood, sum(counts.map((each) => each[mood])) / all])) as Record<
    Mood,
    number
  >;
}

/** All stages, and the few among which a user would choose. */
export function stageTables(rows: readonly StageRow[], committed: StageRow): Table[] {
  const least = (key: keyof StageRow) => rows.reduce((best, row) => (row[key] < best[key] ? row : best), committed);
  const notable = {
    committed,
    first: rows[0],
    last: rows.at(-1),
    shortest: least("duration"),
    cheapest: least("cost"),
    smoothest: least("AUGRV"),
  };
  const brief = Object.entries(notable).map(([which, row = committed]) => {
    const { hopeful: _, watchful: __, discontent: ___, stage, ...rest } = row;
    return { which, stage, ...rest };
  });
  return [
    { name: "notable stages", brief: true, rows: brief },
    { name: "stages", brief: false, rows: [...rows] },
  ];
}
