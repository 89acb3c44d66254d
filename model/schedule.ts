export interface Schedule {
  /** In the portfolio's order. */
  readonly projects: readonly ProjectSchedule[];
}

/** Why a project finishes when it does. */
export interface Explanation {
  /** The soonest finish that its agent finds with all the shared capacity to itself. */
  readonly finishAlone: number;
  /** The slot until which it waited for the projects that it follows. */
  readonly waitedUntil?: number;
  /** The longest first. Empty when it finishes as soon as it would alone. */
  readonly heldUpBy: readonly Holdup[];
}

/** Periods `[from, to)` in which work that sets the finish waited, because other projects had this shared resource. */
export interface Holdup {
  readonly resource: string;
  readonly slots: number;
  readonly periods: readonly { readonly from: number; readonly to: number }[];
}

export interface ProjectSchedule extends Partial<Explanation> {
  readonly id: string;
  readonly accepted: boolean;
  /** Why it was rejected. */
  readonly reason?: string;
  /** The last finish of its activities; `null` for a rejected project, which has none. */
  readonly finish: number | null;
  /** What the mechanism says that the schedule costs its owner, by kind. */
  readonly costs?: Readonly<Record<string, number>>;
  readonly activities: readonly ScheduledActivity[];
}

/** An activity that occupies the slots `[start, finish)`. */
export interface ScheduledActivity {
  readonly id: string;
  readonly name?: string;
  readonly start: number;
  readonly finish: number;
  /** Counted from 1. Present when the activity has several modes. */
  readonly mode?: number;
  readonly modeName?: string;
}
