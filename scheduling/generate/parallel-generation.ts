import { finishFrom } from "../../model/time/link-rule.ts";
import { isSafe } from "../network/budgets.ts";
import type { Plan } from "../network/plan.ts";
import type { Workspace } from "../workspace.ts";

export const UNPLACED = -1;

/** The part of a plan that has been decided. The mode of any other node is `UNPLACED`. */
export interface Past extends Pick<Plan, "starts" | "modes"> {
  /** No other work starts before this tick. */
  readonly floor: number;
  readonly postponed?: { readonly node: number; readonly until: number };
}

/** Clears the workspace, and puts the past on it. Work that is over before the floor's slot needs no booking. */
export function layOut(workspace: Workspace, { starts, modes, floor }: Past): void {
  const { clock, modes: numbered } = workspace.network;
  const over = Math.min(floor, clock.startOf(clock.slotOf(floor)));
  workspace.clear();
  for (let node = 0; node < modes.length; node++) {
    const mode = modes[node]!;
    if (mode === UNPLACED) continue;
    workspace.record(mode, starts[node]!);
    if (finishFrom(numbered[mode]!, starts[node]!) > over) workspace.book(mode, starts[node]!);
  }
}

/** The node's safe mode that finishes first from `floor` on, and its start. One that keeps its bounds beats one that does not. */
export function quickestFit(workspace: Workspace, node: number, floor: number): { mode: number; start: number } {
  const { network, origin, end } = workspace;
  const { firstMode, modeCount } = network.nodes[node]!;
  const best = { mode: firstMode, start: 0 };
  const only = workspace.modeOfPiece(node);
  for (let mode = firstMode, soonest = Infinity; mode < firstMode + modeCount; mode++) {
    if (only === undefined ? !isSafe(network, mode) : mode !== only) continue;
    const start = workspace.firstFit(mode, Math.max(floor, workspace.linkedStart(mode)));
    const finish =
      finishFrom(network.modes[mode]!, start) + (workspace.violationOf(mode, start) > 0 ? end - origin : 0);
    if (finish >= soonest) continue;
    soonest = finish;
    best.mode = mode;
    best.start = start;
  }
  return best;
}

/**
 * Parallel schedule generation against varying capacity: the eligible activity that can start first goes next, and
 * among those the one of the lowest priority value. An activity must fit for its whole duration, and takes the mode
 * that finishes first. Pinned activities hold their place from the outset, and what leads up to them goes first.
 * A plan with pinned activities can have no `past`.
 */
export function generateInParallel(workspace: Workspace, priorities: ArrayLike<number>, past?: Past): Plan {
  const { nodes, modes } = workspace.network;
  const choices = new Int32Array(nodes.length);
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
  const floors = new Int32Array(nodes.length).fill(past?.floor ?? workspace.origin);
  if (past?.postponed !== undefined) floors[past.postponed.node] = past.postponed.until;
  // Bookings only ever delay a fit, so an old one is a bound that needs a fresh look only when its time has come.
  const fits = floors.slice();
  if (past === undefined) workspace.clear();
  else layOut(workspace, past);
  const held = past === undefined ? holdPins(workspace, (_, mode) => isSafe(workspace.network, mode)) : undefined;
  let violation = 0;

  const refit = (node: number) => {
    const { mode, start } = quickestFit(workspace, node, (nodes[node]!.modeCount === 1 ? fits : floors)[node]!);
    choices[node] = mode;
    fits[node] = start;
  };
  /** Gives whether a successor has become eligible. */
  const place = (node: number) => {
    const [mode, start] = [choices[node]!, fits[node]!];
    workspace.book(mode, start);
    workspace.record(mode, start);
    violation += workspace.violationOf(mode, start);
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
      if (held !== undefined && held[node]! >= 0) workspace.unbook(held[node]!, modes[held[node]!]!.earliestStart);
      refit(node);
      if (fits[node]! > now && !urgent[node]) continue;
      eligible.splice(index--, 1);
      // A newcomer may come before the rest, in time or in rank.
      if (place(node)) break;
    }
  }
  return workspace.recordedPlan(violation);
}

/** 1 for each node that is pinned or has a hard deadline, or precedes such a one. */
function leadingToPins({ network: { nodes, modes } }: Workspace): Uint8Array {
  const urgent = new Uint8Array(nodes.length);
  for (let node = nodes.length - 1; node >= 0; node--) {
    const { firstMode, successors } = nodes[node]!;
    urgent[node] = modes[firstMode]!.latestFinish < Infinity || successors.some(({ other }) => urgent[other]) ? 1 : 0;
  }
  return urgent;
}

/** Books each pinned node in the shortest allowed mode that fits. Gives that mode for each node, or -1. */
export function holdPins(workspace: Workspace, allows: (node: number, mode: number) => boolean): Int32Array {
  const { nodes, modes } = workspace.network;
  const startOf = (mode: number) => modes[mode]!.earliestStart;
  return Int32Array.from(nodes, ({ isPinned, firstMode, modeCount }, node) => {
    if (!isPinned) return -1;
    const [mode] = Array.from({ length: modeCount }, (_, index) => firstMode + index)
      .filter((each) => allows(node, each))
      .filter((each) => startOf(each) >= workspace.origin && workspace.firstFit(each, startOf(each)) === startOf(each))
      .sort((a, b) => modes[a]!.duration - modes[b]!.duration);
    if (mode !== undefined) workspace.book(mode, startOf(mode));
    return mode ?? -1;
  });
}
