// Serial generation as one would first write it: objects, maps and one slot at a time. It is the oracle of the tests.

import { type Profile, periodsOf } from "../../model/capacity/profile.ts";
import type { Activity, Mode } from "../../model/plan/activity.ts";

export interface Step {
  readonly activity: Activity;
  readonly mode: Mode;
}

/** The capacity of one resource in each slot of a horizon. */
export function slotsOf(profile: Profile, horizon: number): number[] {
  const slots = new Array<number>(horizon).fill(0);
  for (const { from, to, value } of periodsOf(profile)) slots.fill(value, from, Math.min(to, horizon));
  return slots;
}

/** Places each step at its first fit. Every step must fit within the capacities' horizon. */
export function generatePlainly(
  steps: readonly Step[],
  capacities: ReadonlyMap<string, readonly number[]>,
  release: number,
): Map<string, { start: number; finish: number }> {
  const free = new Map([...capacities].map(([id, slots]) => [id, [...slots]]));
  const placed = new Map<string, { start: number; finish: number }>();
  for (const { activity, mode } of steps) {
    let start = Math.max(release, activity.earliestStart ?? 0, activity.pinnedStart ?? 0);
    for (const { predecessor, fromEnd, toEnd, lag } of activity.links)
      start = Math.max(start, placed.get(predecessor)![fromEnd] + lag - (toEnd === "finish" ? mode.duration : 0));
    const needs = mode.demands.map(({ resource, units }) => ({ slots: free.get(resource)!, units }));
    for (let slot = start; slot < start + mode.duration; slot++) {
      if (needs.some(({ slots, units }) => slots[slot]! < units)) start = slot + 1;
    }
    for (const { slots, units } of needs) {
      for (let slot = start; slot < start + mode.duration; slot++) slots[slot]! -= units;
    }
    placed.set(activity.id, { start, finish: start + mode.duration });
  }
  return placed;
}
