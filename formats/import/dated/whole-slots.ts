// The fast path: a project whose work all lies on whole slots of the market's calendar needs no time of its own.

import { minutesIn } from "../../../model/time/calendar/calendar.ts";
import { dayOf } from "../../../model/time/calendar/dates.ts";
import type { WorkingTime } from "../../../model/time/calendar/working-time.ts";
import type { DraftActivity } from "../draft.ts";
import { converted, type TimeConversion } from "../resolve/time-conversion.ts";
import { areSameFrom } from "./calendars/combine.ts";
import type { SlotConverter } from "./slot-converter.ts";
import type { DatedProject } from "./tasks/project.ts";
import type { Task } from "./tasks/task.ts";

/** The same activities in slots. Undefined if that would change any date. */
export function inWholeSlots(
  project: DatedProject,
  activities: readonly DraftActivity[],
  slots: SlotConverter,
): { release: number; activities: DraftActivity[] } | undefined {
  const marketDays = [...slots.time.week, ...slots.time.exceptions.values()];
  if (project.tasks.some(needsOwnTime) || marketDays.some((hours) => minutesIn(hours) % slots.slotMinutes !== 0))
    return undefined;

  let isExact = true;
  const whole = (count: number) => {
    isExact &&= Number.isInteger(count);
    return count;
  };
  const checked = new Set<WorkingTime>();
  const slotsIn = (minutes: number, calendars: readonly string[]) => {
    if (minutes === 0) return 0;
    const time = project.calendars.intersectionOf(calendars);
    isExact &&= checked.has(time) || areSameFrom(dayOf(project.release), time, slots.time);
    checked.add(time);
    return whole(minutes / slots.slotMinutes);
  };
  const conversion: TimeConversion = {
    work: ({ duration, calendars = [] }) => ({
      duration: slotsIn(duration, calendars),
      calendars: undefined,
      gaps: undefined,
    }),
    lag: ({ lag, calendar }) => ({ lag: slotsIn(lag, calendar === undefined ? [] : [calendar]), calendar: undefined }),
    start: (moment) => whole(slots.position(moment)),
    finish: (moment) => Math.floor(slots.position(moment)),
  };
  const release = conversion.start(project.release);
  const inSlots = activities
    .map((activity) => converted(activity, conversion))
    .map((activity) => (activity.earliestStart === release ? { ...activity, earliestStart: undefined } : activity));
  return isExact ? { release, activities: inSlots } : undefined;
}

function needsOwnTime(task: Task): boolean {
  const { leaf, links, demands, work, project } = task;
  // In slots, a milestone lies at the end of its predecessor's last day, and not at the start of the next.
  const waitsForMorning = leaf.isStartMilestone === true && task.times.start > task.linkedStart() && links.length > 0;
  const isInOtherTime = ({ source }: Task["links"][number]) => source.project !== project && source.hasStarted;
  return (
    task.hasStarted ||
    task.levelOfEffort !== undefined ||
    Boolean(work.gaps?.length) ||
    demands.some(({ during }) => during !== undefined) ||
    links.some(isInOtherTime) ||
    waitsForMorning
  );
}
