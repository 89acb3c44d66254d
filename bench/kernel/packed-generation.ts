// The fastest JavaScript that was found, as the WebAssembly kernel's rival: two 16-bit capacities with guard bits in
// each 32-bit word, and each window scanned from its end. It takes PSPLIB projects only.
import type { Network } from "../../scheduling/network/network.ts";

const GUARDS = 0x80008000 | 0;

export function packedGeneration({
  nodes,
  modes,
  localCapacities,
  serialLength,
}: Network): (list: Int32Array) => number {
  const pack = (amounts: readonly { row: number; units: number }[], word: number) =>
    amounts.reduce((bits, { row, units }) => (row >> 1 === word ? bits | (units << (16 * (row & 1))) : bits), 0);
  const capacities = localCapacities.map(([units], row) => ({ row, units: units! }));
  const empty = Int32Array.from({ length: 2 * serialLength }, (_, index) => pack(capacities, index & 1) | GUARDS);
  const free = empty.slice();
  const durations = Int32Array.from(modes, ({ duration }) => duration);
  const demands = Int32Array.from(modes.flatMap((mode) => [pack(mode.demands, 0), pack(mode.demands, 1)]));
  const predecessors = Int32Array.from(nodes.flatMap((node) => node.predecessors.map(({ other }) => other)));
  const offsets = new Int32Array(nodes.length + 1);
  nodes.forEach((node, index) => {
    offsets[index + 1] = offsets[index]! + node.predecessors.length;
  });
  const finishes = new Int32Array(nodes.length);

  return (list) => {
    free.set(empty);
    let last = 0;
    for (let index = 0; index < list.length; index++) {
      const node = list[index]!;
      let start = 0;
      for (let edge = offsets[node]!; edge < offsets[node + 1]!; edge++)
        start = Math.max(start, finishes[predecessors[edge]!]!);
      const duration = durations[node]!;
      const low = demands[2 * node]!;
      const high = demands[2 * node + 1]!;
      let checked = start;
      for (let slot = start + duration - 1; slot >= checked; slot--) {
        if (((free[2 * slot]! - low) & (free[2 * slot + 1]! - high) & GUARDS) === GUARDS) continue;
        checked = start + duration;
        start = slot + 1;
        slot = start + duration;
      }
      for (let slot = start; slot < start + duration; slot++) {
        free[2 * slot]! -= low;
        free[2 * slot + 1]! -= high;
      }
      finishes[node] = start + duration;
      last = Math.max(last, start + duration);
    }
    return last;
  };
}
