// Links between activities of different projects. The giver publishes a time under an id, and the receiver awaits it.

import type { End } from "../time/ticks.ts";
import type { HandOverName } from "./hand-over-time.ts";
import type { Dependency } from "./link.ts";

/** One end of an activity, which other projects may wait for. */
export interface HandOver {
  /** Unique in its project. It crosses the bus. */
  readonly id: string;
  readonly of: End;
  /** For the start of work under way: it is when the rest resumes, not the actual start. */
  readonly fromResume?: boolean;
}

/** A link from another project's hand-over. Its ends and its lag stay with the receiver. */
export interface AwaitedHandOver extends HandOverName, Dependency {}
