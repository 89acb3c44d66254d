import { MAX_SLOT } from "../../limits.ts";
import { DAY_MINUTES, dayOf, type Moment } from "../calendar/dates.ts";
import type { Slot } from "../ticks.ts";
import type { Timeline } from "./timeline.ts";

/**
 * Gives every moment to a market slot. A day's first slot begins at midnight, and each slot lasts until the next one
 * begins, so a site with other hours than the market's still books the right day.
 */
export class SlotGrid {
  private readonly starts: Moment[] = [];

  constructor(readonly timeline: Timeline) {}

  startOf(slot: Slot): Moment {
    const { timeline, starts } = this;
    if (starts[slot] === undefined) {
      const day = timeline.dayOf(slot);
      const isFirst = slot === 0 || timeline.dayOf(slot - 1) < day;
      starts[slot] = isFirst ? day * DAY_MINUTES : Math.round(timeline.opening(slot));
    }
    return starts[slot];
  }

  /** The slot that holds the moment; 0 for any moment before the first. */
  slotOf(moment: Moment): Slot {
    const midnight = dayOf(moment) * DAY_MINUTES;
    let low = Math.max(0, this.timeline.slotAt(midnight) - 1);
    let high = this.timeline.slotAt(midnight + DAY_MINUTES);
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.startOf(middle) <= moment) low = middle;
      else high = middle;
    }
    return Math.min(low, MAX_SLOT + 1);
  }

  /** The first slot that begins at the moment or later. */
  slotAfter(moment: Moment): Slot {
    const slot = this.slotOf(moment);
    return this.startOf(slot) < moment ? slot + 1 : slot;
  }

  /** A milestone lies before its slot if the market's work in that slot has not begun, and else behind it. */
  slotOfMilestone(moment: Moment): Slot {
    const slot = this.slotOf(moment);
    return Math.round(this.timeline.opening(slot)) < moment ? slot + 1 : slot;
  }
}
