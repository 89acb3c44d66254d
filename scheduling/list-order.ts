import type { Random } from "../model/random.ts";
import type { Side } from "./kernel/side.ts";
import type { Edge, Network } from "./network.ts";
import type { Plan } from "./plan.ts";

/** The neighbours of node `n` are `nodes[offsets[n]]` up to `nodes[offsets[n + 1]]`. */
interface Adjacency {
  readonly offsets: Int32Array;
  readonly nodes: Int32Array;
}

/** Orders and reorders a side's activity list so that predecessors always come first. Nothing here allocates. */
export class ListOrder {
  private readonly predecessors: Adjacency;
  private readonly successors: Adjacency;
  private readonly marks: Float64Array;
  private mark = 0;
  private readonly keys: Float64Array;
  private readonly scratch: Int32Array;
  private readonly stack: Int32Array;
  private readonly cursors: Int32Array;

  constructor(private readonly network: Network) {
    const count = network.nodes.length;
    this.predecessors = adjacencyOf(network.nodes.map((node) => node.predecessors));
    this.successors = adjacencyOf(network.nodes.map((node) => node.successors));
    this.marks = new Float64Array(count);
    this.keys = new Float64Array(count);
    this.scratch = new Int32Array(count);
    this.stack = new Int32Array(count);
    this.cursors = new Int32Array(count);
  }

  /** By start, or in the mirror by finish from the last. Ties go by node number, which follows the links. */
  byTime({ starts, modes }: Plan, side: Side): void {
    const { keys, network } = this;
    const count = keys.length;
    for (let node = 0; node < count; node++) {
      keys[node] = (starts[node]! + (side.mirrored ? network.modes[modes[node]!]!.duration : 0)) * count + node;
    }
    keys.sort();
    for (let index = 0; index < count; index++) {
      const key = keys[index]!;
      side.list[side.mirrored ? count - 1 - index : index] = key - Math.floor(key / count) * count;
    }
    if (!network.regular) this.repair(side);
  }

  /** Pulls each node's predecessors in front of it, where leads and start-to-start links have put them behind. */
  repair(side: Side): void {
    const { marks, scratch, stack, cursors } = this;
    const { offsets, nodes } = side.mirrored ? this.successors : this.predecessors;
    const { list } = side;
    const seen = ++this.mark;
    scratch.set(list);
    let length = 0;
    for (let index = 0; index < scratch.length; index++) {
      let depth = -1;
      let next = scratch[index]!;
      do {
        if (marks[next] !== seen) {
          marks[next] = seen;
          stack[++depth] = next;
          cursors[depth] = offsets[next]!;
        }
        while (depth >= 0 && cursors[depth] === offsets[stack[depth]! + 1]) list[length++] = stack[depth--]!;
        if (depth >= 0) next = nodes[cursors[depth]!++]!;
      } while (depth >= 0);
    }
  }

  /** Moves a random node to another place between its nearest predecessor and successor. */
  shift({ list }: Side, random: Random): void {
    const { marks } = this;
    const index = random.below(list.length);
    const node = list[index]!;
    const linked = ++this.mark;
    this.markNeighbours(this.predecessors, node, linked);
    this.markNeighbours(this.successors, node, linked);
    let first = index;
    while (first > 0 && marks[list[first - 1]!] !== linked) first--;
    let last = index;
    while (last < list.length - 1 && marks[list[last + 1]!] !== linked) last++;
    if (first === last) return;
    let target = first + random.below(last - first);
    if (target >= index) target++;
    for (let place = index; place > target; place--) list[place] = list[place - 1]!;
    for (let place = index; place < target; place++) list[place] = list[place + 1]!;
    list[target] = node;
  }

  private markNeighbours({ offsets, nodes }: Adjacency, node: number, mark: number): void {
    for (let edge = offsets[node]!; edge < offsets[node + 1]!; edge++) this.marks[nodes[edge]!] = mark;
  }
}

function adjacencyOf(edges: readonly (readonly Edge[])[]): Adjacency {
  const offsets = new Int32Array(edges.length + 1);
  edges.forEach((list, node) => {
    offsets[node + 1] = offsets[node]! + list.length;
  });
  return { offsets, nodes: Int32Array.from(edges.flat(), ({ other }) => other) };
}
