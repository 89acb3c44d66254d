// One project's share of a serial generation over several projects. It is carried out band by band, while the other
// projects take capacity in between.
import { MAX_SLOT } from "../../model/limits.ts";
import { startBefore, startFinishingBy } from "../../model/time/link-rule.ts";
import type { Network } from "../network/network.ts";
import type { Plan } from "../network/plan.ts";
import type { Workspace } from "../workspace.ts";
import { type Keys, waitOf } from "./band-keys.ts";
import { holdPins } from "./parallel-generation.ts";

interface Turn {
  readonly node: number;
  /** The band that it belongs to. */
  readonly slot: number;
  /** The node does not start before this tick. */
  readonly floor: number;
  /** The node only notes its first fit for its successors, and has its real turn later. */
  readonly isTentative: boolean;
}

export class BandPass {
  /** The starts of the nodes that are still to come mean nothing. */
  readonly plan: Plan & { violation: number };
  /** 1 for each node that holds capacity. */
  readonly booked: Uint8Array;
  /** The last slot for which any node waits. */
  readonly reach: number;
  private readonly turns: readonly Turn[];
  private taken = 0;

  /** With `finishBy`, a tick, the pass runs backward and packs the work late. */
  constructor(
    private readonly network: Network,
    keys: Keys,
    private readonly finishBy?: number,
  ) {
    const { nodes, clock, release } = network;
    this.plan = { starts: new Int32Array(nodes.length).fill(release), modes: keys.modes, violation: 0 };
    this.booked = new Uint8Array(nodes.length);
    this.turns = turnsOf(network, keys, finishBy !== undefined);
    this.reach = clock.slotOf(this.turns.reduce((tick, { floor }) => Math.max(tick, floor), release));
  }

  /** The band of the next node that needs a shared resource; undefined when all nodes are placed. */
  get next(): number | undefined {
    return this.turns[this.taken]?.slot;
  }

  /** At the end of a forward pass: whether a node came too late for a successor that was placed before it. */
  breaksLink(): boolean {
    const { network, plan } = this;
    return (
      (!network.regular || network.hasBackLinks) && network.nodes.some((_, node) => waitOf(network, plan, node) < 0)
    );
  }

  /**
   * Places the nodes of all bands up to the slot `until`, and those after them that need no shared resource. The loaded
   * capacity must include what the earlier nodes hold.
   */
  placeUntil(workspace: Workspace, until: number): void {
    const { turns, plan, booked, network } = this;
    const { starts, modes } = plan;
    const isBackward = this.finishBy !== undefined;
    workspace.clear();
    for (let index = 0; index < this.taken; index++) {
      const { node, isTentative } = turns[index]!;
      workspace.record(modes[node]!, starts[node]!);
      if (booked[node] && !isTentative) workspace.book(modes[node]!, starts[node]!);
    }
    const pins = holdPins(workspace, (node, mode) => !booked[node] && mode === modes[node]);
    for (; this.taken < turns.length; this.taken++) {
      const { node, slot, floor, isTentative } = turns[this.taken]!;
      const mode = modes[node]!;
      const { demands, earliestStart } = network.modes[mode]!;
      const isLater = isBackward ? slot < until : slot > until;
      if (isLater && demands.some(({ row }) => row < network.sharedIds.length)) return;
      if (pins[node]! >= 0) workspace.unbook(mode, earliestStart);
      if (isBackward) this.placeLate(workspace, node, mode);
      else starts[node] = workspace.firstFit(mode, Math.max(floor, workspace.linkedStart(mode)));
      if (isTentative && pins[node]! >= 0) workspace.book(mode, earliestStart);
      if (!isBackward && !isTentative) {
        plan.violation += workspace.violationOf(mode, starts[node]!);
        booked[node] = 1;
      }
      workspace.record(mode, starts[node]!);
      if (booked[node]) workspace.book(mode, starts[node]!);
    }
  }

  /** A backward pass only orders the next forward one, so a node without room simply takes no capacity. */
  private placeLate(workspace: Workspace, node: number, mode: number): void {
    const { nodes, modes } = this.network;
    const { starts, modes: chosen } = this.plan;
    const own = modes[mode]!;
    const latest = nodes[node]!.successors.reduce(
      (start, edge) => Math.min(start, startBefore(edge, own, modes[chosen[edge.other]!]!, starts[edge.other]!)),
      startFinishingBy(own, Math.min(this.finishBy!, workspace.end, own.latestFinish)),
    );
    const fit = workspace.lastFit(mode, Math.max(workspace.origin, own.earliestStart), latest);
    starts[node] = fit ?? Math.max(workspace.origin, latest);
    this.booked[node] = fit === undefined ? 0 : 1;
  }
}

/** The nodes by key, but each behind those that its links make it wait for. */
function turnsOf({ nodes, clock }: Network, { ticks, lead = "now", waitsForLags }: Keys, isBackward: boolean): Turn[] {
  const turns: Turn[] = [];
  const [isListed, isOwed] = [new Uint8Array(nodes.length), new Uint8Array(nodes.length)];
  const sign = isBackward ? -1 : 1;
  for (const first of [...nodes.keys()].sort((a, b) => sign * (ticks[a]! - ticks[b]! || a - b))) {
    const slot = Math.min(MAX_SLOT, Math.max(0, clock.slotOf(Math.floor(ticks[first]!))));
    if (isOwed[first]) turns.push({ node: first, slot, floor: 0, isTentative: false });
    for (const stack = isListed[first] ? [] : [first]; stack.length > 0; ) {
      const node = stack.at(-1)!;
      const waitsFor = nodes[node]![isBackward ? "successors" : "predecessors"].find(({ other }) => !isListed[other]);
      if (waitsFor !== undefined) {
        stack.push(waitsFor.other);
        continue;
      }
      stack.pop();
      const kind = node === first ? "now" : lead;
      [isListed[node], isOwed[node]] = [1, Number(kind === "later")];
      turns.push({
        node,
        slot,
        floor:
          kind === "waiting" || (!isBackward && nodes[node]!.backLinks.length > 0 && waitsForLags)
            ? Math.floor(ticks[node]!)
            : 0,
        isTentative: kind === "later",
      });
    }
  }
  return turns;
}
