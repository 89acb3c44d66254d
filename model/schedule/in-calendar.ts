// A schedule keeps its dates when the calendar gets another start, other days off or another slot length.
import type { Calendar } from "../time/calendar/calendar.ts";
import { SlotGrid } from "../time/slots/slot-grid.ts";
import { Timeline } from "../time/slots/timeline.ts";
import type { Slot } from "../time/ticks.ts";
import type { ProjectSchedule, Schedule, ScheduledActivity } from "./schedule.ts";

/**
 * What a replan needs of the schedule, in the slots of this calendar. The explanations are left out. Where either
 * calendar has no dates, the slots stay as they are.
 */
export function inCalendar(schedule: Schedule, calendar: Calendar | undefined): Schedule {
  const [old, timeline] = [Timeline.of(schedule.calendar), Timeline.of(calendar)];
  if (old === undefined || timeline === undefined || keyOf(old.calendar) === keyOf(timeline.calendar)) return schedule;
  const grid = new SlotGrid(timeline);
  const startOf = (slot: Slot) => Math.floor(timeline.slotAt(old.opening(slot), old.time) + 1e-6);
  const endOf = (slot: Slot) => grid.slotAfter(Math.round(old.momentOf(slot, "finish")));
  const finishOf = (slot: Slot) => (slot === 0 ? startOf(0) : endOf(slot));
  const periodOf = <Period extends { from: Slot; to: Slot }>(period: Period): Period => {
    const from = startOf(period.from);
    return { ...period, from, to: period.to > period.from ? Math.max(from, finishOf(period.to)) : from };
  };
  const scale = timeline.calendar.slotsPerDay / old.calendar.slotsPerDay;
  const entryOf = (entry: ScheduledActivity): ScheduledActivity => {
    const { from, to } = periodOf({ from: entry.start, to: entry.finish });
    return {
      ...entry,
      start: from,
      finish: to,
      resume: entry.resume === undefined ? undefined : startOf(entry.resume),
      overrun: entry.overrun && entry.overrun * scale,
      interruptions: entry.times || scale === 1 ? entry.interruptions : undefined,
      units: entry.units?.map(periodOf),
      startSetBy: undefined,
    };
  };
  const projectOf = (project: ProjectSchedule): ProjectSchedule => {
    const { id, accepted, provisional, withdrawn, reason, finish, baseline } = project;
    return {
      id,
      accepted,
      provisional,
      withdrawn,
      reason,
      finish: finish === null ? null : finishOf(finish),
      baseline: baseline && {
        ...baseline,
        finish: finishOf(baseline.finish),
        due: baseline.due === undefined ? undefined : finishOf(baseline.due),
      },
      arrivals: project.arrivals?.map(periodOf),
      activities: project.activities.map(entryOf),
    };
  };
  // A schedule of slot 0 has no past, however early the new calendar starts.
  return {
    calendar,
    now: schedule.now ? startOf(schedule.now) : undefined,
    projects: schedule.projects.map(projectOf),
  };
}

function keyOf({ start, slotsPerDay, workingDays, holidays, hours, otherHours }: Calendar): string {
  return JSON.stringify([start, slotsPerDay, workingDays, holidays, hours, otherHours]);
}
