// Beside planners' files, native projects too book no shared resource before the portfolio's latest data date.

import { possibleDemandsOf } from "../../../model/plan/activity.ts";
import type { Calendar } from "../../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, dayOf, dayText, type Moment } from "../../../model/time/calendar/dates.ts";
import { SlotConverter } from "../dated/slot-converter.ts";
import { type DraftActivity, fail } from "../draft.ts";
import { type NamedProject, subjectOf } from "./references.ts";

export function notBefore(
  now: Moment,
  project: NamedProject,
  shared: ReadonlyMap<string, unknown>,
  market: Calendar | undefined,
): NamedProject {
  if (project.timedBy === undefined || market?.start === undefined) return project;
  const tickOf = (moment: Moment) =>
    project.ownTime ? Math.round(moment) : Math.ceil(new SlotConverter(market).position(moment));
  if (Math.max(project.release ?? 0, project.dataDate ?? 0) >= tickOf(dayOf(now) * DAY_MINUTES)) return project;
  const first = tickOf(now);
  const held = (activity: DraftActivity): DraftActivity => {
    const { modes, actualFinish, levelOfEffort, pinnedStart, earliestStart = 0 } = activity;
    const books = modes.some(
      (mode) => mode.duration > 0 && possibleDemandsOf(mode).some((each) => shared.has(each.resource)),
    );
    if (!books || actualFinish !== undefined || levelOfEffort || (pinnedStart ?? earliestStart) >= first)
      return activity;
    if (pinnedStart === undefined || activity.actualStart !== undefined)
      return { ...activity, earliestStart: first, pinnedStart: undefined };
    return fail(
      activity.at,
      `${subjectOf(project, activity)} is pinned before the latest data date, ${dayText(dayOf(now))}; report its progress, or move the pin`,
    );
  };
  return { ...project, activities: project.activities.map(held) };
}
