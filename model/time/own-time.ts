// A project's own time: calendars and exact dates, which are as private as its links.
//
// A project with `time` is scheduled to the minute by the fields that these types describe. Its durations, lags and
// bounds in slots are then only the nearest figures for display.
import type { Calendar, Shift } from "./calendar/calendar.ts";
import type { Day, Moment } from "./calendar/dates.ts";

export interface OwnTime {
  /** The market's calendar. It ties the project's dates to the slots that are traded. */
  readonly market: Calendar & { readonly start: string };
  readonly calendars: readonly WorkCalendar[];
  /** The id of the calendar that most of its work has. */
  readonly usual?: string;
  /** No work that is still to do starts before this moment: the project's start, or its data date. */
  readonly release: Moment;
  /** The moment up to which its plan reports progress, if the plan has one. */
  readonly dataDate?: Moment;
  /** Only in what is left to negotiate of a plan: when its fixed work uses which resource, shared or local. */
  readonly fixedUse?: readonly {
    readonly resource: string;
    readonly units: number;
    readonly from: Moment;
    readonly to: Moment;
  }[];
}

export interface WorkCalendar {
  readonly id: string;
  /** From Monday to Sunday. A day off has no shifts. */
  readonly week: readonly (readonly Shift[])[];
  /** In order of their days. */
  readonly exceptions: readonly { readonly day: Day; readonly hours: readonly Shift[] }[];
}

/** `[from, to)` in whole working minutes from the start of the work that is still to do. */
export interface WorkRange {
  readonly from: number;
  readonly to: number;
}

/** How long a mode takes. */
export interface Work {
  /** Whole working minutes that are still to do, gaps included. */
  readonly minutes: number;
  /**
   * It works where all these calendars agree, and on days without a market slot only if it needs no shared resource.
   * None means elapsed time. A milestone waits for the next working moment, so without a calendar it never waits.
   */
  readonly calendars: readonly string[];
  /** The splits of a split task, in order. Nothing is booked in them. */
  readonly gaps?: readonly WorkRange[];
}

/** A lag in whole minutes, which may be negative. */
export interface Wait {
  readonly minutes: number;
  /** Without one, the minutes are elapsed time. */
  readonly calendar?: string;
  /** For a link from the start of work under way: it counts from when the rest resumes, not from the actual start. */
  readonly fromResume?: boolean;
}

/** Bounds apply to the work that is still to do, which for an activity under way is its rest. */
export interface ActivityDates {
  readonly earliestStart?: Moment;
  readonly earliestFinish?: Moment;
  /** It starts at the first working moment from here on. */
  readonly pinnedStart?: Moment;
  readonly due?: Moment;
  readonly deadline?: Moment;
  /** Facts, which are never moved. An activity with an actual finish has an actual start, and books nothing. */
  readonly actualStart?: Moment;
  readonly actualFinish?: Moment;
}

/** A level-of-effort activity runs from the first of its `starts` to the last of its `finishes`, and delays nothing. */
export interface LevelOfEffort {
  readonly starts: readonly Anchor[];
  readonly finishes: readonly Anchor[];
}

/** One end of another activity, which is not itself a level of effort. */
export interface Anchor {
  readonly activity: string;
  readonly of: "start" | "finish";
  readonly wait?: Wait;
}

/** When a scheduled activity runs. */
export interface Times {
  readonly start: Moment;
  readonly finish: Moment;
  /** When the rest of an activity under way goes on. */
  readonly resume?: Moment;
}
