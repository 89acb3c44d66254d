// Capacity as rows of lanes: one lane for each slot, or for each cell.
import type { Network } from "../network/network.ts";
import * as at from "./layout.ts";
import { Block, type Machine } from "./machine.ts";
import type { Side } from "./side.ts";

export class Lanes {
  /** For each row, the most that the project could use at once. More is never needed, and would widen the lanes. */
  readonly ceilings: number[];
  private readonly largestDemand: number;
  private readonly block: Block;

  constructor(
    private readonly machine: Machine,
    { modes, sharedIds, localCapacities }: Network,
    private readonly sides: readonly Side[],
  ) {
    const demands = modes.flatMap((mode) => mode.demands);
    this.ceilings = new Array<number>(sharedIds.length + localCapacities.length).fill(0);
    for (const { row, units } of demands) this.ceilings[row] = Math.min(at.NEVER, this.ceilings[row]! + units);
    this.largestDemand = demands.reduce((most, { units }) => Math.max(most, units), 0);
    this.block = new Block(machine);
  }

  /**
   * Lays out empty rows for both sides, wide enough for the rows' `peaks`, and has `fill` write what is free. Behind
   * the rows come a spare one and the masks.
   */
  write<Result>(steps: number, peaks: readonly number[], maskCount: number, fill: () => Result): Result {
    const { machine, ceilings } = this;
    const widest = peaks.reduce(
      (most, peak, row) => Math.max(most, Math.min(peak, ceilings[row]!)),
      this.largestDemand,
    );
    const laneBytes = widest <= 0xff ? 1 : widest <= 0xffff ? 2 : 4;
    // An odd number of cache lines keeps the rows from meeting in the same cache sets.
    const rowBytes = (Math.ceil(((steps + at.ROW_PADDING) * laneBytes) / 64) | 1) * 64;
    const sideBytes = (peaks.length + 1 + maskCount) * rowBytes;
    const base = this.block.reserve(4 * sideBytes);
    machine.bytes.fill(0, base, base + 2 * sideBytes);
    this.sides.forEach((side, index) => {
      side.set(at.SIDE_FREE, base + index * sideBytes);
      side.set(at.SIDE_WORK, base + (index + 2) * sideBytes);
      side.set(at.SIDE_ROWS, peaks.length);
      side.set(at.SIDE_ROW_BYTES, rowBytes);
      side.set(at.SIDE_LANE_BYTES, laneBytes);
      side.set(at.SIDE_STEPS, steps);
      side.set(at.SIDE_DIRTY_TO, 0);
    });
    const result = fill();
    machine.bytes.copyWithin(base + 2 * sideBytes, base, base + 2 * sideBytes);
    return result;
  }
}
