// `--from` and `--now`: the schedule of an earlier run, and the current slot.

import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { readScheduleFile } from "../../formats/results/schedule-reader.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { EventError } from "../../model/progress/event.ts";
import { entriesOf } from "../../model/progress/progress.ts";
import type { Schedule } from "../../model/schedule/schedule.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { warn } from "../../run/standard-error.ts";
import { timeOptionsIn } from "./time.ts";

export interface EarlierFlags {
  readonly from?: string;
  readonly now?: string;
}

export const NOW_HELP = "the current slot or date: what began before it stays (default: that of --from, or 0)";

/** Checks what the agents would find wrong with the schedule, before any of them starts. */
export function readEarlier(
  flags: EarlierFlags,
  { projects, calendar }: Portfolio,
): { earlier?: Schedule; now?: number } {
  const { from: path } = flags;
  const slot = timeOptionsIn(calendar).start("--now", flags.now);
  if (path === undefined) return { now: slot };
  const format = new SlotFormat(calendar);
  const earlier = readScheduleFile(path);
  const refuse = (cause: string, place?: string) => new InputError(path, place, cause);
  const { now: made = 0 } = earlier;
  const now = slot ?? made;
  if (now < made)
    throw refuse(format.withDates(`it was made in slot ${made}, so --now cannot be ${format.start(now)}`));
  if (!earlier.projects.some(({ id }) => projects.some((project) => project.id === id)))
    throw refuse("it has none of the portfolio's projects");
  for (const schedule of earlier.projects) {
    const project = projects.find(({ id }) => id === schedule.id);
    const place = `project ${quote(schedule.id)}`;
    const odd = schedule.activities.find(
      ({ start, finish }, index, all) =>
        start < 0 || finish < start || all.findIndex(({ id }) => id === all[index]?.id) < index,
    );
    if (odd !== undefined) throw refuse(`activity ${quote(odd.id)} is listed twice, or has impossible times`, place);
    if (project === undefined) warn(`${path}: ${place} is not in the portfolio, and counts as withdrawn`);
    try {
      if (project !== undefined) entriesOf(project, schedule, now);
    } catch (error) {
      throw error instanceof EventError ? refuse(format.withDates(error.message), place) : error;
    }
  }
  return { earlier, now };
}
