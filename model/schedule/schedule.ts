import type { Collision } from "../capacity/collisions.ts";
import type { AgreedTerms } from "../plan/terms.ts";
import type { Calendar } from "../time/calendar/calendar.ts";
import type { Slot, Tick, Times } from "../time/ticks.ts";
import type { Arrival, UnitBooking } from "../units/unit-booking.ts";
import type { StartCause } from "./start-cause.ts";
import type { Settlement } from "./statement.ts";

export interface Schedule {
  /** That of its slots, if it may differ from the portfolio's. */
  readonly calendar?: Calendar;
  /** The slot in which it was made, if not 0. Work that has begun by then is a matter of fact. */
  readonly now?: Slot;
  /** In the portfolio's order. */
  readonly projects: readonly ProjectSchedule[];
}

/** Why a project finishes when it does. */
export interface Explanation {
  /** The soonest finish that its agent finds with all the shared capacity to itself. */
  readonly finishAlone: Slot;
  /** The slot until which it waited for the projects that it follows. */
  readonly waitedUntil?: Slot;
  /** The projects whose hand-overs held its work up, each with the slot of the last such hand-over. */
  readonly waitedFor?: readonly { readonly project: string; readonly until: Slot }[];
  /** The longest first. Empty when it finishes as soon as it would alone. */
  readonly heldUpBy: readonly Holdup[];
  /** The activities that take a slower mode than in its schedule alone. */
  readonly slowerModes?: readonly string[];
  /** Nothing is in the way of its schedule alone. The negotiation has kept to other dates, or has not found it. */
  readonly unhindered?: true;
}

/** Periods `[from, to)` in which other projects had a shared resource that the work needed. */
export interface Holdup {
  readonly resource: string;
  /** The length of the periods. */
  readonly slots: number;
  readonly periods: readonly { readonly from: Slot; readonly to: Slot }[];
  /** Periods in which work waited although the resource was free, as it was not free for long enough. */
  readonly gaps?: Holdup["periods"];
  /** The slots of the periods in which a unit was on its way to this project. */
  readonly travel?: number;
  /** No work on the chain that sets the finish waited. The schedule goes around periods that it would use alone. */
  readonly avoided?: true;
}

export interface ProjectSchedule extends Partial<Explanation> {
  readonly id: string;
  readonly accepted: boolean;
  /** Until its answer date, `accepted` may still change. */
  readonly provisional?: boolean;
  /** It is not accepted, and lists the work that had begun when its owner withdrew it. */
  readonly withdrawn?: boolean;
  /** Given if it is not the plan's own: an event has changed it, it is the baseline, or it is agreed. */
  readonly due?: Slot;
  /** In a market with agreed priorities: the terms that count in place of the plan's own. */
  readonly agreed?: AgreedTerms;
  readonly baseline?: Baseline;
  /** Why it was rejected. */
  readonly reason?: string;
  /** The last finish of its activities; `null` for a rejected project, which has none. */
  readonly finish: Slot | null;
  /** What the mechanism says that the schedule costs its owner, by kind. */
  readonly costs?: Readonly<Record<string, number>>;
  /** In a market that settles: what it pays and receives in this revision, and why. */
  readonly settlement?: Settlement;
  /** Since its last schedule, if it had one. */
  readonly moved?: readonly Move[];
  readonly conflicts?: readonly Conflict[];
  readonly brokenLinks?: readonly BrokenLink[];
  /** Those of earlier revisions too. */
  readonly collisions?: readonly Collision[];
  /** The units that come to it, in order of time. Past ones too. */
  readonly arrivals?: readonly Arrival[];
  readonly activities: readonly ScheduledActivity[];
}

/** What was first agreed for a project. */
export interface Baseline {
  readonly finish: Slot;
  /** `YYYY-MM-DD`: its last day of work, where there are dates. */
  readonly finishDate?: string;
  /** The due date that it was given by default. It counts for as long as nobody states one. */
  readonly due?: Slot;
  /** The same as `YYYY-MM-DD HH:MM`, if the project keeps its own time. */
  readonly dueTime?: string;
}

/** An activity that occupies the slots `[start, finish)`. */
export interface ScheduledActivity {
  readonly id: string;
  readonly name?: string;
  readonly start: Slot;
  readonly finish: Slot;
  /** The slot in which its rest goes on, if its plan reports it as under way. */
  readonly resume?: Slot;
  /** In a project that keeps its own time. The slots are these times, rounded outward. */
  readonly times?: Times;
  /** Counted from 1. Present when the activity has several modes. */
  readonly mode?: number;
  readonly modeName?: string;
  /** Who fills the places of its mode's pools, in their order. */
  readonly people?: readonly string[];
  /** Of interruptible work, in order: after so many ticks of its work it pauses `for` so many of its working time. */
  readonly interruptions?: readonly { readonly after: Tick; readonly for: Tick }[];
  /** Its owner has reported this start, or this finish. */
  readonly reportedStart?: boolean;
  readonly reportedFinish?: boolean;
  /** It has had to start again, and keeps the slots of working time by which its owner has reported it longer. */
  readonly overrun?: Slot;
  /** Only as read from a file: the share that its plan reported as done. */
  readonly done?: number;
  /** Under a firm contract: it stays where it is, unless its links or its capacity fail. */
  readonly firm?: boolean;
  readonly payment?: number;
  /** The slots by which its start can slip before its project finishes later. 0 for work that has begun. */
  readonly float?: Slot;
  /** Beside `times`: the start that would use up its float. */
  readonly latestStart?: Tick;
  /** It is still to do, or under way, and cannot slip without delaying its project. */
  readonly critical?: boolean;
  readonly startSetBy?: StartCause;
  /** Which units it gets, of the shared resources that have names for them or that move. */
  readonly units?: readonly UnitBooking[];
}

/** An activity with another start, or with another mode. */
export interface Move {
  readonly activity: string;
  readonly from: Slot;
  readonly to: Slot;
}

/** Running work that has lost its capacity on a resource, and starts again. */
export interface Conflict {
  readonly activity: string;
  readonly resource: string;
  readonly began: Slot;
}

/** Work that has begun, and would finish before a link to its finish allows. Its successors wait for that link. */
export interface BrokenLink {
  readonly activity: string;
  readonly predecessor: string;
  /** Instead, the predecessor has begun, and the activity cannot follow within the link's maximum lag. */
  readonly maxLag?: boolean;
}

export function lastFinishOf(activities: readonly Pick<ScheduledActivity, "finish">[]): Slot {
  return activities.reduce((last, { finish }) => Math.max(last, finish), 0);
}

/** Whether the work that was scheduled has begun. The rest of an activity under way can move until it resumes. */
export function hasBegun({ start, resume = start, reportedStart }: ScheduledActivity, now: Slot): boolean {
  return resume < now || (resume === now && reportedStart === true);
}

/** Whether its owner has said when it runs. Any other work is only assumed to run as scheduled. */
export function isReported({ reportedStart, reportedFinish }: ScheduledActivity): boolean {
  return reportedStart === true || reportedFinish === true;
}
