// No shared resource is booked before the portfolio's latest data date: that time has passed for every project.

import { LINK_ENDS } from "../../../model/plan/link.ts";
import { DAY_MINUTES, dayOf, dayOfText, dayText, type Moment } from "../../../model/time/calendar/dates.ts";
import type { End } from "../../../model/time/ticks.ts";
import type { ReadOptions } from "../read-options.ts";
import type { Notes } from "./notes.ts";
import { isUnder } from "./outline/outline.ts";
import type { Constraint, Leaf } from "./plan.ts";
import type { PreparedProject } from "./prepare.ts";
import type { ResourcePool } from "./resources/pool.ts";

interface Status extends Pick<PreparedProject, "start" | "statusDate"> {
  readonly hasProgress?: boolean;
  /** Of a project that pauses: the last moment that its file shows to have passed. */
  readonly knownUntil?: Moment;
}

/** For a plan, or for any: the latest data date that holds it back. */
export type LatestDataDate = (plan: Status | undefined) => Moment | undefined;

/** Primavera gives a project that has not begun its planned start as data date, which says nothing of today. */
function reportedDateOf({ start = -Infinity, statusDate, hasProgress }: Status): Moment | undefined {
  return statusDate !== undefined && (hasProgress || dayOf(statusDate) > dayOf(start)) ? statusDate : undefined;
}

/**
 * A project that has begun and pauses has only its data date to say when it goes on. If its file is older than another
 * plan's data date, it cannot know better than that plan what day it is, and does not hold it back.
 */
export function latestDataDateOf(projects: readonly Status[]): LatestDataDate {
  return (plan) => {
    const own = (plan && reportedDateOf(plan)) ?? -Infinity;
    const dates = projects.flatMap((each) => ((each.knownUntil ?? own) < own ? [] : (reportedDateOf(each) ?? [])));
    return dates.length === 0 ? undefined : Math.max(...dates);
  };
}

export function statusOf({ start, statusDate, savedOn, leaves }: PreparedProject): Status {
  const ends = leaves.flatMap(({ progress }) => (progress ? (progress.finish ?? Infinity) : []));
  const hasProgress = ends.length > 0;
  const exported = savedOn === undefined ? Infinity : (savedOn + 1) * DAY_MINUTES;
  const knownUntil = hasProgress ? ends.reduce((a, b) => Math.max(a, b), exported) : undefined;
  return { start, statusDate, hasProgress, knownUntil };
}

/** A plan stays the same object if none of its work could take a shared resource before its latest data date. */
export function fromDataDate(
  latest: LatestDataDate,
  plans: readonly PreparedProject[],
  pool: ResourcePool,
  options: ReadOptions,
  notes: Notes,
): PreparedProject[] {
  const starts = plans.flatMap(({ start, statusDate }) =>
    start === undefined ? [] : Math.max(start, statusDate ?? start),
  );
  const usualStart = options.start === undefined ? Math.min(...starts) : dayOfText(options.start) * DAY_MINUTES;
  return plans.map((plan) => {
    const now = latest(statusOf(plan));
    return now === undefined ? plan : notBefore(now, plan, usualStart, pool, notes);
  });
}

function notBefore(
  now: Moment,
  plan: PreparedProject,
  usualStart: Moment,
  pool: ResourcePool,
  notes: Notes,
): PreparedProject {
  const { start = usualStart, statusDate = -Infinity } = plan;
  const isDated = ({ progress, constraints }: Leaf) => progress || constraints.some(({ moment }) => moment < start);
  const isPast = (moment: Moment) => moment < dayOf(now) * DAY_MINUTES;
  if (!isPast(statusDate) || (!isPast(start) && !plan.leaves.some(isDated))) return plan;
  const sharing = plan.leaves.filter((leaf) => pool.resourcesOf(leaf).some(({ isShared }) => isShared));
  const held = new Map(sharing.flatMap((leaf) => endsThatBook(leaf, plan)).sort(([, a], [, b]) => a.localeCompare(b)));
  if (held.size === 0) return plan;
  const text = `work that needs a shared resource waits for the portfolio's latest data date, ${dayText(dayOf(now))}`;
  notes.movesDates.add(plan.at, text);
  const leafOf = (leaf: Leaf) => {
    const end = held.get(leaf.id);
    return end === undefined ? leaf : heldUntil(now, leaf, end);
  };
  return { ...plan, leaves: plan.leaves.map(leafOf) };
}

/** The ends of open tasks, by id, at which a leaf begins to book. A level of effort begins with other tasks. */
function endsThatBook(leaf: Leaf, { leaves, byId }: PreparedProject): [string, End][] {
  if (leaf.levelOfEffort === undefined) return [[leaf.id, "start"]];
  const endsIn = (task: Leaf): End[] => {
    if (leaf.levelOfEffort === "parent") return isUnder(task, leaf.parent, byId) ? ["start"] : [];
    const endsOfLinks = (to: Leaf, from: Leaf) =>
      to.links.flatMap(({ predecessor, type }) => (predecessor === from.id ? LINK_ENDS[type] : []));
    return [
      ...endsOfLinks(leaf, task).flatMap(({ fromEnd, toEnd }) => (toEnd === "start" ? fromEnd : [])),
      ...endsOfLinks(task, leaf).flatMap(({ fromEnd, toEnd }) => (fromEnd === "start" ? toEnd : [])),
    ];
  };
  const open = leaves.filter(({ levelOfEffort, progress }) => !levelOfEffort && progress?.share !== 1);
  return open.flatMap((task) => endsIn(task).map((end): [string, End] => [task.id, end]));
}

function heldUntil(now: Moment, leaf: Leaf, end: End): Leaf {
  const { progress, stored } = leaf;
  const isLate = (stored?.resume ?? stored?.start ?? now) < now;
  const whyDatesDiffer = isLate ? "no shared resource is booked before the latest data date" : leaf.whyDatesDiffer;
  if (progress) {
    const resume = Math.max(now, progress.resume ?? now);
    return { ...leaf, whyDatesDiffer, progress: { ...progress, resume } };
  }
  // Not even a mandatory date can lie in the past.
  const yielding = (each: Constraint) => (isLate || each.moment < now ? { ...each, overridesLinks: undefined } : each);
  const earliest: Constraint = { kind: "earliest", of: end, moment: now };
  return { ...leaf, whyDatesDiffer, constraints: [...leaf.constraints.map(yielding), earliest] };
}
