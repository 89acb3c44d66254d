import type { End, Tick, Times } from "../time/ticks.ts";
import type { HandOverName } from "./hand-over-time.ts";

/** A lag from one end of an activity. It counts from the actual date, if that end has one. */
export interface Lag {
  readonly fromEnd: End;
  /** Working time, which may be negative. */
  readonly lag: Tick;
  /** The id of the calendar in which the lag counts. Without one, every tick counts. */
  readonly calendar?: string;
  /** The start of work under way is when its rest resumes, and not its actual start. */
  readonly fromResume?: boolean;
}

/** The successor's `toEnd` comes at least the lag after the predecessor's `fromEnd`. */
export interface Dependency extends Lag {
  readonly toEnd: End;
}

export interface Link extends Dependency {
  readonly predecessor: string;
  /** The most working time from the one end to the other, in the calendar of `lag`. */
  readonly maxLag?: Tick;
  /** The plan has this link, but progress or a mandatory date overrides it, so it binds nothing. */
  readonly overridden?: boolean;
  /** The plan does not have this link. It stands for logic that passes through finished or inactive work. */
  readonly implied?: boolean;
}

/** One end of an activity, which other projects may wait for. The giver publishes its time under the id. */
export interface HandOver {
  /** Unique in its project. It crosses the bus. */
  readonly id: string;
  readonly of: End;
  /** For the start of work under way: it is when the rest resumes, not the actual start. */
  readonly fromResume?: boolean;
}

/** A link from another project's hand-over. Its ends and its lag stay with the receiver. */
export interface AwaitedHandOver extends HandOverName, Dependency {}

export type LinkEnds = Pick<Dependency, "fromEnd" | "toEnd">;

/** The names by which files and people know the kinds of link. */
export const LINK_ENDS = {
  FS: { fromEnd: "finish", toEnd: "start" },
  SS: { fromEnd: "start", toEnd: "start" },
  FF: { fromEnd: "finish", toEnd: "finish" },
  SF: { fromEnd: "start", toEnd: "finish" },
} as const satisfies Record<string, LinkEnds>;

export type LinkType = keyof typeof LINK_ENDS;

export function typeOfLink({ fromEnd, toEnd }: LinkEnds): LinkType {
  return `${fromEnd === "finish" ? "F" : "S"}${toEnd === "finish" ? "F" : "S"}`;
}

/** The tick from which the lag counts, if the predecessor has these times. */
export function lagStartIn({ start, resume = start, finish }: Times, { fromEnd, fromResume }: Omit<Lag, "lag">): Tick {
  return fromEnd === "finish" ? finish : fromResume ? resume : start;
}
