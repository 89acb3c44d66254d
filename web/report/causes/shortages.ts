// Which resources an activity lacks in a period, and why.

import { listOf } from "../../../model/schedule/names.ts";
import type { ReportedActivity, ReportedProject } from "../../../monitor/report/data.ts";
import type { Context } from "../context.ts";
import { resourceOutages } from "../resources/outages.ts";

export interface Work {
  readonly project: ReportedProject;
  readonly activity: ReportedActivity;
}

/** In the slots `[from, to)`. A `state` is such as `busy with Clinic (1 Mar – 5 Mar) and away (8 Mar)`. */
export function shortagesOf({ project, activity }: Work, from: number, to: number, context: Context) {
  if (to <= from) return [];
  const { schedule, holders, axis } = context;
  const words = context.wordingOf(project);
  const needs = new Map(Object.entries(activity.needs ?? {}));
  const when = (periods: readonly { from: number; to: number }[]) =>
    periods.map((each) => words.period(Math.max(from, each.from), Math.min(to, each.to))).join(", ");
  return [...schedule.resources, ...(project.resources ?? [])].flatMap((resource) => {
    const [{ id }, units] = [resource, needs.get(resource.id)];
    if (units === undefined) return [];
    const away = resourceOutages(resource, axis.timeline).filter(
      (each) => each.left < units && each.from < to && each.to > from,
    );
    const busy = holders.busyPeriods(
      resource,
      schedule.resources.includes(resource) ? undefined : project,
      units,
      from,
      to,
    );
    const others = new Set(busy.flatMap((each) => words.holders?.(id, each.from, each.to) ?? []));
    const states = [
      busy.length > 0 && `busy with ${listOf([...others]) || "its project's other work"} (${when(busy)})`,
      away.length > 0 && `away (${when(away)})`,
    ].filter(Boolean);
    return states.length > 0 ? { name: words.resource(id), state: states.join(" and ") } : [];
  });
}
