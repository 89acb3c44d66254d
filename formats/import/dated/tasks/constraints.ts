// What the dates that a planner has set ask of a task that has not started.

import { typeOfLink } from "../../../../model/plan/link.ts";
import { dayOf, type Moment } from "../../../../model/time/calendar/dates.ts";
import type { Constraint } from "../plan.ts";
import { type Task, type TaskLink, withPredecessors } from "./task.ts";

/** Sets its earliest start and the pin that it asks for, and returns its early start. */
export function applyConstraints(task: Task): Moment {
  const { leaf, project } = task;
  const { relax } = project.options;
  const ofKind = (kind: Constraint["kind"]) => task.constraints.filter((each) => each.kind === kind);
  const startOf = (each: Constraint) =>
    each.of === "start" ? inWorkingHours(task, task.startOf(each)) : task.startOf(each);
  const latestOf = (constraints: readonly Constraint[]) => Math.max(...constraints.map(startOf));
  const [earliest, typed] = [latestOf(ofKind("earliest")), latestOf(ofKind("typed"))];
  dropLinksThatFileIgnores(task);

  const violatedAt = (start: Moment) =>
    task.bindingLinks.filter((link) => task.isLater(task.startAllowedBy(link), Math.max(start, project.floor)));
  const brokenAt = (start: Moment) => violatedAt(start).filter((link) => isBrokenInFile(task, link, start));
  const isBeaten = (each: Constraint) =>
    each.overridesLinks !== undefined &&
    task.bindingLinks.some(
      (link) => task.isLater(task.startAllowedBy(link), startOf(each)) && isBrokenInFile(task, link, startOf(each)),
    );
  const fixed = ofKind("fixed")[0] ?? (relax ? undefined : ofKind("latest").find(isBeaten));
  const date = fixed === undefined ? -Infinity : startOf(fixed);
  const isMandatory = fixed !== undefined && !relax && (fixed.overridesLinks === "always" || isBeaten(fixed));
  if (isMandatory)
    for (const link of violatedAt(date)) {
      task.note("a constraint date overrides a link that would put the task later, as in the file");
      overrideLink(task, link, date);
    }
  else if (!relax && ofKind("typed").some(({ overridesLinks }) => overridesLinks))
    for (const link of brokenAt(typed)) {
      task.note("a manually scheduled task starts before a link allows, and may keep that overlap");
      shortenLink(task, link, Math.max(typed, project.floor));
    }

  const linked = task.linkedStart();
  const floor = floorOf(task, Math.max(typed, date), Math.max(earliest, linked));
  project.release = Math.min(project.release, floor);
  const external = task.linkedStart(task.bindingLinks.filter(({ source }) => source.project !== project));
  const typedIsLater = task.minutes === 0 ? typed > linked : task.isLater(typed, linked);
  const bounds = [isMandatory ? date : earliest, date, external, typedIsLater ? typed : -Infinity];
  task.dates.earliestStart = Math.max(...bounds, task.isLater(floor, linked) ? floor : -Infinity);
  const start = Math.max(task.dates.earliestStart, linked, floor);
  if (task.isLater(project.floor, Math.max(linked, leaf.stored?.start ?? Infinity)))
    task.whyDatesDiffer ??= "work that is not done cannot lie before the data date or the calendar's start";

  if (leaf.isNotLevelled && !leaf.asLateAsPossible && !relax && fixed === undefined && task.possibleDemands.length > 0)
    task.pin = "not levelled";
  if (fixed === undefined || relax) return start;
  if (!task.isLater(start, date)) task.pin = isMandatory ? "mandatory" : "fixed";
  else {
    task.note("a fixed date is missed even with unlimited resources, so it counts as a soft deadline");
    task.whyDatesDiffer ??= "a fixed date cannot be kept";
    task.shouldFinishBy(task.finishFor(date));
  }
  return start;
}

/** For a link that does not allow the start. Leave or a data date that the file does not know may be the only cause. */
function isBrokenInFile(task: Task, link: TaskLink, start: Moment): boolean {
  if (!withPredecessors([task]).some(({ leaf, work }) => leaf.whyDatesDiffer ?? work.whyDatesDiffer)) return true;
  const from = link.source.leaf.stored?.[link.fromEnd];
  if (from === undefined) return false;
  const own = task.leaf.stored?.[link.toEnd] ?? (link.toEnd === "start" ? start : task.finishFor(start));
  return task.ownClock.between(own, task.project.timing.endOfLag(link, { start: from, finish: from })) > 0;
}

/** A task that has started can no longer miss a date for its start. */
export function applyDeadlines(task: Task): void {
  const deadlines = task.constraints
    .filter(({ kind, of }) => kind === "latest" && (of === "finish" || !task.hasStarted))
    .map((each) => (each.of === "finish" ? Math.round(each.moment) : task.finishFor(task.startOf(each))));
  if (deadlines.length === 0 || task.isFinished) return;
  task.deadline = Math.min(...deadlines);
  if (task.project.options.hardDeadlines) task.dates.deadline = task.deadline;
  else task.shouldFinishBy(task.deadline);
}

/** The link no longer binds. Its predecessor gets a soft deadline, so that levelling does not delay it past the task. */
export function overrideLink(task: Task, link: TaskLink, start: Moment): void {
  const { source, fromEnd, toEnd, lag, calendar } = link;
  link.overridden = true;
  if (source.isFinished || (source.hasStarted && fromEnd === "start")) return;
  const end = toEnd === "finish" ? task.finishFor(start) : task.clock.nextStart(start);
  const latest = task.project.timing.clock.calendarNamed(calendar).add(end, -lag);
  source.shouldFinishBy(Math.max(source.times.finish, fromEnd === "finish" ? latest : source.finishFor(latest)));
}

/** Puts a link with a shorter lag in its place, which allows this start and no greater overlap. */
function shortenLink(task: Task, link: TaskLink, start: Moment): void {
  const { source, fromEnd, toEnd } = link;
  const to = toEnd === "finish" ? task.finishFor(start) : task.clock.nextStart(start);
  const lag = task.ownClock.between(source.times[fromEnd], to);
  const calendar = task.project.calendars.idOf(task.calendar);
  link.overridden = true;
  const shorter = { source, fromEnd, toEnd, lag, calendar, implied: true };
  if (!task.isLater(task.startAllowedBy(shorter), start)) task.links.push(shorter);
}

/**
 * For the planners' tools, a finish at the end of a task's working day meets a link that ends later on that day. Its lag
 * is so much shorter. That would break the link at other dates, so it is done only where the predecessor stays in place.
 */
export function meetFinishLinksByDay(task: Task): void {
  if (task.minutes === 0 || task.project.rules.lagCalendar === undefined) return;
  const { timing, notes } = task.project;
  for (const link of task.bindingLinks.filter(({ toEnd }) => toEnd === "finish")) {
    const asked = timing.endOfLag(link, link.source.times);
    const finish = task.clock.add(task.clock.add(asked, -1), 1);
    if (finish >= asked || link.fromEnd === "start") continue;
    if (link.source.canBeDelayed || dayOf(finish - 1) !== dayOf(asked - 1)) {
      if (finish === task.leaf.stored?.finish) task.whyDatesDiffer ??= "a link to its finish ends in its time off";
      continue;
    }
    notes.routine.task(task.leaf, "a link to a finish ends after the task's working hours, and is met on that day");
    const lagClock = timing.clock.calendarNamed(link.calendar);
    task.links.push({ ...link, lag: link.lag - Math.round(lagClock.between(finish, asked)), implied: true });
    link.overridden = true;
  }
}

/** Older versions of MS Project pass no links on through an inactive task. Their dates show it. */
function dropLinksThatFileIgnores(task: Task): void {
  const { stored } = task.leaf;
  const isIgnored = ({ source: { leaf }, implied, ...ends }: TaskLink) =>
    implied && typeOfLink(ends) === "FS" && task.isLater(leaf.stored?.finish ?? -Infinity, stored?.start ?? Infinity);
  if (task.project.rules.outOfSequence === "as stored") task.links = task.links.filter((link) => !isIgnored(link));
}

/** The project's start, unless the task's own date lies before it, or in some tools what its links and bounds allow. */
function floorOf({ project, leaf, bindingLinks }: Task, ownDate: Moment, allowed: Moment): Moment {
  const stored = leaf.stored?.start;
  // In MS Project, a finish-to-finish link never draws a task before the project's start.
  const precedes =
    stored === undefined ? bindingLinks.every((link) => typeOfLink(link) !== "FF") : stored < project.start;
  const mayPrecede = project.rules.allowsWorkBeforeStart && precedes;
  const wanted = Math.max(ownDate, mayPrecede ? allowed : -Infinity);
  return Math.max(project.floor, wanted === -Infinity ? project.start : Math.min(project.start, wanted));
}

/** A milestone whose date has no time of day lies at the start of that day's work, and not at midnight. */
function inWorkingHours(task: Task, moment: Moment): Moment {
  if (task.minutes > 0 || dayOf(moment) === dayOf(moment - 1)) return moment;
  return moment + (task.ownClock.shiftsOn(dayOf(moment))[0]?.from ?? 0);
}
