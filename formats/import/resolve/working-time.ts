// A project that keeps its own time is checked, and gets the figures in slots that tables and charts show.

import { quote } from "../../../base/text.ts";
import type { Activity } from "../../../model/plan/activity.ts";
import { minutesIn, slotMinutesOf } from "../../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, type Moment } from "../../../model/time/calendar/dates.ts";
import { LAST_MOMENT, type WorkClock } from "../../../model/time/calendar/work-clock.ts";
import { actualTimesOf, ProjectClocks, type TimedProject, workOf } from "../../../model/time/clock/minute-clock.ts";
import { earlyDatesOf, timesFrom } from "../../../model/time/early-dates.ts";
import { fail } from "../draft.ts";
import type { NamedProject } from "./references.ts";

/** Past every exception, so that only the ordinary week counts. */
const ORDINARY_DAY = LAST_MOMENT / DAY_MINUTES;

type Scaled = Pick<TimedProject, "time" | "resources" | "activities">;

export function withNearestSlots(draft: NamedProject, { time, resources, activities }: Scaled) {
  const clocks = new ProjectClocks(time, new Set(resources.map(({ id }) => id)));
  const { grid } = clocks;
  const refuse = (index: number, cause: string) => {
    const { at = draft.at, id = "" } = draft.activities[index] ?? {};
    return fail(at, `project ${quote(draft.id)}: activity ${quote(id)} ${cause}`);
  };
  activities.forEach((activity, index) => {
    const clocksUsed = [
      ...activity.modes.map((mode) => clocks.ofMode(mode, activity)),
      ...[...activity.links, ...(activity.awaits ?? [])].map(({ wait }) => clocks.ofWait(wait)),
    ];
    if (actualTimesOf(activity) === undefined && !clocksUsed.every(hasWorkingDay))
      refuse(
        index,
        "can never work: its calendars, and the market's days if it shares a resource, have no hour in common",
      );
  });

  const early = earlyDatesOf(activities, clocks);
  const slotOf = (moment: Moment | undefined) => (moment === undefined ? undefined : grid.slotOf(moment));
  const slotAfter = (moment: Moment | undefined) => (moment === undefined ? undefined : grid.slotAfter(moment));
  const slotMinutes = slotMinutesOf(time.market);
  const elapsedSlotMinutes = DAY_MINUTES / time.market.slotsPerDay;
  const withSlots = activities.map((activity, index): Activity => {
    const { dates = {}, levelOfEffort } = activity;
    const { times } = early.get(activity.id) ?? refuse(index, "has no dates");
    if (times.finish >= LAST_MOMENT) refuse(index, "would not finish before the year 2400");
    const isGiven = levelOfEffort !== undefined || actualTimesOf(activity) !== undefined;
    return {
      ...activity,
      modes: activity.modes.map((mode) => {
        const { start, finish } = grid.slotsOf(
          isGiven ? times : timesFrom(activity, mode, times.resume ?? times.start, clocks),
        );
        return { ...mode, duration: Math.max(finish - start, Math.sign(workOf(mode).minutes)) };
      }),
      links: activity.links.map((link) => {
        const { minutes = 0, calendar } = link.wait ?? {};
        return { ...link, lag: Math.round(minutes / (calendar === undefined ? elapsedSlotMinutes : slotMinutes)) + 0 };
      }),
      earliestStart: slotOf(dates.earliestStart),
      pinnedStart: slotOf(dates.pinnedStart),
      due: slotAfter(dates.due),
      deadline: slotAfter(dates.deadline),
    };
  });
  const first = [...early.values()].reduce((moment, { times }) => Math.min(moment, times.start), time.release);
  return { release: grid.slotOf(first), activities: withSlots };
}

function hasWorkingDay(clock: WorkClock): boolean {
  return [0, 1, 2, 3, 4, 5, 6].some((day) => minutesIn(clock.shiftsOn(ORDINARY_DAY + day)) > 0);
}
