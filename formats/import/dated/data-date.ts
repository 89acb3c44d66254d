// No shared resource is booked before the portfolio's latest data date: that time has passed for every project.

import { DAY_MINUTES, dayOf, dayOfText, dayText, type Moment } from "../../../model/time/calendar/dates.ts";
import type { ReadOptions } from "../read-options.ts";
import type { Notes } from "./notes.ts";
import type { Constraint, Leaf } from "./plan.ts";
import type { PreparedProject } from "./prepare.ts";
import type { ResourcePool } from "./resources/pool.ts";

/** A weekly update is often exported some days before its data date. */
const PLANNED_DAYS_AHEAD = 7;

interface Status extends Pick<PreparedProject, "start" | "statusDate" | "savedOn"> {
  readonly hasProgress?: boolean;
  /** The last actual finish; `Infinity` if work is under way. */
  readonly workedUntil?: Moment;
}

/** By a plan's own data date: the latest one that holds it back. */
export type LatestDataDate = (statusDate: Moment | undefined) => Moment | undefined;

/**
 * Primavera gives a project that has not begun its planned start as data date, which says nothing of today. A data date
 * well after its file's export and its last work is planned too, so it holds back no plan that states its own.
 */
export function latestDataDateOf(projects: readonly Status[]): LatestDataDate {
  const dates = projects.flatMap(
    ({ start = -Infinity, statusDate, savedOn = Infinity, hasProgress, workedUntil = -Infinity }) =>
      statusDate !== undefined && (hasProgress || dayOf(statusDate) > dayOf(start))
        ? { statusDate, isReached: dayOf(statusDate) - Math.max(savedOn, dayOf(workedUntil)) < PLANNED_DAYS_AHEAD }
        : [],
  );
  return (own) => {
    const counted = dates.flatMap(({ statusDate, isReached }) => (isReached || own === undefined ? statusDate : []));
    return counted.length === 0 ? undefined : Math.max(...counted);
  };
}

export function statusOf(plan: PreparedProject): Status {
  const ends = plan.leaves.flatMap(({ progress }) =>
    progress ? (progress.share < 1 ? Infinity : (progress.finish ?? -Infinity)) : [],
  );
  return { ...plan, hasProgress: ends.length > 0, workedUntil: ends.reduce((a, b) => Math.max(a, b), -Infinity) };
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
    const now = latest(plan.statusDate);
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
  const isHeld = (leaf: Leaf) => !leaf.levelOfEffort && pool.needsOf(leaf).some(({ resource }) => resource.isShared);
  if (!plan.leaves.some(isHeld)) return plan;
  const text = `work that needs a shared resource waits for the portfolio's latest data date, ${dayText(dayOf(now))}`;
  notes.movesDates.add(plan.at, text);
  return { ...plan, leaves: plan.leaves.map((leaf) => (isHeld(leaf) ? heldUntil(now, leaf) : leaf)) };
}

function heldUntil(now: Moment, leaf: Leaf): Leaf {
  const { progress, stored } = leaf;
  const isLate = (stored?.resume ?? stored?.start ?? now) < now;
  const whyDatesDiffer = isLate ? "no shared resource is booked before the latest data date" : leaf.whyDatesDiffer;
  if (progress) {
    const resume = Math.max(now, progress.resume ?? now);
    return { ...leaf, whyDatesDiffer, progress: { ...progress, resume } };
  }
  // Not even a mandatory date can lie in the past.
  const yielding = (each: Constraint) => (isLate || each.moment < now ? { ...each, overridesLinks: undefined } : each);
  const earliest: Constraint = { kind: "earliest", of: "start", moment: now };
  return { ...leaf, whyDatesDiffer, constraints: [...leaf.constraints.map(yielding), earliest] };
}
