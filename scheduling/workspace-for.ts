import { stepOf } from "./kernel/coarser.ts";
import { SteppedWorkspace } from "./kernel/stepped-workspace.ts";
import { KernelWorkspace } from "./kernel/workspace.ts";
import type { Network } from "./network/network.ts";
import { TimedWorkspace } from "./timed/workspace.ts";
import type { Workspace } from "./workspace.ts";

/** The kernel visits every step of an activity. Above this mean number of them, intervals are faster. */
const LONGEST_MEAN_STEPS = 32;

/** Whether the project counts in slots, and has no soft deadlines, priorities or work that is set late. */
export function isPlain({ axis, nodes }: Network): boolean {
  return (
    !axis.sharesSlots &&
    nodes.every(
      ({ targets, activity }) => targets.length === 0 && activity.priority === undefined && !activity.asLateAsPossible,
    )
  );
}

/** The kernel is many times faster, but takes only plain projects. */
export function workspaceFor(network: Network): Workspace {
  if (!isPlain(network)) return new TimedWorkspace(network);
  // A hand-over can come in any slot.
  const hasHandOvers = network.nodes.some(({ activity }) => activity.gives || activity.awaits);
  const step = hasHandOvers ? 1 : stepOf(network) || 1;
  const steps = network.modes.reduce((sum, { duration }) => sum + duration / step, 0);
  if (steps > LONGEST_MEAN_STEPS * network.modes.length) return new TimedWorkspace(network);
  return step > 1 ? new SteppedWorkspace(network, step) : new KernelWorkspace(network);
}
