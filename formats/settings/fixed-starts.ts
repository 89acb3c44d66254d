// The starts that the settings fix. They come last, so that they do not move a due date that the critical path sets.

import { defined, itemAt } from "../../base/defined.ts";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { bookingsOfWork } from "../../model/capacity/bookings.ts";
import { clashesOf } from "../../model/capacity/clashes.ts";
import { type Activity, hasProgress } from "../../model/plan/activity.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import type { ScheduledActivity } from "../../model/schedule/schedule.ts";
import { dayOf, dayText } from "../../model/time/calendar/dates.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import { unhinderedSchedules } from "../../model/time/linked-dates.ts";
import { latestOf, ProjectTiming } from "../../model/time/project-timing.ts";
import { datingsOf } from "../../model/time/slots/dating.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import type { Timeline } from "../../model/time/slots/timeline.ts";
import type { Tick } from "../../model/time/ticks.ts";
import type { ReadOptions } from "../import/read-options.ts";
import { momentOf } from "../native/time-reader.ts";
import { taskMeant } from "./find-task.ts";
import { placeOfTask } from "./tasks.ts";

interface Pin {
  readonly project: Project;
  readonly activity: Activity;
  readonly written: number | string;
  readonly tick: Tick;
  readonly refuse: (cause: string) => InputError;
}
type EarlyDates = ReadonlyMap<string, ScheduledActivity>;

const DATE_CAUSES: Readonly<Record<string, string>> = {
  release: "its project starts only then",
  now: "its plan reports progress up to then",
};

/** Throws an `InputError` for a start that cannot hold. One whose task has begun, or is gone, no longer applies. */
export function withFixedStarts(portfolio: Portfolio, { settings: file }: ReadOptions): Portfolio {
  const format = new SlotFormat(portfolio.calendar);
  const pins = (file?.settings.tasks ?? []).flatMap((task): Pin | [] => {
    const project = portfolio.projects.find(({ id }) => id === task.project);
    const [activity, written] = [project && taskMeant(project.activities, task), task.pinnedStart];
    if (!file || !project || !activity || written === undefined || hasProgress(activity)) return [];
    const when = typeof written === "number" ? `in slot ${written}` : `on ${written}`;
    const refuse = (cause: string) =>
      new InputError(file.path, placeOfTask(task), `its start cannot be fixed ${when}: ${cause}`);
    const clock = clockOf(project);
    if (typeof written === "number") return { project, activity, written, tick: clock.startOf(written), refuse };
    if (format.timeline === undefined) throw refuse("no plan has dates; --start gives them");
    const times = { start: momentOf(written, "start"), finish: momentOf(written, "start") };
    const tick = clock.timesOf({ ...clock.slotsOfMoments(times, format.timeline), times }).start;
    return { project, activity, written, tick, refuse };
  });
  if (pins.length === 0) return portfolio;
  const early = unhinderedSchedules(withPins(portfolio, pins).projects);
  const earlyOf = ({ id }: Project) => defined(early.get(id), "a project's early dates");
  const held = pins.map((pin) => ({ ...pin, tick: checkedStartOf(pin, earlyOf(pin.project), format.timeline) }));
  const pinned = withPins(portfolio, held);
  requireResources(pinned, held, earlyOf, format);
  const fixedStarts = pins.map(({ project, activity }) => ({ project: project.id, activity: activity.id }));
  return { ...pinned, fixedStarts };
}

function withPins(portfolio: Portfolio, pins: readonly Pin[]): Portfolio {
  const ticks = new Map(pins.map(({ activity, tick }) => [activity, tick]));
  const pinned = (each: Activity) => (ticks.has(each) ? { ...each, pinnedStart: ticks.get(each) } : each);
  return {
    ...portfolio,
    projects: portfolio.projects.map((each) => ({ ...each, activities: each.activities.map(pinned) })),
  };
}

/** A date without a time allows any start on that day. */
function checkedStartOf(
  { project, activity, written, tick, refuse }: Pin,
  early: EarlyDates,
  timeline: Timeline | undefined,
): Tick {
  const timing = ProjectTiming.of(project);
  const { clock } = timing;
  const entry = defined(early.get(activity.id), "an activity's early dates");
  const [{ start }, mode] = [clock.timesOf(entry), itemAt(activity.modes, (entry.mode ?? 1) - 1)];
  const firstWorking = (from: Tick) => timing.timesFrom(activity, mode, from).start;
  if (activity.pinnedStart !== undefined && firstWorking(activity.pinnedStart) !== start)
    throw refuse("its plan fixes another start; change that one");
  const own = { ...project, activities: [{ ...activity, pinnedStart: tick }] };
  const day = timeline && datingsOf(timeline, own, [...early.values()]).get(activity.id)?.firstDay;
  const isPunctual = start === firstWorking(tick);
  if (
    typeof written === "number"
      ? entry.start === written
      : day === dayOf(momentOf(written, "start")) && (isPunctual || !written.includes(":"))
  )
    return start;

  const timesOf = (id: string) => clock.timesOf(defined(early.get(id), "a predecessor's early dates"));
  const { start: allowed, cause } = latestOf(
    timing.startBoundsOf({ ...activity, pinnedStart: undefined }, mode, timesOf),
  );
  const before = project.activities.find(({ id }) => "activity" in cause && id === cause.activity);
  const plan = before
    ? `it follows ${quote(before.name ?? before.id)}`
    : DATE_CAUSES["date" in cause ? cause.date : ""];
  const other = isPunctual
    ? "it or one of its resources does not work on that day"
    : "it waits for another project, or for a maximum lag";
  const reason = allowed < start ? other : (plan ?? "its plan or the latest data date holds it back");
  throw refuse(
    `it can start ${day === undefined ? `in slot ${entry.start}` : `on ${dayText(day)}`} at the earliest, as ${reason}`,
  );
}

/** Fixed work cannot give way, so all of it together must fit. Work with several modes is left to the search. */
function requireResources(
  portfolio: Portfolio,
  pins: readonly Pin[],
  earlyOf: (project: Project) => EarlyDates,
  format: SlotFormat,
): void {
  const bookings = portfolio.projects.flatMap((project) => {
    const work = project.activities
      .filter(({ pinnedStart, modes }) => pinnedStart !== undefined && modes.length === 1)
      .map((activity) => ({
        activity,
        mode: activity.modes[0],
        scheduled: defined(earlyOf(project).get(activity.id), "early dates"),
      }));
    return [...bookingsOfWork(project, work)].flatMap(([id, periods]) => {
      const resource = defined(
        [...project.resources, ...portfolio.resources].find((each) => each.id === id),
        "a resource in use",
      );
      return periods.map((period) => ({ ...period, project, resource }));
    });
  });
  // The latest decision is the one to refuse.
  for (const { project, activity, refuse } of pins.toReversed()) {
    const isOwn = (each: (typeof bookings)[number]) =>
      each.project.id === project.id && each.activity.id === activity.id;
    for (const { resource, from, to } of bookings.filter(isOwn)) {
      const all = bookings.filter((each) => each.resource === resource);
      const clash = clashesOf(resource.capacity, all, from).find((each) => each.from < to);
      if (clash === undefined) continue;
      const [name, when] = [quote(resource.name ?? resource.id), format.period(clash.from, Math.min(to, clash.to))];
      const rival = all.find((each) => !isOwn(each) && each.from < clash.to && clash.from < each.to);
      if (rival === undefined) throw refuse(`there is too little of ${name} (${when})`);
      const [task, owner] = [rival.activity, rival.project].map(({ id, name = id }) => quote(name));
      throw refuse(`${task} of ${owner}, which is fixed or under way, has ${name} (${when})`);
    }
  }
}
