// Numbers a project for the solver. Finished work is no node: its links become bounds on what follows it.

import { MAX_SLOT } from "../../model/limits.ts";
import {
  type Activity,
  type Anchor,
  actualTimesOf,
  type Mode,
  NORMAL_PRIORITY,
  partsOf,
  resourcesUsedBy,
} from "../../model/plan/activity.ts";
import type { Link } from "../../model/plan/link.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Entries } from "../../model/progress/progress.ts";
import { lastFinishOf } from "../../model/schedule/schedule.ts";
import type { WorkTable } from "../../model/time/calendar/work-table.ts";
import { type DatedMode, earlyDatesOf } from "../../model/time/early-dates.ts";
import { actualTimesFor, nodesOf } from "../../model/time/forward-pass.ts";
import { finishFrom, startFrom, startUpTo, type TimedWork } from "../../model/time/link-rule.ts";
import { ProjectTiming } from "../../model/time/project-timing.ts";
import { resumeOf, type Slot, type Tick } from "../../model/time/ticks.ts";
import { budgetsOf } from "./budgets.ts";
import { earliestTimesOf } from "./critical-path.ts";
import type { Edge, Hold, HoldEnd, Network, Node, NumberedMode, Target } from "./network.ts";
import { timingInTables } from "./tables.ts";

/** A slot by which a task misses its soft deadline costs as much as this many slots of its project's delay. */
const DEADLINE_RATE = 10;
/** The same for a maximum lag from work that has begun. It is soft, as no plan may be able to keep it any more. */
const MAX_LAG_RATE = 1000;
/** For each so many points of priority above normal, a slot that a task waits costs as much as a slot of delay. */
const PRIORITY_POINTS = 100;

/** `committed` is where its activities were scheduled, if any was. `whole` is the plan of which it is the remainder. */
export function networkOf(project: Project, committed?: Entries, whole = project): Network {
  const timing = timingInTables(project);
  const { clock } = timing;
  const work = nodesOf(project.activities, timing);
  const open = project.activities.filter((activity) => actualTimesOf(activity) === undefined);
  const slotsOf = lengthsInSlots(whole);

  const localIds = project.resources.map(({ id }) => id);
  const used = resourcesUsedBy(open);
  // Sorted, because the order of first use would tell the mediator something of the plan.
  const sharedIds = [...used].filter((id) => !localIds.includes(id)).sort();
  const rows = new Map([...sharedIds, ...localIds].map((id, row) => [id, row]));

  const modes: NumberedMode[] = [];
  const firstPieces = new Map<string | undefined, number>(
    work.flatMap(({ activity }, node) => (activity.piece ? [[activity.id, node]] : [])),
  );
  const hasBackLinks = work.some(({ backLinks }) => backLinks.length > 0);
  const nodes = work.map(({ activity, modes: timed, predecessors, backLinks }, node) => {
    const leads = hasBackLinks ? predecessors.filter(({ lag }) => lag < 0) : [];
    const { pinnedStart, deadline = Infinity } = activity;
    const firstMode = modes.length;
    activity.modes.forEach((mode, index) => {
      const own = timed[index]!;
      const demands = mode.demands.map(({ resource, units, during }) => ({
        row: rows.get(resource)!,
        units,
        parts: partsOf(mode.duration, during, mode.gaps),
      }));
      const pinnedFinish = pinnedStart === undefined ? Infinity : finishFrom(own, startFrom(own, pinnedStart));
      modes.push({
        node,
        duration: own.duration,
        calendar: own.calendar,
        slots: slotsOf(activity, mode),
        demands: demands.filter(({ parts }) => parts.length > 0),
        earliestStart: own.earliestStart,
        latestFinish: Math.min(pinnedFinish, deadline),
        wantedFinish: Infinity,
      });
    });
    const [modeCount, isPinned] = [timed.length, pinnedStart !== undefined];
    return {
      activity,
      firstMode,
      modeCount,
      isPinned,
      firstPiece: activity.piece?.of === activity.id ? undefined : firstPieces.get(activity.piece?.of),
      predecessors: leads.length === 0 ? predecessors : predecessors.filter(({ lag }) => lag >= 0),
      successors: [] as Edge[],
      backLinks: [...backLinks, ...leads.filter(({ lag }) => lag > -MAX_SLOT * clock.workPerSlot)],
      backSuccessors: [] as Edge[],
      targets: [] as Target[],
    };
  });
  nodes.forEach(({ predecessors, backLinks }, node) => {
    for (const edge of backLinks) nodes[edge.other]!.backSuccessors.push({ ...edge, other: node });
    for (const { other, fromFinish, toFinish, lag, calendar } of predecessors)
      nodes[other]!.successors.push({ other: node, fromFinish, toFinish, lag, calendar });
  });
  const byId = new Map(project.activities.map((activity) => [activity.id, activity]));
  earliestTimesOf({ nodes, modes }).forEach(({ finish }, node) => {
    const { activity, firstMode, targets } = nodes[node]!;
    targets.push(...targetsOf(activity, finish));
    for (const link of activity.links) {
      const latest = latestFinishAfterFact(link, byId, activity, modes[firstMode]!, timing);
      if (latest !== undefined) targets.push({ finish: Math.max(latest, finish), rate: MAX_LAG_RATE });
    }
  });

  const largest = (values: number[]) => values.reduce((most, value) => Math.max(most, value), 0);
  const past = project.activities.flatMap((activity) => actualTimesOf(activity) ?? []);
  return {
    clock,
    nodes,
    modes,
    holds: holdsOf(project, timing, nodes, rows),
    sharedIds,
    localCapacities: project.resources.map(({ capacity }) => capacity),
    budgets: budgetsOf(project, nodes, committed),
    fixedUse: (project.fixedUse ?? []).flatMap(({ resource, ...use }) => {
      const row = rows.get(resource);
      return row === undefined ? [] : { ...use, row };
    }),
    release: project.release,
    finishOfPast: lastFinishOf(past.map((times) => clock.positionAt(times))),
    regular: nodes.every((node) =>
      node.predecessors.every((edge) => edge.fromFinish && !edge.toFinish && edge.lag >= 0),
    ),
    hasBackLinks,
    serialLength: work.reduce(
      (sum, { activity: { modes, links } }) =>
        sum + largest(modes.map((mode) => mode.duration)) + largest(links.map((link) => link.lag)),
      0,
    ),
  };
}

/** A plan with pools gets a network for each set of teams. */
const knownEarlyDates = new WeakMap<Project, Map<string, DatedMode>>();

/** How many slots a mode touches at its early dates. */
function lengthsInSlots(plan: Project): (activity: Activity, mode: Mode) => Slot {
  const timing = ProjectTiming.of(plan);
  return (activity, mode) => {
    const filled = timing.clock.slotsFilledBy(mode.duration);
    if (filled !== undefined) return filled;
    const early = knownEarlyDates.get(plan) ?? earlyDatesOf(plan);
    knownEarlyDates.set(plan, early);
    const times = timing.timesFrom(
      activity,
      mode,
      resumeOf(early.get(activity.id)?.times ?? { start: plan.release, finish: plan.release }),
    );
    const { start, finish } = timing.clock.positionAt(times);
    return Math.max(finish - start, Math.sign(mode.duration));
  };
}

function holdsOf(
  { activities }: Project,
  timing: ProjectTiming<WorkTable>,
  nodes: readonly Node[],
  rows: ReadonlyMap<string, number>,
): Hold[] {
  const levels = activities.filter(({ levelOfEffort, actualFinish }) => levelOfEffort && actualFinish === undefined);
  if (levels.length === 0) return [];
  const byId = new Map(activities.map((activity) => [activity.id, activity]));
  const numbers = new Map(nodes.map(({ activity }, node) => [activity.id, node]));
  const endOf = (anchor: Anchor): HoldEnd => {
    const actual = actualTimesFor(anchor, byId.get(anchor.activity)!);
    if (actual !== undefined) return timing.endOfLag(anchor, actual);
    return { ...timing.lagOf(anchor), node: numbers.get(anchor.activity)!, ofFinish: anchor.fromEnd === "finish" };
  };
  return levels.map((activity) => ({
    activity,
    calendar: timing.workOf(activity, activity.modes[0]!).calendar,
    demands: activity.modes[0]!.demands.map(({ resource, units }) => ({ row: rows.get(resource)!, units })),
    starts: activity.actualStart === undefined ? activity.levelOfEffort!.starts.map(endOf) : [],
    finishes: activity.levelOfEffort!.finishes.map(endOf),
  }));
}

/** Lateness that no plan can avoid costs nothing. */
function targetsOf({ due, priority = NORMAL_PRIORITY }: Activity, earliestFinish: Tick): Target[] {
  const targets = due === undefined ? [] : [{ finish: Math.max(due, earliestFinish), rate: DEADLINE_RATE }];
  if (priority > NORMAL_PRIORITY)
    targets.push({ finish: earliestFinish, rate: (priority - NORMAL_PRIORITY) / PRIORITY_POINTS });
  return targets;
}

/** The last finish that the link's maximum lag allows, if it counts from an actual date. */
function latestFinishAfterFact(
  link: Link,
  activities: ReadonlyMap<string, Activity>,
  { actualStart }: Activity,
  work: TimedWork,
  timing: ProjectTiming<WorkTable>,
): Tick | undefined {
  const { maxLag, overridden, toEnd } = link;
  if (maxLag === undefined || overridden || (toEnd === "start" && actualStart !== undefined)) return undefined;
  const times = actualTimesFor(link, activities.get(link.predecessor) ?? {});
  if (times === undefined) return undefined;
  const end = timing.lagOf(link).calendar.nextStart(timing.endOfLag({ ...link, lag: maxLag }, times));
  return toEnd === "finish" ? end : finishFrom(work, startUpTo(work, end));
}
