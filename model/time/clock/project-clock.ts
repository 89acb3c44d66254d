import { DAY_MINUTES } from "../calendar/dates.ts";
import type { SlotGrid } from "../slots/slot-grid.ts";

const IDLE_SHARE = 0.2;

/** The solver counts in ticks: slots, or minutes for a project that keeps its own time. This ties them to market slots. */
export class Axis {
  static readonly SLOTS = new Axis(undefined);
  /** On average, non-working time included. */
  readonly ticksPerSlot: number;
  /** By slot: when the market's work in it begins and ends. */
  private readonly hours = new Map<number, { from: number; to: number }>();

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

  /**
   * In slots with a fraction, so that a search can tell apart two finishes in one slot. Most of a slot passes in the
   * market's working hours, and a little in the nights and days off that belong to it.
   */
  positionOf(tick: number): number {
    if (this.grid === undefined) return tick;
    const slot = this.slotOf(tick);
    const start = this.startOf(slot);
    const passed = (IDLE_SHARE * (tick - start)) / (this.startOf(slot + 1) - start);
    return slot + (1 - IDLE_SHARE) * this.workedShareOf(slot, tick) + passed;
  }

  /** In the market's working time, rounded down. */
  wholeSlotsBetween(from: number, to: number): number {
    const [first, last] = [this.slotOf(from), this.slotOf(to)];
    return Math.max(0, last - first - Number(this.workedShareOf(last, to) < this.workedShareOf(first, from)));
  }

  private workedShareOf(slot: number, tick: number): number {
    const { grid, hours } = this;
    if (grid === undefined) return 0;
    const { from, to } = hours.get(slot) ?? { from: grid.timeline.opening(slot), to: grid.timeline.closing(slot) };
    if (!hours.has(slot)) hours.set(slot, { from, to });
    return Math.max(0, Math.min(1, (tick - from) / (to - from)));
  }
}
