import type { Random } from "../../base/random.ts";
import type { Profile } from "../../model/capacity/profile.ts";
import { finishFrom, startAfter, startFrom } from "../../model/time/link-rule.ts";
import { Slack } from "../generate/slack.ts";
import { criticalPathOf } from "../network/critical-path.ts";
import type { Network } from "../network/network.ts";
import { type Plan, type Range, spanOf } from "../network/plan.ts";
import type { Goal } from "../search/goal.ts";
import { type Offering, Workspace } from "../workspace.ts";
import { anneal } from "./anneal.ts";
import { Capacity } from "./capacity.ts";
import { shortageOfHolds, withRoomForHolds } from "./holds.ts";
import { Passes } from "./passes.ts";
import { peaksBySlot } from "./use.ts";

const YEAR_MINUTES = 366 * 1440;
/** Calendars make a sum of durations no safe bound, so a plan may last this long, or so many critical paths. */
const LONGEST_PLAN = { minutes: 50 * YEAR_MINUTES, criticalPaths: 4 };

/** A project on lists of intervals, with a calendar for each mode and lag. The length of a slot does not slow it. */
export class TimedWorkspace extends Workspace {
  readonly placementCost = 20;
  readonly capacity: Capacity;
  readonly passes: Passes;
  /** What `record` has noted, by node. */
  readonly starts: Int32Array;
  readonly finishes: Int32Array;
  private readonly choices: Int32Array;
  private readonly use: Capacity;
  /** The nodes that are set as late as possible, the last ones first. */
  private readonly lateNodes: readonly number[];
  private readonly longestSlots: number;

  constructor(network: Network) {
    super(network);
    const { axis, nodes, release, serialLength } = network;
    this.capacity = new Capacity(network);
    this.use = new Capacity(network);
    this.use.loadFixedUse();
    this.passes = new Passes(this);
    this.starts = new Int32Array(nodes.length);
    this.finishes = new Int32Array(nodes.length);
    this.choices = new Int32Array(nodes.length);
    this.lateNodes = nodes
      .flatMap(({ activity, isPinned }, node) =>
        activity.asLateAsPossible && !isPinned && activity.actualStart === undefined ? node : [],
      )
      .reverse();
    const criticalPaths = LONGEST_PLAN.criticalPaths * (criticalPathOf(network).finish - release);
    this.longestSlots = !axis.sharesSlots
      ? serialLength
      : Math.ceil(Math.max(LONGEST_PLAN.minutes, criticalPaths) / axis.ticksPerSlot);
  }

  clear(): void {
    this.capacity.clear();
  }

  /** Undoes all bookings, and books the plan's nodes. */
  bookAll({ starts, modes }: Plan): void {
    this.clear();
    for (let node = 0; node < starts.length; node++) this.book(modes[node]!, starts[node]!);
  }

  linkedStart(mode: number): number {
    const { network, starts, finishes, origin } = this;
    const numbered = network.modes[mode]!;
    let start = numbered.earliestStart >= origin ? numbered.earliestStart : startFrom(numbered, origin);
    for (const edge of network.nodes[numbered.node]!.predecessors)
      start = Math.max(start, startAfter(edge, starts[edge.other]!, finishes[edge.other]!, numbered));
    return start;
  }

  firstFit(mode: number, earliest: number): number {
    const fit = this.capacity.firstFit(mode, earliest, this.end);
    return fit ?? startFrom(this.network.modes[mode]!, Math.max(earliest, this.end));
  }

  override lastFit(mode: number, earliest: number, latest: number): number | undefined {
    return this.capacity.lastFit(mode, earliest, latest);
  }

  override bookHolds(spans: readonly Range[], until: number): number[] {
    const { capacity, network } = this;
    network.holds.forEach((hold, index) => void capacity.addHold(hold, spans[index]!, -1));
    return network.holds.map((hold, index) => {
      const { from, to } = spans[index]!;
      if (until <= to) return to;
      const end = Math.max(to, Math.min(until, capacity.startOfFirstShortage(hold, { from: to, to: until })));
      capacity.addHold(hold, { from, to }, 1);
      capacity.addHold(hold, { from, to: end }, -1);
      return end;
    });
  }

  book(mode: number, start: number): void {
    this.capacity.add(mode, start, -1);
  }

  unbook(mode: number, start: number): void {
    this.capacity.add(mode, start, 1);
  }

  record(mode: number, start: number): void {
    const numbered = this.network.modes[mode]!;
    this.choices[numbered.node] = mode;
    this.starts[numbered.node] = start;
    this.finishes[numbered.node] = finishFrom(numbered, start);
  }

  recordedPlan(violation: number): Plan {
    return this.complete({ starts: this.starts.slice(), modes: this.choices.slice(), violation });
  }

  complete(first: Plan): Plan {
    const plan = withRoomForHolds(this, first);
    if (plan.violation > 0 || this.lateNodes.length === 0 || this.capacity.inBlocks) return plan;
    const slack = new Slack(this, plan);
    for (const node of this.lateNodes) {
      const now = slack.starts[node]!;
      slack.lift(node);
      slack.drop(node, this.capacity.lastFit(plan.modes[node]!, now, slack.latest(node)) ?? now);
    }
    const late = { ...plan, starts: slack.starts };
    return shortageOfHolds(this, late) === 0 ? late : plan;
  }

  generateSerially(priorities: Int32Array, modes: Int32Array, floors?: Int32Array): Plan {
    this.clear();
    const list = this.passes.forwardList((node) => priorities[node]!);
    return this.complete(this.passes.forward(list, modes.slice(), floors));
  }

  orderOf({ starts }: Plan): Int32Array {
    return this.passes.forwardList((node) => starts[node]!);
  }

  improve(start: Plan, goal: Goal, random: Random): Plan {
    return this.starts.length === 0 ? start : this.complete(anneal(this, start, goal, random));
  }

  useOf(plan: Plan, rowCount: number, counts?: (node: number) => boolean): Profile[] {
    const { network, use } = this;
    use.clear();
    for (let node = 0; node < plan.starts.length; node++)
      if (counts?.(node) !== false) use.add(plan.modes[node]!, plan.starts[node]!, 1);
    if (counts === undefined) for (const hold of network.holds) use.addHold(hold, spanOf(network, hold, plan), 1);
    return this.peaksOfUse(rowCount);
  }

  useOfMode(mode: number, start: number): Profile[] {
    this.use.clear();
    this.use.add(mode, start, 1);
    return this.peaksOfUse(this.network.sharedIds.length);
  }

  protected loadCapacity({ free, inBlocks = false }: Offering): void {
    this.capacity.inBlocks = inBlocks;
    this.capacity.load([...free, ...this.network.localCapacities]);
  }

  protected longestPlanSlots(): number {
    return this.longestSlots;
  }

  private peaksOfUse(rowCount: number): Profile[] {
    return this.use.rows.slice(0, rowCount).map((row) => peaksBySlot(row, this.network.axis));
  }
}
