import type { Random } from "../../base/random.ts";
import type { Plan } from "../network/plan.ts";
import type { Workspace } from "../workspace.ts";
import { quickestFit, UNPLACED } from "./parallel-generation.ts";
import { Slack } from "./slack.ts";

/** Where each node was scheduled. The mode of one that was not is `UNPLACED`. */
export type Earlier = Pick<Plan, "starts" | "modes">;

// The rules by which a node is placed.
/** Its old place is booked before any other node's turn. */
const HOLD = 0;
/** It takes its old place if that is still free in its turn. */
const PREFER = 1;
/** It goes as early as it can. */
const FREE = 2;
const LONGEST_RUN = 24;

/** Plans for the loaded capacity that stay close to an earlier one. Serial generation, with a rule for each node. */
export class Repair {
  private readonly held: Uint8Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly earlier: Earlier,
  ) {
    this.held = new Uint8Array(earlier.modes.length);
  }

  /** Hill climbing on the rules and the list. */
  search(costOf: (plan: Plan) => number, trials: number, random: Random): Plan {
    const count = this.held.length;
    const rate = (list: Int32Array, rules: Uint8Array) => {
      const plan = this.generate(list, rules);
      return { list, rules, plan, cost: costOf(plan) };
    };
    const byOldStart = this.listByOldStart();
    let best = [HOLD, PREFER, FREE]
      .map((rule) => rate(byOldStart, new Uint8Array(count).fill(rule)))
      .reduce((a, b) => (b.cost < a.cost ? b : a));
    for (let trial = 0; trial < trials; trial++) {
      const [list, rules] = [best.list.slice(), best.rules.slice()];
      const first = random.below(count);
      const kind = random.fraction();
      const [from, to] =
        kind < 0.1
          ? [0, first]
          : kind < 0.2
            ? [first, count]
            : [first, first + 1 + random.below(1 + random.below(LONGEST_RUN))];
      const rule = random.below(3);
      if (kind < 0.7) for (const node of list.subarray(from, to)) rules[node] = rule;
      else for (let shifts = 1 + random.below(3); shifts > 0; shifts--) this.shift(list, random);
      const next = rate(list, rules);
      if (next.cost <= best.cost) best = next;
    }
    return this.moveBack(best.plan);
  }

  /** Returns each activity to its old start where the others leave room for that. No finish gets later. */
  moveBack(plan: Plan): Plan {
    if (plan.violation > 0) return plan;
    const { workspace, earlier } = this;
    const slack = new Slack(workspace, plan);
    const away = [...plan.starts.keys()]
      .filter((node) => plan.modes[node] === earlier.modes[node] && plan.starts[node] !== earlier.starts[node])
      .sort((a, b) => plan.starts[b]! - plan.starts[a]! || b - a);
    // Last ones first for those that go right, then first ones first for those that go left.
    for (const node of [...away, ...away.toReversed()]) {
      const start = earlier.starts[node]!;
      if (start === slack.starts[node] || start < slack.earliest(node) || start > slack.latest(node)) continue;
      slack.lift(node);
      slack.drop(node, slack.firstFit(node, start) === start ? start : slack.starts[node]!);
    }
    return slack.toPlan();
  }

  private listByOldStart(): Int32Array {
    const { workspace, earlier } = this;
    const { nodes } = workspace.network;
    const starts = new Int32Array(nodes.length);
    nodes.forEach(({ predecessors }, node) => {
      const own = earlier.modes[node] === UNPLACED ? 0 : earlier.starts[node]!;
      starts[node] = predecessors.reduce((start, { other }) => Math.max(start, starts[other]!), own);
    });
    return Int32Array.from(nodes.keys()).sort((a, b) => starts[a]! - starts[b]! || a - b);
  }

  private generate(list: Int32Array, rules: Uint8Array): Plan {
    const { workspace, earlier, held } = this;
    const { nodes } = workspace.network;
    const hasRoom = (mode: number, start: number) =>
      mode !== UNPLACED &&
      start >= workspace.origin &&
      workspace.violationOf(mode, start) === 0 &&
      workspace.firstFit(mode, start) === start;
    workspace.clear();
    for (const node of list) {
      const [mode, start] = [earlier.modes[node]!, earlier.starts[node]!];
      const holds = rules[node] === HOLD || nodes[node]!.isPinned;
      held[node] = holds && hasRoom(mode, start) ? 1 : 0;
      if (held[node]) workspace.book(mode, start);
    }
    let violation = 0;
    for (const node of list) {
      let [mode, start] = [earlier.modes[node]!, earlier.starts[node]!];
      const linked =
        mode !== UNPLACED && workspace.linkedStart(mode) <= start && mode === (workspace.modeOfPiece(node) ?? mode);
      if (!(held[node] && linked)) {
        if (held[node]) workspace.unbook(mode, start);
        if (rules[node] === FREE || !linked || !hasRoom(mode, start)) {
          ({ mode, start } = quickestFit(workspace, node, workspace.origin));
        }
        workspace.book(mode, start);
      }
      workspace.record(mode, start);
      violation += workspace.violationOf(mode, start);
    }
    return workspace.recordedPlan(violation);
  }

  /** Moves one node to an earlier place in the list, but not past a predecessor. */
  private shift(list: Int32Array, random: Random): void {
    const from = random.below(list.length);
    const node = list[from]!;
    const { predecessors } = this.workspace.network.nodes[node]!;
    let first = from;
    while (first > 0 && !predecessors.some(({ other }) => other === list[first - 1])) first--;
    const to = first + random.below(from - first);
    list.copyWithin(to + 1, to, from);
    list[to] = node;
  }
}
