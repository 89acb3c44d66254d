import { defined, itemAt } from "../../base/defined.ts";
import { type Envelope, profileIn } from "../../model/capacity/envelope.ts";
import { combine, type Profile } from "../../model/capacity/profile.ts";
import { hasHandOvers, type Project } from "../../model/plan/project.ts";
import { delayCostOf } from "../../model/plan/terms.ts";
import type { Entries } from "../../model/progress/progress.ts";
import type { ProjectSchedule, ScheduledActivity } from "../../model/schedule/schedule.ts";
import { modeIndexIn } from "../../model/schedule/scheduled-mode.ts";
import { firstSlotOf } from "../../model/time/clock/clock-of.ts";
import { resumeOf, type Slot } from "../../model/time/ticks.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";
import type { Bid, HandOverTerms } from "../../protocol/values.ts";
import { generateInParallel, UNPLACED } from "../../scheduling/generate/parallel-generation.ts";
import type { Earlier } from "../../scheduling/generate/repair.ts";
import { PASS_OVERHEAD } from "../../scheduling/kernel/layout.ts";
import { exceedsBudget } from "../../scheduling/network/budgets.ts";
import { criticalPathOf } from "../../scheduling/network/critical-path.ts";
import type { Network } from "../../scheduling/network/network.ts";
import { networkOf } from "../../scheduling/network/network-of.ts";
import { finishOf, lastTickOf, latenessOf, type Placed, type Plan, startOf } from "../../scheduling/network/plan.ts";
import { pausesIn, withFewerPauses } from "../../scheduling/search/pauses.ts";
import { Search } from "../../scheduling/search/search.ts";
import { Workspace } from "../../scheduling/workspace.ts";
import { type Costs, costsOf, type Prices } from "./costs.ts";
import { HandOvers, NO_HAND_OVERS } from "./hand-overs.ts";
import { scheduledActivitiesOf } from "./scheduled-activities.ts";

/** Below about this many activities, a project spends only part of the effort that it is asked for. */
const SATURATING_SIZE = 36;

export const NO_ROOM = "the capacity leaves no room for some of its work";

/**
 * The border of a project's privacy: it turns what the market offers into the solver's terms, and plans into bids.
 * The market counts in slots, and plans in the ticks of `network.clock`.
 */
export class Planner {
  readonly network: Network;
  readonly workspace: Workspace;
  readonly search: Search;
  readonly latestFinishes: Int32Array;
  /** The slot in which the project begins, or the current one if that is later. */
  readonly firstSlot: Slot;
  /** Each node's place among the project's activities. */
  readonly positions: readonly number[];
  /** Each mode's units of local resources, times its slots. */
  readonly localWork: readonly number[];
  /** Where its activities were scheduled, if any was. */
  readonly earlier: Earlier | undefined;
  /** Undefined for a project without any. */
  readonly handOvers: HandOvers | undefined;
  /** At the prices of the current attempt. */
  costs: Costs;
  /** What a move from one tick to another counts for. */
  weighMove = (_from: number, _to: number) => 1;
  private loaded: Envelope = [];

  constructor(
    readonly project: Project,
    entries: Entries = new Map(),
    /** The plan of which `project` is what is left in the slot `now`. */
    whole = project,
    now: Slot = 0,
  ) {
    const network = networkOf(project, entries, whole);
    this.network = network;
    this.firstSlot = Math.max(now, firstSlotOf(whole));
    this.workspace = new Workspace(network);
    this.search = new Search(this.workspace);
    this.latestFinishes = criticalPathOf(network).latestFinishes;
    const places = new Map(project.activities.map((activity, position) => [activity, position]));
    this.positions = network.nodes.map(({ activity }) =>
      defined(places.get(activity), "the place of a node's activity"),
    );
    this.localWork = network.modes.map(({ slots, demands }) =>
      demands.reduce((work, { row, units }) => work + (row < network.sharedIds.length ? 0 : slots * units), 0),
    );
    this.earlier = earlierPlaces(network, entries);
    this.handOvers = hasHandOvers(project) ? new HandOvers(project, network) : undefined;
    this.costs = costsOf(project, network, []);
  }

  /** Plans under these terms from the next `load` on. Without any, no hand-over binds. */
  assume(terms: HandOverTerms = NO_HAND_OVERS): void {
    if (this.handOvers === undefined) return;
    this.handOvers.apply(terms);
    this.workspace.readBounds();
    this.latestFinishes.set(criticalPathOf(this.network).latestFinishes);
  }

  learnPrices(shared: Prices): void {
    this.costs = costsOf(this.project, this.network, shared);
  }

  /** Loads free capacity for the slots from `notBefore` on, up to a `horizon` or for any plan that starts by `reach`. */
  load(free: Envelope, notBefore: Slot, horizon?: Slot, reach: Slot = 0): void {
    const { network, workspace, earlier } = this;
    const profiles = network.sharedIds.map((id) => profileIn(free, id));
    this.loaded = free;
    // The committed places must lie within the loaded time, however late they are.
    const lastStart =
      earlier?.starts.reduce((tick, start) => Math.max(tick, start), network.release) ?? network.release;
    const last = Math.max(notBefore, network.clock.slotOf(lastStart), reach);
    workspace.load({ free: profiles, from: notBefore, to: horizon ?? workspace.horizonFor(profiles, last) });
  }

  /** Parallel generation by latest finish time, against the loaded capacity. */
  construct(): Plan {
    return generateInParallel(this.workspace, this.latestFinishes);
  }

  /** The better of a plan and those that serial generation makes in the order and the modes of the proposals. */
  bestOf(first: Plan, proposals: readonly Placed[]): Plan {
    const rankOf = (plan: Plan) => 1e12 * this.violationOf(plan) + this.finishOf(plan) + latenessOf(this.network, plan);
    return proposals
      .map(({ starts, modes }) => this.workspace.generateSerially(starts, modes))
      .reduce((best, plan) => (rankOf(plan) <= rankOf(best) ? plan : best), first);
  }

  /** With no later finish, soft deadline or hand-over. It must be the last use of the loaded capacity. */
  withFewerPauses(first: Plan): Plan {
    const { network, handOvers } = this;
    const givenIn = (plan: Plan) => handOvers?.bounds.givings.map((each) => handOvers.bounds.givenIn(plan, each)) ?? [];
    const costOf = (plan: Plan) =>
      givenIn(plan).reduce((sum, tick) => sum + tick, lastTickOf(network, plan) + latenessOf(network, plan));
    return withFewerPauses(this.workspace, first, costOf);
  }

  /** The schedules that this many placements pay for. A small project has too few different ones to need them all. */
  schedulesFor(placements: number): number {
    const count = this.network.nodes.length;
    const affordable = placements / this.workspace.kernel.loop.placementCost / (count + PASS_OVERHEAD);
    return Math.ceil(Math.min(affordable, (placements * count) / SATURATING_SIZE ** 2, 20 * count ** 2));
  }

  finishOf(plan: Plan): Slot {
    return finishOf(this.network, plan);
  }

  startOf(plan: Plan): Slot {
    return startOf(this.network, plan);
  }

  /** The cost of the project's finish, with that of its missed soft deadlines and its waiting tasks of high priority. */
  delayCostOf(plan: Plan): number {
    return delayCostOf(this.project, this.finishOf(plan)) + this.latenessCostOf(plan);
  }

  latenessCostOf(plan: Plan): number {
    return this.project.weight * latenessOf(this.network, plan);
  }

  /** Whether the node has its committed start and mode. */
  stays({ starts, modes }: Plan, node: number): boolean {
    const { earlier } = this;
    return earlier !== undefined && earlier.modes[node] === modes[node] && earlier.starts[node] === starts[node];
  }

  /** The weight of all its moves; 0 only if there is none. */
  movesIn(plan: Plan): number {
    const { earlier } = this;
    let count = 0;
    for (let node = 0; earlier !== undefined && node < plan.starts.length; node++)
      if (earlier.modes[node] !== UNPLACED && !this.stays(plan, node))
        count +=
          this.weighMove(itemAt(earlier.starts, node), itemAt(plan.starts, node)) /
          (itemAt(this.network.nodes, node).activity.piece?.count ?? 1);
    return Math.max(0, Math.ceil(count - 1e-9));
  }

  /** Slots by which the plan breaks a hard constraint. An exceeded budget counts as one. */
  violationOf(plan: Plan): number {
    const late = Math.max(0, this.finishOf(plan) - (this.project.deadline ?? Infinity));
    return (
      Math.ceil(plan.violation / this.network.clock.ticksPerSlot) +
      late +
      Number(exceedsBudget(this.network, plan.modes))
    );
  }

  envelopeOf(plan: Plan, counts?: (node: number) => boolean): Envelope {
    const { sharedIds } = this.network;
    const profiles = this.workspace.useOf(plan, sharedIds.length, counts);
    return sharedIds.map((resource, row) => ({ resource, profile: itemAt(profiles, row) }));
  }

  /** Refuses a plan that runs past the loaded time, as some of its work has found no capacity at all. */
  bidOf(plan: Plan): Bid {
    if (lastTickOf(this.network, plan) > this.workspace.end) throw new Refusal(NO_ROOM);
    const bid = this.describe(plan);
    if (plan.violation === 0 || this.network.holds.length === 0) return bid;
    // A level of effort that lacks room cannot wait for it. The bid asks only for what is free; its overrun says the rest.
    const envelope = bid.envelope.map(({ resource, profile }) => ({
      resource,
      profile: combine(profile, profileIn(this.loaded, resource), (used, free) => Math.min(used, free)),
    }));
    return { ...bid, envelope };
  }

  describe(plan: Plan): Bid {
    const { least, extra } = this.costs;
    return {
      envelope: this.envelopeOf(plan),
      finish: this.finishOf(plan),
      start: this.project.after.length > 0 ? this.startOf(plan) : undefined,
      delayCost: this.delayCostOf(plan),
      resourceCost: plan.modes.reduce((cost, mode) => cost + itemAt(extra, mode), least),
      moved: this.earlier && this.movesIn(plan),
      // The protocol's name for a violation.
      overrun: this.violationOf(plan),
      ...(this.workspace.hasPieces && { ties: pausesIn(this.network, plan) }),
      ...(this.handOvers && {
        handOvers: { given: this.handOvers.givenIn(plan), needed: this.handOvers.neededIn(plan) },
      }),
    };
  }

  /** What the pinned activities need of each shared resource, whichever of their modes they take. */
  pinnedEnvelope(): Envelope {
    const { network, workspace } = this;
    const { nodes, modes, sharedIds } = network;
    const plan = {
      starts: Int32Array.from(nodes, ({ firstMode }) => itemAt(modes, firstMode).earliestStart),
      modes: Int32Array.from(nodes, ({ firstMode }) => firstMode),
      violation: 0,
    };
    const byRow = (operation: (a: number, b: number) => number) => (first: Profile[], second: Profile[]) =>
      first.map((profile, row) => combine(profile, itemAt(second, row), operation));
    const inOneMode = workspace.useOf(
      plan,
      sharedIds.length,
      (node) => itemAt(nodes, node).isPinned && itemAt(nodes, node).modeCount === 1,
    );
    const inAnyMode = nodes
      .filter(({ isPinned, modeCount }) => isPinned && modeCount > 1)
      .map(({ firstMode, modeCount }) =>
        Array.from({ length: modeCount }, (_, index) => firstMode + index)
          .map((mode) => workspace.useOfMode(mode, itemAt(modes, mode).earliestStart))
          .reduce(byRow(Math.min)),
      );
    const together = byRow(network.clock.leastUseOfBoth);
    return inAnyMode.reduce(together, inOneMode).map((profile, row) => ({ resource: itemAt(sharedIds, row), profile }));
  }

  scheduleOf(plan: Plan, contracts: readonly Partial<ScheduledActivity>[] = []): ProjectSchedule {
    const activities = scheduledActivitiesOf(this.project, this.network, plan, contracts);
    return { id: this.project.id, accepted: true, finish: this.finishOf(plan), activities };
  }
}

function earlierPlaces({ clock, nodes, release }: Network, entries: Entries): Earlier | undefined {
  const places = nodes.map(({ activity, firstMode }) => {
    const entry = entries.get(activity.id);
    const start = entry === undefined ? -1 : resumeOf(clock.timesOf(entry));
    // Work that starts again has no place to stay in.
    const index = entry === undefined || start < release ? -1 : modeIndexIn(activity, entry);
    return { start, mode: index < 0 ? UNPLACED : firstMode + index };
  });
  if (places.every(({ mode }) => mode === UNPLACED)) return undefined;
  return { starts: Int32Array.from(places, ({ start }) => start), modes: Int32Array.from(places, ({ mode }) => mode) };
}
