// Operations on profiles that travel needs.

import { combine, type Period, type Profile, periodsOf } from "../capacity/profile.ts";

/** In each slot, the most in it and the `reach` slots after it. */
export function runningMax(profile: Profile, reach: number): Profile {
  return running(profile, reach, (each, by) => combine(each, runsWithin(each, by, Infinity), Math.max));
}

/** In each slot, the least in it and the `reach` slots before it. */
export function runningMin(profile: Profile, reach: number): Profile {
  return running(profile, reach, (each, by) => combine(each, [by, Infinity, ...each], Math.min));
}

/** Each step doubles the slots that are covered. */
function running(profile: Profile, reach: number, widen: (profile: Profile, by: number) => Profile): Profile {
  let result = profile;
  for (let covered = 1; covered <= reach; covered *= 2) result = widen(result, Math.min(covered, reach + 1 - covered));
  return result;
}

/** The profile in the `present` periods alone, one after the other, behind one slot that has the value `first`. */
export function squeezed(profile: Profile, present: readonly Omit<Period, "value">[], first: number): Profile {
  const runs = [1, first].concat(...present.map(({ from, to }) => runsWithin(profile, from, to)));
  return runs.length % 2 === 1 ? runs : [...runs, 0];
}

/** Undoes `squeezed`, with 0 outside the periods. */
export function stretched(profile: Profile, present: readonly Omit<Period, "value">[]): Profile {
  let [runs, position, slot] = [[] as number[], 1, 0];
  for (const { from, to } of present) {
    runs = runs.concat(from > slot ? [from - slot, 0] : [], runsWithin(profile, position, position + to - from));
    [position, slot] = [position + to - from, to];
  }
  return runs.length % 2 === 1 ? runs : [...runs, 0];
}

/** Lengths and values. They end in the last value only if `to` is `Infinity`. */
function runsWithin(profile: Profile, from: number, to: number): number[] {
  const runs: number[] = [];
  for (let index = 0, start = 0; index < profile.length && start < to; index += 2) {
    const end = index + 1 < profile.length ? start + (profile[index] ?? 0) : Infinity;
    const [slots, value = 0] = [Math.min(end, to) - Math.max(start, from), profile[index + 1] ?? profile[index]];
    if (slots === Infinity) runs.push(value);
    else if (slots > 0) runs.push(slots, value);
    start = end;
  }
  return runs;
}

/** The longest runs of slots in which the profile is at least `value`, for each `value` from 1 on. In order of their ends. */
export function layersOf(profile: Profile): Period[] {
  const [layers, starts] = [[] as Period[], [] as number[]];
  for (const { from, to, value } of periodsOf(profile)) {
    if (to === from) continue;
    while (starts.length > value) layers.push({ value: starts.length, from: starts.pop() ?? 0, to: from });
    while (starts.length < value) starts.push(from);
  }
  return layers;
}

/** The periods in which the profile is above 0. */
export function busyPeriodsOf(profile: Profile): Period[] {
  return periodsOf(profile).filter(({ from, to, value }) => value > 0 && to > from);
}
