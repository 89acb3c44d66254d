import type { Plan } from "./plan.ts";
import type { Workspace } from "./workspace.ts";

/**
 * Parallel schedule generation against varying capacity: the eligible activity that can start first goes next, and
 * among those the one of the lowest priority value. An activity must fit for its whole duration, and takes the mode
 * that finishes first. Pinned activities hold their place from the outset, and what leads up to them goes first.
 */
export function generateInParallel(workspace: Workspace, priorities: ArrayLike<number>): Plan {
  const { network, forward, choices, origin, span } = workspace;
  const { nodes, modes } = network;
  const waiting = Int32Array.from(nodes, ({ predecessors }) => predecessors.length);
  const urgent = leadingToPins(workspace);
  const byRank = (a: number, b: number) => urgent[b]! - urgent[a]! || priorities[a]! - priorities[b]! || a - b;
  const eligible = nodes.flatMap((_, node) => (waiting[node] === 0 ? node : [])).sort(byRank);
  // Bookings only ever delay a fit, so an old one is a bound that needs a fresh look only when its time has come.
  const fits = new Int32Array(nodes.length);
  const overrunOf = (mode: number, start: number) =>
    Math.max(0, start + modes[mode]!.duration - Math.min(span, modes[mode]!.latestFinish - origin));
  forward.clear();
  const held = holdPins(workspace);
  let overrun = 0;

  const refit = (node: number) => {
    const { firstMode, modeCount } = nodes[node]!;
    let soonest = Infinity;
    for (let mode = firstMode; mode < firstMode + modeCount; mode++) {
      const start = forward.firstFit(mode, Math.max(modeCount === 1 ? fits[node]! : 0, forward.linkedStart(mode)));
      const finish = start + modes[mode]!.duration + (overrunOf(mode, start) > 0 ? span : 0);
      if (finish >= soonest) continue;
      soonest = finish;
      choices[node] = mode;
      fits[node] = start;
    }
  };
  /** Gives the successors that have become eligible. */
  const place = (node: number) => {
    const [mode, start] = [choices[node]!, fits[node]!];
    forward.book(mode, start);
    forward.times[2 * node] = start;
    forward.times[2 * node + 1] = start + modes[mode]!.duration;
    overrun += overrunOf(mode, start);
    return nodes[node]!.successors.flatMap(({ other }) => (--waiting[other]! === 0 ? other : []));
  };

  while (eligible.length > 0) {
    const now = eligible.reduce((first, node) => Math.min(first, fits[node]!), Infinity);
    for (let index = 0; index < eligible.length; index++) {
      const node = eligible[index]!;
      if (fits[node]! > now && !urgent[node]) continue;
      if (held[node]! >= 0) forward.unbook(held[node]!, modes[held[node]!]!.earliestStart - origin);
      refit(node);
      if (fits[node]! > now && !urgent[node]) continue;
      eligible.splice(index--, 1);
      const released = place(node);
      for (const other of released)
        eligible.splice(eligible.findLastIndex((each) => byRank(each, other) < 0) + 1, 0, other);
      // A newcomer may come before the rest, in time or in rank.
      if (released.length > 0) break;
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
