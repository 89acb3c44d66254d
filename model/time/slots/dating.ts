// The dates that a schedule stands for. An entry has them as `times`, or else they are those of its slots.

import type { Project } from "../../plan/project.ts";
import { lastFinishOf, type ScheduledActivity } from "../../schedule/schedule.ts";
import { DAY_MINUTES, type Day, dayOf, type Moment } from "../calendar/dates.ts";
import { clockOf, firstSlotOf } from "../clock/clock-of.ts";
import type { Slot, Times } from "../ticks.ts";
import type { Timeline } from "./timeline.ts";

export interface Dating {
  readonly start: Moment;
  readonly finish: Moment;
  readonly firstDay: Day;
  readonly lastDay: Day;
}

/** Work opens its first slot and closes its last. A milestone closes the slot before it, unless it `opens` its own. */
export function datingOf(timeline: Timeline, start: Slot, finish: Slot, opens = false): Dating {
  if (finish > start) {
    const [firstDay, lastDay] = [timeline.dayOf(start), timeline.dayOf(finish - 1)];
    return { start: timeline.opening(start), finish: timeline.closing(finish - 1), firstDay, lastDay };
  }
  const slot = opens || start === 0 ? start : start - 1;
  const [moment, day] = [slot === start ? timeline.opening(slot) : timeline.closing(slot), timeline.dayOf(slot)];
  return { start: moment, finish: moment, firstDay: day, lastDay: day };
}

/** A finish at midnight belongs to the day before, and so does a milestone that marks such a finish. */
function datingOfTimes({ start, finish }: Times, endsWork: boolean): Dating {
  const lastDay = dayOf(finish > start || endsWork ? finish - 1 : finish);
  return { start, finish, firstDay: Math.min(dayOf(start), lastDay), lastDay };
}

/** A milestone opens its slot if a date of its own puts it there, and not the finish of other work. */
export function datingsOf(
  timeline: Timeline,
  project: Project,
  scheduled: readonly ScheduledActivity[],
): Map<string, Dating> {
  const clock = clockOf(project);
  const planned = new Map(project.activities.map((activity) => [activity.id, activity]));
  const times = new Map(scheduled.map((each) => [each.id, each]));
  return new Map(
    scheduled.map(({ id, start, finish, times: exact }) => {
      const { links = [], earliestStart, pinnedStart } = planned.get(id) ?? {};
      const before = links.flatMap(({ predecessor }) => times.get(predecessor) ?? []);
      const endsWork = before.some((each) => (exact ? each.times?.finish === exact.start : each.finish === start));
      if (exact !== undefined) return [id, datingOfTimes(exact, endsWork)];
      const tick = clock.startOf(start);
      const opens = tick === project.release || ([earliestStart, pinnedStart].includes(tick) && !endsWork);
      return [id, datingOf(timeline, start, finish, opens)];
    }),
  );
}

/** The days on which a project begins and ends. Exact times can put them on a day that has no slot. */
export function daysOfProject(
  timeline: Timeline,
  project: Project,
  scheduled: readonly ScheduledActivity[],
): Pick<Dating, "firstDay" | "lastDay"> {
  const first = firstSlotOf(project);
  // Work that finishes at a slot has its last day in the slot before.
  if (!scheduled.some(({ times }) => times))
    return { firstDay: timeline.dayOf(first), lastDay: timeline.dayOf(Math.max(first, lastFinishOf(scheduled) - 1)) };
  const datings = [...datingsOf(timeline, project, scheduled).values()];
  return {
    firstDay: datings.reduce((day, { firstDay }) => Math.min(day, firstDay), Infinity),
    lastDay: datings.reduce((day, { lastDay }) => Math.max(day, lastDay), -Infinity),
  };
}

export const minuteOfDay = (moment: Moment, day: Day): number => moment - day * DAY_MINUTES;
