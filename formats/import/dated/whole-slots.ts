// The fast path: a project whose work all lies on whole slots of the market's calendar needs no time of its own.
import { minutesIn } from "../../../model/time/calendar/calendar.ts";
import { dayOf, type Moment } from "../../../model/time/calendar/dates.ts";
import type { WorkingTime } from "../../../model/time/calendar/working-time.ts";
import type { DraftActivity, DraftLink } from "../draft.ts";
import { areSameFrom } from "./calendars/combine.ts";
import type { SlotConverter } from "./slot-converter.ts";
import type { DatedProject } from "./tasks/project.ts";
import { definedIn, type Task } from "./tasks/task.ts";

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
  const slotAt = (moment: Moment | undefined) => (moment === undefined ? undefined : whole(slots.position(moment)));
  const slotBy = (moment: Moment | undefined) =>
    moment === undefined ? undefined : Math.floor(slots.position(moment));
  const linkOf = <Link extends DraftLink>({ wait, ...link }: Link) => ({
    ...link,
    lag: slotsIn(wait?.minutes ?? 0, wait?.calendar === undefined ? [] : [wait.calendar]),
  });

  const release = whole(slots.position(project.release));
  const converted = activities.map(({ dates = {}, modes, links, externalLinks, ...activity }): DraftActivity => {
    const earliestStart = slotAt(dates.earliestStart);
    return {
      ...activity,
      modes: modes.map(({ work, ...mode }) => ({
        ...mode,
        duration: slotsIn(work?.minutes ?? 0, work?.calendars ?? []),
      })),
      links: links.map(linkOf),
      ...definedIn({
        externalLinks: externalLinks?.map(linkOf),
        earliestStart: earliestStart === release ? undefined : earliestStart,
        pinnedStart: slotAt(dates.pinnedStart),
        due: slotBy(dates.due),
        deadline: slotBy(dates.deadline),
      }),
    };
  });
  return isExact ? { release, activities: converted } : undefined;
}

function needsOwnTime(task: Task): boolean {
  const { leaf, links, demands, counted, project } = task;
  // In slots, a milestone lies at the end of its predecessor's last day, and not at the start of the next.
  const waitsForMorning = leaf.isStartMilestone === true && task.times.start > task.linkedStart() && links.length > 0;
  const isInOtherTime = ({ source }: Task["links"][number]) => source.project !== project && source.hasStarted;
  return (
    task.hasStarted ||
    task.levelOfEffort !== undefined ||
    Boolean(counted.work.gaps?.length) ||
    demands.some(({ during }) => during !== undefined) ||
    links.some(isInOtherTime) ||
    waitsForMorning
  );
}
