// Reads what the next revision is made from: the files, and the schedule that it repairs.

import type { ReadOptions } from "../../../../formats/import/read-options.ts";
import { parseScheduleFile } from "../../../../formats/results/schedule-reader.ts";
import type { SourceFile } from "../../../../formats/returned/source.ts";
import type { TextFile } from "../../../../formats/text/text-file.ts";
import type { Portfolio } from "../../../../model/plan/portfolio.ts";
import { inCalendar } from "../../../../model/schedule/in-calendar.ts";
import { hasBegun, type ProjectSchedule } from "../../../../model/schedule/schedule.ts";
import { parseToday } from "../../../../model/time/slots/slot-parsing.ts";
import { readReplan } from "../../../../run/replans/read-replan.ts";
import { returnedScheduleOf } from "../../../../run/replans/returned-dates.ts";
import { type Inputs, readInputs } from "../inputs.ts";

export interface RevisionInput {
  readonly inputs: Inputs;
  /** Of the portfolio, and of the revision to be made. */
  readonly name: string;
  readonly revision: number;
  readonly today?: string;
  /** The schedule.json of the standing revision. */
  readonly standing?: TextFile;
  /** The projects whose baseline this revision becomes. */
  readonly newBaselines?: readonly string[];
  readonly returning?: readonly ReturningProject[];
}

/** One that was left out: the last schedule that had it, and the date from which it had none. */
export interface ReturningProject {
  readonly id: string;
  readonly schedule: TextFile;
  readonly until: string;
}

export function readRevision({ inputs, standing, today, newBaselines = [], returning = [] }: RevisionInput) {
  const sources: SourceFile[] = [];
  const read = (options?: ReadOptions) => readInputs(inputs, { onSource: (each) => sources.push(each), ...options });
  if (standing === undefined) {
    const portfolio = read();
    const now = today === undefined ? undefined : parseToday(today, portfolio.calendar);
    return { portfolio, sources, earlier: returnedScheduleOf(read, sources, today), now };
  }
  const { portfolio, earlier, now } = readReplan(read, standing, today);
  const projects = [...earlier.projects, ...returning.flatMap((each) => pastOf(each, portfolio))].map((each) =>
    newBaselines.includes(each.id) ? { ...each, baseline: undefined } : each,
  );
  return { portfolio, sources, earlier: { ...earlier, projects }, now };
}

/** It keeps its baseline, and the work that it had begun. */
function pastOf({ id, schedule, until }: ReturningProject, { calendar }: Portfolio): ProjectSchedule[] {
  const leftAt = parseToday(until, calendar);
  return inCalendar(parseScheduleFile(schedule), calendar)
    .projects.filter((each) => each.id === id)
    .map((each) => ({ ...each, activities: each.activities.filter((activity) => hasBegun(activity, leftAt)) }));
}
