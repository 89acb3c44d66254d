// A project is offered nothing while a unit is on its way to it. Its arrivals tell those waits from other projects' use.

import { areaOf, combine } from "../../../model/capacity/profile.ts";
import { useOf } from "../../../model/capacity/usage.ts";
import type { ProjectSchedule, ScheduledActivity } from "../../../model/schedule/schedule.ts";
import { unitNamesOf } from "../../../model/units/unit-booking.ts";

export function withTravelExplained(schedule: ProjectSchedule): ProjectSchedule {
  const travels = (schedule.arrivals ?? []).filter(({ from, to }) => to > from);
  if (travels.length === 0) return schedule;
  const explained = (entry: ScheduledActivity): ScheduledActivity => {
    const cause = entry.startSetBy;
    if (cause?.kind !== "resource") return entry;
    const { resource, to } = cause;
    const units = unitNamesOf(entry, resource);
    const travel = travels.find((each) => each.resource === resource && each.to === to && units.includes(each.unit));
    if (travel === undefined) return entry;
    const busyFrom = cause.usedBy === "others" && cause.from < travel.from ? cause.from : undefined;
    return {
      ...entry,
      startSetBy: { kind: "resource", resource, usedBy: "others", travels: true, busyFrom, from: travel.from, to },
    };
  };
  const profileOf = (periods: readonly { from: number; to: number }[]) =>
    useOf(periods.map(({ from, to }) => ({ from, to, value: 1 })));
  const heldUpBy = schedule.heldUpBy?.map((holdup) => {
    const own = profileOf(travels.filter(({ resource }) => resource === holdup.resource));
    const travel = areaOf(combine(profileOf(holdup.periods), own, Math.min));
    return travel > 0 && !holdup.avoided ? { ...holdup, travel } : holdup;
  });
  return { ...schedule, heldUpBy, activities: schedule.activities.map(explained) };
}
