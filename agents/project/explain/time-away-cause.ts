// A resource's time away can be a calendar of the work that needs it. A link then seems to set a start that the resource sets.

import type { Mode } from "../../../model/plan/activity.ts";
import type { StartCause } from "../../../model/schedule/start-cause.ts";
import type { ProjectClock } from "../../../model/time/clock/project-clock.ts";
import { latestOf, type StartBound } from "../../../model/time/project-timing.ts";
import type { Tick } from "../../../model/time/ticks.ts";

/** The resource without whose calendar the work could start in an earlier slot, if there is one. */
export function timeAwayCause(
  mode: Mode,
  start: Tick,
  clock: ProjectClock,
  boundsOf: (mode: Mode) => readonly StartBound[],
): StartCause | undefined {
  const { calendars = [], demands } = mode;
  for (const { resource } of demands) {
    // The first is the work's own. The id of a resource's ends with the resource, as in "Leave of Crane".
    const others = calendars.filter((id, index) => index === 0 || !` ${id}`.endsWith(` ${resource}`));
    if (others.length === calendars.length) continue;
    const ready = latestOf(boundsOf({ ...mode, calendars: others })).start;
    const [from, to] = [clock.slotOf(ready), clock.slotOf(start)];
    if (from < to && clock.calendarOf(mode, {}).between(ready, start) === 0)
      return { kind: "resource", resource, usedBy: "nobody", from, to };
  }
  return undefined;
}
