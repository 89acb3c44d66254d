// What a planner's file says, in dates and working time. Slots come later, when all files are known.
import type { Link } from "../../model/activity.ts";
import type { Moment } from "../../model/dates.ts";
import type { WorkingTime } from "../../model/working-time.ts";
import type { FileCounts, Place } from "../draft.ts";

export interface PlanFile {
  readonly counts: FileCounts;
  readonly projects: readonly PlanProject[];
  /** In a file without projects, they are shared, and overrule what plans say of them. */
  readonly resources: readonly PlanResource[];
  /** In a file without projects: for the plans that have no calendar. */
  readonly calendar?: PlanCalendar;
}

export interface PlanCalendar extends WorkingTime {
  readonly at: Place;
  readonly name: string;
}

export interface PlanProject {
  readonly at: Place;
  readonly id: string;
  readonly name?: string;
  readonly start?: Moment;
  readonly due?: Moment;
  /** Progress is reported up to here, and no other work can be done before. */
  readonly statusDate?: Moment;
  readonly calendar?: PlanCalendar;
  /** Summaries too. A task is a summary if another names it as its parent. */
  readonly tasks: readonly PlanTask[];
}

/** A length of working time, or of time on the clock if it is `elapsed`. */
export interface Span {
  readonly weeks?: number;
  readonly days?: number;
  readonly minutes?: number;
  readonly elapsed?: boolean;
}

export interface PlanTask {
  readonly at: Place;
  readonly id: string;
  readonly name?: string;
  /** The id of its project, where the file has several. */
  readonly project?: string;
  readonly parent?: string;
  /** Without one, it lasts from its stored start to its stored finish. */
  readonly duration?: Span;
  readonly links: readonly PlanLink[];
  readonly assignments: readonly Assignment[];
  readonly constraints: readonly Constraint[];
  readonly progress?: Progress;
  readonly calendar?: PlanCalendar;
  /** The dates that the planner's tool has computed. */
  readonly stored?: { readonly start?: Moment; readonly finish?: Moment };
  /** Why those may differ from what links and constraints give, as words that can follow "as". */
  readonly oddity?: string;
}

export interface PlanLink {
  readonly predecessor: string;
  readonly type: Link["type"];
  /** A `share` is one of the predecessor's duration. */
  readonly lag: Span | { readonly share: number };
}

export interface Constraint {
  /** `typed` is a start that may as well be computed: it counts only where it is later than the links allow. */
  readonly kind: "earliest" | "latest" | "fixed" | "typed";
  readonly of: "start" | "finish";
  readonly moment: Moment;
  /** On top of the moment, for a link from another project. */
  readonly lag?: Span;
}

export interface Progress {
  /** Without one, it began when it was planned to. */
  readonly start?: Moment;
  readonly finish?: Moment;
  /** From 0 to 1, which is finished. */
  readonly share: number;
  readonly remaining?: Span;
  /** When the remaining work goes on. */
  readonly resume?: Moment;
}

export interface Assignment {
  readonly resource: PlanResource;
  readonly units: number;
}

export interface PlanResource {
  readonly at: Place;
  readonly name: string;
  /** Outside its periods. Undefined if the file does not say. */
  readonly capacity?: number;
  /** A later one overrides an earlier one. */
  readonly periods?: readonly { readonly from?: Moment; readonly to?: Moment; readonly capacity: number }[];
  readonly hourlyRate?: number;
  readonly calendar?: PlanCalendar;
  /** It stays with its project, whatever other files name. */
  readonly local?: boolean;
  /** A column of numbers that may as well be something else. It counts only if a capacity is stated for it. */
  readonly doubtful?: boolean;
}

export function scaleSpan({ weeks = 0, days = 0, minutes = 0, elapsed }: Span, factor: number): Span {
  return { weeks: weeks * factor, days: days * factor, minutes: minutes * factor, elapsed };
}

/** Names that differ in case or spacing alone are one name. */
export function keyOf(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();
}

/** What a link from a task that is not scheduled here asks of its successor, by the dates that the file gives that task. */
export function constraintOfLink({ type, lag }: PlanLink, stored: PlanTask["stored"]): Constraint[] {
  const moment = type[0] === "F" ? stored?.finish : stored?.start;
  const of = type[1] === "F" ? "finish" : "start";
  return moment === undefined ? [] : [{ kind: "earliest", of, moment, lag: "share" in lag ? undefined : lag }];
}
