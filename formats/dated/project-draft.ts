// One plan as a project of the portfolio.
import { DAY_MINUTES, dayOf, dayOfText, dayText } from "../../model/dates.ts";
import { quote } from "../../model/text.ts";
import type { DraftProject, ReadOptions } from "../draft.ts";
import { auditDates } from "./audit.ts";
import { differencesOf } from "./calendar-differences.ts";
import { firstMomentOf } from "./joint-calendar.ts";
import type { Leaf } from "./outline.ts";
import type { PlanCalendar, PlanProject, PlanTask } from "./plan.ts";
import { type Surroundings, Timing } from "./timing.ts";

/** Resources delay work, so calendars are compared for this long after a project's unhindered finish. */
const MARGIN_DAYS = 365;

export function projectDraftOf(
  project: PlanProject,
  { summaries, leaves }: { summaries: readonly PlanTask[]; leaves: readonly Leaf[] },
  surroundings: Surroundings,
  options: ReadOptions,
): DraftProject {
  const { at, id, name, calendar } = project;
  const { ruler, pool, notes } = surroundings;
  const { release, floor } = boundsOf(project, surroundings, options);
  const { timed } = new Timing(project, leaves, { release, floor }, surroundings);
  const all = leaves.flatMap((leaf) => timed.get(leaf.id) ?? []);
  const finish = all.reduce((last, each) => Math.max(last, each.finish), 0);

  const [from, to] = [release, finish].map((slot) => ruler.timeline?.dayOf(slot) ?? NaN) as [number, number];
  const foreign = new Map<PlanCalendar, string | undefined>();
  const differenceOf = (own: PlanCalendar) =>
    (foreign.has(own) ? foreign : foreign.set(own, differencesOf(own, ruler.time, from, to + MARGIN_DAYS))).get(own);
  const complaintOf = (own: PlanCalendar) =>
    `work keeps its number of days in the portfolio's calendar, though ${quote(own.name)} ${differenceOf(own)}`;
  if (calendar !== undefined && differenceOf(calendar)) notes.add(at, complaintOf(calendar), `project ${quote(id)}`);
  for (const leaf of leaves) {
    if (leaf.calendar !== undefined && leaf.calendar !== calendar && differenceOf(leaf.calendar))
      notes.task(leaf, `a task's own calendar is not honoured: ${complaintOf(leaf.calendar)}`);
  }
  auditDates(project, timed.values(), (own) => differenceOf(own) !== undefined, ruler, notes);

  // The agents negotiate over a project's finish, so only a deadline on that can count.
  const dues = all.flatMap(({ leaf, activity: { due, done }, finish: own }) => {
    if (due === undefined || done === 1) return [];
    if (own === finish) return due;
    notes.task(leaf, "a deadline within a project is not negotiated for, but a schedule that misses it says so");
    return [];
  });
  if (project.due !== undefined && ruler.timeline) dues.push(Math.floor(ruler.position(project.due, calendar)));
  return {
    ...{ at, id, name, release },
    due: dues.length === 0 ? undefined : dues.reduce((a, b) => Math.min(a, b)),
    resources: pool.localTo(project),
    groups: summaries.map(({ at, id, name, parent }) => ({ at, id, name, parent })),
    activities: all.map(({ activity }) => activity),
  };
}

function boundsOf(project: PlanProject, { ruler, notes }: Surroundings, options: ReadOptions) {
  const { at, id, start, statusDate, calendar, tasks } = project;
  const first = firstMomentOf(project);
  const subject = `project ${quote(id)}`;
  if (ruler.timeline === undefined) {
    if (tasks.some(({ constraints }) => constraints.length > 0))
      notes.add(at, "dates count only once there is a start; give one with --start", subject);
    return { release: 0, floor: 0 };
  }
  const opening = dayText(ruler.timeline.firstDay);
  if (first === undefined) {
    if (options.start === undefined)
      notes.add(at, `a plan without dates starts with the portfolio, on ${opening}; --start sets another day`, subject);
    const release = options.start === undefined ? 0 : ruler.position(dayOfText(options.start) * DAY_MINUTES);
    return { release, floor: release };
  }
  if (dayOf(first) < ruler.timeline.firstDay)
    notes.add(at, `work before the calendar's start on ${opening} moves to that day`, subject);
  const floor = Math.ceil(ruler.position(Math.max(start ?? first, statusDate ?? first), calendar));
  const begun = tasks.some(({ progress }) => progress !== undefined);
  return { release: Math.min(floor, (begun ? Math.round : Math.ceil)(ruler.position(first, calendar))), floor };
}
