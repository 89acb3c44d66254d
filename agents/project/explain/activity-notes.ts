// Each activity's float, and what sets its start. Like the schedule, they stay with the project's owner.

import { defined, itemAt } from "../../../base/defined.ts";
import { type Activity, actualTimesOf } from "../../../model/plan/activity.ts";
import { type Entries, timesIn } from "../../../model/progress/progress.ts";
import { hasBegun, lastFinishOf, type ScheduledActivity } from "../../../model/schedule/schedule.ts";
import type { StartCause } from "../../../model/schedule/start-cause.ts";
import { startFrom } from "../../../model/time/link-rule.ts";
import { latestOf, ProjectTiming } from "../../../model/time/project-timing.ts";
import { latestStartsOf } from "../../../scheduling/explain/float.ts";
import { obstaclesOf } from "../../../scheduling/explain/obstacles.ts";
import { boundIn, lastTickOf, type Plan } from "../../../scheduling/network/plan.ts";
import { NO_HAND_OVERS } from "../hand-overs.ts";
import type { Planner } from "../planner.ts";
import { type AwardTerms, handOversAt, type WholeProject } from "./explanation.ts";
import { ShortageCauses } from "./shortage-causes.ts";
import { timeAwayCause } from "./time-away-cause.ts";

/** `scheduled` are the plan's activities. Those that are no node of it stay as they are. */
export function withFloatsAndCauses(
  planner: Planner,
  plan: Plan,
  scheduled: readonly ScheduledActivity[],
  terms: AwardTerms,
  whole: WholeProject,
): ScheduledActivity[] {
  const { network, workspace } = planner;
  const { project, fixed, now } = whole;
  const entries: Entries = new Map([...scheduled.map((entry) => [entry.id, entry] as const), ...fixed.entries]);
  const activities = new Map(project.activities.map((activity) => [activity.id, activity]));
  const timing = ProjectTiming.of(project);
  const timesOf = timesIn(project, entries);
  const finish = [...entries.values()].reduce(
    (tick, entry) => Math.max(tick, timing.clock.timesOf(entry).finish),
    lastTickOf(network, plan),
  );

  planner.assume({ ...NO_HAND_OVERS, awaited: terms.awaited ?? [], limits: terms.limits ?? [] });
  planner.load(terms.free, terms.notBefore, network.clock.slotAfter(finish) + 1);
  const latest = latestStartsOf(workspace, plan, finish);
  const obstacles = obstaclesOf(workspace, plan);
  const givers = new Map(handOversAt(planner, plan, terms.awaited).map((each) => [each.node, each]));
  const shortages = new ShortageCauses(network, entries, terms, whole);

  const causeOf = (node: number, activity: Activity): StartCause => {
    const [obstacle, start] = [itemAt(obstacles, node), itemAt(plan.starts, node)];
    if (obstacle.kind === "shortage") return shortages.causeOf(activity, obstacle);
    if (obstacle.kind === "none")
      return activity.asLateAsPossible
        ? { kind: "date", date: "late" }
        : { kind: "choice", earliest: network.clock.slotOf(obstacle.earliest) };
    const number = itemAt(plan.modes, node);
    const mode = itemAt(itemAt(network.nodes, node).activity.modes, number - itemAt(network.nodes, node).firstMode);
    // Its node also has the links that fixed work passes on.
    const links = [...activity.links, ...itemAt(network.nodes, node).activity.links.filter(({ implied }) => implied)];
    const bounds = timing.startBoundsOf({ ...activity, links }, mode, timesOf, now);
    const bound = bounds.find((each) => each.start >= start);
    const giver = givers.get(node);
    if (bound !== undefined) {
      const away = timeAwayCause(mode, start, timing.clock, (each) =>
        timing.startBoundsOf({ ...activity, links }, each, timesOf, now),
      );
      return away ?? bound.cause;
    }
    const pulling = itemAt(network.nodes, node).backLinks.find((edge) => boundIn(network, plan, node, edge) >= start);
    if (pulling) return { kind: "link", activity: itemAt(network.nodes, pulling.other).activity.id, maxLag: true };
    if (giver !== undefined && giver.start >= start) return { kind: "link", project: giver.project };
    const followsOthers = startFrom(itemAt(network.modes, number), network.clock.floorOf(terms.notBefore)) >= start;
    if (followsOthers) return { kind: "link" };
    if (whole.frozenUntil !== undefined) return { kind: "date", date: "committed" };
    // A link to its finish from fixed work has bound it as if it took its shortest mode.
    return { kind: "choice", earliest: network.clock.slotOf(latestOf(bounds).start) };
  };
  const nodes = new Map(network.nodes.map(({ activity }, node) => [activity.id, node]));
  return scheduled.map((entry) => {
    const [node, activity] = [nodes.get(entry.id), activities.get(entry.id)];
    if (node === undefined || activity === undefined) return entry;
    const float = network.clock.wholeSlotsBetween(itemAt(plan.starts, node), itemAt(latest, node));
    const latestStart = entry.times && itemAt(latest, node);
    return { ...entry, float, latestStart, critical: float === 0 || undefined, startSetBy: causeOf(node, activity) };
  });
}

/**
 * Completes the notes for the work that is not negotiated, which has no float: fixed work and levels of effort. Fixed
 * work that is not over is critical if it ends the project, or sets the start of critical work.
 */
export function withNotesOnFixedWork(
  scheduled: readonly ScheduledActivity[],
  { project, fixed, now }: WholeProject,
): ScheduledActivity[] {
  const activities = new Map(project.activities.map((activity) => [activity.id, activity]));
  const finish = lastFinishOf(scheduled);
  const drivers = new Set(
    scheduled.flatMap(({ id, critical, startSetBy }) =>
      critical && !fixed.entries.has(id) && startSetBy && "activity" in startSetBy ? [startSetBy.activity] : [],
    ),
  );
  return scheduled.map((entry): ScheduledActivity => {
    const activity = defined(activities.get(entry.id), "the activity of an entry");
    const isFixed = fixed.entries.has(entry.id);
    if (!isFixed && !activity.levelOfEffort) return entry;
    const isActual =
      activity.actualStart !== undefined || hasBegun(entry, now) || (isFixed && entry.finish <= now && !entry.firm);
    const isOpen = actualTimesOf(activity) === undefined && entry.finish > now && !activity.levelOfEffort;
    const critical = (isOpen && (entry.finish === finish || drivers.has(entry.id))) || undefined;
    const startSetBy: StartCause =
      isActual || isFixed ? { kind: "date", date: isActual ? "actual" : "committed" } : firstAnchorOf(activity);
    return { ...entry, float: 0, latestStart: undefined, critical, startSetBy };
  });

  function firstAnchorOf({ levelOfEffort }: Activity): StartCause {
    const timing = ProjectTiming.of(project);
    const [first] = (levelOfEffort?.starts ?? [])
      .flatMap((anchor) =>
        scheduled
          .filter(({ id }) => id === anchor.activity)
          .map((entry) => ({ activity: entry.id, tick: timing.endOfLag(anchor, timing.clock.timesOf(entry)) })),
      )
      .sort((a, b) => a.tick - b.tick);
    const { release, dataDate } = project;
    const today = now > 0 ? timing.clock.startOf(now) : -Infinity;
    if (first !== undefined && first.tick >= Math.max(release, today))
      return { kind: "link", activity: first.activity };
    return { kind: "date", date: today > release || release === dataDate ? "now" : "release" };
  }
}
