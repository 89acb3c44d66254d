import type { Period } from "../../capacity/profile.ts";
import type { Activity, Mode } from "../../plan/activity.ts";
import type { HandOverTime } from "../../plan/hand-over-time.ts";
import type { Lag } from "../../plan/link.ts";
import type { ScheduledActivity } from "../../schedule/schedule.ts";
import type { Moment } from "../calendar/dates.ts";
import type { WorkClock } from "../calendar/work-clock.ts";
import type { WorkTable } from "../calendar/work-table.ts";
import type { WorkCalendar } from "../own-time.ts";
import type { Timeline } from "../slots/timeline.ts";
import type { End, Slot, Tick, Times } from "../ticks.ts";

/** Where a schedule has an activity. */
export type Position = Pick<ScheduledActivity, "start" | "finish" | "resume" | "times">;

export interface ActivityBooking extends Period {
  readonly activity: Activity;
}

export interface ShareReport {
  readonly done: number;
  /** A pinned start that has passed stands for the actual start. */
  readonly pinnedStart: Slot | undefined;
}

/**
 * Every project counts in the ticks of its clock. The clock ties them to the market's slots, to working time and to
 * dates, so no other code needs to know what a tick is.
 */
export interface ProjectClock {
  /** Whether work can begin and end within a slot. Only the kernel asks, to choose its loop. */
  readonly sharesSlots: boolean;
  /** On average, non-working time included. */
  readonly ticksPerSlot: number;
  /** The working time for which a resource's price is paid. */
  readonly workPerSlot: number;
  readonly calendars: readonly WorkCalendar[];
  /** The id of the calendar that most of its work has. */
  readonly usualCalendar: string | undefined;

  // Slots

  startOf(slot: Slot): Tick;
  /** The first tick that "not before this slot" allows. Slot 0 forbids nothing: own work may precede the market. */
  floorOf(slot: Slot): Tick;
  /** When work that fills whole slots starts in this slot, or finishes at it. */
  tickOf(slot: Slot, end: End): Tick;
  /** The slot that holds the tick. */
  slotOf(tick: Tick): Slot;
  /** The first slot that begins at the tick or later. */
  slotAfter(tick: Tick): Slot;
  /** A milestone lies before its slot if the market's work in that slot has not begun, and else behind it. */
  slotOfMilestone(tick: Tick): Slot;
  /** In slots with a fraction, so that a search can tell apart two finishes in one slot. */
  positionOf(tick: Tick): number;
  /** In the market's working time, rounded down. */
  wholeSlotsBetween(from: Tick, to: Tick): Slot;
  /** The nearest whole number, for display. */
  slotsOfLag(lag: Lag): Slot;

  // Use of resources

  /** The slots that work of this duration fills wherever it starts. Undefined if that depends on its start. */
  slotsFilledBy(duration: Tick): Slot | undefined;
  /** The least that two activities book together in a slot, if each alone books so many units in it. */
  leastUseOfBoth(first: number, second: number): number;
  /** One resource's bookings by slot. In each slot they add up to the most that is used at one time in it. */
  bookingsInSlots(bookings: ActivityBooking[]): ActivityBooking[];

  // Progress, results and hand-overs

  /** A plan in slots has no actual dates, and reports progress by a share done and a pin. Undefined for any other. */
  shareReportOf(activity: Pick<Activity, "done" | "pinnedStart">): ShareReport | undefined;

  timesOf(position: Position): Times;
  /** Its slots are the times, rounded outward. */
  positionAt(times: Times): Position;
  handOverAt(tick: Tick): HandOverTime;
  /** `end` is the end of the giving activity. */
  tickOfHandOver(time: HandOverTime, end: End): Tick;
  /** The last time for which `tickOfHandOver` is at most this tick. */
  lastHandOverBy(tick: Tick, end: End): HandOverTime;

  // Working time

  /** The working time of the market itself. */
  marketHours(): WorkTable;
  /** Modes that work at the same times get the same object. */
  calendarOf(mode: Mode, activity: Pick<Activity, "levelOfEffort">): WorkClock;
  calendarNamed(id: string | undefined): WorkClock;
  /** Those of an activity's modes that may be the first to finish. */
  modesToTry<Work extends Pick<Mode, "duration">>(modes: readonly Work[]): readonly Work[];

  // Text

  /** As a plan in YAML has them. */
  readonly writeDate: (tick: Tick) => number | string;
  writeLength(ticks: Tick): number | string;
  /** As a sentence has them. */
  describeDate(tick: Tick): string;
  describeLength(ticks: Tick): string;

  // Planners' files, which always have dates. `timeline` gives the dates of the slots.

  minutesIn(ticks: Tick, timeline: Timeline): number;
  momentOf(tick: Tick, end: End, timeline: Timeline): Moment;
  slotsOfMoments(moments: Times, timeline: Timeline): Position;
  /** The working time of a mode, or of a summary, in the planner's tool. That knows nothing of the market's days. */
  calendarInTool(mode: Mode | undefined, timeline: Timeline): WorkClock;
}
