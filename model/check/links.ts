// The checker's own link rule. It counts day by day, and shares no code with `model/time/link-rule.ts`.

import { quote } from "../../base/text.ts";
import type { Activity, Mode } from "../plan/activity.ts";
import { type Dependency, type Lag, type Link, typeOfLink } from "../plan/link.ts";
import type { ProjectClock } from "../time/clock/project-clock.ts";
import { resumeOf, type Tick, type Times } from "../time/ticks.ts";

/** An activity with work to do, where a schedule has it. */
export interface TimedPlacement {
  readonly activity: Activity;
  readonly mode: Mode;
  readonly times: Times;
}

/** The tick at which a lag is over, if the activity that it counts from has these times. */
export function boundOf({ fromEnd, fromResume, lag, calendar }: Lag, before: Times, clock: ProjectClock): Tick {
  return clock.calendarNamed(calendar).add(fromEnd === "start" && fromResume ? resumeOf(before) : before[fromEnd], lag);
}

const endOf = ({ toEnd }: Dependency, times: Times) => (toEnd === "finish" ? times.finish : resumeOf(times));

/** A link holds if the successor's end is not before the bound. A finish may meet a start, or a lead, across a pause. */
export function keepsLink(link: Dependency, before: Times, after: TimedPlacement, clock: ProjectClock): boolean {
  const [end, bound] = [endOf(link, after.times), boundOf(link, before, clock)];
  if (end >= bound) return true;
  const own = clock.calendarOf(after.mode, after.activity);
  if (end === resumeOf(after.times) || (link.fromEnd === "start" && link.lag === 0)) return own.nextStart(end) >= bound;
  return link.lag < 0 && clock.calendarNamed(link.calendar).between(end, bound) === 0;
}

/** Whether the lag counts from one of its predecessor's actual dates. */
export function countsFromFact({ fromEnd, fromResume }: Lag, { actualStart, actualFinish }: Activity): boolean {
  return actualFinish !== undefined || (actualStart !== undefined && fromEnd === "start" && !fromResume);
}

/** Work that must follow at once may wait for the predecessor's next working time. */
export function keepsMaxLag(link: Link, before: TimedPlacement, after: Times, clock: ProjectClock): boolean {
  const [from, to] = [boundOf({ ...link, lag: 0 }, before.times, clock), endOf(link, after)];
  if (link.maxLag === undefined || clock.calendarNamed(link.calendar).between(from, to) <= link.maxLag) return true;
  const isAtOnce = link.maxLag === 0 && link.fromEnd === "finish" && link.toEnd === "start";
  return isAtOnce && clock.calendarOf(before.mode, before.activity).nextStart(from) >= to;
}

/** `source` names the predecessor, with a verb for its end. */
export function describeBrokenLink(
  link: Dependency,
  source: string,
  before: Times,
  { activity, times }: TimedPlacement,
  clock: ProjectClock,
): string {
  const end = `${link.toEnd === "finish" ? "finishes" : "starts"} at ${clock.writeDate(endOf(link, times))}`;
  const lag = link.lag === 0 ? "" : ` with lag ${clock.writeLength(link.lag)}`;
  const [from, bound] = [{ ...link, lag: 0 }, link].map((each) => clock.writeDate(boundOf(each, before, clock)));
  return `activity ${quote(activity.id)} ${end}, but its ${typeOfLink(link)} link${lag} allows ${bound} at the earliest, as ${source} at ${from}`;
}
