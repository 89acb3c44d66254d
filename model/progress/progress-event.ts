// What an owner reports of one activity, on time or late. It overrides what was assumed.

import { quote } from "../../base/text.ts";
import { MAX_SLOT } from "../limits.ts";
import { type Activity, actualTimesOf } from "../plan/activity.ts";
import type { Link } from "../plan/link.ts";
import type { Project } from "../plan/project.ts";
import { hasBegun, isReported, type ScheduledActivity } from "../schedule/schedule.ts";
import { modeOfEntry } from "../schedule/scheduled-mode.ts";
import { clockOf } from "../time/clock/clock-of.ts";
import { latestOf, ProjectTiming } from "../time/project-timing.ts";
import { resumeOf, type Slot } from "../time/ticks.ts";
import { EventError, type ProgressEvent, RepeatedEvent } from "./event.ts";
import { type Entries, finishingIn, timesIn } from "./progress.ts";

const MOST_NAMED = 5;
const plain = (name: string) => name.trim().replace(/\s+/g, " ").normalize("NFC").toLowerCase();

/** The activity with this id, or else those with this name. */
export function activitiesCalled({ activities }: Project, idOrName: string): Activity[] {
  const byId = activities.find(({ id }) => id === idOrName);
  return byId ? [byId] : activities.filter(({ name }) => name !== undefined && plain(name) === plain(idOrName));
}

/** Throws `EventError` unless there is exactly one. */
export function findActivity(project: Project, idOrName: string): Activity {
  const [first, ...others] = activitiesCalled(project, idOrName);
  if (first === undefined) throw new EventError(`the plan has no activity ${quote(idOrName)}`);
  if (others.length === 0) return first;
  const ids = [first, ...others].slice(0, MOST_NAMED).map(({ id }) => quote(id));
  throw new EventError(
    `${others.length + 1} activities are called ${quote(idOrName)}; give an id, such as ${ids.join(" or ")}`,
  );
}

/** The entry of the event's activity, as the event reports it. Throws `EventError` and `RepeatedEvent`. */
export function reportedEntry(project: Project, entries: Entries, event: ProgressEvent, now: Slot): ScheduledActivity {
  const activity = findActivity(project, event.activity);
  const entry = entries.get(activity.id);
  const subject = `activity ${quote(event.activity)}`;
  if (actualTimesOf(activity) !== undefined)
    throw new EventError(`the plan itself reports ${subject} as finished; change it there`);
  if (activity.levelOfEffort) throw new EventError(`${subject} is a level of effort; report the work that it spans`);
  if (entry === undefined) throw new EventError(`${subject} is in no committed schedule`);
  if (event.kind === "start") return started(project, activity, entry, entries, event.slot, now, subject);

  if (!hasBegun(entry, now)) throw new EventError(`${subject} has not begun by slot ${now}`);
  const finish = event.kind === "overrun" ? entry.finish + event.by : (event.slot ?? now);
  if (event.kind === "finish" && entry.reportedFinish) {
    if (entry.finish === finish) throw new RepeatedEvent();
    if (event.slot === undefined && entry.finish < now)
      throw new EventError(`${subject} finished in slot ${entry.finish} already; --at corrects that`);
  }
  const start = entry.resume ?? entry.start;
  if (finish < start)
    throw new EventError(`${subject} was still to run in slot ${start}; report an earlier start first`);
  if (finish > MAX_SLOT) throw new EventError(`${subject} would run beyond the limit of ${MAX_SLOT} slots`);
  const clock = clockOf(project);
  return { ...entry, ...finishingIn(finish, clock.timesOf(entry), clock), reportedFinish: true };
}

/** A start at a given `slot` is a fact, even out of sequence. A start now must keep the links and the dates. */
function started(
  project: Project,
  activity: Activity,
  entry: ScheduledActivity,
  entries: Entries,
  slot: Slot | undefined,
  now: Slot,
  subject: string,
): ScheduledActivity {
  const start = slot ?? now;
  if (start > now) throw new EventError(`slot ${start} is still to come; it is slot ${now}`);
  if (entry.reportedStart && (entry.resume ?? entry.start) === start) throw new RepeatedEvent();
  if (slot === undefined && isReported(entry))
    throw new EventError(`${subject} began in slot ${entry.start} already; --at corrects that`);
  const timing = ProjectTiming.of(project);
  const { clock } = timing;
  const mode = modeOfEntry(activity, entry, clock);
  // Without actual dates a pin stands for a start, which the report corrects.
  const bounded = { ...activity, pinnedStart: clock.shareReportOf(activity) ? undefined : activity.pinnedStart };
  const bounds = slot === undefined ? timing.startBoundsOf(bounded, mode, timesIn(project, entries)) : [];
  const ready = latestOf([...bounds, { start: clock.startOf(start), cause: { kind: "date", date: "now" } }]);
  const planned = timing.timesFrom(activity, mode, ready.start);
  // A finish that was reported stays, if the new start allows it.
  const keepsFinish = entry.reportedFinish && entry.finish > start;
  const finish = keepsFinish ? Math.max(resumeOf(planned), clock.timesOf(entry).finish) : planned.finish;
  const position = clock.positionAt({ ...planned, finish });
  const isLate = (position.resume ?? position.start) > now;
  // Work without exact times fills its slot, so no predecessor can still go first in it.
  const mustHaveBegun = slot === undefined && position.times === undefined ? activity.links : [];
  const awaited = isLate && "activity" in ready.cause ? ready.cause.activity : firstToCome(mustHaveBegun, entries, now);
  if (awaited !== undefined)
    throw new EventError(`${subject} cannot start in slot ${now}, as it waits for ${quote(awaited)}`);
  if (isLate) throw new EventError(`${subject} may not start before ${clock.describeDate(resumeOf(planned))}`);
  return { ...entry, ...position, reportedStart: true, reportedFinish: keepsFinish || undefined };
}

/** The first predecessor that has not begun. A milestone of the current slot holds nothing up. */
function firstToCome(links: readonly Link[], entries: Entries, now: Slot): string | undefined {
  return links.find(({ predecessor, overridden }) => {
    const before = entries.get(predecessor);
    return !overridden && !(before && (hasBegun(before, now) || before.finish === now));
  })?.predecessor;
}
