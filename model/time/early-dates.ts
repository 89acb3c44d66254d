// The dates of a project with unlimited resources: what its planner's tool computes.

import { itemAt } from "../../base/defined.ts";
import { type Activity, actualTimesOf, timesOfWork } from "../plan/activity.ts";
import { hasMaxLags, type Project } from "../plan/project.ts";
import { lastFinishOf, type ScheduledActivity } from "../schedule/schedule.ts";
import { clockOf } from "./clock/clock-of.ts";
import { forwardPass, nodesOf, type TimedEdge, type TimedMode, type TimedNode } from "./forward-pass.ts";
import { finishFrom, startAfter, startBefore, startFinishingBy } from "./link-rule.ts";
import { ProjectTiming, type TimedProject } from "./project-timing.ts";
import type { Slot, Tick, Times } from "./ticks.ts";

export type TimedPlan = TimedProject & Pick<Project, "activities">;

export interface DatedMode {
  readonly times: Times;
  /** Its index among the activity's modes. */
  readonly mode: number;
}

/** Without calendars, one pass for each maximum lag is enough. Days off can push linked work on several times more. */
const CALENDAR_ROUNDS = 50;

interface PlacedMode extends Times {
  readonly mode: TimedMode;
}

/** Each activity takes the mode that finishes first. The links must form no cycle. */
export function earlyDatesOf(plan: TimedPlan): Map<string, DatedMode> {
  const timing = ProjectTiming.of(plan);
  const dated = new Map<string, DatedMode>();
  for (const activity of plan.activities) {
    const times = actualTimesOf(activity);
    if (times !== undefined) dated.set(activity.id, { times, mode: 0 });
  }
  const nodes: TimedNode[] = nodesOf(plan.activities, timing);
  const { placed } = placeEarly(nodes, timing);
  if (nodes.some(isSetLate)) {
    const all = [...placed, ...[...dated.values()].map(({ times }) => times)];
    delayLateWork(
      nodes,
      placed,
      all.reduce((last, { finish }) => Math.max(last, finish), -Infinity),
    );
  }
  nodes.forEach(({ activity, modes }, node) => {
    const { start, finish, mode } = itemAt(placed, node);
    dated.set(activity.id, { times: timesOfWork(activity, start, finish), mode: modes.indexOf(mode) });
  });
  for (const activity of plan.activities)
    if (activity.levelOfEffort)
      dated.set(activity.id, { times: timing.spanOf(activity, (id) => dated.get(id)?.times), mode: 0 });
  return dated;
}

/**
 * A maximum lag pulls its predecessor later, and the pass is then made again. Where that never ends, the result has the
 * dates without maximum lags, and the nodes that still pull, each with the predecessor that it pulls.
 */
function placeEarly(nodes: readonly TimedNode[], { clock }: ProjectTiming) {
  const pass = (earlier?: readonly PlacedMode[]) =>
    forwardPass(nodes, ({ modes, backLinks }, linkedStart) =>
      clock
        .modesToTry(modes)
        .map((mode) => {
          const bounds = earlier ? backLinks.map((edge) => boundOf(edge, earlier, mode)) : [];
          return placedAt(mode, Math.max(linkedStart(mode), ...bounds));
        })
        .reduce((best, each) => (each.finish < best.finish ? each : best)),
    );
  const first = pass();
  const links = nodes.flatMap(({ backLinks }, node) => backLinks.map((edge) => ({ node, edge })));
  for (let placed = first, round = 0; ; placed = pass(placed), round++) {
    const broken = links.filter(({ node, edge }) => {
      const { mode, start } = itemAt(placed, node);
      return start < boundOf(edge, placed, mode);
    });
    if (broken.length === 0) return { placed, broken };
    if (round > links.length + CALENDAR_ROUNDS) return { placed: first, broken };
  }
}

function boundOf(edge: TimedEdge, placed: readonly Times[], mode: TimedMode): Tick {
  const { start, finish } = itemAt(placed, edge.other);
  return startAfter(edge, start, finish, mode);
}

/** The links whose maximum lags no dates can keep, even with unlimited resources and each activity's quickest mode. */
export function contradictoryLagsOf(plan: TimedPlan): { activity: Activity; predecessor: Activity }[] {
  if (!hasMaxLags(plan)) return [];
  const timing = ProjectTiming.of(plan);
  const nodes: TimedNode[] = nodesOf(plan.activities, timing);
  return placeEarly(nodes, timing).broken.map(({ node, edge }) => ({
    activity: itemAt(nodes, edge.other).activity,
    predecessor: itemAt(nodes, node).activity,
  }));
}

/** The early dates as entries of a schedule. */
export function unhinderedSchedule(plan: TimedPlan): Map<string, ScheduledActivity> {
  const clock = clockOf(plan);
  const schedule = new Map<string, ScheduledActivity>();
  for (const [id, { times, mode }] of earlyDatesOf(plan))
    schedule.set(id, { id, ...clock.positionAt(times), mode: mode + 1 });
  return schedule;
}

export function unhinderedFinish(plan: TimedPlan): Slot {
  return lastFinishOf([...unhinderedSchedule(plan).values()]);
}

const placedAt = (mode: TimedMode, start: Tick): PlacedMode => ({ mode, start, finish: finishFrom(mode, start) });

const isSetLate = ({ activity: { asLateAsPossible, actualStart, pinnedStart } }: TimedNode) =>
  asLateAsPossible && actualStart === undefined && pinnedStart === undefined;

/** Moves the work that is set as late as possible, the last first. It delays no successor, and finishes by `end`. */
function delayLateWork(nodes: readonly TimedNode[], placed: PlacedMode[], end: Tick): void {
  const latestStarts = nodes.map(() => Infinity);
  nodes.forEach(({ backLinks }, node) => {
    const { mode, start } = itemAt(placed, node);
    for (const edge of backLinks) {
      const latest = startBefore(edge, itemAt(placed, edge.other).mode, mode, start);
      latestStarts[edge.other] = Math.min(itemAt(latestStarts, edge.other), latest);
    }
  });
  for (const [number, node] of [...nodes.entries()].reverse()) {
    const { mode, start } = itemAt(placed, number);
    if (isSetLate(node)) {
      const { due = end, deadline = end } = node.activity;
      const latest = Math.min(itemAt(latestStarts, number), startFinishingBy(mode, Math.min(end, due, deadline)));
      placed[number] = placedAt(mode, Math.max(start, latest));
    }
    for (const edge of node.predecessors.filter(({ other }) => isSetLate(itemAt(nodes, other)))) {
      const latest = startBefore(edge, itemAt(placed, edge.other).mode, mode, itemAt(placed, number).start);
      latestStarts[edge.other] = Math.min(itemAt(latestStarts, edge.other), latest);
    }
  }
}
