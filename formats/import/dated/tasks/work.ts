// How long a task works, in which calendars, and when in that time it needs each resource.

import { DAY_MINUTES, type Moment } from "../../../../model/time/calendar/dates.ts";
import { FIRST_MOMENT, type Interval, LAST_MOMENT, WorkClock } from "../../../../model/time/calendar/work-clock.ts";
import type { WorkRange } from "../../../../model/time/ticks.ts";
import { hasWorkingWeek } from "../calendars/combine.ts";
import { pausedIn } from "../calendars/pauses.ts";
import type { ProjectCalendars } from "../calendars/project-calendars.ts";
import { failTask, type Notes } from "../notes.ts";
import type { Assignment, Leaf, PlanCalendar, Span } from "../plan.ts";
import type { Need } from "../resources/pool.ts";
import { minutesOf } from "../spans/spans.ts";

/** Whole working minutes that are still to do, gaps included, and the calendars in which they count. */
interface Work {
  readonly minutes: number;
  readonly calendars: readonly string[];
  readonly gaps?: readonly WorkRange[];
}

export interface TaskWork extends Work {
  /** Of the whole task, with what is done. */
  readonly plannedMinutes: number;
  readonly needs: readonly (Need & { readonly during?: WorkRange })[];
  readonly whyDatesDiffer?: string;
}

/** `own` is the task's calendar, or else its project's. */
export function workOfTask(
  leaf: Leaf,
  needs: readonly Need[],
  own: PlanCalendar,
  calendars: ProjectCalendars,
  notes: Notes,
): TaskWork {
  const { progress, stored, duration } = leaf;
  const plannedMinutes = leaf.levelOfEffort ? 0 : plannedMinutesOf(leaf, own, notes);
  const left =
    progress?.share === 1 || leaf.levelOfEffort
      ? 0
      : progress?.remaining
        ? checkedMinutesOf(progress.remaining, own, leaf)
        : Math.round(plannedMinutes * (1 - (progress?.share ?? 0)));
  const isFloating = plannedMinutes + left === 0 && !leaf.isStartMilestone && !leaf.levelOfEffort;
  const plain = { minutes: left, calendars: isFloating || duration?.elapsed ? [] : [calendars.idOf(own)] };
  if (left === 0 && !leaf.levelOfEffort) return { ...plain, plannedMinutes, needs };

  const workClockOf = (choice: Work) => WorkClock.of(calendars.intersectionOf(choice.calendars));
  const clockOf = (choice: Work) => pausedIn(workClockOf(choice), leaf.pauses);
  const from = progress ? progress.resume && (stored?.resume ?? progress.resume) : stored?.start;
  const gapsIn = (clock: WorkClock) =>
    from === undefined ? [] : (leaf.gaps ?? []).flatMap((gap) => rangeOf(gap, from, clock) ?? []);
  const storedMinutesIn = (clock: WorkClock) =>
    from === undefined || stored?.finish === undefined ? undefined : Math.round(clock.between(from, stored.finish));
  /** Some durations include the gaps of a split task, and others do not. */
  const withGaps = (choice: Work): Work => {
    const gaps = leaf.gaps ? gapsIn(clockOf(choice)) : [];
    if (gaps.length === 0) return choice;
    const gapMinutes = gaps.reduce((sum, gap) => sum + gap.to - gap.from, 0);
    const minutes = choice.minutes + (storedMinutesIn(clockOf(choice)) === choice.minutes ? 0 : gapMinutes);
    return { ...choice, minutes, gaps: gaps.filter((gap) => gap.from > 0 && gap.to < minutes) };
  };
  const choices = duration?.elapsed ? [] : choicesOf(leaf, needs, plain, calendars, notes).map(withGaps);
  const asInFile = choices[1] && choices.find((each) => storedMinutesIn(clockOf(each)) === each.minutes);
  const chosen = asInFile ?? choices[0] ?? withGaps(plain);

  const clock = clockOf(chosen);
  const leave = needs.flatMap(({ resource, assignments }) => resource.leaveBeside(assignments[0]?.resource) ?? []);
  const worksIn = ({ exceptions }: PlanCalendar) =>
    [...exceptions.keys()].some((day) => workClockOf(chosen).shiftsOn(day).length > 0);
  const rotas = needs.flatMap(({ resource }) => resource.rotas);
  const leaveIds = [...leave.filter(worksIn), ...rotas].map((each) => calendars.foreignIdOf(each));
  if (rotas.length > 0 && !hasWorkingWeek(calendars.intersectionOf([...chosen.calendars, ...leaveIds])))
    failTask(leaf, "has no working day in common with all its resources");
  return {
    ...chosen,
    calendars: [...new Set([...chosen.calendars, ...leaveIds])],
    plannedMinutes,
    needs: needs.flatMap((need) => {
      const during = leaf.levelOfEffort ? undefined : periodOf(need, chosen.minutes, from, stored?.finish, clock);
      return during === undefined ? need : during.to > during.from ? { ...need, during } : [];
    }),
    whyDatesDiffer: leaveIds.length > 0 ? "a resource has days off that this plan does not count" : undefined,
  };
}

/**
 * The ways to count a task whose resources have calendars, the preferred one first. A task works where they all agree.
 * The planners' tools let each resource work apart, so where the file's dates show that, it works where any does.
 */
function choicesOf(leaf: Leaf, needs: readonly Need[], plain: Work, calendars: ProjectCalendars, notes: Notes): Work[] {
  const { resourceCalendars = "also" } = leaf;
  const assignments = resourceCalendars === "ignored" ? [] : needs.flatMap((need) => need.assignments);
  const idsOf = ({ resource: { calendar } }: (typeof assignments)[number]) =>
    calendar && hasWorkingWeek(calendar) ? [calendars.idOf(calendar)] : plain.calendars;
  const theirs = [...new Set(assignments.flatMap(idsOf))];
  if (theirs.every((id) => plain.calendars.includes(id))) return [plain];

  const base = resourceCalendars === "also" ? plain.calendars : [];
  const longest = assignments.reduce(
    (most, { delayMinutes = 0, minutes = plain.minutes }) => Math.max(most, Math.round(delayMinutes + minutes)),
    0,
  );
  const lengths = leaf.levelOfEffort
    ? [0]
    : leaf.lastsAsAssignments
      ? [longest, plain.minutes]
      : [plain.minutes, longest];
  const withBase = (...ids: string[]) => [...new Set([...base, ...ids])];
  const all = withBase(...theirs);
  const choices = [all, withBase(calendars.unionOf(theirs, leaf.at)), ...theirs.map((id) => withBase(id))]
    .filter((ids) => hasWorkingWeek(calendars.intersectionOf(ids)))
    .flatMap((ids) => lengths.map((minutes) => ({ minutes, calendars: ids })));
  if (choices[0]?.calendars !== all) {
    const fallback = choices.length > 0 ? "whenever one of them does" : "by its own calendar";
    notes.task(leaf, `a task and its resources have no working hour in common, so it works ${fallback}`);
  }
  return [...choices, plain];
}

/** The part of the work in which a resource is needed. Undefined if that is all of it. */
function periodOf(
  { assignments }: Need,
  minutes: number,
  start: Moment | undefined,
  finish: Moment | undefined,
  clock: WorkClock,
): WorkRange | undefined {
  const wholeRangeOf = ({ period, delayMinutes = 0, minutes: own = Infinity }: Assignment): WorkRange => {
    if (period === undefined || start === undefined || finish === undefined)
      return { from: Math.round(delayMinutes), to: Math.round(delayMinutes + own) };
    const range = rangeOf(period, start, clock);
    // A period outside the task's dates is out of date, and says nothing.
    if (range === undefined || period.from >= finish) return { from: 0, to: Infinity };
    return period.to >= finish ? { ...range, to: Infinity } : range;
  };
  const ranges = assignments.map((assignment) => {
    const [{ from, to }, { part }] = [wholeRangeOf(assignment), assignment];
    const length = Math.min(to, minutes) - from;
    if (part === undefined || length <= 0) return { from, to };
    return { from: from + Math.round(length * part.from), to: from + Math.max(1, Math.round(length * part.to)) };
  });
  const to = Math.min(minutes, Math.max(...ranges.map((each) => each.to)));
  const from = Math.max(0, Math.min(to - 1, ...ranges.map((each) => each.from)));
  // Work divided by units is seldom a whole number of minutes.
  return from === 0 && to >= minutes - 1 ? undefined : { from, to };
}

/** In working minutes from `start`. Undefined if it holds none after that. */
function rangeOf(interval: Interval, start: Moment, clock: WorkClock): WorkRange | undefined {
  const minutesUntil = (moment: Moment) => Math.round(clock.between(start, Math.max(start, moment)));
  const [from, to] = [minutesUntil(interval.from), minutesUntil(interval.to)];
  return to > from ? { from, to } : undefined;
}

function plannedMinutesOf(leaf: Leaf, own: PlanCalendar, notes: Notes): number {
  const { duration, stored: { start, finish } = {} } = leaf;
  if (duration !== undefined) return checkedMinutesOf(duration, own, leaf);
  if (start === undefined || finish === undefined) return failTask(leaf, "has no duration");
  if (finish < start) failTask(leaf, "finishes before it starts");
  const minutes = Math.round(WorkClock.of(own).between(start, finish));
  if (minutes === 0 && finish - start >= DAY_MINUTES)
    notes.task(leaf, "a task whose dates hold no working time becomes a milestone");
  return minutes;
}

function checkedMinutesOf(span: Span, own: PlanCalendar, leaf: Leaf): number {
  const minutes = minutesOf(span, own);
  if (minutes < 0) failTask(leaf, "has a negative duration");
  if (!(minutes < LAST_MOMENT - FIRST_MOMENT)) failTask(leaf, "takes more than 500 years");
  return minutes;
}
