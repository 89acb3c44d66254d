// `--from`: the schedule of an earlier run.

import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { readScheduleFile } from "../../formats/results/schedule-reader.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { EventError } from "../../model/progress/event.ts";
import { entriesOf } from "../../model/progress/progress.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { warn } from "../output/terminal.ts";

/** Checks what the agents would find wrong with it, before any of them starts. */
export function readEarlier(path: string, slot: number | undefined, { projects, calendar }: Portfolio) {
  const format = new SlotFormat(calendar);
  const earlier = readScheduleFile(path);
  const { now: made = 0 } = earlier;
  const now = slot ?? made;
  if (now < made)
    throw new InputError(
      path,
      undefined,
      format.withDates(`it was made in slot ${made}, so --now cannot be ${format.start(now)}`),
    );
  if (!earlier.projects.some(({ id }) => projects.some((project) => project.id === id)))
    throw new InputError(path, undefined, "it has none of the portfolio's projects");
  for (const schedule of earlier.projects) {
    const project = projects.find(({ id }) => id === schedule.id);
    const place = `project ${quote(schedule.id)}`;
    const odd = schedule.activities.find(
      ({ start, finish }, index, all) =>
        start < 0 || finish < start || all.findIndex(({ id }) => id === all[index]?.id) < index,
    );
    if (odd !== undefined)
      throw new InputError(path, place, `activity ${quote(odd.id)} is listed twice, or has impossible times`);
    if (project === undefined) warn(`${path}: ${place} is not in the portfolio, and counts as withdrawn`);
    try {
      if (project !== undefined) entriesOf(project, schedule, now);
    } catch (error) {
      throw error instanceof EventError ? new InputError(path, place, format.withDates(error.message)) : error;
    }
  }
  return { earlier, now };
}
