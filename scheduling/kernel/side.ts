import type { Edge, Network, NumberedMode } from "../network/network.ts";
import * as at from "./layout.ts";
import type { Block, Machine } from "./machine.ts";

/**
 * A network in the kernel's memory, in forward time or mirrored. Its times count ticks from the start of the loaded
 * time, or in the mirror back from its end. Its arrays are views, which last until the memory grows.
 */
export class Side {
  readonly address: number;
  private readonly modesAddress: number;

  /** `stepsOf` gives the lanes that a mode takes. */
  constructor(
    private readonly machine: Machine,
    private readonly network: Network,
    readonly mirrored: boolean,
    choicesAddress: number,
    stepsOf: (mode: NumberedMode) => number,
  ) {
    const count = network.nodes.length;
    this.address = machine.allocate(at.SIDE_BYTES);
    this.modesAddress = machine.allocate(network.modes.length * at.MODE_BYTES, at.MODE_BYTES);
    this.set(at.SIDE_MIRRORED, Number(mirrored));
    this.set(at.SIDE_MODES, this.modesAddress);
    this.set(at.SIDE_CHOICES, choicesAddress);
    this.set(at.SIDE_LIST, machine.allocate(4 * count));
    this.set(at.SIDE_FLOORS, machine.allocate(4 * count));
    this.set(at.SIDE_TIMES, machine.allocate(8 * count));
    this.set(at.SIDE_KNOWN_TIMES, machine.allocate(8 * count));
    network.modes.forEach((mode, number) => void this.writeMode(this.modeAddress(number), mode, stepsOf(mode)));
  }

  /** The order in which a pass places the nodes. Predecessors, as this side sees them, must come first. */
  get list(): Int32Array {
    return this.viewOf(at.SIDE_LIST, 1);
  }

  /** The start of node `n` is at `2n`, and its finish at `2n + 1`. */
  get times(): Int32Array {
    return this.viewOf(at.SIDE_TIMES, 2);
  }

  /** The chosen mode of each node, for both sides. */
  get choices(): Int32Array {
    return this.viewOf(at.SIDE_CHOICES, 1);
  }

  /** The last finish of the last pass. */
  get finish(): number {
    return this.get(at.SIDE_FINISH);
  }

  get violation(): number {
    return this.get(at.SIDE_VIOLATION);
  }

  get(field: number): number {
    return this.machine.get(this.address + field);
  }

  set(field: number, value: number): void {
    this.machine.set(this.address + field, value);
  }

  modeAddress(mode: number): number {
    return this.modesAddress + mode * at.MODE_BYTES;
  }

  /** Serial generation of `list` into `times`, with nothing before `floor`. */
  pass(floor: number): void {
    this.machine.routines.pass(this.address, floor);
  }

  setBounds(mode: number, earliestStart: number, latestFinish: number): void {
    this.machine.set(this.modeAddress(mode) + at.MODE_EARLIEST_START, earliestStart);
    this.machine.set(this.modeAddress(mode) + at.MODE_LATEST_FINISH, latestFinish);
  }

  /** Gives its counting sort so many buckets. The sort clears them four at a time. */
  sortIn(block: Block, buckets: number): void {
    this.set(at.SIDE_BUCKETS, block.reserve(4 * (buckets + 3)));
    this.set(at.SIDE_BUCKET_COUNT, buckets);
  }

  /** The mode's links to the nodes that come first on this side. */
  edgesOf({ node }: NumberedMode): readonly Edge[] {
    return this.network.nodes[node]![this.mirrored ? "successors" : "predecessors"];
  }

  /** Whether the link's bound is the other node's time plus a constant. If not, it is among the MODE_LAGS. */
  isAddition({ calendar }: NumberedMode, { other, fromFinish, toFinish, lag, calendar: lagCalendar }: Edge): boolean {
    if (lag !== 0 && !lagCalendar.isContinuous) return false;
    if (!this.mirrored) return !toFinish || calendar.isContinuous;
    const { firstMode, modeCount } = this.network.nodes[other]!;
    const others = toFinish ? this.network.modes.slice(firstMode, firstMode + modeCount) : [];
    return (fromFinish || calendar.isContinuous) && others.every((mode) => mode.calendar.isContinuous);
  }

  private viewOf(field: number, wordsANode: number): Int32Array {
    const first = this.get(field) / 4;
    return this.machine.words.subarray(first, first + wordsANode * this.network.nodes.length);
  }

  private writeMode(address: number, mode: NumberedMode, steps: number): void {
    const { machine, network, mirrored } = this;
    const { duration, demands } = mode;
    const writePairs = (field: number, pairs: number[][], least: number, padding: number[]) => {
      const count = Math.max(least, pairs.length);
      const begin = machine.allocate(8 * count);
      for (let index = 0; index < count; index++) {
        const pair = index < pairs.length ? pairs[index]! : padding;
        machine.set(begin + 8 * index, pair[0]!);
        machine.set(begin + 8 * index + 4, pair[1]!);
      }
      machine.set(address + field, begin);
      machine.set(address + field + 4, begin + 8 * count);
    };
    // The mirror swaps the ends of a link, and turns each start into a finish.
    const linkPair = (edge: Edge) => {
      const { other, fromFinish, toFinish, lag } = edge;
      const [otherFinish, ownFinish] = mirrored ? [!toFinish, !fromFinish] : [fromFinish, toFinish];
      // Any other link stands here only to keep the list in order.
      const addend = this.isAddition(mode, edge) ? lag - (ownFinish ? duration : 0) : -at.NEVER;
      return [this.get(at.SIDE_TIMES) + 8 * other + (otherFinish ? 4 : 0), addend];
    };
    const zeroAddress = at.MASK_BYTES;
    const spareRow = network.sharedIds.length + network.localCapacities.length;
    writePairs(at.MODE_LINKS, this.edgesOf(mode).map(linkPair), at.INLINE_LINKS, [zeroAddress, 0]);
    writePairs(
      at.MODE_DEMANDS,
      demands.map(({ row, units }) => [row, units]),
      at.INLINE_DEMANDS,
      [spareRow, 0],
    );
    machine.set(address + at.MODE_DURATION, duration);
    machine.set(address + at.MODE_STEPS, steps);
    const inline = steps > 0 && steps <= at.LONGEST_INLINE_DURATION && demands.length <= at.INLINE_DEMANDS;
    machine.set(address + at.MODE_SHIFTS, inline ? runShifts(steps) : at.NO_SHIFTS);
  }
}

/** The forward side and its mirror. */
export function sidesOf(machine: Machine, network: Network, stepsOf: (mode: NumberedMode) => number): [Side, Side] {
  const choices = machine.allocate(4 * network.nodes.length);
  return [new Side(machine, network, false, choices, stepsOf), new Side(machine, network, true, choices, stepsOf)];
}

function runShifts(steps: number): number {
  let shifts = 0;
  for (let step = 0, run = 1; step < 4; step++) {
    const shift = Math.min(run, steps - run);
    shifts |= shift << (8 * step);
    run += shift;
  }
  return shifts;
}
