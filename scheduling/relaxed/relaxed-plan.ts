import { type Buckets, GRAINS_A_DEMAND, meansIn } from "../../model/capacity/buckets.ts";
import { between, Congestion } from "../../model/capacity/congestion.ts";
import type { Terms } from "../../model/plan/terms.ts";
import type { Network } from "../network/network.ts";
import type { Plan } from "../network/plan.ts";
import { TaskTable } from "./task-table.ts";
import { tasksOf } from "./tasks.ts";

/** Costs are multiples of the average project's cost of a bucket of delay. */
const TUNING = {
  /** At the start and at the end of the relaxation. */
  temperature: [0.6, 0.06],
  localUrgency: 12,
  /** The multipliers of local resources need no message, so they change this often in a call. */
  localUpdates: 3,
  /** The least and the most moves of a call, for each task. */
  movesPerTask: { least: 10, most: 100 },
} as const;

/** The room outside an offer. No gain pays for using it. */
const NO_ROOM = -1e5;

export interface RelaxedTerms {
  readonly buckets: Buckets;
  readonly notBefore: number;
  /** For each shared row, the units of one grain. */
  readonly grains: readonly number[];
  /** What a slot of delay costs the average project. */
  readonly urgency: number;
  /** What each mode costs, if that counts. */
  readonly fees?: readonly number[];
  readonly seed: number;
}

export interface RelaxedOffer {
  readonly penalty: number;
  /** In grains, for each bucket from the offer's first. */
  readonly room: readonly number[];
}

/** A project's plan that keeps its links, and may overload any resource at a price. */
export class RelaxedPlan {
  private readonly taskCount: number;
  private readonly table: TaskTable;
  private readonly locals: readonly Congestion[];
  /** For each mode, its duration if it needs a shared resource, and otherwise 0. */
  private readonly sharedDurations: readonly number[];

  constructor(
    private readonly network: Network,
    { due, weight, delayCost, deadline = Infinity }: Pick<Terms, "due" | "weight" | "delayCost" | "deadline">,
    basis: Plan,
    private readonly terms: RelaxedTerms,
  ) {
    const { buckets, notBefore, urgency, seed } = terms;
    const sharedCount = network.sharedIds.length;
    const { tasks, modes } = tasksOf(network, basis, buckets, notBefore, deadline);
    const demands = tasks.flatMap(({ mode }) => modes[mode]!.demands);
    const localGrains = network.localCapacities.map((_, index) => {
      const own = demands.filter(({ row }) => row === sharedCount + index);
      return (own.reduce((sum, { units }) => sum + units, 0) / own.length || 1) / GRAINS_A_DEMAND;
    });
    this.taskCount = tasks.length;
    this.sharedDurations = modes.map((mode) => (mode.demands.some(({ row }) => row < sharedCount) ? mode.duration : 0));
    this.locals = network.localCapacities.map(
      (capacity, index) =>
        new Congestion(meansIn(buckets, capacity, localGrains[index]!), TUNING.localUrgency * urgency),
    );
    this.table = new TaskTable(
      network,
      { tasks, modes },
      {
        grains: [...terms.grains, ...localGrains],
        fees: terms.fees?.map((fee) => fee / buckets.slots),
        bucketCount: buckets.count,
        seed,
      },
    );
    const [linear, quadratic] = delayCost === "quadratic" ? [0, weight * buckets.slots] : [weight, 0];
    this.table.routines.setDelayCost((due - buckets.from) / buckets.slots, linear, quadratic);
  }

  get bucketCount(): number {
    return this.terms.buckets.count;
  }

  /** Its starts in ticks, and its modes. It need not fit any capacity, and rounding can break a link or a bound. */
  get plan(): Plan {
    const { table } = this;
    const { from, slots } = this.terms.buckets;
    const { clock, nodes } = this.network;
    return {
      starts: Int32Array.from(nodes, (_, node) => clock.startOf(from + slots * table.startOf(node))),
      modes: Int32Array.from(nodes, (_, node) => table.modeOf(node)),
      violation: 0,
    };
  }

  /** Searches against one offer for each shared row, all of which begin at the bucket `from`. */
  improve(from: number, offers: readonly RelaxedOffer[], progress: number, moves: number, seed: number): void {
    const { routines, rows } = this.table;
    const { least, most } = TUNING.movesPerTask;
    const allMoves = Math.max(least * this.taskCount, Math.min(most * this.taskCount, moves));
    const updates = this.locals.length > 0 ? TUNING.localUpdates : 1;
    routines.seed(seed);
    for (let update = 0; update < updates; update++) {
      offers.forEach(({ penalty, room }, row) => {
        rows[row]!.penalty[0] = penalty;
        rows[row]!.room.fill(NO_ROOM).set(room, from);
      });
      for (const [index, { capacity }] of this.locals.entries()) rows[offers.length + index]!.room.set(capacity);
      routines.bookTasks();
      for (const [index, congestion] of this.locals.entries()) {
        const { penalty, room } = rows[offers.length + index]!;
        congestion.update(room, progress);
        const { margin, multipliers } = congestion;
        penalty[0] = congestion.penalty;
        for (let bucket = 0; bucket < room.length; bucket++) room[bucket]! -= margin + multipliers[bucket]!;
      }
      routines.annealTasks(allMoves / updates, this.terms.urgency * between(TUNING.temperature, progress));
    }
  }

  /** The grains that it uses of each shared row, in each bucket from its first such use to its last; and its finish. */
  use(): { from: number; to: number; grains: number[][] } {
    const { table, taskCount } = this;
    const finish = table.startOf(taskCount - 1);
    let [from, end] = [finish, 0];
    for (let task = 0; task < taskCount; task++) {
      const duration = this.sharedDurations[table.modeOf(task)]!;
      if (duration === 0) continue;
      from = Math.min(from, table.startOf(task));
      end = Math.max(end, table.startOf(task) + duration);
    }
    const rows = table.rows.slice(0, this.network.sharedIds.length);
    for (const { room } of rows) room.fill(0);
    table.routines.bookTasks();
    const grains = rows.map(({ room }) => {
      const used: number[] = [];
      for (let bucket = from; bucket < end; bucket++) used.push((0.5 - room[bucket]!) | 0);
      return used;
    });
    return { from, to: Math.max(finish, end), grains };
  }
}
