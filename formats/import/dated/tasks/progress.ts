// What reported progress means for a task and for its links.

import { type Lag, LINK_ENDS, typeOfLink } from "../../../../model/plan/link.ts";
import type { Moment } from "../../../../model/time/calendar/dates.ts";
import { WorkClock } from "../../../../model/time/calendar/work-clock.ts";
import { actualTimesFor } from "../../../../model/time/forward-pass.ts";
import type { Times } from "../../../../model/time/ticks.ts";
import { pausedIn } from "../calendars/pauses.ts";
import type { Progress } from "../plan.ts";
import type { Task, TaskLink } from "./task.ts";

/** Sets its actual dates, and when its remaining work may resume. */
export function applyProgress(task: Task, progress: Progress): Times {
  const { leaf, project, dates } = task;
  const { plannedMinutes } = task.work;
  // The past is not bound to the market's days.
  const clock = pausedIn(WorkClock.of(task.workingTime), leaf.pauses);
  const planned = () =>
    progress.finish === undefined
      ? clock.nextStart(Math.max(project.start, task.linkedStart(task.links)))
      : clock.add(progress.finish, -plannedMinutes);
  const start = Math.round(Math.min(progress.start ?? leaf.stored?.start ?? planned(), progress.finish ?? Infinity));
  dates.actualStart = start;
  if (task.isFinished) {
    dates.actualFinish = Math.round(progress.finish ?? clock.add(start, plannedMinutes));
    return { start, finish: dates.actualFinish };
  }

  const reached = project.plan.statusDate ?? clock.add(start, Math.max(0, plannedMinutes - task.minutes));
  const finishDates = task.constraints.filter(({ kind, of }) => of === "finish" && kind !== "latest");
  const ready = Math.max(start, project.floor, Math.round(progress.resume ?? reached));
  project.release = Math.min(project.release, ready);
  for (const link of task.links) {
    if (!isOverridden(task, link, ready)) continue;
    link.overridden = true;
    project.notes.routine.task(
      leaf,
      "work that began out of sequence does not wait for its predecessor, as in the file",
    );
  }
  const external = task.bindingLinks.filter(({ source }) => source.project !== project);
  dates.earliestStart = Math.max(ready, task.linkedStart(external), ...finishDates.map((each) => task.startOf(each)));
  const resume = task.clock.nextStart(Math.max(dates.earliestStart, task.linkedStart()));
  const next = task.clock.nextStart(ready);
  const isPaused = leaf.pauses?.some(({ from, to }) => from <= next && next < to);
  if (!progress.isSuspended && !isPaused && !task.isLater(resume, ready)) task.pin = "under way";
  return { start, resume, finish: task.finishFor(resume) };
}

function isOverridden(task: Task, link: TaskLink, ready: Moment): boolean {
  const { source, fromEnd, toEnd } = link;
  const delaysRest = () => task.isLater(task.startAllowedBy(link), ready);
  switch (task.project.rules.outOfSequence) {
    case "progress override":
      return toEnd === "start" && ((fromEnd === "finish" ? !source.isFinished : !source.hasStarted) || delaysRest());
    case "as stored":
      return delaysRest();
    default:
      return false;
  }
}

/** Adds the links that a tool's rules imply where a predecessor has started. Predecessors must have theirs already. */
export function addImpliedLinks(task: Task): void {
  const { outOfSequence, startLagFromResume } = task.project.rules;
  const implied = new Map<string, TaskLink>();
  const add = (link: TaskLink) => {
    const { source, fromEnd, toEnd, calendar, fromResume } = link;
    const key = JSON.stringify([source.project.plan.id, source.leaf.id, fromEnd, toEnd, calendar, fromResume]);
    if ((implied.get(key)?.lag ?? -Infinity) < link.lag) implied.set(key, link);
  };
  for (const link of task.links) {
    const { source, toEnd } = link;
    if (source.isFinished && outOfSequence === "retained logic") {
      const left = lagLeftOf(task, link);
      const isOpen = ({ source: first }: TaskLink) => !first.isFinished && first.project === task.project;
      for (const into of source.links.filter(isOpen)) {
        // A lag from an actual start is a date that has been fixed, and not logic that levelling could move.
        if (actualTimesFor(into, into.source.dates)) continue;
        const { source: first, fromEnd, fromResume } = into;
        add({ source: first, fromEnd, toEnd, fromResume, ...sumOf(into, left), implied: true });
      }
    } else if (source.isFinished && outOfSequence === "progress override") countFromDataDate(task, link);
    else if (source.hasStarted && !source.isFinished && typeOfLink(link) === "SS" && startLagFromResume)
      add({ source, ...LINK_ENDS.SS, ...lagLeftOf(task, link), fromResume: true, implied: true });
  }
  task.links.push(...implied.values());
}

/** Finished work is over by the data date, also if its actual dates lie after that. */
function countFromDataDate(task: Task, link: TaskLink): void {
  const { plan, timing } = task.project;
  const { statusDate: now = Infinity } = plan;
  if (link.source.project !== task.project || link.source.times[link.fromEnd] <= now) return;
  link.overridden = true;
  const moment = timing.endOfLag(link, { start: now, finish: now });
  task.constraints = [...task.constraints, { kind: "earliest", of: link.toEnd, moment }];
}

type Length = Pick<Lag, "lag" | "calendar">;

/** The part of a lag from an actual date that has not passed by the data date. */
function lagLeftOf({ project }: Task, { source, fromEnd, lag, calendar }: TaskLink): Length {
  if (lag <= 0) return { lag: 0 };
  const from = source.times[fromEnd];
  const passed = project.timing.clock
    .calendarNamed(calendar)
    .between(from, Math.max(from, project.plan.statusDate ?? from));
  return passed < lag ? { lag: Math.round(lag - passed), calendar } : { lag: 0 };
}

/** A link has one calendar, so two lags in a row count in that of the longer. */
function sumOf(first: Length, second: Length): Length {
  return { lag: first.lag + second.lag, calendar: (Math.abs(first.lag) >= second.lag ? first : second).calendar };
}
