// Hand-overs in ticks. Their times change from call to call, so they are bounds on modes and not links.

import type { AwaitedHandOver, HandOver } from "../../model/plan/link.ts";
import type { Project } from "../../model/plan/project.ts";
import { WorkTable } from "../../model/time/calendar/work-table.ts";
import { finishFrom, startAfter, startBefore, startFrom, startUpTo } from "../../model/time/link-rule.ts";
import type { Tick } from "../../model/time/ticks.ts";
import { backwardPass, earliestTimesOf, lastTickIn, latestBefore, modesOf } from "./critical-path.ts";
import type { Edge, Network, NumberedMode } from "./network.ts";
import { finishTickOf, type Plan } from "./plan.ts";
import { timingInTables } from "./tables.ts";

export interface Giving {
  readonly node: number;
  readonly handOver: HandOver;
}

export interface Awaiting {
  readonly node: number;
  readonly awaited: AwaitedHandOver;
  /** The link from the hand-over, which is no node. */
  readonly edge: Edge;
}

const INSTANT = { duration: 0, calendar: WorkTable.CONTINUOUS };

/** The only writer of the modes' bounds. A workspace sees a change from its next `load` on. */
export class HandOverBounds {
  /** The hand-overs whose times depend on the plan. */
  readonly givings: readonly Giving[];
  readonly awaitings: readonly Awaiting[];
  /** The modes that hand-overs can bound, each with a copy that they do not. */
  private readonly own: ReadonlyMap<NumberedMode, NumberedMode>;

  constructor(
    project: Project,
    private readonly network: Network,
  ) {
    const timing = timingInTables(project);
    this.givings = network.nodes.flatMap(({ activity: { gives = [], actualStart } }, node) =>
      gives
        .filter(({ of, fromResume }) => of === "finish" || fromResume || actualStart === undefined)
        .map((handOver) => ({ node, handOver })),
    );
    this.awaitings = network.nodes.flatMap(({ activity: { awaits = [] } }, node) =>
      awaits.map((awaited) => ({ node, awaited, edge: { other: -1, ...timing.linkOf(awaited) } })),
    );
    const bounded = [...this.givings, ...this.awaitings].flatMap(({ node }) => modesOf(network, node));
    this.own = new Map(bounded.map((mode) => [mode, { ...mode }]));
  }

  clear(): void {
    for (const [mode, own] of this.own) Object.assign(mode, own);
  }

  /** The hand-over comes at this tick. */
  receive({ node, edge }: Awaiting, tick: Tick): void {
    for (const mode of modesOf(this.network, node))
      mode.earliestStart = Math.max(mode.earliestStart, startAfter(edge, tick, tick, mode));
  }

  /** The hand-over must come by this tick, or should. */
  limit({ node, handOver }: Giving, tick: Tick, bound: "latestFinish" | "wantedFinish"): void {
    for (const mode of modesOf(this.network, node))
      mode[bound] = Math.min(mode[bound], handOver.of === "finish" ? tick : finishFrom(mode, startUpTo(mode, tick)));
  }

  givenIn(plan: Plan, { node, handOver }: Giving): number {
    return handOver.of === "finish" ? finishTickOf(this.network, plan, node) : plan.starts[node]!;
  }

  /** The last tick at which the hand-over can come without moving the node. */
  neededIn({ starts, modes }: Plan, { node, edge }: Awaiting): number {
    return startBefore(edge, INSTANT, this.network.modes[modes[node]!]!, starts[node]!);
  }

  /** With unlimited resources. `due` and `deadline` are the project's, in ticks. Needs may be `Infinity`. */
  outlook(due: Tick, deadline: Tick) {
    const early = earliestTimesOf(this.network);
    const end = Math.max(due, lastTickIn(early));
    const wantedFinishOf = ({ node, latestFinish, wantedFinish }: NumberedMode) => {
      const targets = this.network.nodes[node]!.targets.map(({ finish }) => finish);
      return Math.max(early[node]!.finish, Math.min(end, deadline, latestFinish, wantedFinish, ...targets));
    };
    return {
      earliest: ({ node, handOver }: Giving) => early[node]![handOver.of],
      latest: this.needsUnder(({ latestFinish }) => Math.min(latestFinish, deadline)),
      wanted: this.needsUnder(wantedFinishOf),
      harmless: ({ node, edge }: Awaiting) =>
        Math.min(
          ...modesOf(this.network, node).map((mode) =>
            startBefore(edge, INSTANT, mode, startFrom(mode, early[node]!.start)),
          ),
        ),
    };
  }

  private needsUnder(ceilingOf: (mode: NumberedMode) => Tick): (awaiting: Awaiting) => Tick {
    const late = backwardPass(this.network.nodes, (node) => modesOf(this.network, node), ceilingOf);
    return ({ edge, node }) => latestBefore(edge, INSTANT, late[node]!);
  }
}
