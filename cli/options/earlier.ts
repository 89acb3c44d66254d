// `--from` and `--now`: the schedule of an earlier run, and the current slot.

import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import type { ReadOptions } from "../../formats/import/read-options.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { readTextFile } from "../../formats/text/text-file.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { type Replan, replanOf } from "../../run/replans/earlier-schedule.ts";
import { readReplan } from "../../run/replans/read-replan.ts";
import { returnedScheduleOf } from "../../run/replans/returned-dates.ts";
import { warn } from "../../run/standard-error.ts";
import type { LocalRun } from "./local-run.ts";
import { timeOptionsIn } from "./time.ts";

export interface EarlierFlags {
  readonly from?: string;
  readonly now?: string;
}

export const NOW_HELP =
  "the current slot or date: what began before it stays (default: that of --from or of its files, or 0)";

/** Reads the files, beside the earlier schedule. Without one, the dates of returned files take its place. */
export function readWithEarlier(
  files: readonly string[],
  run: Pick<LocalRun, "reading" | "sources">,
  flags: EarlierFlags,
): Replan & { portfolio: Portfolio } {
  const { from: path } = flags;
  const read = (options?: ReadOptions) => readPortfolio(files, { ...run.reading, ...options });
  const { portfolio, earlier } = path === undefined ? { portfolio: read() } : readReplan(read, readTextFile(path));
  const now = timeOptionsIn(portfolio.calendar).today("--now", flags.now);
  if (path === undefined || earlier === undefined)
    return { portfolio, ...replanOf(portfolio, { earlier: returnedScheduleOf(read, run.sources, flags.now), now }) };

  const format = new SlotFormat(portfolio.calendar);
  const refuse = (cause: string) => new InputError(path, undefined, format.withDates(cause));
  if (now !== undefined && Math.max(now, portfolio.reportedUntil ?? 0) < (earlier.now ?? 0))
    throw refuse(`it was made in slot ${earlier.now}, so --now cannot be ${format.start(now)}`);
  const gone = earlier.projects.filter(({ id }) => !portfolio.projects.some((project) => project.id === id));
  if (gone.length === earlier.projects.length) throw refuse("it has none of the portfolio's projects");
  for (const { id } of gone) warn(`${path}: project ${quote(id)} is not in the portfolio, and counts as withdrawn`);
  return { portfolio, ...replanOf(portfolio, { earlier, now }) };
}
