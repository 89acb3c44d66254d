import type { Profile } from "../../model/capacity/profile.ts";
import type { Network } from "../network/network.ts";
import { Lanes } from "./lanes.ts";
import { USE_BYTES, USE_END, USE_FIRST } from "./layout.ts";
import { type Load, type Loop, profileOfRuns } from "./loop.ts";
import { Block, type Machine } from "./machine.ts";
import { type Side, sidesOf } from "./side.ts";

/** Each demand can end two runs of use, of two 64-bit floats each. */
const BYTES_A_DEMAND = 32;

/** A plain project, with one lane for each slot. */
export class SlotLoop implements Loop {
  readonly forward: Side;
  readonly backward: Side;
  readonly placementCost = 1;
  readonly longestPlanSlots: number;
  private readonly lanes: Lanes;
  private readonly offer: Block;
  private readonly buckets: Block;
  private readonly uses: number;

  constructor(
    private readonly machine: Machine,
    private readonly network: Network,
  ) {
    [this.forward, this.backward] = sidesOf(machine, network, ({ duration }) => duration);
    this.longestPlanSlots = network.serialLength;
    this.lanes = new Lanes(machine, network, [this.forward, this.backward]);
    [this.offer, this.buckets] = [new Block(machine), new Block(machine)];
    const demandCounts = this.lanes.ceilings.map(() => 0);
    for (const { demands } of network.modes) for (const { row } of demands) demandCounts[row]!++;
    this.uses = machine.allocate(USE_BYTES * demandCounts.length);
    demandCounts.forEach((count, row) => {
      machine.set(this.uses + USE_BYTES * row + USE_FIRST, machine.allocate(BYTES_A_DEMAND * count));
    });
  }

  load({ profiles, origin, end }: Load): void {
    const { forward, backward, lanes } = this;
    const { routines } = this.machine;
    routines.setTime(origin, end, false);
    for (const side of [forward, backward]) side.sortIn(this.buckets, end - origin + 1);
    const runs = this.offer.stage(profiles);
    const peaks = profiles.map((_, row) => routines.peakOf(runs[row]!, runs[row + 1]!));
    lanes.write(end - origin, peaks, 0, () => {
      for (let row = 0; row < profiles.length; row++)
        routines.writeRow(
          forward.address,
          backward.address,
          row,
          runs[row]!,
          runs[row + 1]!,
          origin,
          lanes.ceilings[row]!,
        );
    });
  }

  search(anneal: () => number): number {
    return anneal();
  }

  useOfPlan(rowCount: number): Profile[] {
    const { machine, uses } = this;
    machine.routines.writeUse(this.forward.address, uses, rowCount);
    const profiles: Profile[] = [];
    for (let row = uses; row < uses + USE_BYTES * rowCount; row += USE_BYTES)
      profiles.push(profileOfRuns(machine.doubles, machine.get(row + USE_FIRST), machine.get(row + USE_END)));
    return profiles;
  }

  useOfMode(mode: number, start: number): Profile[] {
    const { duration, demands } = this.network.modes[mode]!;
    const unitsOf = (row: number) => demands.find((each) => each.row === row)?.units ?? 0;
    return this.network.sharedIds.map((_, row) => [start, 0, duration, unitsOf(row), 0]);
  }
}
