import type { Plan } from "../network/plan.ts";
import type { Workspace } from "../workspace.ts";
import { quickestFit } from "./parallel-generation.ts";

/**
 * The plan under bounds that have risen. Only the nodes that start too early, and those that depend on them, can move.
 * So projects that postpone work for each other come to rest, as long as their activities form no cycle.
 * The loaded capacity must include the plan's own.
 */
export function postpone(workspace: Workspace, plan: Plan): Plan {
  const { network, origin } = workspace;
  const { starts, modes } = plan;
  const mayMove = new Uint8Array(starts.length);
  const isBooked = new Uint8Array(starts.length);
  const order = workspace.orderOf(plan);
  workspace.clear();
  network.nodes.forEach(({ predecessors, isPinned }, node) => {
    const [mode, start] = [modes[node]!, starts[node]!];
    const hasRoom =
      start >= Math.max(origin, network.modes[mode]!.earliestStart) && workspace.firstFit(mode, start) === start;
    mayMove[node] = !hasRoom || predecessors.some(({ other }) => mayMove[other]) ? 1 : 0;
    isBooked[node] = hasRoom && (!mayMove[node] || isPinned) ? 1 : 0;
    if (isBooked[node]) workspace.book(mode, start);
  });

  let violation = 0;
  for (const node of order) {
    let [mode, start] = [modes[node]!, starts[node]!];
    if (isBooked[node]) workspace.unbook(mode, start);
    const canStay = workspace.linkedStart(mode) <= start && workspace.firstFit(mode, start) === start;
    if (!canStay) ({ mode, start } = quickestFit(workspace, node, origin));
    workspace.book(mode, start);
    workspace.record(mode, start);
    violation += workspace.violationOf(mode, start);
  }
  return workspace.recordedPlan(violation);
}
