// Work pauses over the days off of its resources, so a project that uses such a resource keeps its own time.

import { quote } from "../../../base/text.ts";
import { resourcesUsedBy } from "../../../model/plan/activity.ts";
import type { Calendar } from "../../../model/time/calendar/calendar.ts";
import { workOf } from "../../../model/time/clock/minute-clock.ts";
import type { WorkCalendar } from "../../../model/time/own-time.ts";
import type { DraftActivity, DraftLink, DraftResource } from "../draft.ts";
import type { NamedProject } from "./references.ts";
import { MARKET_CALENDAR, SlotsInMinutes } from "./slots-in-minutes.ts";

/** The id that a resource's calendar has among those of a project. */
export const calendarIdOf = (resource: string) => `resource ${resource}`;

export function withResourceCalendars(
  project: NamedProject,
  resources: ReadonlyMap<string, DraftResource>,
  market: Calendar | undefined,
): NamedProject {
  const used = new Map(
    [...resourcesUsedBy(project.activities)].flatMap((resource): [string, WorkCalendar][] => {
      const calendar = resources.get(resource)?.calendar;
      return calendar === undefined ? [] : [[resource, calendar]];
    }),
  );
  const [first] = used.keys();
  if (first === undefined) return project;
  const slots = new SlotsInMinutes(market, resources.get(first)?.at ?? project.at, `${quote(first)} has a calendar`);
  const { time, activities } = project.time ? { ...project, time: project.time } : inOwnTime(project, slots);
  const added = [...used.values()];
  return {
    ...project,
    time: {
      ...time,
      calendars: [...time.calendars.filter(({ id }) => !added.some((each) => each.id === id)), ...added],
    },
    activities: activities.map((activity) => ({
      ...activity,
      modes: activity.modes.map((mode) => {
        const work = workOf(mode);
        const isMilestone = work.minutes === 0 && activity.levelOfEffort === undefined;
        const more = isMilestone ? [] : mode.demands.flatMap(({ resource }) => used.get(resource)?.id ?? []);
        return { ...mode, work: { ...work, calendars: [...new Set([...work.calendars, ...more])] } };
      }),
    })),
  };
}

/** The same work in minutes of the market's calendar. */
function inOwnTime({ release = 0, activities }: NamedProject, slots: SlotsInMinutes) {
  const { market, marketCalendar, grid } = slots;
  const opening = (slot: number | undefined) =>
    slot === undefined ? undefined : Math.round(grid.timeline.opening(slot));
  const end = (slot: number | undefined) => (slot === undefined ? undefined : slots.endOf(slot));
  const withWait = <Link extends DraftLink>(link: Link): Link => ({
    ...link,
    wait: { minutes: slots.minutesOf(link.lag, marketCalendar), calendar: MARKET_CALENDAR },
  });
  return {
    time: {
      market,
      calendars: [marketCalendar],
      usual: MARKET_CALENDAR,
      release: Math.round(grid.timeline.opening(release)),
    },
    activities: activities.map(
      (activity): DraftActivity => ({
        ...activity,
        modes: activity.modes.map((mode) => ({
          ...mode,
          work: {
            minutes: slots.minutesOf(mode.duration, marketCalendar),
            calendars: mode.duration > 0 ? [MARKET_CALENDAR] : [],
          },
        })),
        links: activity.links.map(withWait),
        externalLinks: activity.externalLinks?.map(withWait),
        dates: {
          earliestStart: opening(activity.earliestStart),
          pinnedStart: opening(activity.pinnedStart),
          due: end(activity.due),
          deadline: end(activity.deadline),
        },
      }),
    ),
  };
}
