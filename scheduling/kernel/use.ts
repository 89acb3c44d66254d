import type { Profile } from "../../model/profile.ts";
import type { Network } from "../network.ts";
import { finishOf, type Plan, startOf } from "../plan.ts";

/** The plan's use of each of the network's first `rowCount` rows, by all nodes or by those that count. */
export function useOfRows(
  network: Network,
  plan: Plan,
  rowCount: number,
  counts?: (node: number) => boolean,
): Profile[] {
  const first = startOf(network, plan);
  const width = finishOf(network, plan) - first + 1;
  const changes = new Float64Array(rowCount * width);
  for (let node = 0; node < plan.starts.length; node++) {
    if (counts?.(node) === false) continue;
    const { duration, demands } = network.modes[plan.modes[node]!]!;
    for (const { row, units } of demands) {
      if (row >= rowCount) continue;
      const at = row * width + plan.starts[node]! - first;
      changes[at]! += units;
      changes[at + duration]! -= units;
    }
  }
  const profiles: Profile[] = [];
  for (let row = 0; row < rowCount; row++) {
    const profile: number[] = [];
    let since = 0;
    let use = 0;
    for (let offset = 0; offset < width; offset++) {
      const change = changes[row * width + offset]!;
      if (change === 0) continue;
      if (first + offset > since) profile.push(first + offset - since, use);
      since = first + offset;
      use += change;
    }
    profile.push(0);
    profiles.push(profile);
  }
  return profiles;
}
