import type { Row } from "../outline.ts";
import type { Positions, Span } from "./positions.ts";

/** The share of the whole that stays free at each end, for milestones and arrows. */
const MARGIN = 0.02;

/** The time that the chart covers: all work, and the other marks unless they lie so far off that they would squeeze it. */
export function spanOf(rows: readonly Row[], positions: Positions, now?: number): Span {
  const first = rows.reduce((least, { from }) => Math.min(least, from), Infinity);
  const last = rows.reduce((most, { to }) => Math.max(most, to), first + 1);
  let [from, to] = [first, last];
  const include = (position: number) => {
    if (position >= 2 * first - last && position <= 2 * last - first)
      [from, to] = [Math.min(from, position), Math.max(to, position)];
  };
  if (now) include(positions.opening(now));
  for (const { kind, project, activity, submitted } of rows) {
    if (activity?.submitted) submitted.forEach(include);
    if (kind !== "project") continue;
    if (project.due !== undefined) include(positions.ofWhen(project.dueTime ?? project.due, "finish"));
    if (project.dataDate !== undefined) include(positions.ofText(project.dataDate));
  }
  return [from - MARGIN * (to - from), to + MARGIN * (to - from)];
}
