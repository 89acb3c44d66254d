// No work that is still to come goes before a hand-over that it awaits.

import { quote } from "../../base/text.ts";
import type { PlacedWork } from "../capacity/usage.ts";
import type { HandOverTime } from "../plan/hand-over-time.ts";
import type { AwaitedHandOver } from "../plan/link.ts";
import type { Portfolio } from "../plan/portfolio.ts";
import { hasHandOvers } from "../plan/project.ts";
import type { Schedule } from "../schedule/schedule.ts";
import { handOverTimesOf } from "../time/linked-dates.ts";
import { describeBrokenLink, keepsLink } from "./links.ts";
import { workToJudge } from "./timing.ts";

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

export function awaitedTimesKept(placed: PlacedWork, timeOf: TimeOf): string[] {
  if (!hasHandOvers(placed.project)) return [];
  const { toCome, clock } = workToJudge(placed, 0);
  return toCome.flatMap((placement) =>
    (placement.activity.awaits ?? []).flatMap((awaited) => {
      const time = timeOf(awaited);
      if (time === undefined) return [];
      const source = `the hand-over ${quote(awaited.id)} of project ${quote(awaited.project)}`;
      if (time === "missing")
        return `activity ${quote(placement.activity.id)} awaits ${source}, which is not scheduled`;
      const tick = clock.tickOfHandOver(time, awaited.fromEnd);
      const before = { start: tick, finish: tick };
      return keepsLink(awaited, before, placement, clock)
        ? []
        : describeBrokenLink(awaited, `${source} comes`, before, placement, clock);
    }),
  );
}
