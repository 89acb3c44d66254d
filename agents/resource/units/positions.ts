// Where the units are: where the standing plan has left them, unless the work that has begun says otherwise.

import { groupBy } from "../../../base/collections.ts";
import { moveTermsOf } from "../../../model/plan/moves.ts";
import type { Resource } from "../../../model/plan/resource.ts";
import { compareRanks } from "../../../model/units/fleet.ts";
import type { UnitClaim, UnitHistories } from "../../../protocol/messages/units.ts";
import { afterTravel, type PresentUnit } from "./presence.ts";
import type { SiteArrival } from "./unit-state.ts";

type Claim = UnitClaim & { readonly project: string };

/** By unit, the arrivals that have begun. The last says where it is, or is going. A unit without any has never worked. */
export function pastArrivalsOf(
  resource: Resource,
  units: readonly PresentUnit[],
  standing: readonly SiteArrival[],
  histories: UnitHistories,
  now: number,
): Map<string, SiteArrival[]> {
  const claims = histories
    .flatMap(({ project, claims }) => claims.map((claim) => ({ ...claim, project })))
    .sort((a, b) => b.until - a.until || Number(b.reported) - Number(a.reported));
  const planned = groupBy(
    standing.filter(({ from }) => from < now),
    ({ unit }) => unit,
  );
  const siteOf = ({ name }: PresentUnit) => planned.get(name)?.at(-1)?.project;

  const latest = new Map<string, Claim>();
  const unplaced = claims.filter((claim) => {
    const rival = claim.unit === undefined ? undefined : latest.get(claim.unit);
    if (claim.unit === undefined || !units.some(({ name }) => name === claim.unit)) return claim.until >= now;
    if (rival === undefined) latest.set(claim.unit, claim);
    return rival !== undefined && rival.project !== claim.project && claim.until > now && claim.reported;
  });
  // Such work has had some unit: one on its site, else one that has never worked, else the one that is idle longest.
  const taken = new Map<string, number>();
  for (const claim of unplaced) {
    const before = taken.get(claim.project) ?? 0;
    taken.set(claim.project, before + claim.parts);
    const count = Math.ceil((before + claim.parts) / resource.scale) - Math.ceil(before / resource.scale);
    const rankOf = (unit: PresentUnit) => [
      Number(afterTravel(unit.presence, now, 1) > now + 1),
      Number(siteOf(unit) !== claim.project),
      Number(siteOf(unit) !== undefined),
      latest.get(unit.name)?.until ?? 0,
    ];
    const isOpen = ({ name }: PresentUnit) => {
      const rival = latest.get(name);
      if (rival === undefined || rival.until < claim.until) return true;
      return rival.project !== claim.project && claim.reported && !rival.reported && claim.until > now;
    };
    const open = units.filter(isOpen).sort((a, b) => compareRanks(rankOf(a), rankOf(b)));
    for (const { name } of open.slice(0, count)) latest.set(name, claim);
  }
  return new Map(
    units.map((unit) => [
      unit.name,
      corrected(resource, unit, planned.get(unit.name) ?? [], latest.get(unit.name), now),
    ]),
  );
}

/** The unit has been with the claim's project, and has not left it before that work ended. */
function corrected(
  resource: Resource,
  { name: unit, presence }: PresentUnit,
  planned: readonly SiteArrival[],
  claim: Claim | undefined,
  now: number,
): SiteArrival[] {
  const termsOf = (project: string) => moveTermsOf(resource, project) ?? { time: 0, cost: 0 };
  let arrivals = [...planned];
  if (claim !== undefined) {
    const { project } = claim;
    const until = Math.min(now, claim.until);
    const index = planned.findLastIndex((each) => each.project === project && each.from < Math.max(1, until));
    const earlier = index >= 0 ? planned.slice(0, index) : planned.filter(({ to }) => to < until);
    const slot = Math.max(0, until - 1);
    const own = planned[index] ?? {
      ...{ unit, project, from: slot, to: slot },
      ...(earlier.length === 0 ? { cost: 0, first: true } : { cost: termsOf(project).cost }),
    };
    const later = planned.slice(index >= 0 ? index + 1 : earlier.length);
    const [next, last] = [later[0], later.at(-1)];
    arrivals = [...earlier, { ...own, to: Math.min(own.to, Math.max(own.from, slot)) }];
    if (next !== undefined && next.from >= until && !next.first) arrivals.push(...later);
    else if (last !== undefined && last.project !== project && until < now)
      arrivals.push({ unit, project: last.project, from: until, to: Infinity, cost: termsOf(last.project).cost });
  }
  const last = arrivals.at(-1);
  if (last === undefined || last.to <= now) return arrivals;
  // A unit on its way loses the slots in which it is away.
  return arrivals.with(-1, { ...last, to: afterTravel(presence, last.from, termsOf(last.project).time) });
}
