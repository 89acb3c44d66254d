import { Axis } from "./axis.ts";
import { KernelWorkspace } from "./kernel/workspace.ts";
import type { Network } from "./network.ts";
import { TimedWorkspace } from "./timed/workspace.ts";
import type { Workspace } from "./workspace.ts";

/** The kernel is many times faster, but knows no calendars, soft deadlines, priorities or work that is set late. */
export function workspaceFor(network: Network): Workspace {
  const fitsKernel =
    network.axis === Axis.SLOTS &&
    network.nodes.every(
      ({ targets, activity }) => targets.length === 0 && activity.priority === undefined && !activity.asLateAsPossible,
    );
  return fitsKernel ? new KernelWorkspace(network) : new TimedWorkspace(network);
}
