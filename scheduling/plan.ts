import type { Network } from "./network.ts";

/** One schedule of a project: for each node its start slot and its number in `Network.modes`. */
export interface Plan {
  readonly starts: Int32Array;
  readonly modes: Int32Array;
  /** Slots by which pinned starts are missed or work finds no capacity at all. A feasible plan has none. */
  readonly overrun: number;
}

export function finishOf(network: Network, { starts, modes }: Plan): number {
  let finish = 0;
  for (let node = 0; node < starts.length; node++) {
    finish = Math.max(finish, starts[node]! + network.modes[modes[node]!]!.duration);
  }
  return finish;
}

export function startOf({ starts }: Plan): number {
  let start = Infinity;
  for (let node = 0; node < starts.length; node++) start = Math.min(start, starts[node]!);
  return start;
}
