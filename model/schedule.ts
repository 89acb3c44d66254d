export interface Schedule {
  /** In the portfolio's order. */
  readonly projects: readonly ProjectSchedule[];
}

export interface ProjectSchedule {
  readonly id: string;
  readonly accepted: boolean;
  /** Why it was rejected. */
  readonly reason?: string;
  /** The last finish of its activities; `null` for a rejected project, which has none. */
  readonly finish: number | null;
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
