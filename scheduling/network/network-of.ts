// Numbers a project for the solver. Finished work is no node: its links become bounds on what follows it.

import { orderByPrecedence } from "../../base/precedence.ts";
import { type Activity, NORMAL_PRIORITY, resourcesUsedBy } from "../../model/plan/activity.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Entries } from "../../model/progress/progress.ts";
import { actualTimesOf } from "../../model/time/clock/minute-clock.ts";
import { afterLag, finishFrom, startFinishingFrom, startFrom } from "../../model/time/link-rule.ts";
import type { Anchor, WorkRange } from "../../model/time/own-time.ts";
import { budgetsOf } from "./budgets.ts";
import { earliestTimesOf } from "./critical-path.ts";
import type { Edge, Hold, HoldEnd, Network, NumberedMode, Target } from "./network.ts";
import { Ticks } from "./ticks.ts";

/** A slot by which a task misses its soft deadline costs as much as this many slots of its project's delay. */
const DEADLINE_RATE = 10;
/** For each so many points of priority above normal, a slot that a task waits costs as much as a slot of delay. */
const PRIORITY_POINTS = 100;

/** `committed` is where its activities were scheduled, if any was. */
export function networkOf(project: Project, committed?: Entries): Network {
  const ticks = new Ticks(project);
  const byId = new Map(project.activities.map((activity) => [activity.id, activity]));
  const named = (id: string) => byId.get(id) ?? unknownActivity(id);
  const ordering = orderByPrecedence(project.activities, ({ links }) => links.map((link) => named(link.predecessor)));
  if ("cycle" in ordering) throw new Error("the project's links form a cycle");
  const open = ordering.order.filter((activity) => actualTimesOf(activity) === undefined);
  const work = open.filter(({ levelOfEffort }) => levelOfEffort === undefined);
  const numbers = new Map(work.map(({ id }, number) => [id, number]));

  const localIds = project.resources.map(({ id }) => id);
  const used = resourcesUsedBy(open);
  // Sorted, because the order of first use would tell the mediator something of the plan.
  const sharedIds = [...used].filter((id) => !localIds.includes(id)).sort();
  const rows = new Map([...sharedIds, ...localIds].map((id, row) => [id, row]));

  const modes: NumberedMode[] = [];
  const nodes = work.map((activity, node) => {
    const { earliestStart = 0, earliestFinish, pinnedStart, deadline = Infinity } = ticks.datesOf(activity);
    const bounds = earliestFinish === undefined ? [] : [{ tick: earliestFinish, toFinish: true }];
    const predecessors: Edge[] = [];
    for (const link of activity.links.filter(({ overridden }) => !overridden)) {
      const [fromFinish, toFinish] = [link.type[0] === "F", link.type[1] === "F"];
      const { lag, calendar } = ticks.lagOf(link);
      const actual = ticks.actualEndOf(named(link.predecessor), fromFinish, link.wait);
      const other = numbers.get(link.predecessor);
      if (actual !== undefined) bounds.push({ tick: afterLag({ lag, calendar }, actual), toFinish });
      else if (other !== undefined) predecessors.push({ other, fromFinish, toFinish, lag, calendar });
    }
    const firstMode = modes.length;
    for (const mode of activity.modes) {
      const { duration, calendar, gaps } = ticks.workOf(activity, mode);
      const timed = { duration, calendar };
      const demands = mode.demands.map(({ resource, units, during }) => ({
        row: rows.get(resource)!,
        units,
        parts: partsOf(duration, during, gaps),
      }));
      const floors = bounds.map(({ tick, toFinish }) => (toFinish ? startFinishingFrom(timed, tick) : tick));
      const pinnedFinish = pinnedStart === undefined ? Infinity : finishFrom(timed, startFrom(timed, pinnedStart));
      modes.push({
        node,
        duration,
        calendar,
        slots: mode.duration,
        demands: demands.filter(({ parts }) => parts.length > 0),
        earliestStart: startFrom(timed, Math.max(ticks.release, earliestStart, pinnedStart ?? 0, ...floors)),
        latestFinish: Math.min(pinnedFinish, deadline),
        wantedFinish: Infinity,
      });
    }
    const isPinned = pinnedStart !== undefined;
    const modeCount = activity.modes.length;
    return {
      activity,
      firstMode,
      modeCount,
      isPinned,
      predecessors,
      successors: [] as Edge[],
      targets: [] as Target[],
    };
  });
  nodes.forEach(({ predecessors }, node) => {
    for (const { other, fromFinish, toFinish, lag, calendar } of predecessors)
      nodes[other]!.successors.push({ other: node, fromFinish, toFinish, lag, calendar });
  });
  const { finishes } = earliestTimesOf({ nodes, modes });
  nodes.forEach(({ activity, targets }, node) => {
    targets.push(...targetsOf(activity, ticks.datesOf(activity).due, finishes[node]!));
  });

  const endOf = ({ activity, of, wait }: Anchor): HoldEnd => {
    const lag = ticks.lagOfWait(wait);
    const actual = ticks.actualEndOf(named(activity), of === "finish", wait);
    if (actual !== undefined) return afterLag(lag, actual);
    return { ...lag, node: numbers.get(activity) ?? unknownActivity(activity), ofFinish: of === "finish" };
  };
  const holds = open.flatMap((activity): Hold[] => {
    const { levelOfEffort, dates, modes: ways } = activity;
    if (levelOfEffort === undefined) return [];
    return ways.slice(0, 1).map((mode) => ({
      activity,
      calendar: ticks.workOf(activity, mode).calendar,
      demands: mode.demands.map(({ resource, units }) => ({ row: rows.get(resource)!, units })),
      starts: dates?.actualStart === undefined ? levelOfEffort.starts.map(endOf) : [],
      finishes: levelOfEffort.finishes.map(endOf),
    }));
  });

  const largest = (values: number[]) => values.reduce((most, value) => Math.max(most, value), 0);
  const { axis, release } = ticks;
  const past = project.activities.flatMap((activity) => actualTimesOf(activity) ?? []);
  return {
    axis,
    nodes,
    modes,
    holds,
    sharedIds,
    localCapacities: project.resources.map(({ capacity }) => capacity),
    budgets: budgetsOf(project, nodes, committed),
    fixedUse: (project.time?.fixedUse ?? []).flatMap(({ resource, ...use }) => {
      const row = rows.get(resource);
      return row === undefined ? [] : { ...use, row };
    }),
    release,
    finishOfPast: largest(
      past.map(({ start, finish }) => (finish > start ? axis.slotAfter(finish) : axis.slotOfMilestone(finish))),
    ),
    regular: nodes.every((node) =>
      node.predecessors.every((edge) => edge.fromFinish && !edge.toFinish && edge.lag >= 0),
    ),
    serialLength: work.reduce(
      (sum, { modes, links }) =>
        sum + largest(modes.map((mode) => mode.duration)) + largest(links.map((link) => link.lag)),
      0,
    ),
  };
}

/** Lateness that no plan can avoid costs nothing. */
function targetsOf(
  { priority = NORMAL_PRIORITY }: Activity,
  due: number | undefined,
  earliestFinish: number,
): Target[] {
  const targets = due === undefined ? [] : [{ finish: Math.max(due, earliestFinish), rate: DEADLINE_RATE }];
  if (priority > NORMAL_PRIORITY)
    targets.push({ finish: earliestFinish, rate: (priority - NORMAL_PRIORITY) / PRIORITY_POINTS });
  return targets;
}

function partsOf(duration: number, during: WorkRange | undefined, gaps: readonly WorkRange[] = []): WorkRange[] {
  const parts: WorkRange[] = [];
  const end = Math.min(duration, during?.to ?? duration);
  let from = during?.from ?? 0;
  for (const gap of [...gaps, { from: end, to: end }]) {
    const to = Math.min(end, gap.from);
    if (to > from) parts.push({ from, to });
    from = Math.max(from, gap.to);
  }
  return parts;
}

function unknownActivity(id: string): never {
  throw new Error(`the project has no activity ${JSON.stringify(id)} that a link could come from`);
}
