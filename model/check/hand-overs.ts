// No work that is still to come goes before a hand-over that it awaits.

import { quote } from "../../base/text.ts";
import type { PlacedWork } from "../capacity/usage.ts";
import { type AwaitedHandOver, handOverTimesOf, hasHandOvers, momentOf } from "../plan/hand-over.ts";
import type { HandOverTime } from "../plan/hand-over-time.ts";
import type { Portfolio } from "../plan/portfolio.ts";
import type { Schedule } from "../schedule/schedule.ts";
import { minuteText } from "../time/calendar/dates.ts";
import { actualTimesOf, ProjectClocks } from "../time/clock/minute-clock.ts";
import { keepsLink } from "../time/early-dates.ts";

/** A hand-over's time; `"missing"` if it should have one and has none, and undefined if it binds nothing. */
type TimeOf = (awaited: AwaitedHandOver) => HandOverTime | "missing" | undefined;

/** A giver outside the portfolio is not judged. One that has withdrawn binds only by the work that it had begun. */
export function handOversKept(portfolio: Portfolio, placed: readonly PlacedWork[], schedule: Schedule): string[] {
  const givers = new Map(
    portfolio.projects.filter(hasHandOvers).map((project) => {
      const { activities = [], withdrawn } = schedule.projects.find(({ id }) => id === project.id) ?? {};
      const places = new Map(activities.map((scheduled) => [scheduled.id, scheduled]));
      return [project.id, { withdrawn, times: handOverTimesOf(project, (id) => places.get(id)) }];
    }),
  );
  const timeOf: TimeOf = ({ project, id }) => {
    const giver = givers.get(project);
    return giver && (giver.times.get(id) ?? (giver.withdrawn ? undefined : "missing"));
  };
  return placed.flatMap((each) =>
    awaitedTimesKept(each, timeOf).map((violation) => `project ${quote(each.project.id)}: ${violation}`),
  );
}

export function awaitedTimesKept({ project, placements }: PlacedWork, timeOf: TimeOf): string[] {
  const clocks = ProjectClocks.of(project);
  return placements.flatMap(({ activity, mode, scheduled, begun }) => {
    if (begun || mode === undefined || actualTimesOf(activity)) return [];
    return (activity.awaits ?? []).flatMap((awaited) => {
      const time = timeOf(awaited);
      if (time === undefined) return [];
      const subject = `activity ${quote(activity.id)}`;
      const source = `the hand-over ${quote(awaited.id)} of project ${quote(awaited.project)}`;
      if (time === "missing") return `${subject} awaits ${source}, which is not scheduled`;
      const toFinish = awaited.type[1] === "F";
      const fault = (end: number | string, bound: number | string) =>
        `${subject} ${toFinish ? "finishes" : "starts"} at ${end}, ` +
        `but its ${awaited.type} link from ${source} allows ${bound} at the earliest`;
      if (clocks === undefined) {
        const [end, bound] = [toFinish ? scheduled.finish : scheduled.start, time.slot + awaited.lag];
        return end >= bound ? [] : fault(end, bound);
      }
      const moment = momentOf(time, awaited, clocks.grid);
      const [before, after] = [{ start: moment, finish: moment }, clocks.timesOf(scheduled)];
      if (keepsLink({ ...awaited, predecessor: awaited.id }, before, mode, after, clocks)) return [];
      const end = toFinish ? after.finish : (after.resume ?? after.start);
      return fault(minuteText(end), minuteText(clocks.boundOf(awaited, before)));
    });
  });
}
