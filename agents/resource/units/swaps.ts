// Improves the units' routes by letting two of them swap their work over some time.

import { itemAt } from "../../../base/defined.ts";
import { compareRanks } from "../../../model/units/fleet.ts";
import { joined, type Piece } from "./pieces.ts";
import { type Route, type RoutedUnit, type RouteRules, routeOf } from "./route.ts";

/** The pieces that it may look at, which takes up to about half a second. Each try counts as some more. */
const EFFORT = { all: 600_000, ofTry: 10 };

export function faultsOf(routes: readonly Route[]): number[] {
  return routes.reduce((sum, { faults }) => sum.map((each, index) => each + itemAt(faults, index)), [0, 0, 0, 0]);
}

export function withSwaps(units: readonly RoutedUnit[], start: readonly Route[], rules: RouteRules): Route[] {
  const routes = [...start];
  let effort = 0;
  const improve = (one: number, other: number, piece: Piece) => {
    const [own, theirs] = [itemAt(routes, one), itemAt(routes, other)];
    for (const [first, second] of swapsAround(piece, own.pieces, theirs.pieces)) {
      effort += EFFORT.ofTry + first.length + second.length;
      const a = routeOf(itemAt(units, one), joined(first), rules);
      const b = a && routeOf(itemAt(units, other), joined(second), rules);
      if (!a || !b || compareRanks(faultsOf([a, b]), faultsOf([own, theirs])) >= 0) continue;
      [routes[one], routes[other]] = [a, b];
      return true;
    }
    return false;
  };
  /** With `isSplit`, only where a job changes between the two units. */
  const pass = (isSplit: boolean) => {
    let isBetter = false;
    for (const one of routes.keys())
      for (const piece of itemAt(routes, one).doubtful) {
        if (isSplit && piece.job.periods[0]?.from === piece.from && piece.job.keeps.length === 0) continue;
        for (const other of routes.keys()) {
          if (effort > EFFORT.all || !itemAt(routes, one).pieces.includes(piece)) break;
          if (other !== one && improve(one, other, piece)) isBetter = true;
        }
      }
    return isBetter;
  };
  while (pass(true) || pass(false));
  return routes;
}

/** The two units' pieces after each swap that is worth a try. */
function* swapsAround(piece: Piece, own: readonly Piece[], theirs: readonly Piece[]): Generator<[Piece[], Piece[]]> {
  const isOfJob = ({ job }: Piece) => job === piece.job;
  yield [own.filter((each) => !isOfJob(each)), [...theirs, ...own.filter(isOfJob)]];
  let { from, to } = piece;
  // The shortest time around the piece that cuts no other.
  for (let size = 0; size < to - from; ) {
    size = to - from;
    for (const each of [...own, ...theirs])
      if (each.from < to && each.to > from) [from, to] = [Math.min(from, each.from), Math.max(to, each.to)];
  }
  const cuts = [...new Set([0, from, piece.from, piece.to, to, Infinity])];
  // The rest of its stay on the site.
  const leaves = own.find((each) => each.from >= to && each.job.project !== piece.job.project)?.from;
  const stayEnd = own.findLast((each) => each.from < (leaves ?? 0))?.to;
  for (const first of cuts.filter((slot) => slot <= piece.to))
    for (const end of [...cuts, stayEnd ?? 0].filter((slot) => slot > first)) {
      const inside = (pieces: readonly Piece[]) => within(pieces, first, end);
      const outside = (pieces: readonly Piece[]) => [...within(pieces, 0, first), ...within(pieces, end, Infinity)];
      yield [
        [...outside(own), ...inside(theirs)],
        [...outside(theirs), ...inside(own)],
      ];
    }
}

function within(pieces: readonly Piece[], from: number, to: number): Piece[] {
  return pieces
    .filter((each) => each.from < to && each.to > from)
    .map((each) =>
      each.from >= from && each.to <= to
        ? each
        : { ...each, from: Math.max(from, each.from), to: Math.min(to, each.to) },
    );
}
