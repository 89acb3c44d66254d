import type { Random } from "../model/random.ts";
import { UNPLACED } from "./parallel-generation.ts";
import type { Plan } from "./plan.ts";
import { Slack } from "./slack.ts";
import type { Workspace } from "./workspace.ts";

/** Where each node was scheduled. The mode of one that was not is `UNPLACED`. */
export type Earlier = Pick<Plan, "starts" | "modes">;

/** Its old place is booked before any other; it takes that place if still free in its turn; it goes as early as it can. */
const [HOLD, PREFER, FREE] = [0, 1, 2];
const LONGEST_RUN = 24;

/** Plans for the loaded capacity that stay close to an earlier one. Serial generation, with a manner for each node. */
export class Repair {
  private readonly held: Uint8Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly earlier: Earlier,
  ) {
    this.held = new Uint8Array(earlier.modes.length);
  }

  /** Climbs over the manners and the list. */
  search(costOf: (plan: Plan) => number, trials: number, random: Random): Plan {
    const count = this.held.length;
    const rate = (list: Int32Array, manners: Uint8Array) => {
      const plan = this.generate(list, manners);
      return { list, manners, plan, cost: costOf(plan) };
    };
    const byOldStart = this.listByOldStart();
    let best = [HOLD, PREFER, FREE]
      .map((manner) => rate(byOldStart, new Uint8Array(count).fill(manner)))
      .reduce((a, b) => (b.cost < a.cost ? b : a));
    for (let trial = 0; trial < trials; trial++) {
      const [list, manners] = [best.list.slice(), best.manners.slice()];
      const first = random.below(count);
      const kind = random.fraction();
      const [from, to] =
        kind < 0.1
          ? [0, first]
          : kind < 0.2
            ? [first, count]
            : [first, first + 1 + random.below(1 + random.below(LONGEST_RUN))];
      const manner = random.below(3);
      if (kind < 0.7) for (const node of list.subarray(from, to)) manners[node] = manner;
      else for (let shifts = 1 + random.below(3); shifts > 0; shifts--) this.shift(list, random);
      const next = rate(list, manners);
      if (next.cost <= best.cost) best = next;
    }
    return this.moveBack(best.plan);
  }

  /** Returns each activity to its old start where the others leave room for that. No finish gets later. */
  moveBack(plan: Plan): Plan {
    if (plan.overrun > 0) return plan;
    const { workspace, earlier } = this;
    const slack = new Slack(workspace, plan);
    const away = [...plan.starts.keys()]
      .filter((node) => plan.modes[node] === earlier.modes[node] && plan.starts[node] !== earlier.starts[node])
      .sort((a, b) => plan.starts[b]! - plan.starts[a]! || b - a);
    // Last ones first for those that go right, then first ones first for those that go left.
    for (const node of [...away, ...away.toReversed()]) {
      const start = earlier.starts[node]! - workspace.origin;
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

  private generate(list: Int32Array, manners: Uint8Array): Plan {
    const { workspace, earlier, held } = this;
    const { network, forward, choices, origin, span } = workspace;
    const { nodes, modes } = network;
    const overrunOf = (mode: number, start: number) =>
      Math.max(0, start + modes[mode]!.duration - Math.min(span, modes[mode]!.latestFinish - origin));
    const hasRoom = (mode: number, start: number) =>
      mode !== UNPLACED && start >= 0 && overrunOf(mode, start) === 0 && forward.firstFit(mode, start) === start;
    forward.clear();
    for (const node of list) {
      const [mode, start] = [earlier.modes[node]!, earlier.starts[node]! - origin];
      const holds = manners[node] === HOLD || nodes[node]!.activity.pinnedStart !== undefined;
      held[node] = holds && hasRoom(mode, start) ? 1 : 0;
      if (held[node]) forward.book(mode, start);
    }
    let overrun = 0;
    for (const node of list) {
      let [mode, start] = [earlier.modes[node]!, earlier.starts[node]! - origin];
      const linked = mode !== UNPLACED && forward.linkedStart(mode) <= start;
      if (!(held[node] && linked)) {
        if (held[node]) forward.unbook(mode, start);
        if (manners[node] === FREE || !linked || !hasRoom(mode, start)) {
          const { firstMode, modeCount } = nodes[node]!;
          for (let each = firstMode, soonest = Infinity; each < firstMode + modeCount; each++) {
            const fit = forward.firstFit(each, forward.linkedStart(each));
            const finish = fit + modes[each]!.duration + (overrunOf(each, fit) > 0 ? span : 0);
            if (finish < soonest) [soonest, mode, start] = [finish, each, fit];
          }
        }
        forward.book(mode, start);
      }
      choices[node] = mode;
      forward.times[2 * node] = start;
      forward.times[2 * node + 1] = start + modes[mode]!.duration;
      overrun += overrunOf(mode, start);
    }
    return workspace.planOf(forward, overrun);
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
