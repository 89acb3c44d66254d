// All projects of a portfolio as one network, which no agent ever has.
import { LINK_ENDS } from "../../model/plan/link.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Edge, Network, Node, NumberedMode } from "../../scheduling/network/network.ts";
import { networkOf } from "../../scheduling/network/network-of.ts";

export interface Part {
  readonly project: Project;
  /** The project by itself. Its last node is a milestone that follows all the others. */
  readonly network: Network;
  readonly firstNode: number;
  readonly firstMode: number;
  readonly lastNode: number;
}

export function mergedNetworkOf({ resources, projects }: Portfolio): { network: Network; parts: Part[] } {
  const sharedIds = resources.map(({ id }) => id);
  const [nodes, modes]: [Node[], NumberedMode[]] = [[], []];
  const localCapacities: Network["localCapacities"][number][] = [];
  const parts = projects.map((project): Part => {
    const network = networkOf(withEnd(project));
    const [firstNode, firstMode, firstRow] = [nodes.length, modes.length, sharedIds.length + localCapacities.length];
    const rowOf = (row: number) =>
      row < network.sharedIds.length
        ? sharedIds.indexOf(network.sharedIds[row]!)
        : firstRow + row - network.sharedIds.length;
    const shifted = (edge: Edge) => ({ ...edge, other: firstNode + edge.other });
    for (const node of network.nodes) {
      const [predecessors, successors] = [node.predecessors.map(shifted), node.successors.map(shifted)];
      nodes.push({ ...node, firstMode: firstMode + node.firstMode, predecessors, successors });
    }
    for (const mode of network.modes) {
      const demands = mode.demands.map((demand) => ({ ...demand, row: rowOf(demand.row) }));
      modes.push({ ...mode, node: firstNode + mode.node, demands });
    }
    localCapacities.push(...network.localCapacities);
    return { project, network, firstNode, firstMode, lastNode: nodes.length - 1 };
  });
  const network = {
    ...parts[0]!.network,
    ...{ nodes, modes, sharedIds, localCapacities, budgets: undefined, release: 0 },
    regular: parts.every((part) => part.network.regular),
    serialLength: parts.reduce((sum, part) => sum + part.network.serialLength, 0),
  };
  return { network, parts };
}

function withEnd(project: Project): Project {
  const followed = new Set(project.activities.flatMap(({ links }) => links.map(({ predecessor }) => predecessor)));
  const links = project.activities.flatMap(({ id }) =>
    followed.has(id) ? [] : { predecessor: id, ...LINK_ENDS.FS, lag: 0 },
  );
  return { ...project, activities: [...project.activities, { id: "", modes: [{ duration: 0, demands: [] }], links }] };
}
