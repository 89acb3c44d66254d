import { itemAt } from "../../base/defined.ts";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { ProjectSchedule } from "../../model/schedule/schedule.ts";
import { ProjectTiming } from "../../model/time/project-timing.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import type { Slot } from "../../model/time/ticks.ts";

/** A fixed start that has passed would count as the start of its work, also where that has not begun. */
export function requireFixedStartsKept(portfolio: Portfolio, earlier: readonly ProjectSchedule[], now: Slot): void {
  for (const fixed of portfolio.fixedStarts ?? []) {
    const project = portfolio.projects.find(({ id }) => id === fixed.project);
    const activity = project?.activities.find(({ id }) => id === fixed.activity);
    if (project === undefined || activity?.pinnedStart === undefined || activity.actualStart !== undefined) continue;
    const entry = earlier.find(({ id }) => id === project.id)?.activities.find(({ id }) => id === activity.id);
    const timing = ProjectTiming.of(project);
    // Work that is fixed on a day off starts on its next working day.
    const times = timing.timesFrom(activity, itemAt(activity.modes, (entry?.mode ?? 1) - 1), activity.pinnedStart);
    const { start } = timing.clock.positionAt(times);
    if (start >= now || entry?.start === start) continue;
    const cause = `its start is fixed in slot ${start}, which has passed without it; release or move that start`;
    const place = `project ${quote(project.id)}, task ${quote(activity.name ?? activity.id)}`;
    throw new InputError("the settings", place, new SlotFormat(portfolio.calendar).withDates(cause));
  }
}
