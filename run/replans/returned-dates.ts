// Files that Entente has returned hold the dates of its last negotiation. The next one starts from those.
import type { ReadOptions } from "../../formats/import/read-options.ts";
import type { SourceFile } from "../../formats/returned/source.ts";
import { hasOwnColumns } from "../../formats/sheets/update/columns.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { lastFinishOf, type Schedule } from "../../model/schedule/schedule.ts";
import { unhinderedSchedules } from "../../model/time/linked-dates.ts";
import { parseToday } from "../../model/time/slots/slot-parsing.ts";

const isReturned = ({ isMarked, tables = [] }: SourceFile) => isMarked || tables.some(hasOwnColumns);
const ignore = () => {};

/**
 * The dates that the planners' tools show for work that has not begun; undefined if no file is a returned one. A file
 * in which nothing had to move has no marker, so all files count. `read` reads them again with these further options.
 */
export function returnedScheduleOf(
  read: (options: ReadOptions) => Portfolio,
  sources: readonly SourceFile[],
  today?: string,
): Schedule | undefined {
  if (!sources.some(isReturned)) return undefined;
  const ids = new Set(sources.flatMap(({ projects }) => projects.map(({ id }) => id)));
  const { calendar, projects } = read({
    keepNegotiated: true,
    relax: true,
    onSource: ignore,
    onWarning: ignore,
    onNotes: ignore,
  });
  const now = today === undefined ? 0 : parseToday(today.trim(), calendar);
  const shown = unhinderedSchedules(projects);
  const schedules = projects
    .filter(({ id }) => ids.has(id))
    .map(({ id, activities: planned }) => {
      const open = planned.filter(({ actualStart }) => actualStart === undefined);
      const activities = open
        .flatMap((activity) => shown.get(id)?.get(activity.id) ?? [])
        .filter(({ start }) => start >= now);
      return { id, accepted: true, finish: lastFinishOf(activities), activities };
    });
  return { calendar, projects: schedules };
}
