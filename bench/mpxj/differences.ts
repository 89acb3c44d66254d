// Compares the dates of one random plan, and names the kind of each difference.
import { isoText, type Moment } from "../../model/time/calendar/dates.ts";
import { hoursBetween } from "./calendars.ts";
import { knownCauseOf } from "./causes.ts";
import type { RandomPlan, RandomTask } from "./random-plan.ts";

/** By task id. */
export type Dates = ReadonlyMap<string, { readonly start?: Moment; readonly finish?: Moment }>;

export interface Difference {
  readonly task: RandomTask;
  /** Undefined where a predecessor differs too, so that this task may only be following it. */
  readonly kind?: string;
  readonly details: string;
}

/** Two moments are the same if the task's calendar has no working time between them, as Friday 17:00 and Monday 08:00. */
export function differencesOf(plan: RandomPlan, ours: Dates, theirs: Dates): Difference[] {
  const differing = plan.tasks.filter(({ id, calendar }) =>
    (["start", "finish"] as const).some((end) => {
      const [a, b] = [ours.get(String(id))?.[end], theirs.get(String(id))?.[end]];
      if (a === undefined || b === undefined) return true;
      return a !== b && hoursBetween(calendar, Math.min(a, b), Math.max(a, b)) > 0;
    }),
  );
  const periodOf = (dates: Dates, { id }: RandomTask) =>
    [dates.get(String(id))?.start, dates.get(String(id))?.finish]
      .map((moment) => (moment === undefined ? "none" : isoText(moment).slice(0, -3)))
      .join(" to ");
  const lookUp = (dates: Dates) => (task: RandomTask) => {
    const { start = NaN, finish = NaN } = dates.get(String(task.id)) ?? {};
    return { start, finish };
  };
  // Late work takes its dates from its successors and from the project's finish.
  const follows = (task: RandomTask) =>
    task.links.some(({ from }) => differing.includes(from)) ||
    (task.constraint?.name === "ALAP" &&
      differing.some((other) => other.constraint?.name !== "ALAP" && !leadsTo(task, other)));
  const causeOf = (task: RandomTask) =>
    knownCauseOf({ plan, task, ours: lookUp(ours), theirs: lookUp(theirs) }) ??
    `unexplained: ${kindOf(task, plan, ours)}`;
  return differing.map((task) => ({
    task,
    kind: follows(task) ? undefined : causeOf(task),
    details: `task ${task.id}: Entente ${periodOf(ours, task)}, MPXJ ${periodOf(theirs, task)}`,
  }));
}

function leadsTo(first: RandomTask, last: RandomTask): boolean {
  return last.links.some(({ from }) => from === first || leadsTo(first, from));
}

/** The most unusual thing about the task, which is the likeliest cause. */
function kindOf(task: RandomTask, plan: RandomPlan, ours: Dates): string {
  const { id, hours, calendar, links, constraint, progress, hasResource } = task;
  const option = plan.tool === "xer" && plan.overridesLogic ? ", progress override" : "";
  if (progress?.finish !== undefined) return "finished work";
  if (progress !== undefined) {
    const isInSequence = links.every(({ from }) => from.progress?.finish !== undefined);
    return isInSequence ? "work under way" : `work under way out of sequence${option}`;
  }
  if (constraint !== undefined) return `constraint ${constraint.name}`;
  const start = ours.get(String(id))?.start ?? Infinity;
  const opening = plan.dataDate ?? plan.start;
  if (start < Infinity && hoursBetween(calendar, opening, start) === 0)
    return `work at the ${plan.dataDate === undefined ? "project's start" : "data date"}`;
  const begun = links.find(({ from }) => from.progress !== undefined);
  if (begun !== undefined) return `link from work ${begun.from.progress?.finish ? "finished" : "under way"}${option}`;
  if (links.some(({ from }) => from.constraint?.name === "ALAP")) return "link from work as late as possible";
  if (hours === 0) return "milestone";
  const link = links.find(({ type }) => type !== "FS") ?? links.find(({ lagHours }) => lagHours !== 0) ?? links[0];
  const lag = !link?.lagHours ? "" : link.isElapsed ? " with elapsed lag" : " with lag";
  const source = link?.from.hours === 0 ? " from a milestone" : "";
  return link ? `link ${link.type}${lag}${source}` : hasResource ? "resource's calendar" : "task's calendar";
}
