// The files that a project's agent writes on each revision, beside the returned ones.
import { join } from "node:path";
import type { ProjectState } from "../../../agents/project/project-state.ts";
import { messageOf } from "../../../base/text.ts";
import { DIARY_NAME, formatDiaryFile } from "../../../formats/results/diary-file.ts";
import { formatSiteSchedule } from "../../../formats/results/schedule-writer.ts";
import type { SourceFile } from "../../../formats/returned/source.ts";
import type { Portfolio } from "../../../model/plan/portfolio.ts";
import { OWNER_ONLY, replaceFile } from "../../../run/output/durable-file.ts";
import { REPORT_FILE, reportDataOf } from "../../../run/output/report-file.ts";
import { warn } from "../../../run/standard-error.ts";
import { formatPage } from "../../../web/server/page.ts";
import { BOOKINGS_CALENDAR, formatSiteCalendar } from "./site-calendar.ts";
import type { SiteFiles } from "./site-files.ts";

export const SCHEDULE_FILE = "schedule.json";

interface Revision {
  readonly revision: number;
  readonly part: ProjectState;
  /** The project alone, with the site's copy of the shared resources. */
  readonly own: Portfolio;
  readonly sources: readonly SourceFile[];
}

/** Gives the text of schedule.json. */
export function writeProjectFiles(
  folder: string,
  files: SiteFiles,
  { revision, part, own, sources }: Revision,
): string {
  const { schedule, now, capacities = [] } = part;
  // The site's copy knows nothing of later outages and hires.
  const resources = own.resources.map((each) => ({
    ...each,
    capacity: capacities.find(({ resource }) => resource === each.id)?.profile ?? each.capacity,
  }));
  const path = join(folder, SCHEDULE_FILE);
  const text = formatSiteSchedule({ ...own, resources }, schedule, revision, now, sources);
  replaceFile(path, text, OWNER_ONLY);
  try {
    const report = reportDataOf({ path, text }, folder);
    const others = {
      [REPORT_FILE]: formatPage("report", report),
      [DIARY_NAME]: formatDiaryFile(own, [schedule], true),
      [BOOKINGS_CALENDAR]: formatSiteCalendar(report.schedule),
    };
    for (const [name, contents] of Object.entries(others)) if (contents) files.replace(join(folder, name), contents);
  } catch (error) {
    // The commitment stands without them.
    warn(messageOf(error));
  }
  return text;
}
