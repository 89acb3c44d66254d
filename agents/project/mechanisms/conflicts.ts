// The project's part in proving and explaining that there is no plan. Activities are named to its owner alone.

import { itemAt } from "../../../base/defined.ts";
import { counted, quote } from "../../../base/text.ts";
import { findOverload } from "../../../model/capacity/overload.ts";
import { describeOverload, describePeriod } from "../../../model/capacity/overload-text.ts";
import { combine } from "../../../model/capacity/profile.ts";
import { MAX_SLOT } from "../../../model/limits.ts";
import { type LeastNeeds, leastNeeds, noteConflict } from "../../../protocol/messages/conflicts.ts";
import { needsOf, nodesWithin, type Window, windowsOf } from "../../../scheduling/explain/windows.ts";
import { exceedsBudget } from "../../../scheduling/network/budgets.ts";
import { lastTickIn } from "../../../scheduling/network/critical-path.ts";
import { finishTickOf, missedBackLinksOf, type Plan } from "../../../scheduling/network/plan.ts";
import type { Bidder } from "../bidder.ts";
import type { Planner } from "../planner.ts";

const MOST_NAMES = 5;

export const conflictBidder: Bidder = (contractor, _, runtime, staffing) => {
  const planner = staffing.bare;
  const { network, project, workspace } = planner;
  let windows: Window[] = [];
  let own: Obstacle | undefined;
  runtime.conflictNotes = [];

  contractor.onRequest(leastNeeds, ({ free, notBefore, handOvers }) => {
    planner.assume(handOvers);
    planner.load(free, notBefore);
    windows = windowsOf(workspace, project.deadline);
    const last = lastTickIn(windows);
    const finish = Math.min(MAX_SLOT, Math.max(network.finishOfPast, network.clock.slotOfMilestone(last)));
    own = obstacleOf(planner, windows, finish);
    const needs = network.sharedIds.map((resource, row) => {
      const views = needsOf(network, windows, row);
      const certain = combine(views[0].soonest, itemAt(planner.pinnedEnvelope(), row).profile, Math.max);
      return { resource, views: views.with(0, { soonest: certain, latest: certain }) };
    });
    return { finish, obstacle: own?.kind, needs };
  });

  contractor.onRequest(noteConflict, ({ overload, bid }) => {
    const row = network.sharedIds.indexOf(overload?.resource ?? "");
    const involved = overload && row >= 0 ? nodesWithin(network, windows, row, overload) : [];
    const closest = bid === undefined ? undefined : staffing.resume(contractor.offer(bid));
    runtime.conflictNotes = [
      ...(own ? [own.note] : []),
      ...(overload && involved.length > 0
        ? [`${quote(overload.resource)} is needed ${describePeriod(overload)} by ${namesOf(planner, involved)}`]
        : []),
      ...(closest && own?.kind !== "date" ? missesIn(closest.planner, closest.plan) : []),
    ];
    for (const note of runtime.conflictNotes) runtime.log.info({}, `no plan was agreed: ${note}`);
    return {
      pastDeadline: closest ? Math.max(0, closest.planner.finishOf(closest.plan) - (project.deadline ?? Infinity)) : 0,
    };
  });
};

interface Obstacle {
  readonly kind: NonNullable<LeastNeeds["obstacle"]>;
  readonly note: string;
}

/** What rules out every plan, even with all the loaded capacity. */
function obstacleOf(planner: Planner, windows: readonly Window[], finish: number): Obstacle | undefined {
  const { network, project } = planner;
  const node = windows.findIndex(({ missed }) => missed > 0);
  if (node >= 0) {
    const window = itemAt(windows, node);
    return window.missed === Infinity
      ? {
          kind: "room",
          note: `${namesOf(planner, [node])} finds no period in which its resources are there for long enough`,
        }
      : { kind: "date", note: `at the soonest, ${missOf(planner, node, window.finish, window.missed)}` };
  }
  if (finish > (project.deadline ?? Infinity)) {
    const last = windows.reduce((best, each, index) => (each.finish > itemAt(windows, best).finish ? index : best), 0);
    return { kind: "deadline", note: `${namesOf(planner, [last])} cannot finish until slot ${finish}` };
  }
  for (const [index, { id, capacity }] of project.resources.entries()) {
    const row = network.sharedIds.length + index;
    const [overload] = needsOf(network, windows, row).flatMap((need) => findOverload(capacity, need) ?? []);
    if (overload === undefined) continue;
    const names = namesOf(planner, nodesWithin(network, windows, row, overload));
    return { kind: "room", note: describeOverload(names, id, capacity, overload) };
  }
  return undefined;
}

function missesIn(planner: Planner, plan: Plan): string[] {
  const { network } = planner;
  const misses = [...plan.modes].flatMap((mode, node) => {
    const finish = finishTickOf(network, plan, node);
    const missed = finish - itemAt(network.modes, mode).latestFinish;
    return missed > 0 ? `in the closest plan, ${missOf(planner, node, finish, missed)}` : [];
  });
  for (const { node, other } of missedBackLinksOf(network, plan))
    misses.push(`the closest plan misses the maximum lag between ${namesOf(planner, [node, other])}`);
  if (exceedsBudget(network, plan.modes))
    misses.unshift("what is left of its budgets does not cover the remaining work");
  return misses.slice(0, MOST_NAMES);
}

function missOf(planner: Planner, node: number, finish: number, missed: number): string {
  const { clock, nodes } = planner.network;
  const late = counted(Math.max(1, clock.slotAfter(finish) - clock.slotAfter(finish - missed)), "slot");
  const { isPinned, activity } = itemAt(nodes, node);
  const date = isPinned ? "pinned start" : activity.gives ? "deadline or hand-over" : "deadline";
  return `${namesOf(planner, [node])} can finish by slot ${clock.slotAfter(finish)}, ${late} too late for its ${date}`;
}

function namesOf({ network }: Planner, nodes: readonly number[]): string {
  const names = nodes.slice(0, MOST_NAMES).map((node) => {
    const { id, name } = itemAt(network.nodes, node).activity;
    return name === undefined || name === id ? quote(id) : `${quote(name)} (${quote(id)})`;
  });
  const more = nodes.length > MOST_NAMES ? ` and ${nodes.length - MOST_NAMES} more` : "";
  return `${nodes.length === 1 ? "activity" : "activities"} ${names.join(", ")}${more}`;
}
