import { counted } from "../../../base/text.ts";
import { MAX_SLOT } from "../../limits.ts";
import { slotMinutesOf } from "../calendar/calendar.ts";
import type { Moment } from "../calendar/dates.ts";
import { ContinuousClock, WorkClock } from "../calendar/work-clock.ts";
import { WorkTable } from "../calendar/work-table.ts";
import type { Slot } from "../ticks.ts";
import type { ProjectClock } from "./project-clock.ts";

const EVERY_SLOT = new ContinuousClock();

const same = (time: number): number => time;
/** The limits of the protocol. */
export const clampSlot = (slot: number): Slot => Math.max(-1, Math.min(MAX_SLOT + 1, slot));

/** The identity clock: a tick is a slot, and every slot is working time. */
export const SLOT_CLOCK: ProjectClock = {
  sharesSlots: false,
  ticksPerSlot: 1,
  workPerSlot: 1,
  calendars: [],
  usualCalendar: undefined,

  startOf: same,
  floorOf: same,
  tickOf: same,
  slotOf: same,
  slotAfter: same,
  slotOfMilestone: same,
  positionOf: same,
  wholeSlotsBetween: (from, to) => Math.max(0, to - from),
  slotsOfLag: ({ lag }) => same(lag),

  slotsFilledBy: same,
  leastUseOfBoth: (first, second) => first + second,
  bookingsInSlots: (bookings) => bookings,

  shareReportOf: ({ done = 0, pinnedStart }) => ({ done, pinnedStart: pinnedStart as number | undefined }),
  timesOf: ({ start, finish }) => ({ start: same(start), finish: same(finish) }),
  positionAt: ({ start, finish }) => ({ start: same(start), finish: same(finish) }),
  handOverAt: (tick) => ({ slot: clampSlot(tick) }),
  tickOfHandOver: ({ slot }) => same(slot),
  lastHandOverBy: (tick) => ({ slot: clampSlot(tick) }),

  marketHours: () => WorkTable.CONTINUOUS,
  calendarOf: () => EVERY_SLOT,
  calendarNamed: () => EVERY_SLOT,
  // Where nothing pauses, no mode finishes before the shortest.
  modesToTry: (modes) => (modes.length === 1 ? modes : [modes.reduce((a, b) => (b.duration < a.duration ? b : a))]),

  writeDate: same,
  writeLength: same,
  describeDate: (tick) => `slot ${tick}`,
  describeLength: (ticks) => counted(ticks, "slot"),

  minutesIn: (ticks, { calendar }) => ticks * slotMinutesOf(calendar),
  momentOf: (tick, end, timeline) => timeline.momentOf(tick, end),
  slotsOfMoments({ start, finish }, timeline) {
    const slotAt = (moment: Moment) => Math.min(MAX_SLOT, Math.round(timeline.slotAt(moment)));
    return { start: slotAt(start), finish: slotAt(finish) };
  },
  calendarInTool: (_, timeline) => WorkClock.of(timeline.time),
};
