// The known causes of a difference from MPXJ. Each is a test on the plan and both sets of dates.
import type { Moment } from "../../model/time/calendar/dates.ts";
import { hoursBetween, nextWorkStart } from "./calendars.ts";
import type { RandomPlan, RandomTask } from "./random-plan.ts";

export interface Period {
  readonly start: Moment;
  readonly finish: Moment;
}

/** A task whose dates differ, although those of its predecessors agree. */
export interface Finding {
  readonly plan: RandomPlan;
  readonly task: RandomTask;
  ours(task: RandomTask): Period;
  theirs(task: RandomTask): Period;
}

const isFinished = ({ progress }: RandomTask) => progress?.finish !== undefined;
const isLate = ({ constraint }: RandomTask) => constraint?.name === "ALAP";
const linksFrom = (task: RandomTask, { tasks }: RandomPlan) =>
  tasks.flatMap((to) => to.links.filter(({ from }) => from === task).map((link) => ({ ...link, to })));
const waitsForOpenWork = ({ links }: RandomTask): boolean =>
  links.some(({ from }) => !isFinished(from) || waitsForOpenWork(from));
const followsWorkOutOfSequence = ({ links }: RandomTask) =>
  links.some(({ from }) => isFinished(from) && waitsForOpenWork(from));

/** The first that fits counts. */
const CAUSES: Record<string, (finding: Finding) => boolean> = {
  "MPXJ leaves work that has not begun before the status date": ({ plan, task, theirs }) =>
    plan.tool === "xml" && !task.progress && theirs(task).start < (plan.dataDate ?? -Infinity),
  "MPXJ's start and finish do not span the duration": ({ plan, task, theirs }) =>
    [task, ...(isLate(task) ? linksFrom(task, plan).map(({ to }) => to) : [])].some((each) => {
      const { start, finish } = theirs(each);
      return !each.progress && (finish < start || hoursBetween(each.calendar, start, finish) !== each.hours);
    }),
  "MPXJ retains logic under progress override": ({ plan, task, ours, theirs }) =>
    plan.tool === "xer" &&
    plan.overridesLogic &&
    theirs(task).finish > ours(task).finish &&
    (followsWorkOutOfSequence(task) || (task.progress !== undefined && waitsForOpenWork(task))),
  "MPXJ starts a resource-dependent task in the activity's calendar": ({ plan, task, ours, theirs }) =>
    plan.tool === "xer" &&
    task.hasResource &&
    theirs(task).start > ours(task).start &&
    theirs(task).start <= nextWorkStart(task.calendar, nextWorkStart(plan.calendars[0]!, ours(task).start)),
  "MPXJ adds the lag of a link to a finish at the task's start": ({ plan, task }) =>
    task.links.some(({ type, lagHours, isElapsed }) =>
      lagHours !== 0 && plan.tool === "xml"
        ? type[1] === "F" && (isElapsed || (task.hasResource && task.calendar !== plan.calendars[0]))
        : lagHours !== 0 && type === "SF" && !task.progress && task.calendar !== plan.calendars[0],
    ),
  "late work ends a minute early in Entente, to keep a link across calendars": ({ task, ours, theirs }) =>
    isLate(task) && theirs(task).finish - ours(task).finish === 1,
  "MPXJ puts late work before its predecessor": ({ task, theirs }) =>
    isLate(task) &&
    task.links.some(({ from, type, lagHours }) => {
      const [first, second] = [theirs(from), theirs(task)];
      return (
        lagHours >= 0 && first[type[0] === "F" ? "finish" : "start"] > second[type[1] === "F" ? "finish" : "start"]
      );
    }),
  "logic passes differently through work that finished out of sequence": ({ plan, task }) =>
    plan.tool === "xer" && !plan.overridesLogic && followsWorkOutOfSequence(task),
  "MPXJ counts a lag from an actual date again from the data date": ({ plan, task, ours, theirs }) =>
    plan.tool === "xer" &&
    theirs(task).finish > ours(task).finish &&
    task.links.some(({ from, type, lagHours }) => from.progress !== undefined && type !== "FS" && lagHours > 0),
  "late work uses the night within an elapsed lag in Entente": ({ plan, task, ours, theirs }) =>
    isLate(task) &&
    ours(task).start > theirs(task).start &&
    linksFrom(task, plan).some(({ isElapsed, lagHours }) => isElapsed && lagHours !== 0),
  "a lag counts from the other end of a milestone's night or weekend": ({ task, ours, theirs }) =>
    task.links.some(
      ({ from, lagHours }) => from.hours === 0 && lagHours !== 0 && ours(from).start !== theirs(from).start,
    ),
  "Entente holds a link to a finish in real time": ({ task, ours, theirs }) =>
    ours(task).finish > theirs(task).finish && task.links.some(({ type }) => type[1] === "F"),
};

export function knownCauseOf(finding: Finding): string | undefined {
  return Object.keys(CAUSES).find((cause) => CAUSES[cause]!(finding));
}
