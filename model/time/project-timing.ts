// Which of an activity's links and dates allows the latest start.
import type { Activity, Mode } from "../plan/activity.ts";
import type { Project } from "../plan/project.ts";
import { type Entries, startAllowedBy } from "../progress/progress.ts";
import type { StartCause } from "../schedule/start-cause.ts";
import { ProjectClocks, workOf } from "./clock/minute-clock.ts";
import type { ActivityDates } from "./own-time.ts";

/** A start, as a slot or in a project that keeps its own time as a moment, and what allows none sooner. */
export interface StartBound {
  readonly start: number;
  readonly cause: StartCause;
}

/** All the bounds of its own plan. Of two that allow the same start, the first is the better reason. */
export function startBoundsOf(project: Project, activity: Activity, mode: Mode, entries: Entries, now: number) {
  const clocks = ProjectClocks.of(project);
  const dates: ActivityDates | undefined = clocks ? activity.dates : activity;
  const { pinnedStart, earliestStart, earliestFinish } = dates ?? {};
  const clock = clocks?.ofMode(mode);
  const finishingAt = (moment: number) => clock?.add(moment, -workOf(mode).minutes);
  const bounds: StartBound[] = [];
  const add = (start: number | undefined, cause: StartCause) => {
    if (start !== undefined) bounds.push({ start: clock?.nextStart(start) ?? start, cause });
  };
  add(pinnedStart, { kind: "date", date: "pinned" });
  for (const link of activity.links) {
    const before = link.overridden ? undefined : entries.get(link.predecessor);
    if (before === undefined) continue;
    const bound = clocks ? clocks.boundOf(link, clocks.timesOf(before)) : startAllowedBy(link, before, mode.duration);
    add(clock && link.type[1] === "F" ? finishingAt(bound) : bound, { kind: "link", activity: link.predecessor });
  }
  const { release, dataDate } = project.time ?? { release: project.release };
  add(release, { kind: "date", date: release === dataDate ? "now" : "release" });
  if (now !== 0) add(clocks?.grid.startOf(now) ?? now, { kind: "date", date: "now" });
  add(earliestStart, { kind: "date", date: "earliest" });
  if (earliestFinish !== undefined) add(finishingAt(earliestFinish), { kind: "date", date: "earliest" });
  return bounds;
}
