import { cached } from "../../../base/collections.ts";
import { defined } from "../../../base/defined.ts";
import { counted } from "../../../base/text.ts";
import type { Activity, Mode } from "../../plan/activity.ts";
import type { HandOverTime } from "../../plan/hand-over-time.ts";
import type { Lag } from "../../plan/link.ts";
import { slotMinutesOf } from "../calendar/calendar.ts";
import { DAY_MINUTES, type Moment, minuteText } from "../calendar/dates.ts";
import { ALL_DAY, ELAPSED, FIRST_MOMENT, type Interval, LAST_MOMENT, WorkClock } from "../calendar/work-clock.ts";
import { WorkTable } from "../calendar/work-table.ts";
import { shiftsOn } from "../calendar/working-time.ts";
import { type OwnTime, type WorkCalendar, workingTimeIn } from "../own-time.ts";
import { SlotGrid } from "../slots/slot-grid.ts";
import { Timeline } from "../slots/timeline.ts";
import type { End, Slot, Tick, Times } from "../ticks.ts";
import type { ActivityBooking, Position, ProjectClock } from "./project-clock.ts";
import { roundedToSlots } from "./rounded-bookings.ts";
import { clampSlot } from "./slot-clock.ts";

/** In `positionOf`, the share of a slot that passes in the nights and days off that belong to it. */
const IDLE_SHARE = 0.2;

const clampMoment = (moment: Moment) => Math.max(FIRST_MOMENT, Math.min(LAST_MOMENT, moment));

/** The clock of a project that keeps its own time: a tick is a minute since 1970, and work follows calendars. */
export class MinuteClock extends SlotGrid implements ProjectClock {
  readonly sharesSlots = true;
  readonly ticksPerSlot: number;
  readonly workPerSlot: number;
  readonly calendars: readonly WorkCalendar[];
  readonly usualCalendar: string | undefined;
  private readonly named: ReadonlyMap<string, WorkClock>;
  private readonly combined = new Map<string, WorkClock>();
  private readonly marketDays: WorkClock;
  /** By slot: when the market's work in it begins and ends. */
  private readonly hours = new Map<Slot, Interval>();

  /** `localIds` are the resources that the project does not share. */
  constructor(
    { market, calendars, usual }: OwnTime,
    private readonly localIds: ReadonlySet<string>,
  ) {
    super(new Timeline(market));
    const { firstDay, time } = this.timeline;
    this.ticksPerSlot = (7 * DAY_MINUTES) / (market.workingDays.length * market.slotsPerDay);
    this.workPerSlot = slotMinutesOf(market);
    [this.calendars, this.usualCalendar] = [calendars, usual];
    this.named = new Map(calendars.map((calendar) => [calendar.id, WorkClock.of(workingTimeIn(calendar))]));
    this.marketDays = new WorkClock((day) => (day >= firstDay && shiftsOn(time, day).length > 0 ? ALL_DAY : []));
  }

  floorOf(slot: Slot): Tick {
    return slot === 0 ? 0 : this.startOf(slot);
  }

  tickOf(slot: Slot, end: End): Tick {
    return Math.round(this.timeline.momentOf(slot, end));
  }

  positionOf(tick: Tick): number {
    const slot = this.slotOf(tick);
    const start = this.startOf(slot);
    const passed = (IDLE_SHARE * (tick - start)) / (this.startOf(slot + 1) - start);
    return slot + (1 - IDLE_SHARE) * this.workedShareOf(slot, tick) + passed;
  }

  wholeSlotsBetween(from: Tick, to: Tick): Slot {
    const [first, last] = [this.slotOf(from), this.slotOf(to)];
    return Math.max(0, last - first - Number(this.workedShareOf(last, to) < this.workedShareOf(first, from)));
  }

  slotsOfLag({ lag, calendar }: Lag): Slot {
    const perSlot = calendar === undefined ? DAY_MINUTES / this.timeline.calendar.slotsPerDay : this.workPerSlot;
    return Math.round(lag / perSlot) + 0;
  }

  readonly slotsFilledBy = () => undefined;
  /** They can take turns within the slot. */
  readonly leastUseOfBoth = (first: number, second: number) => Math.max(first, second);
  readonly bookingsInSlots = (bookings: ActivityBooking[]) => roundedToSlots(bookings, this);
  readonly shareReportOf = () => undefined;

  /** A schedule that gives only slots gets the market's hours. */
  timesOf({ times, start, finish }: Position): Times {
    if (times !== undefined) return times;
    const end = this.tickOf(finish, "finish");
    return { start: finish > start ? this.tickOf(start, "start") : end, finish: end };
  }

  positionAt(times: Times): Position {
    return { ...this.slotsOfMoments(times), times };
  }

  handOverAt(tick: Tick): HandOverTime {
    const moment = clampMoment(tick);
    return { slot: this.slotOfMilestone(moment), moment };
  }

  tickOfHandOver({ slot, moment }: HandOverTime, end: End): Tick {
    return moment ?? this.tickOf(slot, end);
  }

  lastHandOverBy(tick: Tick, end: End): HandOverTime {
    const moment = clampMoment(tick);
    let slot = clampSlot(this.slotOf(moment) + 1);
    while (slot >= 0 && this.tickOf(slot, end) > moment) slot--;
    return { slot, moment };
  }

  marketHours(): WorkTable {
    return new WorkTable(WorkClock.of(this.timeline.time), this.timeline.firstDay);
  }

  calendarOf(
    { duration, calendars = [], demands }: Mode,
    { levelOfEffort }: Pick<Activity, "levelOfEffort">,
  ): WorkClock {
    const books = duration > 0 || levelOfEffort !== undefined;
    return this.common(calendars, books && demands.some(({ resource }) => !this.localIds.has(resource)));
  }

  calendarNamed(id: string | undefined): WorkClock {
    return id === undefined ? ELAPSED : defined(this.named.get(id), `the calendar ${id}`);
  }

  /** A longer mode can finish first, if its calendar rests less. */
  modesToTry<Work>(modes: readonly Work[]): readonly Work[] {
    return modes;
  }

  readonly writeDate = minuteText;
  readonly describeDate = minuteText;

  writeLength(ticks: Tick): string {
    return ticks % 60 === 0 ? `${ticks / 60}h` : `${ticks}min`;
  }

  describeLength(ticks: Tick): string {
    return counted(ticks, "working minute");
  }

  minutesIn(ticks: Tick): number {
    return ticks;
  }

  momentOf(tick: Tick): Moment {
    return tick;
  }

  slotsOfMoments({ start, finish, resume }: Times): Position {
    const last = finish > start ? this.slotAfter(finish) : this.slotOfMilestone(finish);
    const slots = { start: finish > start ? this.slotOf(start) : last, finish: last };
    return resume === undefined ? slots : { ...slots, resume: this.slotOf(resume) };
  }

  /** A milestone may have no calendar, but a weekend does not move it. */
  calendarInTool(mode: Mode | undefined): WorkClock {
    const { duration = 0, calendars = [] } = mode ?? {};
    if (duration > 0 || calendars.length > 0) return this.common(calendars, false);
    return this.usualCalendar === undefined ? WorkClock.of(this.timeline.time) : this.calendarNamed(this.usualCalendar);
  }

  private workedShareOf(slot: Slot, tick: Tick): number {
    const { timeline, hours } = this;
    const { from, to } = cached(hours, slot, () => ({ from: timeline.opening(slot), to: timeline.closing(slot) }));
    return Math.max(0, Math.min(1, (tick - from) / (to - from)));
  }

  private common(ids: readonly string[], onMarketDays: boolean): WorkClock {
    return cached(this.combined, JSON.stringify([ids.toSorted(), onMarketDays]), () => {
      const clocks = ids.map((id) => this.calendarNamed(id));
      return WorkClock.common(onMarketDays ? [...clocks, this.marketDays] : clocks);
    });
  }
}
