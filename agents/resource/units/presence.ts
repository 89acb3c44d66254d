// When each unit is there.

import { add, areaWithin, combine, NOTHING, type Profile, subtract } from "../../../model/capacity/profile.ts";
import { allUnitsOf, presenceOf, presentCountOf, unitCountOf } from "../../../model/plan/moves.ts";
import type { Resource } from "../../../model/plan/resource.ts";
import { busyPeriodsOf } from "../../../model/units/running.ts";
import type { UnitState } from "./unit-state.ts";

export interface PresentUnit {
  readonly name: string;
  readonly presence: Profile;
}

/** Where the capacity is lower and no unit is named, those are missing that the standing plan needs least, or else the last. */
export function presentUnitsOf(resource: Resource, { work, arrivals }: UnitState): PresentUnit[] {
  // Numbered units may stand in for each other, so each of them is there unless it is chosen here.
  const named = resource.units?.length ?? 0;
  const all = allUnitsOf(resource).map((unit, index) => (index < named || named > 0 ? unit : { name: unit.name }));
  const units = all.map((unit) => {
    const profiles = [
      ...work.flatMap((each) => (each.unit === unit.name ? [each.profile] : [])),
      ...arrivals.flatMap(({ unit: name, from, to }) => (name === unit.name ? [[from, 0, to - from, 1, 0]] : [])),
    ];
    return { name: unit.name, presence: presenceOf(unit), use: profiles.reduce(add, NOTHING) };
  });
  const missing = subtract(presentCountOf(all), unitCountOf(resource));
  for (const period of busyPeriodsOf(missing)) {
    const edges = units.flatMap(({ presence }) => busyPeriodsOf(presence).flatMap(({ from, to }) => [from, to]));
    const starts = [...new Set([period.from, ...edges.filter((slot) => slot > period.from && slot < period.to)])];
    for (const [index, from] of starts.sort((a, b) => a - b).entries()) {
      const to = starts[index + 1] ?? period.to;
      const needOf = ({ use }: (typeof units)[number]) => areaWithin(use, from, Math.min(to, Number.MAX_SAFE_INTEGER));
      const present = units.filter(({ presence }) => areaWithin(presence, from, from + 1) > 0);
      const gone = to === Infinity ? [from, 1, 0] : [from, 1, to - from, 0, 1];
      const chosen = present.reverse().sort((a, b) => needOf(a) - needOf(b));
      for (const unit of chosen.slice(0, period.value)) unit.presence = combine(unit.presence, gone, Math.min);
    }
  }
  return units.map(({ name, presence }) => ({ name, presence }));
}

/** The slot before which the unit has been there for so many slots from `from` on. */
export function afterTravel(presence: Profile, from: number, slots: number): number {
  let left = slots;
  for (const period of slots > 0 ? busyPeriodsOf(presence) : []) {
    const start = Math.max(from, period.from);
    if (period.to - start >= left) return start + left;
    left -= Math.max(0, period.to - start);
  }
  return from + slots;
}
