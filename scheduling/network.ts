import type { Activity } from "../model/activity.ts";
import { orderByPrecedence } from "../model/precedence.ts";
import type { Profile } from "../model/profile.ts";
import type { Project } from "../model/project.ts";

/** A project by numbers. Activities are numbered so that predecessors come first. */
export interface Network {
  readonly nodes: readonly Node[];
  /** The modes of all activities, one activity after another. */
  readonly modes: readonly NumberedMode[];
  /** The first rows of capacity: the shared resources that the project can use. */
  readonly sharedIds: readonly string[];
  /** The remaining rows. */
  readonly localCapacities: readonly Profile[];
  /** Whether no activity can start or finish before a predecessor does, so that order in time is order of links. */
  readonly regular: boolean;
  /** Slots in which the whole project fits, one activity at a time. */
  readonly serialLength: number;
}

export interface Node {
  readonly activity: Activity;
  readonly firstMode: number;
  readonly modeCount: number;
  readonly predecessors: readonly Edge[];
  readonly successors: readonly Edge[];
}

/** A link as one of its ends sees it. The successor's end comes at least `lag` slots after the predecessor's. */
export interface Edge {
  readonly other: number;
  readonly fromFinish: boolean;
  readonly toFinish: boolean;
  readonly lag: number;
}

export interface NumberedMode {
  readonly node: number;
  readonly duration: number;
  readonly demands: readonly { readonly row: number; readonly units: number }[];
  readonly earliestStart: number;
  /** `Infinity` unless the activity is pinned. */
  readonly latestFinish: number;
}

export function networkOf(project: Project): Network {
  const byId = new Map(project.activities.map((activity) => [activity.id, activity]));
  const ordering = orderByPrecedence(project.activities, ({ links }) =>
    links.map((link) => byId.get(link.predecessor)!),
  );
  if ("cycle" in ordering) throw new Error("the project's links form a cycle");
  const numbers = new Map(ordering.order.map(({ id }, number) => [id, number]));

  const localIds = project.resources.map(({ id }) => id);
  const used = project.activities.flatMap(({ modes }) =>
    modes.flatMap(({ demands }) => demands.map((d) => d.resource)),
  );
  // Sorted, because the order of first use would tell the mediator something of the plan.
  const sharedIds = [...new Set(used)].filter((id) => !localIds.includes(id)).sort();
  const rows = new Map([...sharedIds, ...localIds].map((id, row) => [id, row]));

  const modes: NumberedMode[] = [];
  const nodes = ordering.order.map((activity, node) => {
    const { earliestStart = 0, pinnedStart } = activity;
    const firstMode = modes.length;
    for (const { duration, demands } of activity.modes) {
      modes.push({
        node,
        duration,
        demands: duration === 0 ? [] : demands.map(({ resource, units }) => ({ row: rows.get(resource)!, units })),
        earliestStart: Math.max(project.release, earliestStart, pinnedStart ?? 0),
        latestFinish: (pinnedStart ?? Infinity) + duration,
      });
    }
    const predecessors = activity.links.map(({ predecessor, type, lag }) => ({
      other: numbers.get(predecessor)!,
      fromFinish: type[0] === "F",
      toFinish: type[1] === "F",
      lag,
    }));
    return { activity, firstMode, modeCount: activity.modes.length, predecessors, successors: [] as Edge[] };
  });
  nodes.forEach(({ predecessors }, node) => {
    for (const edge of predecessors) nodes[edge.other]!.successors.push({ ...edge, other: node });
  });

  const longest = (numbers: number[]) => numbers.reduce((most, number) => Math.max(most, number), 0);
  return {
    nodes,
    modes,
    sharedIds,
    localCapacities: project.resources.map(({ capacity }) => capacity),
    regular: nodes.every((node) =>
      node.predecessors.every((edge) => edge.fromFinish && !edge.toFinish && edge.lag >= 0),
    ),
    serialLength: project.activities.reduce(
      (sum, { modes, links }) =>
        sum + longest(modes.map((mode) => mode.duration)) + longest(links.map((link) => link.lag)),
      0,
    ),
  };
}
