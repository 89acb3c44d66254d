// All that the market knows of a link between projects: the name of a hand-over, and its time.

import type { Moment } from "../time/calendar/dates.ts";
import type { Slot } from "../time/ticks.ts";

/** Names a hand-over in the whole market. */
export interface HandOverName {
  /** The giver. */
  readonly project: string;
  readonly id: string;
}

/** Two projects that keep their own time go by `moment`, and any other two by `slot`. */
export interface HandOverTime {
  readonly slot: Slot;
  readonly moment?: Moment;
}

export function keyOf({ project, id }: HandOverName): string {
  return JSON.stringify([project, id]);
}

export function isLater(time: HandOverTime, limit: HandOverTime): boolean {
  return time.moment !== undefined && limit.moment !== undefined ? time.moment > limit.moment : time.slot > limit.slot;
}
