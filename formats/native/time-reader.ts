// The dates, lengths and calendars of a native project. They get their meaning once the market's calendar is known.

import { defined, itemAt } from "../../base/defined.ts";
import { idOf, quote } from "../../base/text.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, type Moment } from "../../model/time/calendar/dates.ts";
import { clockOf } from "../../model/time/clock/minute-clock.ts";
import type { ActivityDates, Anchor, Wait, Work, WorkCalendar, WorkRange } from "../../model/time/own-time.ts";
import { parseIsoMoment } from "../import/dated/spans/moments.ts";
import { parseSpan } from "../import/dated/spans/span-text.ts";
import { type DraftActivity, type DraftMode, type DraftProject, fail, type Place } from "../import/draft.ts";
import { indexById } from "../import/resolve/references.ts";
import { dayMinutesOf, MARKET_CALENDAR, SlotsInMinutes } from "../import/resolve/slots-in-minutes.ts";
import type { Path } from "../text/document.ts";
import { readWorkCalendar } from "./calendars.ts";
import { lagsOf, readLinks } from "./links.ts";
import {
  listOf,
  type NativeActivity,
  type NativeAnchor,
  type NativeLag,
  type NativeProject,
  type NativeWork,
} from "./schema.ts";

/** The id of the calendar that never rests. */
export const ELAPSED_CALENDAR = "elapsed";
/** A hundred years on the clock. */
const MOST_MINUTES = 100 * 366 * DAY_MINUTES;

type SlotOrText = number | string;
const isText = (value: unknown) => typeof value === "string";
const worksOf = (activity: NativeActivity): NativeWork[] => activity.modes ?? [activity];

function needsOwnTime(activity: NativeActivity): boolean {
  const { earliestStart, earliestFinish, pinnedStart, due, deadline, actualStart, actualFinish, levelOfEffort } =
    activity;
  return (
    [earliestFinish, actualStart, actualFinish, levelOfEffort].some((value) => value !== undefined) ||
    [earliestStart, pinnedStart, due, deadline].some(isText) ||
    [activity, ...worksOf(activity)].some(
      ({ duration, calendar, gaps, during }) => isText(duration) || calendar !== undefined || gaps || during,
    ) ||
    lagsOf(activity).some(({ lag, calendar }) => isText(lag) || calendar !== undefined)
  );
}

/** Whether any of it cannot be said in the market's slots. */
export function keepsOwnTime({ calendars, workCalendar, dataDate, activities }: NativeProject): boolean {
  return !!calendars?.length || workCalendar !== undefined || dataDate !== undefined || activities.some(needsOwnTime);
}

export const hasDatedTerms = ({ release, due, deadline }: NativeProject) => [release, due, deadline].some(isText);

/** `draft` is the project as far as it can be read in slots, and `placeOf` takes a path within it. */
export function withDates(
  draft: DraftProject,
  written: NativeProject,
  placeOf: (path: Path) => Place,
  market: Calendar | undefined,
): DraftProject {
  const first = draft.activities[written.activities.findIndex(needsOwnTime)];
  const subject = first ? `activity ${quote(first.id)}` : "this project";
  const slots = new SlotsInMinutes(market, (first ?? draft).at, `${subject} has dates, calendars or units of time`);
  const { grid } = slots;
  const finishSlotOf = (value: SlotOrText | undefined) =>
    isText(value) ? grid.slotAfter(momentOf(value, "finish")) : value;
  const { release = 0 } = written;
  const terms = {
    release: isText(release) ? grid.slotAfter(momentOf(release, "start")) : release,
    due: finishSlotOf(written.due),
    deadline: finishSlotOf(written.deadline),
  };
  if (!keepsOwnTime(written)) return { ...draft, ...terms };

  const listed = (written.calendars ?? []).map((each, index) => {
    const at = placeOf(["calendars", index]);
    if (idOf(each.id) === ELAPSED_CALENDAR)
      fail(at, `${quote(ELAPSED_CALENDAR)} stands for elapsed time; give the calendar another id`);
    return { at, id: idOf(each.id), calendar: readWorkCalendar(idOf(each.id), each, at) };
  });
  const reader = new OwnTimeReader(
    slots,
    [...indexById(listed, "calendar").values()].map(({ calendar }) => calendar),
    written,
    draft.at,
  );
  const activities = draft.activities.map((activity, index) => {
    const each = itemAt(written.activities, index);
    const placeOfLink = (...path: Path) => placeOf(["activities", index, ...path]);
    const links = readLinks(each, draft.id, placeOfLink, (lag, at) => reader.waitOf(lag, at));
    return { ...reader.activityOf(activity, each), ...links };
  });
  const calendars = reader.calendarsInUse();
  const from = isText(release) ? momentOf(release, "start") : slots.startOf(release);
  // Elapsed work and milestones start with the first day's work, and not at midnight.
  const isExact = isText(release) && hasTime(release);
  const start =
    isExact || calendars.length === 0 ? from : Math.min(...calendars.map((each) => clockOf(each).nextStart(from)));
  const dataDate = reader.moment(written.dataDate, "start");
  const time = {
    market: slots.market,
    calendars,
    usual: reader.usual?.id,
    release: isExact ? start : Math.max(start, dataDate ?? start),
    dataDate,
  };
  return { ...draft, ...terms, time, activities };
}

const hasTime = (text: string) => text.includes(":");

/** A date alone means its beginning for a start, and its end for a finish. */
function momentOf(text: string, end: "start" | "finish"): Moment {
  const moment = Math.round(defined(parseIsoMoment(text), "a date that the schema has accepted"));
  return end === "finish" && !hasTime(text) ? moment + DAY_MINUTES : moment;
}

class OwnTimeReader {
  readonly usual: WorkCalendar | undefined;
  private readonly calendars: Map<string, WorkCalendar>;
  private readonly used: Set<WorkCalendar>;

  constructor(
    private readonly slots: SlotsInMinutes,
    listed: readonly WorkCalendar[],
    { workCalendar }: NativeProject,
    at: Place,
  ) {
    this.calendars = new Map([slots.marketCalendar, ...listed].map((each) => [each.id, each]));
    this.used = new Set(listed);
    this.usual = this.calendarNamed(idOf(workCalendar ?? MARKET_CALENDAR), at);
  }

  calendarsInUse(): WorkCalendar[] {
    return [...this.used];
  }

  moment(value: SlotOrText | undefined, end: "start" | "finish"): Moment | undefined {
    if (value === undefined) return undefined;
    return isText(value) ? momentOf(value, end) : end === "start" ? this.slots.startOf(value) : this.slots.endOf(value);
  }

  activityOf(draft: DraftActivity, written: NativeActivity): DraftActivity {
    const { at } = draft;
    const { levelOfEffort } = written;
    const anchorsOf = (anchors: NativeAnchor | NativeAnchor[] | undefined, usual: Anchor["of"]) =>
      listOf(anchors).map((each): Anchor => {
        if (typeof each !== "object") return { activity: idOf(each), of: usual };
        return { activity: idOf(each.activity), of: each.of ?? usual, wait: this.waitOf(each, at) };
      });
    const works = worksOf(written);
    return {
      ...draft,
      modes: draft.modes.map((mode, index) => this.modeOf(mode, itemAt(works, index), written)),
      dates: this.datesOf(written, at),
      levelOfEffort: levelOfEffort && {
        starts: anchorsOf(levelOfEffort.starts, "start"),
        finishes: anchorsOf(levelOfEffort.finishes, "finish"),
      },
    };
  }

  private datesOf(written: NativeActivity, at: Place): ActivityDates {
    const [actualStart, actualFinish] = [
      this.moment(written.actualStart, "start"),
      this.moment(written.actualFinish, "finish"),
    ];
    const subject = `activity ${quote(idOf(written.id))}`;
    if (
      actualFinish !== undefined &&
      actualFinish < (actualStart ?? fail(at, `${subject} has an actualFinish, but no actualStart`))
    )
      fail(at, `${subject} has an actualFinish before its actualStart`);
    return {
      earliestStart: this.moment(written.earliestStart, "start"),
      earliestFinish: this.moment(written.earliestFinish, "finish"),
      pinnedStart: this.moment(written.pinnedStart, "start"),
      due: this.moment(written.due, "finish"),
      deadline: this.moment(written.deadline, "finish"),
      actualStart,
      actualFinish,
    };
  }

  private modeOf(mode: DraftMode, written: NativeWork, activity: NativeActivity): DraftMode {
    const { at } = mode;
    const { duration = 0, calendar = activity.calendar } = written;
    const named =
      calendar === undefined ? [this.usual] : [calendar].flat().map((id) => this.calendarNamed(idOf(id), at));
    const calendars = isElapsed(duration) ? [] : named.flatMap((each) => each ?? []);
    const minutes = this.minutesOf(duration, calendars[0], at);
    const rangeOf = ({ from = 0, to }: { from?: SlotOrText; to?: SlotOrText }): WorkRange => {
      const range = {
        from: this.minutesOf(from, calendars[0], at),
        to: to === undefined ? minutes : this.minutesOf(to, calendars[0], at),
      };
      if (range.from >= 0 && range.from < range.to && range.to <= minutes) return range;
      return fail(
        at,
        `activity ${quote(idOf(activity.id))}: the part from ${from} to ${to ?? "its end"} does not lie within its duration`,
      );
    };
    if (minutes < 0) fail(at, `activity ${quote(idOf(activity.id))} has a negative duration`);
    const during = new Map(
      Object.entries(written.during ?? {}).map(([resource, range]) => [idOf(resource), rangeOf(range)]),
    );
    const stray = [...during.keys()].find((id) => !mode.demands.some(({ resource }) => resource === id));
    if (stray !== undefined)
      fail(at, `activity ${quote(idOf(activity.id))} says when it has ${quote(stray)}, which is not among its needs`);
    const isPlainMilestone = minutes === 0 && calendar === undefined && activity.levelOfEffort === undefined;
    const work: Work = {
      minutes,
      calendars: isPlainMilestone ? [] : calendars.map(({ id }) => id),
      gaps: written.gaps?.map(rangeOf).sort((a, b) => a.from - b.from),
    };
    return {
      ...mode,
      work,
      demands: mode.demands.map((demand) => ({ ...demand, during: during.get(demand.resource) })),
    };
  }

  waitOf({ lag = 0, calendar: id, fromResume }: NativeLag, at: Place): Wait {
    const calendar = isElapsed(lag) ? undefined : id === undefined ? this.usual : this.calendarNamed(idOf(id), at);
    return { minutes: this.minutesOf(lag, calendar, at), calendar: calendar?.id, fromResume };
  }

  private minutesOf(length: SlotOrText, calendar: WorkCalendar | undefined, at: Place): number {
    if (!isText(length)) return this.slots.minutesOf(length, calendar);
    const { weeks = 0, days = 0, minutes = 0 } = defined(spanOf(length), "a length that the schema has accepted");
    const weekMinutes = calendar
      ? calendar.week.flat().reduce((sum, { from, to }) => sum + to - from, 0)
      : 7 * DAY_MINUTES;
    const total = Math.round(weeks * weekMinutes + days * dayMinutesOf(calendar) + minutes);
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

const spanOf = (text: string) => parseSpan(text.replace(/^\s*[-+]/, ""));
const isElapsed = (length: SlotOrText) => isText(length) && spanOf(length)?.elapsed === true;
