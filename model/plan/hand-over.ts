// Links between activities of different projects. The giver publishes a time under an id, and the receiver awaits it.

import type { ScheduledActivity } from "../schedule/schedule.ts";
import type { Moment } from "../time/calendar/dates.ts";
import { ProjectClocks } from "../time/clock/minute-clock.ts";
import type { SlotGrid } from "../time/slots/slot-grid.ts";
import type { Link } from "./activity.ts";
import type { HandOverName, HandOverTime } from "./hand-over-time.ts";
import type { Project } from "./project.ts";

/** One end of an activity, which other projects may wait for. */
export interface HandOver {
  /** Unique in its project. It crosses the bus. */
  readonly id: string;
  readonly of: "start" | "finish";
  /** For the start of work under way: it is when the rest resumes, not the actual start. */
  readonly fromResume?: boolean;
}

/** A link from another project's hand-over. Its type and lag stay with the receiver. */
export interface AwaitedHandOver extends HandOverName, Pick<Link, "type" | "lag" | "wait"> {}

/** Its slot is the first in which the market's work begins at the moment or later. */
export function timeAt(moment: Moment, grid: SlotGrid): HandOverTime {
  return { slot: grid.slotOfMilestone(moment), moment };
}

/** A giver that counts in slots starts when the market's work in a slot does, and finishes when that ends. */
export function momentOf({ slot, moment }: HandOverTime, { type }: Pick<Link, "type">, { timeline }: SlotGrid): Moment {
  return (
    moment ?? Math.round(type[0] === "F" && slot > 0 ? timeline.closing(slot - 1) : timeline.opening(Math.max(0, slot)))
  );
}

/** The times of the hand-overs of those activities that have a place, by id. */
export function handOverTimesOf(
  project: Pick<Project, "activities" | "resources" | "time">,
  placeOf: (activity: string) => ScheduledActivity | undefined,
): Map<string, HandOverTime> {
  const clocks = ProjectClocks.of(project);
  const times = new Map<string, HandOverTime>();
  for (const { id: activity, gives = [], dates } of project.activities) {
    for (const { id, of, fromResume } of gives) {
      const place = placeOf(activity);
      if (clocks === undefined) {
        if (place !== undefined) times.set(id, { slot: place[of] });
        continue;
      }
      const exact = place && clocks.timesOf(place);
      const start = fromResume ? (exact?.resume ?? exact?.start) : (dates?.actualStart ?? exact?.start);
      const moment = of === "finish" ? exact?.finish : start;
      if (moment !== undefined) times.set(id, timeAt(moment, clocks.grid));
    }
  }
  return times;
}

export function hasHandOvers({ activities }: Pick<Project, "activities">): boolean {
  return activities.some(({ gives, awaits }) => gives?.length || awaits?.length);
}
