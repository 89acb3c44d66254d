// One unit's way through its pieces of work.

import type { Period } from "../../../model/capacity/profile.ts";
import type { MoveTerms } from "../../../model/plan/moves.ts";
import type { Job, Piece } from "./pieces.ts";
import type { SiteArrival } from "./unit-state.ts";

export interface RoutedUnit {
  readonly name: string;
  /** When it can work or travel, from now on. */
  readonly present: readonly Period[];
  readonly site: string | undefined;
}

export interface RouteRules {
  readonly parts: number;
  /** Undefined for a resource without moves. Its units can be at several sites at once. */
  termsOf(project: string): MoveTerms | undefined;
  weightOf(project: string): number;
}

export interface Route {
  readonly pieces: readonly Piece[];
  readonly arrivals: readonly SiteArrival[];
  /**
   * The sums over all units are compared in this order: running jobs that get it anew, jobs that it has a share in, the
   * weight of its moves, and other jobs that get it anew.
   */
  readonly faults: readonly number[];
  /** The pieces that are to blame for any of those, but for a job that it has in full. */
  readonly doubtful: readonly Piece[];
}

/** Undefined if the unit cannot do the pieces, which are in order of their starts. It travels as late as it can. */
export function routeOf(unit: RoutedUnit, pieces: readonly Piece[], rules: RouteRules): Route | undefined {
  const [arrivals, doubtful, jobs] = [[] as SiteArrival[], [] as Piece[], new Set<Job>()];
  let { site } = unit;
  let [running, weight, renamed, busyUntil, period] = [0, 0, 0, 0, 0];
  let active: Piece[] = [];
  for (const piece of pieces) {
    const { job, from, to } = piece;
    while ((unit.present[period]?.to ?? Infinity) < to) period++;
    if ((unit.present[period]?.from ?? Infinity) > from) return undefined;
    active = [...active.filter((each) => each.to > from), piece];
    if (active.reduce((sum, { parts }) => sum + parts, 0) > rules.parts) return undefined;

    const isTaken = from === job.periods[0]?.from && job.keeps.length > 0 && !job.keeps.includes(unit.name);
    const isNew = isTaken || (!jobs.has(job) && job.had.length > 0 && !job.had.includes(unit.name));
    if (isTaken) running++;
    else if (isNew) renamed++;
    jobs.add(job);
    const isWhole = job.periods.length === 1 && job.periods.every((each) => each.from === from && each.to === to);
    if (isNew || !isWhole || piece.parts < rules.parts || job.project !== site) doubtful.push(piece);

    if (job.project !== site) {
      const [{ project }, terms] = [job, rules.termsOf(job.project)];
      if (site !== undefined) weight += rules.weightOf(project);
      if (terms !== undefined) {
        const travel = site === undefined ? { from, to: from } : travelBefore(unit.present, period, from, terms.time);
        if (travel === undefined || travel.from < busyUntil) return undefined;
        const price = site === undefined ? { cost: 0, first: true } : { cost: terms.cost };
        arrivals.push({ unit: unit.name, project, ...travel, ...price });
      }
      site = project;
    }
    busyUntil = Math.max(busyUntil, to);
  }
  return { pieces, arrivals, faults: [running, jobs.size, weight, renamed], doubtful };
}

/** The last so many slots before `slot` in which the unit is there. `slot` lies in the period with this index. */
function travelBefore(present: readonly Period[], index: number, slot: number, slots: number) {
  if (slots === 0) return { from: slot, to: slot };
  let [left, to] = [slots, -1];
  for (const period of present.slice(0, index + 1).reverse()) {
    const end = Math.min(slot, period.to);
    if (to < 0 && end > period.from) to = end;
    if (end - period.from >= left) return { from: end - left, to };
    left -= end - period.from;
  }
  return undefined;
}
