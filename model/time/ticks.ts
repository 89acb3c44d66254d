// The two units of time. Each accepts a plain number, and neither accepts the other.

/** A point or a length on a project's own clock: a slot, or a minute if the project keeps its own time. */
export type Tick = number & { readonly unit?: "tick" };

/** The market's unit of time. Capacity is traded in slots, and results are given in them. */
export type Slot = number & { readonly unit?: "slot" };

export type End = "start" | "finish";

/** When an activity runs. */
export interface Times {
  readonly start: Tick;
  readonly finish: Tick;
  /** When the rest of an activity under way goes on. */
  readonly resume?: Tick;
}

/** `[from, to)` in ticks of working time, from the start of the work that is still to do. */
export interface WorkRange {
  readonly from: Tick;
  readonly to: Tick;
}

/** When the work that is still to do starts. */
export const resumeOf = ({ start, resume = start }: Times): Tick => resume;
