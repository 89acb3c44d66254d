// With unlimited resources, a task should come out where its file has it. Each that does not is named, with the cause.
import { dayOf } from "../../model/dates.ts";
import { shiftsOn } from "../../model/working-time.ts";
import type { Notes } from "./notes.ts";
import type { PlanCalendar, PlanProject } from "./plan.ts";
import type { SlotConverter } from "./slot-converter.ts";
import type { Timed } from "./timing.ts";

const LEVELLED = "the file has them later than links and constraints ask, which levelling does";
const UNEXPLAINED = "the file's own do not follow from its links, durations and calendar";

/** `timed` has predecessors first. `isForeign` tells a calendar that differs from the joint one. */
export function auditDates(
  project: PlanProject,
  timed: Iterable<Timed>,
  isForeign: (calendar: PlanCalendar) => boolean,
  ruler: SlotConverter,
  notes: Notes,
): void {
  if (ruler.timeline === undefined) return;
  const shifted = new Set<string>();
  for (const { leaf, id, start, finish, cause } of timed) {
    const { stored, calendar = project.calendar } = leaf;
    const differs = (moment: number | undefined, slot: number) =>
      moment !== undefined && ruler.position(moment, calendar) !== slot;
    // A finish at midnight belongs to the day before.
    const days = [stored?.start, stored?.finish && stored.finish - 1].flatMap((moment) =>
      moment === undefined ? [] : dayOf(moment),
    );
    const isOnDayOff = finish > start && days.some((day) => shiftsOn(ruler.time, day).length === 0);
    // A sheet's milestone has a day, and may lie at either end of it.
    const isMilestoneOnItsDay = start === finish && !(differs(stored?.start, start) && differs(stored?.finish, finish));
    if (!isOnDayOff && (isMilestoneOnItsDay || !(differs(stored?.start, start) || differs(stored?.finish, finish))))
      continue;
    shifted.add(id);
    const reason = leaf.links.some(({ predecessor }) => shifted.has(predecessor))
      ? "they follow such a task"
      : calendar !== undefined && isForeign(calendar)
        ? "their calendar is not the portfolio's"
        : isOnDayOff
          ? "the file has work on a day off"
          : (cause ?? (ruler.position(stored?.start ?? 0, calendar) > start ? LEVELLED : UNEXPLAINED));
    notes.movesDates.task(leaf, `with unlimited resources, dates differ from the file's, as ${reason}`);
  }
}
