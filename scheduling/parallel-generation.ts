import type { Plan } from "./plan.ts";
import type { Workspace } from "./workspace.ts";

export const UNPLACED = -1;

/** The part of a plan that has been decided. The mode of any other node is `UNPLACED`. */
export interface Past extends Pick<Plan, "starts" | "modes"> {
  /** No other work starts before this slot. */
  readonly floor: number;
  readonly postponed?: { readonly node: number; readonly until: number };
}

/** Clears the forward side, and puts the past on it. Work that is over by the floor needs no booking. */
export function layOut({ network, forward, choices, origin }: Workspace, { starts, modes, floor }: Past): void {
  forward.clear();
  for (let node = 0; node < modes.length; node++) {
    const mode = modes[node]!;
    if (mode === UNPLACED) continue;
    const finish = starts[node]! + network.modes[mode]!.duration;
    choices[node] = mode;
    forward.times[2 * node] = starts[node]! - origin;
    forward.times[2 * node + 1] = finish - origin;
    if (finish > floor) forward.book(mode, starts[node]! - origin);
  }
}

/**
 * Parallel schedule generation against varying capacity: the eligible activity that can start first goes next, and
 * among those the one of the lowest priority value. An activity must fit for its whole duration, and takes the mode
 * that finishes first. Pinned activities hold their place from the outset, and what leads up to them goes first.
 * A plan with pinned activities can have no `past`.
 */
export function generateInParallel(workspace: Workspace, priorities: ArrayLike<number>, past?: Past): Plan {
  const { network, forward, choices, origin, span } = workspace;
  const { nodes, modes } = network;
  const waiting = new Int32Array(nodes.length);
  const eligible: number[] = [];
  for (let node = 0; node < nodes.length; node++) {
    if (past !== undefined && past.modes[node] !== UNPLACED) continue;
    if (waiting[node] === 0) eligible.push(node);
    for (const { other } of nodes[node]!.successors) waiting[other]!++;
  }
  const urgent = past === undefined ? leadingToPins(workspace) : new Uint8Array(nodes.length);
  const byRank = (a: number, b: number) => urgent[b]! - urgent[a]! || priorities[a]! - priorities[b]! || a - b;
  eligible.sort(byRank);
  const floors = new Int32Array(nodes.length).fill((past?.floor ?? origin) - origin);
  if (past?.postponed !== undefined) floors[past.postponed.node] = past.postponed.until - origin;
  // Bookings only ever delay a fit, so an old one is a bound that needs a fresh look only when its time has come.
  const fits = floors.slice();
  const overrunOf = (mode: number, start: number) =>
    Math.max(0, start + modes[mode]!.duration - Math.min(span, modes[mode]!.latestFinish - origin));
  if (past === undefined) forward.clear();
  else layOut(workspace, past);
  const held = past === undefined ? holdPins(workspace) : undefined;
  let overrun = 0;

  const refit = (node: number) => {
    const { firstMode, modeCount } = nodes[node]!;
    let soonest = Infinity;
    for (let mode = firstMode; mode < firstMode + modeCount; mode++) {
      const start = forward.firstFit(
        mode,
        Math.max((modeCount === 1 ? fits : floors)[node]!, forward.linkedStart(mode)),
      );
      const finish = start + modes[mode]!.duration + (overrunOf(mode, start) > 0 ? span : 0);
      if (finish >= soonest) continue;
      soonest = finish;
      choices[node] = mode;
      fits[node] = start;
    }
  };
  /** Gives whether a successor has become eligible. */
  const place = (node: number) => {
    const [mode, start] = [choices[node]!, fits[node]!];
    forward.book(mode, start);
    forward.times[2 * node] = start;
    forward.times[2 * node + 1] = start + modes[mode]!.duration;
    overrun += overrunOf(mode, start);
    const count = eligible.length;
    for (const { other } of nodes[node]!.successors) {
      if (--waiting[other]! > 0) continue;
      let index = eligible.length;
      for (; index > 0 && byRank(eligible[index - 1]!, other) > 0; index--) eligible[index] = eligible[index - 1]!;
      eligible[index] = other;
    }
    return eligible.length > count;
  };

  while (eligible.length > 0) {
    const now = eligible.reduce((first, node) => Math.min(first, fits[node]!), Infinity);
    for (let index = 0; index < eligible.length; index++) {
      const node = eligible[index]!;
      if (fits[node]! > now && !urgent[node]) continue;
      if (held !== undefined && held[node]! >= 0)
        forward.unbook(held[node]!, modes[held[node]!]!.earliestStart - origin);
      refit(node);
      if (fits[node]! > now && !urgent[node]) continue;
      eligible.splice(index--, 1);
      // A newcomer may come before the rest, in time or in rank.
      if (place(node)) break;
    }
  }
  return workspace.planOf(forward, overrun);
}

/** 1 for each node that is pinned or precedes a pinned one. */
function leadingToPins({ network: { nodes } }: Workspace): Uint8Array {
  const urgent = new Uint8Array(nodes.length);
  for (let node = nodes.length - 1; node >= 0; node--) {
    const { activity, successors } = nodes[node]!;
    urgent[node] = activity.pinnedStart !== undefined || successors.some(({ other }) => urgent[other]) ? 1 : 0;
  }
  return urgent;
}

/** Books each pinned node in the shortest mode that fits. Gives that mode for each node, or -1. */
function holdPins({ network: { nodes, modes }, forward, origin }: Workspace): Int32Array {
  return Int32Array.from(nodes, ({ activity: { pinnedStart }, firstMode, modeCount }) => {
    if (pinnedStart === undefined || pinnedStart < origin) return -1;
    const [mode] = Array.from({ length: modeCount }, (_, index) => firstMode + index)
      .filter((each) => forward.firstFit(each, pinnedStart - origin) === pinnedStart - origin)
      .sort((a, b) => modes[a]!.duration - modes[b]!.duration);
    if (mode !== undefined) forward.book(mode, pinnedStart - origin);
    return mode ?? -1;
  });
}
