import { type Envelope, profileIn } from "../../model/envelope.ts";
import { add, combine, NOTHING, type Profile } from "../../model/profile.ts";
import type { Entries } from "../../model/progress.ts";
import type { Project } from "../../model/project.ts";
import type { ProjectSchedule, ScheduledActivity } from "../../model/schedule.ts";
import { delayCostOf } from "../../model/terms.ts";
import { Refusal } from "../../protocol/interaction.ts";
import type { Bid } from "../../protocol/values.ts";
import { criticalPathOf } from "../../scheduling/critical-path.ts";
import { type Network, networkOf } from "../../scheduling/network.ts";
import { generateInParallel, UNPLACED } from "../../scheduling/parallel-generation.ts";
import { finishOf, type Plan, startOf } from "../../scheduling/plan.ts";
import type { Earlier } from "../../scheduling/repair.ts";
import { Search } from "../../scheduling/search.ts";
import { useOfRows } from "../../scheduling/use.ts";
import { Workspace } from "../../scheduling/workspace.ts";

/** A pass costs as much as this many placements before it has made any. */
const PASS_OVERHEAD = 8;
/** Below about this many activities, a project spends only part of the effort that it is asked for. */
const SATURATING_SIZE = 36;

export const NO_ROOM = "the capacity leaves no room for some of its work";

/** The border of a project's privacy: it turns what the market offers into the solver's terms, and plans into bids. */
export class Planner {
  readonly network: Network;
  readonly workspace: Workspace;
  readonly search: Search;
  /** The cost in resources, shared and local, with every activity in its cheapest mode. */
  leastCost = 0;
  /** What each of the network's modes costs above its activity's cheapest. */
  extraCosts: readonly number[] = [];
  readonly latestFinishes: Int32Array;
  /** Each node's place among the project's activities. */
  readonly positions: readonly number[];
  /** Each mode's units of local resources, times its slots. */
  readonly localWork: readonly number[];

  /** Where its activities were scheduled, if any was. */
  readonly earlier: Earlier | undefined;
  /** For each of the network's shared resources. */
  sharedPrices: readonly number[] = [];

  constructor(
    readonly project: Project,
    entries: Entries = new Map(),
  ) {
    this.network = networkOf(project);
    this.workspace = new Workspace(this.network);
    this.search = new Search(this.workspace);
    this.latestFinishes = criticalPathOf(this.network).latestFinishes;
    const places = new Map(project.activities.map((activity, position) => [activity, position]));
    this.positions = this.network.nodes.map(({ activity }) => places.get(activity) ?? 0);
    this.localWork = this.network.modes.map(({ duration, demands }) =>
      demands.reduce((work, { row, units }) => work + (row < this.network.sharedIds.length ? 0 : duration * units), 0),
    );
    // Work that starts again has no place to stay in.
    const old = this.network.nodes.map(({ activity, firstMode }) => {
      const { start = -1, mode = 1 } = entries.get(activity.id) ?? {};
      return { start, mode: start < project.release ? UNPLACED : firstMode + mode - 1 };
    });
    this.earlier = old.every(({ mode }) => mode === UNPLACED)
      ? undefined
      : { starts: Int32Array.from(old, ({ start }) => start), modes: Int32Array.from(old, ({ mode }) => mode) };
    this.learnPrices([]);
  }

  learnPrices(shared: readonly { resource: string; price: number }[]): void {
    this.sharedPrices = this.network.sharedIds.map((id) => shared.find(({ resource }) => resource === id)?.price ?? 0);
    const prices = [...this.sharedPrices, ...this.project.resources.map(({ price }) => price)];
    const { nodes, modes } = this.network;
    const costs = modes.map(({ duration, demands }) =>
      demands.reduce((cost, { row, units }) => cost + duration * units * (prices[row] ?? 0), 0),
    );
    const least = nodes.map(({ firstMode, modeCount }) => Math.min(...costs.slice(firstMode, firstMode + modeCount)));
    this.leastCost = least.reduce((sum, cost) => sum + cost, 0);
    this.extraCosts = modes.map(({ node }, mode) => (costs[mode] ?? 0) - (least[node] ?? 0));
  }

  /** Loads free capacity for the slots from `notBefore` on, up to a `horizon` or for any plan that starts by `reach`. */
  load(free: Envelope, notBefore: number, horizon?: number, reach = 0): void {
    const profiles = this.network.sharedIds.map((id) => profileIn(free, id));
    const origin = Math.max(notBefore, this.project.release);
    // The committed places must lie within the span, however late they are.
    const last = this.earlier?.starts.reduce((slot, start) => Math.max(slot, start), origin) ?? origin;
    this.workspace.load(profiles, origin, horizon ?? this.workspace.horizonFor(profiles, Math.max(last, reach)));
  }

  /** Parallel generation by latest finish time, against the loaded capacity. */
  construct(): Plan {
    return generateInParallel(this.workspace, this.latestFinishes);
  }

  /** The schedules that this many placements pay for. A small project has too few different ones to need them all. */
  schedulesFor(placements: number): number {
    const count = this.network.nodes.length;
    return Math.ceil(
      Math.min(placements / (count + PASS_OVERHEAD), (placements * count) / SATURATING_SIZE ** 2, 20 * count ** 2),
    );
  }

  finishOf(plan: Plan): number {
    return finishOf(this.network, plan);
  }

  /** Whether the node has its committed start and mode. */
  stays({ starts, modes }: Plan, node: number): boolean {
    const { earlier } = this;
    return earlier !== undefined && earlier.modes[node] === modes[node] && earlier.starts[node] === starts[node];
  }

  movesIn(plan: Plan): number {
    const { earlier } = this;
    let count = 0;
    for (let node = 0; earlier !== undefined && node < plan.starts.length; node++)
      if (earlier.modes[node] !== UNPLACED && !this.stays(plan, node)) count++;
    return count;
  }

  /** Slots by which the plan breaks a hard constraint. */
  overrunOf(plan: Plan): number {
    return plan.overrun + Math.max(0, this.finishOf(plan) - (this.project.deadline ?? Infinity));
  }

  envelopeOf(plan: Plan, counts?: (node: number) => boolean): Envelope {
    const { sharedIds } = this.network;
    const profiles = useOfRows(this.network, plan, sharedIds.length, counts);
    return sharedIds.map((resource, row) => ({ resource, profile: profiles[row] ?? NOTHING }));
  }

  /** Refuses a plan that runs past the loaded span, as some of its work has found no capacity at all. */
  bidOf(plan: Plan): Bid {
    if (this.finishOf(plan) > this.workspace.origin + this.workspace.span) throw new Refusal(NO_ROOM);
    return this.describe(plan);
  }

  describe(plan: Plan): Bid {
    const finish = this.finishOf(plan);
    return {
      envelope: this.envelopeOf(plan),
      finish,
      start: this.project.after.length > 0 ? startOf(plan) : undefined,
      delayCost: delayCostOf(this.project, finish),
      resourceCost: plan.modes.reduce((cost, mode) => cost + (this.extraCosts[mode] ?? 0), this.leastCost),
      moved: this.earlier && this.movesIn(plan),
      overrun: this.overrunOf(plan),
    };
  }

  /** What the pinned activities need of each shared resource, whichever of their modes they take. */
  pinnedEnvelope(): Envelope {
    const pinned = this.project.activities.filter(({ pinnedStart }) => pinnedStart !== undefined);
    return this.network.sharedIds.map((resource) => {
      const needs = pinned.map(({ pinnedStart = 0, modes }) =>
        modes
          .map(({ duration, demands }): Profile => {
            const units = demands.find((demand) => demand.resource === resource)?.units ?? 0;
            return [pinnedStart, 0, duration, units, 0];
          })
          .reduce((least, need) => combine(least, need, Math.min)),
      );
      return { resource, profile: needs.reduce(add, NOTHING) };
    });
  }

  scheduleOf(plan: Plan, contracts: readonly Partial<ScheduledActivity>[] = []): ProjectSchedule {
    const nodes = new Map(this.network.nodes.map(({ activity, firstMode }, node) => [activity, { node, firstMode }]));
    const activities = this.project.activities.map((activity) => {
      const { node = 0, firstMode = 0 } = nodes.get(activity) ?? {};
      const index = (plan.modes[node] ?? 0) - firstMode;
      const start = plan.starts[node] ?? 0;
      const { duration = 0, name: modeName } = activity.modes[index] ?? {};
      const mode = activity.modes.length > 1 ? index + 1 : undefined;
      return {
        id: activity.id,
        name: activity.name,
        start,
        finish: start + duration,
        mode,
        modeName,
        ...contracts[node],
      };
    });
    return { id: this.project.id, accepted: true, finish: this.finishOf(plan), activities };
  }
}
