// Every activity has working time, and enough of it to finish.

import { quote } from "../../../base/text.ts";
import { MAX_SLOT } from "../../../model/limits.ts";
import type { Lag } from "../../../model/plan/link.ts";
import { sampleTeams } from "../../../model/plan/working-teams.ts";
import { lastFinishOf, type ScheduledActivity } from "../../../model/schedule/schedule.ts";
import { LAST_MOMENT, type WorkClock } from "../../../model/time/calendar/work-clock.ts";
import { clockOf, firstSlotOf } from "../../../model/time/clock/clock-of.ts";
import type { TimedPlan } from "../../../model/time/early-dates.ts";
import type { Slot } from "../../../model/time/ticks.ts";
import { fail } from "../draft.ts";
import { type NamedProject, subjectOf } from "./references.ts";

const NEVER_WORKS =
  "can never work: its calendars, and the market's days if it shares a resource, have no hour in common";

export function requireWorkingTime(draft: NamedProject, plan: TimedPlan): void {
  const clock = clockOf(plan);
  const working = new Set<WorkClock>();
  const works = (calendar: WorkClock) => working.has(calendar) || (calendar.works && working.add(calendar));
  const lagWorks = ({ calendar }: Lag) => works(clock.calendarNamed(calendar));
  for (const activity of plan.activities) {
    const { id, modes, links, awaits = [], actualFinish } = activity;
    if (actualFinish !== undefined) continue;
    const modesWork = modes.every(
      (mode) => works(clock.calendarOf(mode, activity)) && (!mode.pools || sampleTeams(mode, 1, clock, 0).length > 0),
    );
    if (!(modesWork && links.every(lagWorks) && awaits.every(lagWorks))) refuse(draft, id, NEVER_WORKS);
  }
}

/** The slot at which the project finishes with unlimited resources. */
export function checkedFinishOf(draft: NamedProject, plan: TimedPlan, early: readonly ScheduledActivity[]): Slot {
  const clock = clockOf(plan);
  const endless = early.find((entry) => clock.timesOf(entry).finish >= LAST_MOMENT);
  if (endless !== undefined) refuse(draft, endless.id, "would not finish before the year 2400");
  const finish = Math.max(firstSlotOf(plan), lastFinishOf(early));
  if (finish > MAX_SLOT)
    fail(draft.at, `project ${quote(draft.id)} runs until slot ${finish}, and the limit is ${MAX_SLOT}`);
  return finish;
}

function refuse(draft: NamedProject, id: string, cause: string): never {
  const { at } = draft.activities.find((activity) => activity.id === id) ?? draft;
  return fail(at, `${subjectOf(draft, { id })} ${cause}`);
}
