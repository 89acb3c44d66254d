import type { Calendar } from "../../../model/time/calendar/calendar.ts";
import { dayText } from "../../../model/time/calendar/dates.ts";
import { localDay, parseToday } from "../../../model/time/slots/slot-parsing.ts";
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

export function checkToday(today: string, calendar: Calendar | undefined, standing: Revision | undefined): void {
  const slot = parseToday(today, calendar);
  if (standing && slot < parseToday(standing.today, calendar))
    throw new Error(
      `revision ${standing.number} is of ${standing.today}; for an earlier date, bring back an older revision`,
    );
}
