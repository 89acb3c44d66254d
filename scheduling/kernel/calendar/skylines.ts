import { type Profile, periodsOf } from "../../../model/capacity/profile.ts";
import { NEVER } from "../layout.ts";
import { profileOfRuns } from "../loop.ts";
import { Block, type Machine } from "../machine.ts";
import * as at from "./layout.ts";
import type { RowUse } from "./records.ts";

const FIRST_PEAK_BYTES = 1024;

/** Units by tick that are added to a skyline, as `writeSkyline` reads them. */
export interface Changes {
  readonly address: number;
  readonly count: number;
}

export function writeChanges(machine: Machine, byTick: Profile): Changes {
  const periods = periodsOf(byTick);
  return {
    address: machine.store([...periods.flatMap(({ from, value }) => [from, value]), NEVER, 0]),
    count: periods.length,
  };
}

/** One skyline for each of a project's resources. */
export class Skylines {
  private readonly address: number;
  private readonly strides: readonly number[];
  private readonly steps: Block;
  private readonly runs: Block;
  private rowsInBlocks = 0;

  constructor(
    private readonly machine: Machine,
    private readonly rows: readonly RowUse[],
    private readonly sharedCount: number,
  ) {
    this.address = machine.allocate(at.SKYLINE_BYTES * rows.length);
    [this.steps, this.runs] = [new Block(machine), new Block(machine)];
    this.strides = rows.map(({ calendars }, row) => {
      const columnsEnd = at.STEP_COLUMNS + 4 * calendars.length;
      const stride = 16 * Math.ceil(columnsEnd / 16);
      machine.set(this.addressOf(row) + at.SKYLINE_STRIDE, stride);
      machine.set(this.addressOf(row) + at.SKYLINE_COLUMNS_END, columnsEnd);
      machine.set(this.addressOf(row) + at.SKYLINE_CALENDARS, machine.store(calendars) - at.STEP_COLUMNS);
      return stride;
    });
  }

  /** Loads each row with its profile, up to a slot, plus its changes. Gives the most units of each. */
  load(profiles: readonly Profile[], changes: readonly Changes[], lastSlot: number, inBlocks = false): number[] {
    const { machine, strides } = this;
    this.rowsInBlocks = inBlocks ? this.sharedCount : 0;
    // The loaded steps stand twice. A booking adds two at most, and each need is counted once for either side.
    const sizes = profiles.map(
      ({ length }, row) => strides[row]! * (length + 2 * changes[row]!.count + 2 * this.rows[row]!.needCount + 10),
    );
    const runs = this.runs.stage(profiles);
    let address = this.steps.reserve(sizes.reduce((sum, size) => sum + size, 0));
    return sizes.map((size, row) => {
      const [skyline, isShared] = [this.addressOf(row), row < this.sharedCount];
      address += size;
      return machine.routines.writeSkyline(
        skyline,
        address - size,
        runs[row]!,
        runs[row + 1]!,
        lastSlot,
        isShared,
        changes[row]!.address,
      );
    });
  }

  /** Bookings go to its first rows from now on. */
  select(rowCount = this.rows.length): void {
    this.machine.routines.selectSkylines(this.address, rowCount, this.rowsInBlocks);
  }

  /** For each slot, the most units by which the row is below zero at any one time in it. */
  peaksOf(row: number): Profile {
    const { machine, runs } = this;
    for (let bytes = FIRST_PEAK_BYTES; ; bytes = 2 * runs.size) {
      const first = runs.reserve(bytes);
      const end = machine.routines.writePeaks(this.addressOf(row), first, first + runs.size);
      if (end !== 0) return profileOfRuns(machine.doubles, first, end);
    }
  }

  private addressOf(row: number): number {
    return this.address + at.SKYLINE_BYTES * row;
  }
}
