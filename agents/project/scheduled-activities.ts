import { itemAt } from "../../base/defined.ts";
import { type Activity, actualTimesOf, type Mode, timesOfWork } from "../../model/plan/activity.ts";
import type { Project } from "../../model/plan/project.ts";
import type { ScheduledActivity } from "../../model/schedule/schedule.ts";
import type { Network } from "../../scheduling/network/network.ts";
import { finishTickOf, type Plan, type Range, spanOf } from "../../scheduling/network/plan.ts";

/** A plan in the model's terms, finished activities included. `contracts` are by node. */
export function scheduledActivitiesOf(
  project: Project,
  network: Network,
  plan: Plan,
  contracts: readonly Partial<ScheduledActivity>[],
): ScheduledActivity[] {
  const nodes = new Map(network.nodes.map(({ activity }, node) => [activity, node]));
  const spans = new Map(network.holds.map((hold) => [hold.activity, spanOf(network, hold, plan)]));
  const placeOf = (activity: Activity, ticks: Range | undefined) => {
    const times = ticks === undefined ? actualTimesOf(activity) : timesOfWork(activity, ticks.from, ticks.to);
    if (times === undefined) throw new Error("an activity is neither planned nor finished");
    return network.clock.positionAt(times);
  };
  return project.activities.map((activity) => {
    const { id, name, modes } = activity;
    const node = nodes.get(activity);
    const index = node === undefined ? 0 : itemAt(plan.modes, node) - itemAt(network.nodes, node).firstMode;
    const ticks =
      node === undefined
        ? spans.get(activity)
        : { from: itemAt(plan.starts, node), to: finishTickOf(network, plan, node) };
    const { name: modeName, team } = itemAt(modes, index);
    const numberOf = (mode: Mode, at: number) => 1 + ((node === undefined ? undefined : mode.team?.mode) ?? at);
    return {
      id,
      name,
      ...placeOf(activity, ticks),
      mode: modes.some((mode, at) => numberOf(mode, at) > 1) ? numberOf(itemAt(modes, index), index) : undefined,
      modeName,
      ...(team?.people.length && { people: team.people }),
      ...(node !== undefined && contracts[node]),
    };
  });
}
