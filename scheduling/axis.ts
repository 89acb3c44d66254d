import { DAY_MINUTES } from "../model/dates.ts";
import type { SlotGrid } from "../model/slot-grid.ts";

/** The solver counts in ticks: slots, or minutes for a project that keeps its own time. This ties them to market slots. */
export class Axis {
  static readonly SLOTS = new Axis(undefined);
  /** On average, non-working time included. */
  readonly ticksPerSlot: number;

  constructor(private readonly grid: SlotGrid | undefined) {
    const calendar = grid?.timeline.calendar;
    this.ticksPerSlot = calendar ? (7 * DAY_MINUTES) / (calendar.workingDays.length * calendar.slotsPerDay) : 1;
  }

  startOf(slot: number): number {
    return this.grid === undefined ? slot : this.grid.startOf(slot);
  }

  /** The first tick that "not before this slot" allows. Slot 0 forbids nothing: own work may precede the market. */
  floorOf(slot: number): number {
    return slot === 0 ? 0 : this.startOf(slot);
  }

  slotOf(tick: number): number {
    return this.grid === undefined ? tick : this.grid.slotOf(tick);
  }

  slotAfter(tick: number): number {
    return this.grid === undefined ? tick : this.grid.slotAfter(tick);
  }

  slotOfMilestone(tick: number): number {
    return this.grid === undefined ? tick : this.grid.slotOfMilestone(tick);
  }

  /** In slots with a fraction, so that a search can tell apart two finishes in one slot. */
  positionOf(tick: number): number {
    if (this.grid === undefined) return tick;
    const slot = this.slotOf(tick);
    const start = this.startOf(slot);
    return slot + (tick - start) / (this.startOf(slot + 1) - start);
  }
}
