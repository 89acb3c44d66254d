// When an assignment works, and the gaps that its task has if none does.

import { groupBy } from "../../../base/collections.ts";
import { DAY_MINUTES } from "../../../model/time/calendar/dates.ts";
import type { Interval } from "../../../model/time/calendar/work-clock.ts";
import type { Assignment, PlanTask } from "../../import/dated/plan.ts";
import type { XmlNode } from "../../text/xml.ts";
import { amountIn, momentIn, numberIn, spanIn, textIn } from "./fields.ts";

/** The contour of an assignment whose work has been edited or split. */
const EDITED_CONTOUR = 8;
/** The types of `TimephasedData` that are remaining and actual work. */
const WORK_TYPES = [1, 2];

/** Such as front loaded or a bell. */
export const hasShapedContour = (node: XmlNode) => ![0, EDITED_CONTOUR].includes(numberIn(node, "workcontour") ?? 0);

/** How much of its resource an assignment still needs, and when in its task. */
export function bookingOf(node: XmlNode): Omit<Assignment, "resource"> {
  const [work, done, remaining] = ["work", "actualwork", "remainingwork"].map((name) => workIn(node, name));
  const isOver = numberIn(node, "percentworkcomplete") === 100 || (done && remaining === 0 && done >= (work ?? 0));
  if (isOver || momentIn(node, "actualfinish") !== undefined) return { units: 0 };
  const units = amountIn(node, "units") ?? 1;
  const left = remaining || (work ?? 0) - (done ?? 0);
  return {
    units,
    period: periodIn(node),
    // In tenths of a minute.
    delayMinutes: done ? 0 : Math.max(0, numberIn(node, "delay") ?? 0) / 10,
    minutes: left > 0 && units > 0 && !numberIn(node, "workcontour") ? left / units : undefined,
  };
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
  const parts = node
    .all("timephaseddata")
    .filter((part) => WORK_TYPES.includes(numberIn(part, "type") ?? 0) && /[1-9]/.test(textIn(part, "value") ?? ""))
    .flatMap((part) => periodIn(part) ?? []);
  const whole = periodIn(node);
  return parts.length > 0 ? parts : whole && [whole];
}

function periodIn(node: XmlNode): Interval | undefined {
  const [from, to] = [momentIn(node, "start"), momentIn(node, "finish")];
  return from === undefined || to === undefined || to <= from ? undefined : { from, to };
}

/** In minutes. */
function workIn(node: XmlNode, name: string): number | undefined {
  const span = spanIn(node, name, undefined);
  return span && (span.minutes ?? 0) + (span.days ?? 0) * 8 * 60;
}
