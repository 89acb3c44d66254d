// The dates, lengths and calendars of a native project. They get their meaning once the market's calendar is known.

import { defined, itemAt } from "../../base/defined.ts";
import { idOf, quote } from "../../base/text.ts";
import type { Mode } from "../../model/plan/activity.ts";
import type { Lag } from "../../model/plan/link.ts";
import { exactDueOf } from "../../model/schedule/own-dates.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, type Moment } from "../../model/time/calendar/dates.ts";
import { WorkClock } from "../../model/time/calendar/work-clock.ts";
import { type WorkCalendar, workingTimeIn } from "../../model/time/own-time.ts";
import type { End, Tick, WorkRange } from "../../model/time/ticks.ts";
import { ALL_THE_TIME } from "../import/dated/calendars/combine.ts";
import { parseIsoMoment } from "../import/dated/spans/moments.ts";
import { minutesOf as minutesOfSpan } from "../import/dated/spans/spans.ts";
import { type DraftProject, fail, type Place } from "../import/draft.ts";
import { indexById } from "../import/resolve/references.ts";
import { MARKET_CALENDAR, SlotsInMinutes } from "../import/resolve/slots-in-minutes.ts";
import type { PlaceOf } from "../text/document.ts";
import { readWorkCalendar } from "./calendars.ts";
import { type NativeActivity, type NativeLag, type NativeProject, type NativeWork, spanOf } from "./schema.ts";

/** The id of the calendar that never rests. */
export const ELAPSED_CALENDAR = "elapsed";
/** A hundred years on the clock. */
const MOST_MINUTES = 100 * 366 * DAY_MINUTES;

type SlotOrText = number | string;
const isText = (value: unknown) => typeof value === "string";

/** Gives a project's dates and lengths in its ticks. */
export interface TimeReader {
  dateOf(written: SlotOrText | undefined, end: End): Tick | undefined;
  lagOf(written: NativeLag, at: Place): Omit<Lag, "fromEnd">;
  /** So many `units` share the written duration. */
  workOf(written: NativeWork, units: number, activity: NativeActivity, at: Place): Work;
  /** Call this last, as it lists the calendars that the others have met. */
  project(): Pick<DraftProject, "release" | "dataDate" | "ownTime">;
}

interface Work extends Pick<Mode, "duration" | "calendars" | "gaps"> {
  /** By resource. */
  readonly during?: ReadonlyMap<string, WorkRange>;
}

function needsOwnTime(activity: NativeActivity): boolean {
  const { earliestStart, earliestFinish, pinnedStart, due, deadline, actualStart, actualFinish, levelOfEffort } =
    activity;
  return (
    [earliestFinish, actualStart, actualFinish, levelOfEffort].some((value) => value !== undefined) ||
    [earliestStart, pinnedStart, due, deadline].some(isText) ||
    [activity, ...(activity.modes ?? [])].some(
      ({ duration, work, calendar, gaps, during }) =>
        isText(duration ?? work) || calendar !== undefined || gaps || during,
    ) ||
    [...(activity.after ?? []), ...(activity.awaits ?? [])].some(
      (link) =>
        typeof link === "object" &&
        (isText(link.lag) || ("maxLag" in link && isText(link.maxLag)) || link.calendar !== undefined),
    )
  );
}

/**
 * Chooses the project's clock: it counts in slots unless it has something that they cannot say. `placeOf` takes a path
 * within the project. The project's due date and deadline are slots either way.
 */
export function timeReaderFor(
  written: NativeProject,
  placeOf: PlaceOf,
  market: Calendar | undefined,
): Pick<DraftProject, "due" | "dueTime" | "deadline"> & { time: TimeReader } {
  const { calendars, workCalendar, dataDate, activities, release = 0 } = written;
  const first = activities.findIndex(needsOwnTime);
  const inMinutes = () => {
    const subject = first < 0 ? "this project" : `activity ${quote(itemAt(activities, first).id)}`;
    const at = first < 0 ? placeOf() : placeOf("activities", first);
    return new SlotsInMinutes(market, at, `${subject} has dates, calendars or units of time`);
  };
  const slotOf = (value: SlotOrText | undefined, end: End) =>
    isText(value) ? inMinutes().grid.slotAfter(momentOf(value, end)) : value;
  const due = slotOf(written.due, "finish");
  const terms = { due, dueTime: exactDueOf(written.due, due, market), deadline: slotOf(written.deadline, "finish") };
  if (calendars?.length || workCalendar !== undefined || dataDate !== undefined || first >= 0)
    return { ...terms, time: new MinuteReader(inMinutes(), written, placeOf) };
  const time: TimeReader = {
    dateOf: (slot) => (slot === undefined ? undefined : Number(slot)),
    lagOf: ({ lag = 0 }) => ({ lag: Number(lag) }),
    workOf: ({ duration = 0 }, units) => ({ duration: shareOf(Number(duration), units) }),
    project: () => ({ release: Number(slotOf(release, "start")) }),
  };
  return { ...terms, time };
}

/** Rounded up, but not for a hair of floating point. */
const shareOf = (ticks: Tick, units: number): Tick => Math.ceil(ticks / units - 1e-9) + 0;
const hasTime = (text: string) => text.includes(":");

/** A date alone means its beginning for a start, and its end for a finish. */
export function momentOf(text: string, end: End): Moment {
  const moment = Math.round(defined(parseIsoMoment(text), "a date that the schema has accepted"));
  return end === "finish" && !hasTime(text) ? moment + DAY_MINUTES : moment;
}

class MinuteReader implements TimeReader {
  private readonly usual: WorkCalendar | undefined;
  private readonly calendars: Map<string, WorkCalendar>;
  private readonly used: Set<WorkCalendar>;

  constructor(
    private readonly slots: SlotsInMinutes,
    private readonly written: NativeProject,
    placeOf: PlaceOf,
  ) {
    const listed = (written.calendars ?? []).map((each, index) => {
      const [at, id] = [placeOf("calendars", index), each.id];
      if (id === ELAPSED_CALENDAR) fail(at, `${quote(id)} stands for elapsed time; give the calendar another id`);
      return { at, id, calendar: readWorkCalendar(id, each, at) };
    });
    this.used = new Set([...indexById(listed, "calendar").values()].map(({ calendar }) => calendar));
    this.calendars = new Map([slots.marketCalendar, ...this.used].map((each) => [each.id, each]));
    this.usual = this.calendarNamed(written.workCalendar ?? MARKET_CALENDAR, placeOf());
  }

  project() {
    const { release = 0 } = this.written;
    const calendars = [...this.used];
    const ownTime = { market: this.slots.market, calendars, usual: this.usual?.id };
    const [from = 0, dataDate] = [this.dateOf(release, "start"), this.dateOf(this.written.dataDate, "start")];
    if (isText(release) && hasTime(release)) return { release: from, dataDate, ownTime };
    // Elapsed work and milestones start with the first day's work, and not at midnight.
    const starts = calendars.map((each) => WorkClock.of(workingTimeIn(each)).nextStart(from));
    const start = starts.length === 0 ? from : Math.min(...starts);
    return { release: Math.max(start, dataDate ?? start), dataDate, ownTime };
  }

  dateOf(value: SlotOrText | undefined, end: End): Moment | undefined {
    if (typeof value !== "number") return value === undefined ? undefined : momentOf(value, end);
    return end === "start" ? this.slots.grid.startOf(value) : this.slots.endOf(value);
  }

  workOf(written: NativeWork, units: number, activity: NativeActivity, at: Place): Work {
    const { duration = 0, calendar = activity.calendar } = written;
    const refuse = (cause: string) => fail(at, `activity ${quote(activity.id)}${cause}`);
    const named = calendar?.map((id) => this.calendarNamed(id, at)) ?? [this.usual];
    const calendars = isElapsed(duration) ? [] : named.flatMap((each) => each ?? []);
    const minutesOf = (length: SlotOrText) => this.minutesOf(length, calendars[0], at);
    const minutes = shareOf(minutesOf(duration), units);
    const rangeOf = ({ from = 0, to }: { from?: SlotOrText; to?: SlotOrText }): WorkRange => {
      const range = { from: minutesOf(from), to: to === undefined ? minutes : minutesOf(to) };
      if (range.from >= 0 && range.from < range.to && range.to <= minutes) return range;
      return refuse(`: the part from ${from} to ${to ?? "its end"} does not lie within its duration`);
    };
    if (minutes < 0) refuse(" has a negative duration");
    const during = new Map(Object.entries(written.during ?? {}).map(([id, range]) => [idOf(id), rangeOf(range)]));
    const stray = [...during.keys()].find((id) => !written.needs?.some(([resource]) => resource === id));
    if (stray !== undefined) refuse(` says when it has ${quote(stray)}, which is not among its needs`);
    const isPlainMilestone = minutes === 0 && calendar === undefined && activity.levelOfEffort === undefined;
    return {
      duration: minutes,
      calendars: isPlainMilestone ? [] : calendars.map(({ id }) => id),
      gaps: written.gaps?.map(rangeOf).sort((a, b) => a.from - b.from),
      during,
    };
  }

  lagOf({ lag = 0, calendar: id, fromResume }: NativeLag, at: Place) {
    const calendar = isElapsed(lag) ? undefined : id === undefined ? this.usual : this.calendarNamed(id, at);
    return { lag: this.minutesOf(lag, calendar, at), calendar: calendar?.id, fromResume };
  }

  private minutesOf(length: SlotOrText, calendar: WorkCalendar | undefined, at: Place): number {
    if (!isText(length)) return this.slots.minutesOf(length, calendar);
    const span = defined(spanOf(length), "a length that the schema has accepted");
    const total = minutesOfSpan({ ...span, elapsed: false }, calendar ?? ALL_THE_TIME);
    if (total > MOST_MINUTES) fail(at, `${quote(length)} is longer than a hundred years`);
    return length.trim().startsWith("-") ? 0 - total : total;
  }

  private calendarNamed(id: string, at: Place): WorkCalendar | undefined {
    if (id === ELAPSED_CALENDAR) return undefined;
    const known = [...this.calendars.keys(), ELAPSED_CALENDAR].map(quote).join(", ");
    const calendar = this.calendars.get(id) ?? fail(at, `there is no calendar ${quote(id)}; known are ${known}`);
    this.used.add(calendar);
    return calendar;
  }
}

const isElapsed = (length: SlotOrText) => isText(length) && spanOf(length)?.elapsed === true;
