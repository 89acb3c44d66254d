// Work pauses over the days off of its resources, so a project that uses such a resource keeps its own time.

import { quote } from "../../../base/text.ts";
import { resourcesUsedBy } from "../../../model/plan/activity.ts";
import { withMembers } from "../../../model/plan/teams.ts";
import type { Calendar } from "../../../model/time/calendar/calendar.ts";
import type { WorkCalendar } from "../../../model/time/own-time.ts";
import type { DraftResource } from "../draft.ts";
import type { NamedProject } from "./references.ts";
import { MARKET_CALENDAR, SlotsInMinutes } from "./slots-in-minutes.ts";
import { converted, type TimeConversion } from "./time-conversion.ts";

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
  const timed = { ...project, ...(project.ownTime ? { ownTime: project.ownTime } : inOwnTime(project, slots)) };
  const added = [...used.values()];
  const kept = timed.ownTime.calendars.filter(({ id }) => !added.some((each) => each.id === id));
  return {
    ...timed,
    ownTime: { ...timed.ownTime, calendars: [...kept, ...added] },
    activities: timed.activities.map((activity) => ({
      ...activity,
      modes: activity.modes.map((mode) => {
        const isMilestone = mode.duration === 0 && activity.levelOfEffort === undefined;
        const more = isMilestone ? [] : mode.demands.flatMap(({ resource }) => used.get(resource)?.id ?? []);
        const pooled = withMembers(mode, ({ resource }) => ({ calendar: used.get(resource)?.id }));
        return { ...pooled, calendars: [...new Set([...(mode.calendars ?? []), ...more])] };
      }),
    })),
  };
}

/** The same work in minutes of the market's calendar. */
export function inOwnTime({ release = 0, activities }: NamedProject, slots: SlotsInMinutes) {
  const { market, marketCalendar, grid } = slots;
  const opening = (slot: number) => Math.round(grid.timeline.opening(slot));
  const minutesOf = (length: number) => slots.minutesOf(length, marketCalendar);
  const conversion: TimeConversion = {
    work: ({ duration }) => ({ duration: minutesOf(duration), calendars: duration > 0 ? [MARKET_CALENDAR] : [] }),
    lag: ({ lag }) => ({ lag: minutesOf(lag), calendar: MARKET_CALENDAR }),
    start: opening,
    finish: (slot) => slots.endOf(slot),
  };
  return {
    ownTime: { market, calendars: [marketCalendar], usual: MARKET_CALENDAR },
    release: opening(release),
    activities: activities.map((activity) => converted(activity, conversion)),
  };
}
