// The schedule speaks of every project and activity of the portfolio, once, and of nothing else.

import { counted, quote } from "../../base/text.ts";
import type { PlacedProject } from "../capacity/usage.ts";
import type { Portfolio } from "../plan/portfolio.ts";
import type { Schedule } from "../schedule/schedule.ts";

export function everyProjectOnce(portfolio: Portfolio, schedule: Schedule): string[] {
  return mismatches(portfolio.projects, schedule.projects).map(([id, fault]) => `project ${quote(id)} ${fault}`);
}

export function everyActivityOnce({ project, schedule }: PlacedProject): string[] {
  return mismatches(project.activities, schedule.activities).map(([id, fault]) => `activity ${quote(id)} ${fault}`);
}

export function modeExists({ placements }: PlacedProject): string[] {
  return placements.flatMap(({ activity: { id, modes }, mode, scheduled }) => {
    if (mode !== undefined) return [];
    const named = scheduled.mode === undefined ? "names none" : `names mode ${scheduled.mode}`;
    return `activity ${quote(id)} has ${counted(modes.length, "mode")}, and the schedule ${named}`;
  });
}

export function poolsFilled({ placements }: PlacedProject): string[] {
  return placements.flatMap(({ activity: { id, actualFinish }, mode, scheduled: { people } }) => {
    if (mode?.pools === undefined || mode.team !== undefined || actualFinish !== undefined) return [];
    const needs = mode.pools.map(({ count, skill }) => `${count} of ${quote(skill)}`).join(" and ");
    return `activity ${quote(id)} needs ${needs}, and the schedule names ${people?.map(quote).join(", ") || "nobody"}`;
  });
}

export function finishReported({ schedule, finish }: PlacedProject): string[] {
  return schedule.finish === finish
    ? []
    : [`its finish is given as ${schedule.finish}, but its last activity finishes at ${finish}`];
}

export function onlyOptionalProjectsRejected(portfolio: Portfolio, schedule: Schedule): string[] {
  const projects = new Map(portfolio.projects.map((project) => [project.id, project]));
  return schedule.projects.flatMap(({ id, accepted, withdrawn, activities }) => {
    if (accepted || withdrawn || !projects.has(id)) return [];
    if (activities.length > 0) return `project ${quote(id)} is rejected, yet has activities in the schedule`;
    if (projects.get(id)?.value !== undefined) return [];
    return `project ${quote(id)} is rejected, but only a project with a value can be`;
  });
}

function mismatches(expected: readonly { id: string }[], found: readonly { id: string }[]): [string, string][] {
  const counts = new Map(expected.map(({ id }) => [id, 0]));
  const faults: [string, string][] = [];
  for (const { id } of found) {
    const count = counts.get(id);
    if (count === undefined) faults.push([id, "is in the schedule but not in the portfolio"]);
    else counts.set(id, count + 1);
  }
  for (const [id, count] of counts) {
    if (count !== 1) faults.push([id, count === 0 ? "is missing from the schedule" : `is scheduled ${count} times`]);
  }
  return faults;
}
