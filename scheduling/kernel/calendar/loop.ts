import { NOTHING, type Profile, periodsOf } from "../../../model/capacity/profile.ts";
import { useOf } from "../../../model/capacity/usage.ts";
import { DAY_MINUTES } from "../../../model/time/calendar/dates.ts";
import { criticalPathOf } from "../../network/critical-path.ts";
import type { Network } from "../../network/network.ts";
import type { Range } from "../../network/plan.ts";
import { Lanes } from "../lanes.ts";
import { LEFT_CELLS } from "../layout.ts";
import type { Load, Loop } from "../loop.ts";
import { Block, type Machine } from "../machine.ts";
import { type Side, sidesOf } from "../side.ts";
import { Cells } from "./cells.ts";
import { LANE_TABLE_BYTES, TABLE_BYTES, TABLE_NUMBER } from "./layout.ts";
import { holdsResources, writeRecords } from "./records.ts";
import { type Changes, Skylines, writeChanges } from "./skylines.ts";
import { Tables } from "./tables.ts";

/** Calendars make a sum of durations no safe bound, so a plan may last this long, or so many critical paths. */
const LONGEST_PLAN = { minutes: 50 * 366 * DAY_MINUTES, criticalPaths: 4 };
const SKYLINE_PLACEMENT_COST = 6;
const BUCKETS_A_NODE = 4;

/** A project with calendars, targets or long activities. It is placed on skylines, and searched on cells where it can be. */
export class CalendarLoop implements Loop {
  readonly forward: Side;
  readonly backward: Side;
  readonly placementCost: number;
  readonly longestPlanSlots: number;
  private readonly tables: Tables;
  private readonly capacity: Skylines;
  /** They start from no capacity, so that bookings add up to use. */
  private readonly use: Skylines;
  /** What fixed work changes in each row, and no change. */
  private readonly fixed: readonly Changes[];
  private readonly unchanged: Changes;
  private readonly cells: Cells | undefined;
  private readonly cellTable: number;
  private readonly lanes: Lanes;
  private readonly laneTables: Block;
  private readonly ceilings: number;
  /** The slots that most orders of the work stay within. */
  private readonly usualSlots: number;
  /** Gives whether the lanes hold the loaded capacity. They are written only once a search needs them. */
  private enterCells = () => false;

  constructor(
    private readonly machine: Machine,
    private readonly network: Network,
  ) {
    const { clock, nodes, modes, release, sharedIds } = network;
    const finish = Math.max(release, criticalPathOf(network).finish);
    const cells = Cells.of(network, finish);
    const sides = sidesOf(machine, network, (mode) => cells?.stepsOf(mode) ?? 0);
    [this.forward, this.backward] = sides;
    const buckets = new Block(machine);
    for (const side of sides) side.sortIn(buckets, BUCKETS_A_NODE * nodes.length + 2);
    const longest = Math.max(LONGEST_PLAN.minutes, LONGEST_PLAN.criticalPaths * (finish - release));
    this.longestPlanSlots = clock.sharesSlots ? Math.ceil(longest / clock.ticksPerSlot) : network.serialLength;
    this.usualSlots = modes.reduce((sum, { slots }) => sum + slots, Math.ceil((finish - release) / clock.ticksPerSlot));

    this.tables = new Tables(machine, finish);
    if (clock.sharesSlots) machine.routines.bindSlots(this.tables.slotsOf(clock));
    const rows = writeRecords(machine, network, sides, this.tables);
    this.capacity = new Skylines(machine, rows, sharedIds.length);
    this.use = new Skylines(machine, rows, sharedIds.length);
    this.unchanged = writeChanges(machine, NOTHING);
    this.fixed = this.loadFixedUse(rows.length);

    this.cells = cells;
    this.cellTable = machine.allocate(TABLE_BYTES);
    this.lanes = new Lanes(machine, network, sides);
    this.laneTables = new Block(machine);
    this.ceilings = machine.store(this.lanes.ceilings);
    this.placementCost = cells === undefined ? SKYLINE_PLACEMENT_COST : 1;
    cells?.calendars.forEach(
      (calendar, number) => void machine.set(this.tables.addressOf(calendar) + TABLE_NUMBER, number),
    );
    if (cells !== undefined) this.tables.write(this.cellTable, cells.starts, cells.ends, cells.workers);

    const pins = nodes.flatMap(({ isPinned }, node) => (isPinned ? node : []));
    const takesWholePasses =
      network.hasBackLinks || holdsResources(network) || pins.some((node) => nodes[node]!.modeCount > 1);
    const slotsPerCell = cells
      ? (clock.positionOf(cells.ends.at(-2)!) - clock.positionOf(release)) / (cells.ends.length - 1)
      : 0;
    machine.routines.bindPins(machine.store(pins), pins.length, takesWholePasses, 1 / clock.ticksPerSlot, slotsPerCell);
  }

  load({ profiles, origin, end, endSlot, steadyFrom, inBlocks }: Load): void {
    const { cells, cellTable, forward, backward } = this;
    const { routines } = this.machine;
    const { clock, sharedIds } = this.network;
    routines.setTime(origin, end, true);
    if (this.network.hasBackLinks) routines.setSteadyTick(clock.startOf(Math.min(endSlot, steadyFrom())));
    const changes = inBlocks
      ? this.fixed.map((each, row) => (row < sharedIds.length ? this.unchanged : each))
      : this.fixed;
    const peaks = this.capacity.load(profiles, changes, endSlot, inBlocks);
    this.capacity.select();
    routines.restoreSkylines();
    let isWritten: number | undefined;
    this.enterCells = () => {
      if (cells === undefined || inBlocks) return false;
      const until = Math.min(end, clock.startOf(Math.min(endSlot, steadyFrom() + this.usualSlots)));
      if (cells.extendTo(until)) this.tables.write(cellTable, cells.starts, cells.ends, cells.workers);
      const count = routines.enterCells(cellTable, until);
      const masks = cells.calendars.length;
      isWritten ??= this.lanes.write(count, peaks, masks, () =>
        routines.loadCells(
          forward.address,
          backward.address,
          this.ceilings,
          masks,
          this.laneTables.reserve(LANE_TABLE_BYTES * (count + 2)),
        ),
      );
      return isWritten === 1;
    };
  }

  search(anneal: () => number): number {
    const result = this.enterCells() ? anneal() : LEFT_CELLS;
    this.machine.routines.leaveCells();
    return result === LEFT_CELLS ? anneal() : result;
  }

  useOfPlan(rowCount: number, holds: readonly Range[]): Profile[] {
    const { routines } = this.machine;
    return this.useOf(rowCount, () => {
      routines.bookPlan(this.forward.address);
      holds.forEach(({ from, to }, hold) => void routines.bookHold(hold, from, to));
    });
  }

  useOfMode(mode: number, start: number): Profile[] {
    const { forward, machine, network } = this;
    return this.useOf(network.sharedIds.length, () =>
      machine.routines.book(forward.address, forward.modeAddress(mode), start, 1),
    );
  }

  private useOf(rowCount: number, book: () => void): Profile[] {
    this.use.select(rowCount);
    this.machine.routines.restoreSkylines();
    book();
    this.capacity.select();
    return Array.from({ length: rowCount }, (_, row) => this.use.peaksOf(row));
  }

  /** Fixed work takes what it uses of a local resource. Of a shared one it has whole slots, and leaves the rest of them. */
  private loadFixedUse(rowCount: number): Changes[] {
    const { machine, use } = this;
    const { clock, fixedUse, sharedIds } = this.network;
    const taken = Array.from({ length: rowCount }, (_, row) =>
      fixedUse.flatMap((each) => (each.row === row ? { from: each.from, to: each.to, value: -each.units } : [])),
    );
    const none = taken.map(() => NOTHING);
    const changes = taken.map((periods) => writeChanges(machine, useOf(periods)));
    use.load(none, changes, 0);
    this.useOf(sharedIds.length, () => {}).forEach((peaks, row) => {
      const booked = periodsOf(peaks).filter(({ value }) => value > 0);
      const inTicks = booked.map(({ from, to, value }) => ({
        from: clock.startOf(from),
        to: clock.startOf(to),
        value,
      }));
      changes[row] = writeChanges(machine, useOf([...taken[row]!, ...inTicks]));
    });
    use.load(none, changes, 0);
    return changes;
  }
}
