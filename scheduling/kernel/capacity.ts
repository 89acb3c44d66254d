// Lays capacity out as rows of lanes, behind everything else in the kernel's memory.
import { type Profile, peakOf } from "../../model/profile.ts";
import type { Network } from "../network.ts";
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
    const widest = profiles.reduce(
      (most, profile, row) => Math.max(most, Math.min(peakOf(profile), ceilings[row]!)),
      this.largestDemand,
    );
    const laneBytes = widest <= 0xff ? 1 : widest <= 0xffff ? 2 : 4;
    // An odd number of cache lines keeps the rows from meeting in the same cache sets.
    const rowBytes = (Math.ceil(((span + at.ROW_PADDING) * laneBytes) / 64) | 1) * 64;
    const blockBytes = (profiles.length + 1) * rowBytes;
    const base = Math.ceil(machine.top / 64) * 64;
    const buckets = base + 4 * blockBytes;
    const end = buckets + 4 * (span + 4);
    machine.ensure(end);
    machine.bytes.fill(0, base, end);

    const lanes = machine.lanes(laneBytes);
    profiles.forEach((profile, row) => {
      const first = (base + row * rowBytes) / laneBytes;
      const mirror = first + blockBytes / laneBytes;
      expand(profile, origin, span, ceilings[row]!, lanes, first);
      lanes.copyWithin(mirror, first, first + span);
      lanes.subarray(mirror, mirror + span).reverse();
    });
    machine.bytes.copyWithin(base + 2 * blockBytes, base, base + 2 * blockBytes);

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
  }
}

function expand(
  profile: Profile,
  origin: number,
  span: number,
  ceiling: number,
  lanes: Uint8Array | Uint16Array | Int32Array,
  first: number,
): void {
  let slot = 0;
  let runEnd = -origin;
  for (let index = 0; index < profile.length && slot < span; index += 2) {
    const last = index + 1 === profile.length;
    runEnd = last ? span : Math.min(span, runEnd + profile[index]!);
    const units = Math.max(0, Math.min(ceiling, profile[last ? index : index + 1]!));
    if (runEnd - slot > 32) {
      lanes.fill(units, first + slot, first + runEnd);
      slot = runEnd;
    }
    while (slot < runEnd) lanes[first + slot++] = units;
  }
}
