// Lays capacity out as rows of lanes, behind everything else in the kernel's memory.
import type { Profile } from "../../model/capacity/profile.ts";
import type { Network } from "../network/network.ts";
import * as at from "./layout.ts";
import type { Machine } from "./machine.ts";
import type { Side } from "./side.ts";

export class CapacityRows {
  /** For each row, the most that the project could use at once. More is never needed, and would widen the lanes. */
  private readonly ceilings: number[];
  private readonly largestDemand: number;

  constructor(
    private readonly machine: Machine,
    { modes, sharedIds, localCapacities }: Network,
  ) {
    const demands = modes.flatMap((mode) => mode.demands);
    this.ceilings = new Array<number>(sharedIds.length + localCapacities.length).fill(0);
    for (const { row, units } of demands) this.ceilings[row]! += units;
    this.largestDemand = demands.reduce((most, { units }) => Math.max(most, units), 0);
  }

  /** Writes the slots from `origin` on of one profile for each row. Slots beyond the span have no capacity. */
  write(profiles: readonly Profile[], origin: number, span: number, forward: Side, backward: Side): void {
    const { machine, ceilings } = this;
    const { routines } = machine;
    // The profiles are copied in first, as the width of the lanes depends on their peaks.
    const addresses = [machine.top];
    let widest = this.largestDemand;
    profiles.forEach((profile, row) => {
      const first = addresses[row]!;
      const next = first + 8 * profile.length;
      machine.ensure(next);
      machine.doubles.set(profile, first / 8);
      addresses.push(next);
      widest = Math.max(widest, Math.min(routines.peakOf(first, next), ceilings[row]!));
    });
    const laneBytes = widest <= 0xff ? 1 : widest <= 0xffff ? 2 : 4;
    // An odd number of cache lines keeps the rows from meeting in the same cache sets.
    const rowBytes = (Math.ceil(((span + at.ROW_PADDING) * laneBytes) / 64) | 1) * 64;
    const blockBytes = (profiles.length + 1) * rowBytes;
    const base = Math.ceil(addresses[profiles.length]! / 64) * 64;
    const buckets = base + 4 * blockBytes;
    const end = buckets + 4 * (span + 4);
    machine.ensure(end);
    machine.bytes.fill(0, base, end);

    [forward, backward].forEach((side, index) => {
      side.set(at.SIDE_FREE, base + index * blockBytes);
      side.set(at.SIDE_WORK, base + (index + 2) * blockBytes);
      side.set(at.SIDE_ROWS, profiles.length);
      side.set(at.SIDE_ROW_BYTES, rowBytes);
      side.set(at.SIDE_LANE_BYTES, laneBytes);
      side.set(at.SIDE_SPAN, span);
      side.set(at.SIDE_BUCKETS, buckets);
      side.set(at.SIDE_DIRTY_TO, 0);
    });
    for (let row = 0; row < profiles.length; row++)
      routines.writeRow(
        forward.address,
        backward.address,
        row,
        addresses[row]!,
        addresses[row + 1]!,
        origin,
        ceilings[row]!,
      );
    machine.bytes.copyWithin(base + 2 * blockBytes, base, base + 2 * blockBytes);
  }
}
