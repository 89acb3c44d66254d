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
  const eligible = nodes.flatMap((_, node) => (waiting[node] === 0 ? node : []));
  const urgent = leadingToPins(workspace);
  // Bookings only ever delay a fit, so an old one is a bound that needs a fresh look only when it is the best.
  const fits = new Int32Array(nodes.length);
  forward.clear();
  const held = holdPins(workspace);

  const refit = (node: number) => {
    const { firstMode, modeCount } = nodes[node]!;
    let soonest = Infinity;
    for (let mode = firstMode; mode < firstMode + modeCount; mode++) {
      const start = forward.firstFit(mode, forward.linkedStart(mode));
      const { duration, latestFinish } = modes[mode]!;
      const finish = start + duration + (start + duration > Math.min(span, latestFinish - origin) ? span : 0);
      if (finish >= soonest) continue;
      soonest = finish;
      choices[node] = mode;
      fits[node] = start;
    }
  };
  const precedes = (a: number, b: number) =>
    (urgent[b]! - urgent[a]! || (urgent[a] ? 0 : fits[a]! - fits[b]!) || priorities[a]! - priorities[b]! || a - b) < 0;

  let overrun = 0;
  while (eligible.length > 0) {
    let best = 0;
    for (let index = 1; index < eligible.length; index++) if (precedes(eligible[index]!, eligible[best]!)) best = index;
    const node = eligible[best]!;
    const bound = fits[node]!;
    if (held[node]! >= 0) forward.unbook(held[node]!, modes[held[node]!]!.earliestStart - origin);
    refit(node);
    if (fits[node]! > bound && !urgent[node]) continue;

    const start = fits[node]!;
    const { duration, latestFinish } = modes[choices[node]!]!;
    forward.book(choices[node]!, start);
    forward.times[2 * node] = start;
    forward.times[2 * node + 1] = start + duration;
    overrun += Math.max(0, start + duration - Math.min(span, latestFinish - origin));
    eligible[best] = eligible.at(-1)!;
    eligible.pop();
    for (const { other } of nodes[node]!.successors) if (--waiting[other]! === 0) eligible.push(other);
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
