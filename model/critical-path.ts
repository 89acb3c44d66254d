import type { Activity } from "./activity.ts";
import { orderByPrecedence } from "./precedence.ts";

/** The finish of a project with unlimited resources, each activity in its shortest mode: its default due slot. */
export function unhinderedFinish(activities: readonly Activity[], release: number): number {
  const byId = new Map(activities.map((activity) => [activity.id, activity]));
  const ordering = orderByPrecedence(activities, ({ links }) =>
    links.flatMap((link) => byId.get(link.predecessor) ?? []),
  );
  if ("cycle" in ordering) throw new Error("a project with a cycle has no critical path");

  const times = new Map<string, { start: number; finish: number }>();
  let last = release;
  for (const { id, modes, links, earliestStart = 0, pinnedStart = 0 } of ordering.order) {
    const duration = modes.reduce((shortest, mode) => Math.min(shortest, mode.duration), Infinity);
    let start = Math.max(release, earliestStart, pinnedStart);
    for (const { predecessor, type, lag } of links) {
      const from = times.get(predecessor)?.[type[0] === "F" ? "finish" : "start"] ?? 0;
      start = Math.max(start, from + lag - (type[1] === "F" ? duration : 0));
    }
    times.set(id, { start, finish: start + duration });
    last = Math.max(last, start + duration);
  }
  return last;
}
