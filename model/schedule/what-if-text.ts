// The phrases about a what-if that the terminal and the pages share.
import type { ChangeAnswer, FinishChange, UnitAnswer, WhatIfResult } from "./what-if.ts";

const MOST_NAMED = 4;

interface TimeWords {
  length(slots: number): string;
  period(from: number, to: number): string;
}

const rounded = (cost: number) => Number(cost.toFixed(2));

export function describeBasis({ delayCost, standingDelayCost }: WhatIfResult, words: TimeWords): string {
  const [standing, base] = [rounded(standingDelayCost), rounded(delayCost)];
  const basis =
    standing === base
      ? `Savings count from the standing plan's delay cost of ${base}.`
      : `Negotiating again without a change takes the delay cost from ${standing} to ${base}. Savings count from there.`;
  return `${basis} A delay of ${words.length(1)} at priority 1 costs 1.`;
}

export function describeEffect({ saving, projects }: ChangeAnswer): string {
  const effect = saving === 0 ? "stays the same" : `${saving > 0 ? "falls" : "rises"} by ${rounded(Math.abs(saving))}`;
  return `The delay cost ${effect}.${projects.length === 0 ? " No finish moves." : ""}`;
}

/** From the first booking of the further unit to the last, and how much of that time is booked. */
export function describeNeed({ periods }: UnitAnswer, words: TimeWords): string | undefined {
  const [first, last] = [periods[0], periods.at(-1)];
  if (first === undefined || last === undefined) return undefined;
  const slots = periods.reduce((sum, { from, to }) => sum + to - from, 0);
  return `${words.period(first.from, last.to)}${periods.length > 1 ? ` (${words.length(slots)} of it)` : ""}`;
}

export function describeShift({ before, after }: FinishChange, words: TimeWords): string {
  if (after === null) return "not accepted";
  if (typeof before !== "number") return "new";
  return `${words.length(Math.abs(after - before))} ${after < before ? "sooner" : "later"}`;
}

/** The largest shifts first. */
export function describeShifts(projects: readonly FinishChange[], words: TimeWords): string[] {
  const sizeOf = ({ before, after }: FinishChange) => Math.abs((after ?? 0) - (before ?? 0));
  const named = projects
    .toSorted((a, b) => sizeOf(b) - sizeOf(a))
    .slice(0, MOST_NAMED)
    .map((each) => `${each.name ?? each.id} ${describeShift(each, words)}`);
  return projects.length > MOST_NAMED ? [...named, `and ${projects.length - MOST_NAMED} more`] : named;
}
