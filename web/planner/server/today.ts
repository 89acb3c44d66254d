// The date as of which a revision plans. Work that was to begin before it has begun, unless a file says otherwise.
import type { Portfolio } from "../../../model/plan/portfolio.ts";
import type { Calendar } from "../../../model/time/calendar/calendar.ts";
import { dayOf, dayText } from "../../../model/time/calendar/dates.ts";
import { clockOf } from "../../../model/time/clock/clock-of.ts";
import { localDay, parseSlot } from "../../../model/time/slots/slot-parsing.ts";
import { Timeline } from "../../../model/time/slots/timeline.ts";
import type { ReportData } from "../../../monitor/report/data.ts";
import type { Revision } from "../../../run/portfolio/record.ts";

/**
 * This machine's date, or a later data date of the files. No time has passed for a revision that was made today, nor for one
 * whose plan lay wholly in the past, as that of an old file does.
 */
export function usualTodayOf(
  { revision, view }: { revision: Revision; view: { report: ReportData } },
  dataDate: string | undefined,
): string {
  const { calendar, projects } = view.report.schedule;
  if (calendar?.start === undefined) return revision.today;
  const [made, today] = [dayText(localDay(revision.savedAt)), dayText(localDay(Date.now()))];
  const wasCurrent = projects.some(({ finishDate = "" }) => finishDate >= made);
  const dates = [revision.today, dataDate ?? "", wasCurrent && today > made ? today : ""];
  return dates.sort().at(-1) ?? revision.today;
}

/** The latest day up to which a plan reports progress. */
export function dataDateOf({ calendar, projects }: Portfolio): string | undefined {
  const timeline = Timeline.of(calendar);
  const days = projects.flatMap((project) => {
    const { dataDate, activities } = project;
    const hasProgress = activities.some(({ actualStart, done }) => actualStart !== undefined || done);
    return timeline && hasProgress && dataDate !== undefined
      ? dayOf(clockOf(project).momentOf(dataDate, "start", timeline))
      : [];
  });
  return days.length === 0 ? undefined : dayText(Math.max(...days));
}

export function checkToday(today: string, calendar: Calendar | undefined, standing: Revision | undefined): void {
  parseSlot(today, "start", calendar);
  if (standing && today.localeCompare(standing.today, "en", { numeric: true }) < 0)
    throw new Error(
      `revision ${standing.number} is of ${standing.today}; for an earlier date, bring back an older revision`,
    );
}
