// When an assignment works, and the gaps that its task has if none does.

import { groupBy } from "../../../base/collections.ts";
import { DAY_MINUTES, type Moment } from "../../../model/time/calendar/dates.ts";
import type { Interval, WorkClock } from "../../../model/time/calendar/work-clock.ts";
import type { Assignment, PlanTask } from "../../import/dated/plan.ts";
import { peakOfSteps, unitsAt } from "../../import/dated/spread.ts";
import type { XmlNode } from "../../text/xml.ts";
import { amountIn, momentIn, numberIn, spanIn, textIn } from "./fields.ts";

/** The mean rate over the peak rate, by `WorkContour`: flat, back and front loaded, four kinds of peak, turtle. */
const CONTOUR_MEANS = [1, 0.6, 0.6, 0.5, 0.5, 0.5, 0.5, 0.7];
/** The types of `TimephasedData`. */
const [REMAINING_WORK, ACTUAL_WORK] = [1, 2];
const WORK_TYPES = [REMAINING_WORK, ACTUAL_WORK];

/** What an assignment must know of its task. */
export interface AssignedTask {
  /** The time in which the resource works on it. */
  readonly clock: WorkClock;
  readonly resume?: Moment;
  /** The working minutes that are left of it. */
  readonly minutes?: number;
}

/** How much of its resource an assignment still needs, and when in its task. */
export function bookingOf(node: XmlNode, task: AssignedTask): Omit<Assignment, "resource"> {
  const [work, done, remaining] = ["work", "actualwork", "remainingwork"].map((name) => workIn(node, name));
  const isOver = numberIn(node, "percentworkcomplete") === 100 || (done && remaining === 0 && done >= (work ?? 0));
  if (isOver || momentIn(node, "actualfinish") !== undefined) return { units: 0 };
  const overtime = workIn(node, "remainingovertimework") ?? (done ? 0 : workIn(node, "overtimework")) ?? 0;
  const left = (remaining || (work ?? 0) - (done ?? 0)) - overtime;
  const period = periodIn(node);
  // In tenths of a minute.
  const delayMinutes = done ? 0 : Math.max(0, numberIn(node, "delay") ?? 0) / 10;

  // Since Project 2010, `Units` is only what was first assigned. The work says how much is needed.
  const stated = amountIn(node, "units") ?? 1;
  const contour = numberIn(node, "workcontour") ?? 0;
  const from = done ? (momentIn(node, "resume") ?? task.resume) : period?.from;
  const own = period && from !== undefined ? task.clock.between(from, period.to) : 0;
  const mean = left / Math.min(own > 0 ? own : Infinity, Math.max(0, (task.minutes ?? 0) - delayMinutes) || Infinity);
  const share = CONTOUR_MEANS[contour];
  const peak = amountIn(node, "peakunits") ?? 0;
  const byContour = own > 0 && share ? mean / share : Math.max(stated, mean / (share ?? 1), contour ? peak : 0);
  const byPeriod = timephasedPeakOf(node, left, task.clock);
  // Flat work may have gaps, which lower its mean and not its units.
  const rate = contour ? (byPeriod ?? byContour) : Math.max(byContour, Math.min(stated, byPeriod ?? 0));
  const units = left > 0 ? unitsAt(rate, stated) : stated;
  return { units, period, delayMinutes, minutes: left > 0 && units > 0 && !contour ? left / units : undefined };
}

/** Undefined unless the work by period adds up to the work that is left. */
function timephasedPeakOf(node: XmlNode, left: number, clock: WorkClock): number | undefined {
  const { from: start = -Infinity, to: finish = Infinity } = periodIn(node) ?? {};
  const steps = node.all("timephaseddata").flatMap((part) => {
    const period = numberIn(part, "type") === REMAINING_WORK ? periodIn(part) : undefined;
    if (period === undefined || !/^PT/i.test(textIn(part, "value") ?? "")) return [];
    const length = Math.max(0, clock.between(Math.max(start, period.from), Math.min(finish, period.to)));
    return { work: workIn(part, "value") ?? 0, length };
  });
  const total = steps.reduce((sum, { work }) => sum + work, 0);
  return unitsAt(total, left) === left ? peakOfSteps(steps)?.units : undefined;
}

/** Gives the gaps of a task by its UID and its stored dates. A task without resources has an assignment to nobody. */
export function gapsByTask(project: XmlNode): (uid: number, stored: PlanTask["stored"]) => Interval[] | undefined {
  const byTask = groupBy(project.all("assignments", "assignment"), (node) => numberIn(node, "taskuid"));
  return (uid, { start, finish } = {}) => {
    if (start === undefined || finish === undefined) return undefined;
    const periods = (byTask.get(uid) ?? []).flatMap((node) => workingPeriodsOf(node) ?? { from: start, to: finish });
    const gaps: Interval[] = [];
    let reached: number | undefined;
    for (const { from, to } of periods.sort((a, b) => a.from - b.from)) {
      if (reached !== undefined && from > reached) gaps.push({ from: reached, to: from });
      reached = Math.max(reached ?? to, to);
    }
    // Some tools move a task and leave its work behind, which then says nothing.
    const isCurrent =
      Math.abs((periods[0]?.from ?? Infinity) - start) < DAY_MINUTES && (reached ?? 0) > finish - DAY_MINUTES;
    return isCurrent && gaps.length > 0 ? gaps.filter(({ to }) => to < finish) : undefined;
  };
}

/** Undefined if the assignment has no dates. */
function workingPeriodsOf(node: XmlNode): Interval[] | undefined {
  const [parts, whole] = [timephasedWorkOf(node), periodIn(node)];
  return parts.length > 0 ? parts : whole && [whole];
}

/** The periods that hold any work of these types. */
export function timephasedWorkOf(node: XmlNode, types = WORK_TYPES): (Interval & { readonly part: XmlNode })[] {
  return node.all("timephaseddata").flatMap((part) => {
    const hasWork = types.includes(numberIn(part, "type") ?? 0) && /[1-9]/.test(textIn(part, "value") ?? "");
    const period = hasWork ? periodIn(part) : undefined;
    return period ? { ...period, part } : [];
  });
}

function periodIn(node: XmlNode): Interval | undefined {
  const [from, to] = [momentIn(node, "start"), momentIn(node, "finish")];
  return from === undefined || to === undefined || to <= from ? undefined : { from, to };
}

/** In minutes. Of work that is overspent, nothing remains. */
export function workIn(node: XmlNode, name: string): number | undefined {
  if (name.startsWith("remaining") && /^-P|^PT?-/i.test(textIn(node, name) ?? "")) return 0;
  const span = spanIn(node, name, undefined);
  return span && (span.minutes ?? 0) + (span.days ?? 0) * 8 * 60;
}
