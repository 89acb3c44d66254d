// Serial schedule generation on intervals, forward and backward.

import { finishFrom, startBefore, startFinishingBy, startFrom } from "../../model/time/link-rule.ts";
import type { Plan } from "../network/plan.ts";
import type { TimedWorkspace } from "./workspace.ts";

export class Passes {
  /** Whether the last forward pass had to delay any node for a resource. */
  hasWaited = false;
  private readonly keys: Float64Array;
  /** The mode in which a pinned node has its place booked before its turn, or -1. */
  private readonly held: Int32Array;
  private readonly pinned: readonly number[];

  constructor(private readonly workspace: TimedWorkspace) {
    const { nodes } = workspace.network;
    this.keys = new Float64Array(nodes.length);
    this.held = new Int32Array(nodes.length).fill(-1);
    this.pinned = nodes.flatMap(({ isPinned }, node) => (isPinned ? node : []));
  }

  /** The nodes by rising key, but each behind its predecessors. */
  forwardList(keyOf: (node: number) => number): Int32Array {
    const { nodes } = this.workspace.network;
    const { keys } = this;
    for (let node = 0; node < nodes.length; node++) {
      let key = keyOf(node);
      for (const { other } of nodes[node]!.predecessors) key = Math.max(key, keys[other]!);
      keys[node] = key;
    }
    return this.sorted();
  }

  /** The nodes by falling key, but each behind its successors. */
  backwardList(keyOf: (node: number) => number): Int32Array {
    const { nodes } = this.workspace.network;
    const { keys } = this;
    for (let node = nodes.length - 1; node >= 0; node--) {
      let key = keyOf(node);
      for (const { other } of nodes[node]!.successors) key = Math.min(key, keys[other]!);
      keys[node] = key;
    }
    return this.sorted().reverse();
  }

  /** Places each node at its first fit, on top of what is booked already. Pinned nodes ignore their floors. */
  forward(list: Int32Array, modes: Int32Array, floors?: Int32Array): Plan {
    const { workspace, held } = this;
    const { nodes } = workspace.network;
    this.holdPins(modes);
    this.hasWaited = false;
    let violation = 0;
    for (const node of list) {
      const mode = modes[node]!;
      const linked = workspace.linkedStart(mode);
      let start = linked;
      if (held[node]! < 0) {
        start = workspace.firstFit(mode, floors && !nodes[node]!.isPinned ? Math.max(linked, floors[node]!) : linked);
        workspace.book(mode, start);
        this.hasWaited ||= start > linked;
      }
      workspace.record(mode, start);
      violation += Math.max(
        0,
        workspace.finishes[node]! - Math.min(workspace.end, workspace.network.modes[mode]!.latestFinish),
      );
    }
    return { starts: workspace.starts.slice(), modes, violation };
  }

  /** Places each node at its last fit that finishes by its ceiling. */
  backward(list: Int32Array, modes: Int32Array, ceilingOf: (node: number) => number): Plan {
    const { workspace, held } = this;
    const { network, capacity } = workspace;
    const starts = new Int32Array(list.length);
    this.holdPins(modes);
    let violation = 0;
    for (const node of list) {
      const mode = network.modes[modes[node]!]!;
      let latest = startFinishingBy(mode, Math.min(ceilingOf(node), mode.latestFinish, workspace.end));
      for (const edge of network.nodes[node]!.successors)
        latest = Math.min(latest, startBefore(edge, mode, network.modes[modes[edge.other]!]!, starts[edge.other]!));
      const earliest = startFrom(mode, Math.max(workspace.origin, mode.earliestStart));
      const start = held[node]! >= 0 ? earliest : capacity.lastFit(modes[node]!, earliest, latest);
      if (start === undefined || start > latest) violation += Math.max(1, finishFrom(mode, earliest) - latest);
      else if (held[node]! < 0) workspace.book(modes[node]!, start);
      starts[node] = start ?? earliest;
    }
    return { starts, modes, violation };
  }

  private holdPins(modes: Int32Array): void {
    const { workspace, held } = this;
    for (const node of this.pinned) {
      const mode = modes[node]!;
      const { earliestStart } = workspace.network.modes[mode]!;
      const fits = earliestStart >= workspace.origin && workspace.firstFit(mode, earliestStart) === earliestStart;
      held[node] = fits ? mode : -1;
      if (fits) workspace.book(mode, earliestStart);
    }
  }

  /** Ties go by node number, which follows the links. */
  private sorted(): Int32Array {
    const { keys } = this;
    const count = keys.length;
    for (let node = 0; node < count; node++) keys[node] = Math.max(0, keys[node]!) * count + node;
    keys.sort();
    const list = new Int32Array(count);
    for (let index = 0; index < count; index++) list[index] = keys[index]! % count;
    return list;
  }
}
