// The fields of one task.

import { WorkClock } from "../../../model/time/calendar/work-clock.ts";
import type { Named, Notes } from "../../import/dated/notes.ts";
import type { Constraint, PlanCalendar, PlanLink, PlanTask, Progress } from "../../import/dated/plan.ts";
import { minutesOf } from "../../import/dated/spans/spans.ts";
import type { StoredTimes } from "../../import/dated/stored-dates.ts";
import { fail } from "../../import/draft.ts";
import type { XmlNode } from "../../text/xml.ts";
import type { Calendars } from "./calendars.ts";
import { flagIn, isElapsed, isPercentage, LINK_TYPES, momentIn, numberIn, spanIn } from "./fields.ts";
import { calendarOfTypedDates } from "./manual.ts";

const AS_LATE_AS_POSSIBLE = 1;
/** The highest priority. */
const DO_NOT_LEVEL = 1000;
/** By `ConstraintType`. */
const CONSTRAINTS: Readonly<Record<number, Pick<Constraint, "kind" | "of">>> = {
  2: { kind: "fixed", of: "start" },
  3: { kind: "fixed", of: "finish" },
  4: { kind: "earliest", of: "start" },
  5: { kind: "latest", of: "start" },
  6: { kind: "earliest", of: "finish" },
  7: { kind: "latest", of: "finish" },
};

export function storedDatesOf(node: XmlNode): StoredTimes {
  const dateOf = (end: string) =>
    momentIn(node, end) ?? (flagIn(node, "manual") ? momentIn(node, `manual${end}`) : undefined);
  return { start: dateOf("start"), finish: dateOf("finish") };
}

export interface TaskContext {
  readonly calendars: Calendars;
  /** The project's `HonorConstraints`. */
  readonly honoursConstraints?: boolean;
  readonly notes: Notes;
}

export function timingOf(node: XmlNode, task: Named, isSummary: boolean, context: TaskContext) {
  const { calendars, notes } = context;
  const format = numberIn(node, "durationformat");
  const stored = storedDatesOf(node);
  const duration =
    spanIn(node, "duration", format) ??
    spanIn(node, "manualduration", format) ??
    (flagIn(node, "milestone") ? {} : undefined);
  if (duration === undefined && !isSummary)
    notes.task(task, "a task without a duration lasts from its start to its finish");
  const constraints = constraintsOf(node, task, context);
  const typedStart = flagIn(node, "manual") ? stored.start : undefined;
  if (typedStart !== undefined) {
    notes.routine.task(task, "the start of a manually scheduled task counts as its earliest");
    constraints.push({ kind: "typed", of: "start", moment: typedStart, overridesLinks: "planned" });
  }
  const delay = numberIn(node, "levelingdelay")
    ? "a levelling delay is left out, since the agents level anew"
    : undefined;
  if (delay !== undefined) notes.routine.task(task, delay);
  const own = calendars.get(numberIn(node, "calendaruid"));
  const isTyped = typedStart !== undefined && !isSummary && momentIn(node, "actualfinish") === undefined;
  const typed = isTyped ? calendarOfTypedDates(own ?? calendars.main, stored, duration) : undefined;
  const calendar = typed ?? own;
  const ignoresResources = typed !== undefined || flagIn(node, "ignoreresourcecalendar");
  const priority = numberIn(node, "priority");
  return {
    duration,
    stored,
    constraints,
    calendar,
    whyDatesDiffer: delay,
    progress: isSummary ? undefined : progressOf(node, format, calendar ?? calendars.main),
    resourceCalendars: calendar === undefined ? "instead" : ignoresResources ? "ignored" : "also",
    priority: priority === undefined ? undefined : Math.max(0, Math.min(1000, Math.round(priority))),
    isNotLevelled: priority === DO_NOT_LEVEL,
    asLateAsPossible: numberIn(node, "constrainttype") === AS_LATE_AS_POSSIBLE && typedStart === undefined,
    // Some tools mark summaries as inactive. Project marks the tasks under an inactive one as well.
    inactive: flagIn(node, "active") === false && !isSummary,
  } satisfies Partial<PlanTask>;
}

function constraintsOf(node: XmlNode, task: Named, { honoursConstraints, notes }: TaskContext): Constraint[] {
  const deadline = momentIn(node, "deadline");
  const deadlines: Constraint[] = deadline === undefined ? [] : [{ kind: "latest", of: "finish", moment: deadline }];
  const constraint = CONSTRAINTS[numberIn(node, "constrainttype") ?? 0];
  const moment = constraint && momentIn(node, "constraintdate");
  if (constraint !== undefined && moment === undefined) notes.task(task, "a constraint without a date is left out");
  if (constraint === undefined || moment === undefined) return deadlines;
  // Files have 0 for HonorConstraints even where the dates are honoured, so the stored date is the better witness.
  const stored = storedDatesOf(node)[constraint.of];
  const isHonoured = stored === undefined ? (honoursConstraints ?? constraint.kind === "fixed") : stored <= moment;
  const overridesLinks = isHonoured && constraint.kind !== "earliest" ? "planned" : undefined;
  return [{ ...constraint, moment, overridesLinks }, ...deadlines];
}

function progressOf(node: XmlNode, format: number | undefined, calendar: PlanCalendar): Progress | undefined {
  const [start, finish] = [momentIn(node, "actualstart"), momentIn(node, "actualfinish")];
  const percent = Math.min(100, numberIn(node, "percentcomplete") ?? 0);
  if (start === undefined && finish === undefined && percent <= 0) return undefined;
  if (finish !== undefined || percent === 100) return { start, finish, share: 1 };
  const [done, remaining] = [spanIn(node, "actualduration", format), spanIn(node, "remainingduration", format)];
  const hasWorked = percent > 0 || minutesOf(done ?? {}, calendar) > 0;
  const [stop, resume] = hasWorked ? [momentIn(node, "stop"), momentIn(node, "resume")] : [];
  return {
    start,
    share: Math.max(0, percent) / 100,
    // Some tools write 0 where they have not computed it.
    remaining: remaining && minutesOf(remaining, calendar) > 0 ? remaining : undefined,
    resume,
    isSuspended: stop !== undefined && resume !== undefined && WorkClock.of(calendar).between(stop, resume) > 0,
  };
}

export function linkOf(node: XmlNode, predecessor: string): PlanLink {
  const [lag = 0, format] = [numberIn(node, "linklag"), numberIn(node, "lagformat")];
  return {
    predecessor,
    type: LINK_TYPES[numberIn(node, "type") ?? 1] ?? fail(node.at, "the <Type> of a link must be 0, 1, 2 or 3"),
    // In tenths of a minute, whatever unit the planner sees.
    lag: isPercentage(format) ? { share: lag / 100 } : { minutes: lag / 10, elapsed: isElapsed(format) },
  };
}
