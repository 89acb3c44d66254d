// The units' travel, as the charts and the lists show it.

import type { Arrival } from "../../../model/units/unit-booking.ts";
import type { ReportedActivity, ReportedProject } from "../../../monitor/report/data.ts";

/** The moves that take time. */
export const travelsOf = ({ arrivals = [] }: ReportedProject): Arrival[] =>
  arrivals.filter(({ from, to }) => to > from);

/** Those after which the activity is the unit's first work on the site. */
export function travelsFor(activity: ReportedActivity, project: ReportedProject): Arrival[] {
  return travelsOf(project).filter(({ resource, unit, to }) => {
    const startOf = ({ units = [] }: ReportedActivity) =>
      units.find((each) => each.resource === resource && each.unit === unit && each.from >= to)?.from ?? Infinity;
    const start = startOf(activity);
    return start === to || (start < Infinity && project.activities.every((other) => startOf(other) >= start));
  });
}
