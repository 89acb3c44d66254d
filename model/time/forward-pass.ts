// The forward pass of the critical path method, and the numbered form of a project that it runs on.

import { itemAt } from "../../base/defined.ts";
import { type Activity, type ActivityDates, actualTimesOf, orderByLinks } from "../plan/activity.ts";
import type { Lag, Link } from "../plan/link.ts";
import { startAfter, type TimedLink, type TimedWork, type WorkTime } from "./link-rule.ts";
import { latestOf, type ProjectTiming } from "./project-timing.ts";
import type { Tick, Times } from "./ticks.ts";

/** A link as one of its ends sees it. `other` is the number of the node at the other end. */
export interface TimedEdge<Calendar extends WorkTime = WorkTime> extends TimedLink<Calendar> {
  readonly other: number;
}

export interface TimedMode<Calendar extends WorkTime = WorkTime> extends TimedWork<Calendar> {
  /** By the release, the activity's dates, and its links from actual dates. */
  readonly earliestStart: Tick;
}

export interface TimedNode<Calendar extends WorkTime = WorkTime> {
  readonly activity: Activity;
  readonly modes: readonly TimedMode<Calendar>[];
  readonly predecessors: readonly TimedEdge<Calendar>[];
  /** Its successors' maximum lags, each as a link from the successor back to it. */
  readonly backLinks: readonly TimedEdge<Calendar>[];
}

/** The actual times of an activity, if the lag counts from one of them. */
export function actualTimesFor({ fromEnd, fromResume }: Lag, activity: ActivityDates): Times | undefined {
  const { actualStart: start } = activity;
  const isFact = start !== undefined && fromEnd === "start" && !fromResume;
  return actualTimesOf(activity) ?? (isFact ? { start, finish: Infinity } : undefined);
}

/** The activities that have work to come, predecessors first. Finished work and levels of effort are no nodes. */
export function nodesOf<Calendar extends WorkTime>(
  activities: readonly Activity[],
  timing: ProjectTiming<Calendar>,
): TimedNode<Calendar>[] {
  const begun = new Map(
    activities.filter(({ actualStart }) => actualStart !== undefined).map((each) => [each.id, each]),
  );
  const factOf = (id: string, link: Link) => {
    const before = begun.get(id);
    return before && actualTimesFor(link, before);
  };
  const open = orderByLinks(activities).filter(
    ({ actualFinish, levelOfEffort }) => actualFinish === undefined && !levelOfEffort,
  );
  const numbers = new Map(open.map(({ id }, number) => [id, number]));
  const backLinks = open.map((): TimedEdge<Calendar>[] => []);
  return open.map((activity, number) => {
    const predecessors: TimedEdge<Calendar>[] = [];
    for (const link of activity.links) {
      const other = numbers.get(link.predecessor);
      if (other === undefined || link.overridden || factOf(link.predecessor, link)) continue;
      const { fromFinish, toFinish, lag, calendar } = timing.linkOf(link);
      predecessors.push({ other, fromFinish, toFinish, lag, calendar });
      if (link.maxLag === undefined) continue;
      const back = { other: number, fromFinish: toFinish, toFinish: fromFinish, lag: 0 - link.maxLag, calendar };
      itemAt(backLinks, other).push(back);
    }
    const modes = activity.modes.map((mode) => {
      const { duration, calendar } = timing.workOf(activity, mode);
      return { duration, calendar, earliestStart: latestOf(timing.startBoundsOf(activity, mode, factOf)).start };
    });
    return { activity, modes, predecessors, backLinks: itemAt(backLinks, number) };
  });
}

/** Places each node in turn. `linkedStart` gives the first start of a mode behind the nodes that are placed so far. */
export function forwardPass<Node extends Pick<TimedNode, "predecessors">, Placed extends Times>(
  nodes: readonly Node[],
  place: (node: Node, linkedStart: (mode: TimedMode) => Tick, number: number) => Placed,
): Placed[] {
  const placed: Placed[] = [];
  const linkedStart = (mode: TimedMode) => {
    let start = mode.earliestStart;
    for (const edge of itemAt(nodes, placed.length).predecessors) {
      const before = itemAt(placed, edge.other);
      start = Math.max(start, startAfter(edge, before.start, before.finish, mode));
    }
    return start;
  };
  for (const node of nodes) placed.push(place(node, linkedStart, placed.length));
  return placed;
}
