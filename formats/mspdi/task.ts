// The fields of one task.

import type { Notes } from "../dated/notes.ts";
import type { Constraint, PlanLink, PlanTask, Progress } from "../dated/plan.ts";
import { daysOf } from "../dated/spans.ts";
import { fail } from "../draft.ts";
import type { XmlNode } from "../text/xml.ts";
import type { Calendars } from "./calendars.ts";
import { flagIn, isElapsed, isPercentage, LINK_TYPES, momentIn, numberIn, spanIn } from "./fields.ts";

const AS_LATE_AS_POSSIBLE = 1;
/** By `ConstraintType`. */
const CONSTRAINTS: Readonly<Record<number, Pick<Constraint, "kind" | "of">>> = {
  2: { kind: "fixed", of: "start" },
  3: { kind: "fixed", of: "finish" },
  4: { kind: "earliest", of: "start" },
  5: { kind: "latest", of: "start" },
  6: { kind: "earliest", of: "finish" },
  7: { kind: "latest", of: "finish" },
};

type Identity = Pick<PlanTask, "at" | "id" | "name">;

export function storedDatesOf(node: XmlNode): PlanTask["stored"] {
  return { start: momentIn(node, "start"), finish: momentIn(node, "finish") };
}

export function timingOf(node: XmlNode, task: Identity, isSummary: boolean, calendars: Calendars, notes: Notes) {
  const format = numberIn(node, "durationformat");
  const stored = storedDatesOf(node);
  const isManual = flagIn(node, "manual") && !isSummary;
  const duration =
    spanIn(node, "duration", format) ??
    spanIn(node, "manualduration", format) ??
    (flagIn(node, "milestone") ? {} : undefined);
  const type = numberIn(node, "constrainttype") ?? 0;
  const [date, deadline] = [CONSTRAINTS[type] && momentIn(node, "constraintdate"), momentIn(node, "deadline")];
  const constraints: Constraint[] = [];
  if (date !== undefined && CONSTRAINTS[type]) constraints.push({ ...CONSTRAINTS[type], moment: date });
  else if (CONSTRAINTS[type]) notes.task(task, "a constraint without a date is left out");
  if (deadline !== undefined) constraints.push({ kind: "latest", of: "finish", moment: deadline });

  const oddities = [
    type === AS_LATE_AS_POSSIBLE && !isSummary && "work that is set as late as possible may start early",
    numberIn(node, "levelingdelay") && "a levelling delay is left out, since the agents level anew",
    isManual && "the start of a manually scheduled task counts as its earliest",
  ].filter((oddity) => typeof oddity === "string");
  for (const oddity of oddities) notes.task(task, oddity);
  if (isManual && stored?.start !== undefined) constraints.push({ kind: "typed", of: "start", moment: stored.start });
  if (duration === undefined && !isSummary)
    notes.task(task, "a task without a duration lasts from its start to its finish");
  const calendar = calendars.get(numberIn(node, "calendaruid"));
  const progress = isSummary ? undefined : progressOf(node, format);
  const isOver =
    progress?.remaining && progress.share > 0 && daysOf(progress.remaining, calendars.main, calendars.main) === 0;
  return {
    duration,
    stored,
    constraints,
    calendar,
    oddity: oddities[0],
    progress: isOver ? { ...progress, remaining: undefined } : progress,
  };
}

function progressOf(node: XmlNode, format: number | undefined): Progress | undefined {
  const [start, finish] = [momentIn(node, "actualstart"), momentIn(node, "actualfinish")];
  const percent = Math.min(100, numberIn(node, "percentcomplete") ?? 0);
  if (start === undefined && finish === undefined && percent <= 0) return undefined;
  if (finish !== undefined || percent === 100) return { start, finish, share: 1 };
  const remaining = spanIn(node, "remainingduration", format);
  return {
    start,
    share: Math.max(0, percent) / 100,
    remaining,
    resume: percent > 0 ? momentIn(node, "resume") : undefined,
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
