// When a resource is away, or has less than usual.

import { outagesOf, usualCapacityOf } from "../../../model/capacity/outages.ts";
import { DAY_MINUTES, type Day, dayOfText } from "../../../model/time/calendar/dates.ts";
import type { Timeline } from "../../../model/time/slots/timeline.ts";
import type { ReportedResource } from "../../../monitor/report/data.ts";
import { formatNumber } from "../../components/dom.ts";
import type { TimeAxis } from "../../components/time-axis.ts";

export interface Outage {
  readonly from: number;
  /** `Infinity` if it does not come back. */
  readonly to: number;
  /** The units that are left. */
  readonly left: number;
}

/** In order of time: lower capacity, and the holidays of its own calendar on which the market works. */
export function resourceOutages({ capacity, parts, holidays = [] }: ReportedResource, timeline?: Timeline): Outage[] {
  const lower = outagesOf(capacity).map(({ from, to, value }) => ({ from, to, left: value / parts }));
  const slotAt = (day: Day) => timeline?.slotAt(day * DAY_MINUTES) ?? 0;
  const leave: Outage[] = [];
  for (const day of holidays.map(dayOfText)) {
    const [from, to, last] = [slotAt(day), slotAt(day + 1), leave.at(-1)];
    if (to === from || lower.some((each) => each.left === 0 && each.from <= from && each.to >= to)) continue;
    if (last?.to === from) leave.splice(-1, 1, { ...last, to });
    else leave.push({ from, to, left: 0 });
  }
  return [...lower, ...leave].sort((a, b) => a.from - b.from);
}

/** Such as `12 Apr – 13 Apr 2027 (TC1; 1 of 2 left)`. */
export function describeOutage({ from, to, left }: Outage, resource: ReportedResource, axis: TimeAxis): string {
  const when = to === Infinity ? `from ${axis.opening(from)}` : axis.wholePeriod(from, to);
  if (left === 0) return when;
  const away = resource.units?.filter((unit) => unit.away?.some((each) => each.from < to && (each.to ?? to) > from));
  const rest = `${formatNumber(left)} of ${formatNumber(usualCapacityOf(resource.capacity) / resource.parts)} left`;
  return `${when} (${[away?.map(({ name }) => name).join(", "), rest].filter(Boolean).join("; ")})`;
}

export function describeOutages(outages: readonly Outage[], resource: ReportedResource, axis: TimeAxis): string {
  return `Away: ${outages.map((each) => describeOutage(each, resource, axis)).join("; ")}.`;
}
