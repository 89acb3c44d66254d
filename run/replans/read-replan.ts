// Reads the files of a portfolio for a replan: beside the standing schedule, and on a given day.
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import type { ReadOptions } from "../../formats/import/read-options.ts";
import { parseScheduleFile } from "../../formats/results/schedule-reader.ts";
import type { TextFile } from "../../formats/text/text-file.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { inCalendar } from "../../model/schedule/in-calendar.ts";
import type { Schedule } from "../../model/schedule/schedule.ts";
import { parseToday } from "../../model/time/slots/slot-parsing.ts";
import type { Slot } from "../../model/time/ticks.ts";

export interface ReadReplan {
  readonly portfolio: Portfolio;
  /** In the portfolio's calendar, and with its own ids of tasks. */
  readonly earlier: Schedule;
  /** `today`, but no sooner than the standing schedule was made or the files report. */
  readonly now: Slot;
}

/** `read` reads the files with these further options. `today` is a date or a slot. Throws `InputError` and `TimeTextError`. */
export function readReplan(read: (options: ReadOptions) => Portfolio, standing: TextFile, today?: string): ReadReplan {
  const schedule = parseScheduleFile(standing);
  requirePossible(schedule, standing.path);
  const portfolio = read({ standing: schedule });
  const earlier = inCalendar(schedule, portfolio.calendar);
  const asked = today === undefined ? 0 : parseToday(today.trim(), portfolio.calendar);
  return { portfolio, earlier, now: Math.max(asked, earlier.now ?? 0, portfolio.reportedUntil ?? 0) };
}

function requirePossible({ projects }: Schedule, path: string): void {
  for (const { id, activities } of projects) {
    const seen = new Set<string>();
    const odd = activities.find(
      ({ id, start, finish }) => start < 0 || finish < start || seen.size === seen.add(id).size,
    );
    if (odd === undefined) continue;
    const cause = `activity ${quote(odd.id)} is listed twice, or has impossible times`;
    throw new InputError(path, `project ${quote(id)}`, cause);
  }
}
