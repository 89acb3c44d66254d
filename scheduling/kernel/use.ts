// Reads a plan's use of capacity from the kernel. `scheduling/kernel/assembly/lanes/use.ts` works it out.
import type { Profile } from "../../model/capacity/profile.ts";
import type { Network } from "../network/network.ts";
import { USE_BYTES, USE_END, USE_FIRST } from "./layout.ts";
import type { Machine } from "./machine.ts";
import type { Side } from "./side.ts";

/** Each demand can end two runs, of two 64-bit floats each. */
const BYTES_A_DEMAND = 32;

export class UseRows {
  private readonly table: number;

  constructor(
    private readonly machine: Machine,
    { modes, sharedIds, localCapacities }: Network,
  ) {
    const demandCounts = new Array<number>(sharedIds.length + localCapacities.length).fill(0);
    for (const { demands } of modes) for (const { row } of demands) demandCounts[row]!++;
    this.table = machine.allocate(USE_BYTES * demandCounts.length);
    demandCounts.forEach((count, row) => {
      machine.set(this.table + USE_BYTES * row + USE_FIRST, machine.allocate(BYTES_A_DEMAND * count));
    });
  }

  /** The use of the first `rowCount` rows by the plan that stands in the scratch arrays. */
  read(side: Side, rowCount: number): Profile[] {
    const { machine, table } = this;
    machine.routines.writeUse(side.address, table, rowCount);
    const profiles: Profile[] = [];
    for (let row = table; row < table + USE_BYTES * rowCount; row += USE_BYTES)
      profiles.push(profileOfRuns(machine.doubles, machine.get(row + USE_FIRST) / 8, machine.get(row + USE_END) / 8));
    return profiles;
  }
}

function profileOfRuns(doubles: Float64Array, first: number, end: number): Profile {
  // Work of no duration can leave a last run without any use.
  const last = end > first && doubles[end - 1] === 0 ? end - 2 : end;
  const profile: number[] = [];
  for (let index = first; index < last; index++) profile.push(doubles[index]!);
  profile.push(0);
  return profile;
}
