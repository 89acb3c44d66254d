import type { Routines } from "../kernel/binary.generated.ts";
import * as at from "../kernel/layout.ts";
import { Machine } from "../kernel/machine.ts";
import { bindNetwork } from "../kernel/scratch.ts";
import type { Network } from "../network/network.ts";
import type { TaskLink, TaskMode, Tasks } from "./tasks.ts";

/** One resource as the kernel sees it. */
interface Row {
  /** Its one element. */
  readonly penalty: Float32Array;
  /** In grains, for each bucket. Booked tasks are taken off it. */
  readonly room: Float32Array;
}

interface TableTerms {
  /** For each row, the units of one grain. */
  readonly grains: readonly number[];
  /** What each of the network's modes costs besides overload. */
  readonly fees: readonly number[] | undefined;
  readonly bucketCount: number;
  readonly seed: number;
}

/** Tasks and rows in a kernel of their own. The search is in `scheduling/kernel/assembly/relaxed/`. */
export class TaskTable {
  readonly rows: readonly Row[];
  readonly routines: Routines;
  private readonly machine: Machine;
  private readonly address: number;

  constructor(network: Network, { tasks, modes }: Tasks, { grains, fees, bucketCount, seed }: TableTerms) {
    this.machine = new Machine(modes.length);
    this.routines = this.machine.routines;
    const { machine, routines } = this;
    const rowBytes = 4 * (bucketCount + at.ROOM_PADDING);
    const rowAddresses = grains.map(() => machine.allocate(at.ROW_ROOM + rowBytes));
    const records = machine.allocate(at.TASK_MODE_BYTES * modes.length);
    modes.forEach((mode, number) => {
      const record = records + at.TASK_MODE_BYTES * number;
      this.writeMode(record, mode, rowAddresses, grains);
      machine.set(record + at.TASK_MODE, number);
      machine.floats[(record + at.TASK_FEE) / 4] = fees?.[number] ?? 0;
    });

    this.address = machine.allocate(at.TASK_BYTES * tasks.length);
    const successors = tasks.map((): TaskLink[] => []);
    tasks.forEach(({ predecessors }, task) => {
      for (const link of predecessors) successors[link.other]!.push({ ...link, other: task });
    });
    tasks.forEach(({ start, mode, predecessors }, task) => {
      const record = records + at.TASK_MODE_BYTES * mode;
      machine.bytes.copyWithin(this.addressOf(task), record, record + at.TASK_MODE_BYTES);
      machine.set(this.addressOf(task) + at.TASK_START, start);
      this.writeLinks(this.addressOf(task), predecessors, successors[task]!);
    });

    bindNetwork(machine, network);
    routines.seed(seed);
    const [costs, noise] = [machine.allocate(rowBytes), machine.allocate(4 * at.NOISE_COUNT)];
    const working = machine.allocate((at.TASK_BYTES + 8) * tasks.length);
    routines.bindTasks(this.address, tasks.length, records, costs, noise, working);
    // The memory does not grow from here on, so these views last.
    const viewOf = (address: number, count: number) => machine.floats.subarray(address / 4, address / 4 + count);
    this.rows = rowAddresses.map((address) => ({
      penalty: viewOf(address + at.ROW_PENALTY, 1),
      room: viewOf(address + at.ROW_ROOM, bucketCount),
    }));
  }

  startOf(task: number): number {
    return this.machine.get(this.addressOf(task) + at.TASK_START);
  }

  modeOf(task: number): number {
    return this.machine.get(this.addressOf(task) + at.TASK_MODE);
  }

  private addressOf(task: number): number {
    return this.address + at.TASK_BYTES * task;
  }

  private writeMode(record: number, mode: TaskMode, rowAddresses: number[], grains: readonly number[]): void {
    const { machine } = this;
    const first = machine.allocate(at.PAIR_BYTES * mode.demands.length);
    mode.demands.forEach(({ row, units }, index) => {
      const pair = first + at.PAIR_BYTES * index;
      machine.set(pair, rowAddresses[row]!);
      machine.floats[pair / 4 + 1] = units / grains[row]!;
    });
    machine.set(record + at.TASK_DURATION, mode.duration);
    machine.set(record + at.TASK_EARLIEST_START, mode.earliestStart);
    machine.set(record + at.TASK_LATEST_START, mode.latestStart);
    machine.set(record + at.TASK_DEMANDS, first);
    machine.set(record + at.TASK_DEMANDS_END, first + at.PAIR_BYTES * mode.demands.length);
  }

  private writeLinks(task: number, predecessors: readonly TaskLink[], successors: readonly TaskLink[]): void {
    const { machine } = this;
    const links = [...predecessors, ...successors];
    const first = machine.allocate(at.LINK_BYTES * links.length);
    links.forEach(({ other, lag, fromFinish, toFinish }, index) => {
      const link = first + at.LINK_BYTES * index;
      const isPredecessor = index < predecessors.length;
      machine.set(link + at.LINK_OTHER, this.addressOf(other));
      machine.set(link + at.LINK_LAG, lag);
      machine.set(link + at.LINK_OWN_FINISH, Number(isPredecessor ? toFinish : fromFinish));
      machine.set(link + at.LINK_OTHER_FINISH, Number(isPredecessor ? fromFinish : toFinish));
    });
    machine.set(task + at.TASK_PREDECESSORS, first);
    machine.set(task + at.TASK_SUCCESSORS, first + at.LINK_BYTES * predecessors.length);
    machine.set(task + at.TASK_LINKS_END, first + at.LINK_BYTES * links.length);
  }
}
