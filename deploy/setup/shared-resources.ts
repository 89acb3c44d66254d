// Reads the shared resources of a standing market. Plans that come later cannot change their calendar or their parts.

import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import type { ReadOptions } from "../../formats/import/read-options.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { type Calendar, OFFICE_WEEK } from "../../model/time/calendar/calendar.ts";

/** Planners' tools assign resources in whole percent. */
const PERCENT = 100;
/** Before any date that a resources file can mean. */
const DISTANT_START = "1990-01-01";

/**
 * `calendar` is that of the market, if it exists already. A resource that states no parts gets `defaultParts`, or else
 * hundredths if the market has dates or a planner's file.
 */
export function readMarketFiles(files: readonly string[], options: ReadOptions, calendar?: Calendar): Portfolio {
  let hasPlannersFile = false;
  const quiet = { ...options, partial: true, calendar, onWarning: undefined, onNotes: () => {} };
  const first = readPortfolio(files, {
    ...quiet,
    onCounts: () => {
      hasPlannersFile = true;
    },
  });
  const start = first.calendar?.start ?? options.start;
  if (start === undefined && first.projects.length === 0) requireNoDates(files, first, quiet);
  const defaultParts = options.defaultParts ?? (hasPlannersFile || start !== undefined ? PERCENT : undefined);
  const portfolio = readPortfolio(files, { ...options, partial: true, calendar, defaultParts });
  return start === undefined ? portfolio : { ...portfolio, calendar: { ...OFFICE_WEEK, ...portfolio.calendar, start } };
}

/** Without a start, the dates of an outage would be dropped for good. */
function requireNoDates(files: readonly string[], undated: Portfolio, options: ReadOptions): void {
  const { resources } = readPortfolio(files, { ...options, start: DISTANT_START });
  const dated = resources.find(
    ({ id, capacity }) => !isDeepStrictEqual(capacity, undated.resources.find((each) => each.id === id)?.capacity),
  );
  if (dated === undefined) return;
  const cause = `the capacity of ${quote(dated.id)} has dates, so the market needs a first day`;
  throw new InputError(files.join(", "), undefined, `${cause}; give it to init with --start`);
}
