import type { Edge, Network } from "../network/network.ts";
import * as at from "./layout.ts";
import type { Machine } from "./machine.ts";

/**
 * A network in the kernel's memory, in forward time or mirrored. Its times count slots from the start of the loaded
 * span, or in the mirror back from its end.
 */
export class Side {
  readonly address: number;
  /** The order in which a pass places the nodes. Predecessors, as this side sees them, must come first. */
  list!: Int32Array;
  /** The start of node `n` is at `2n`, and its finish at `2n + 1`. */
  times!: Int32Array;
  private readonly modesAddress: number;

  constructor(
    private readonly machine: Machine,
    private readonly network: Network,
    readonly mirrored: boolean,
    choicesAddress: number,
  ) {
    const count = network.nodes.length;
    this.address = machine.allocate(at.SIDE_BYTES);
    this.modesAddress = machine.allocate(network.modes.length * at.MODE_BYTES);
    this.set(at.SIDE_MODES, this.modesAddress);
    this.set(at.SIDE_CHOICES, choicesAddress);
    this.set(at.SIDE_LIST, machine.allocate(4 * count));
    this.set(at.SIDE_TIMES, machine.allocate(8 * count));
    this.set(at.SIDE_KNOWN_TIMES, machine.allocate(8 * count));
    for (let mode = 0; mode < network.modes.length; mode++) this.writeMode(mode);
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

  /** Serial generation of `list` into `times`, with nothing before `floor`. */
  pass(floor: number): void {
    this.machine.routines.pass(this.address, floor);
  }

  /** Undoes all bookings, before placing activities one by one. */
  clear(): void {
    this.machine.routines.restore(this.address);
    this.set(at.SIDE_DIRTY_FROM, 0);
    this.set(at.SIDE_DIRTY_TO, this.get(at.SIDE_SPAN));
  }

  /** The earliest start that the mode's bound and the `times` of its predecessors allow. */
  linkedStart(mode: number): number {
    return this.machine.routines.linkedStart(this.modeAddress(mode), 0);
  }

  /** The first start from `earliest` with room for the mode; the span or more where there is none. */
  firstFit(mode: number, earliest: number): number {
    return this.machine.routines.firstFit(this.address, this.modeAddress(mode), earliest);
  }

  book(mode: number, start: number): void {
    this.machine.routines.book(this.address, this.modeAddress(mode), start, 1);
  }

  unbook(mode: number, start: number): void {
    this.machine.routines.book(this.address, this.modeAddress(mode), start, -1);
  }

  setBounds(mode: number, earliestStart: number, latestFinish: number): void {
    this.machine.set(this.modeAddress(mode) + at.MODE_EARLIEST_START, earliestStart);
    this.machine.set(this.modeAddress(mode) + at.MODE_LATEST_FINISH, latestFinish);
  }

  /** Makes the views anew after the memory has grown. */
  attach(): void {
    const count = this.network.nodes.length;
    const { buffer } = this.machine.words;
    this.list = new Int32Array(buffer, this.get(at.SIDE_LIST), count);
    this.times = new Int32Array(buffer, this.get(at.SIDE_TIMES), 2 * count);
  }

  private modeAddress(mode: number): number {
    return this.modesAddress + mode * at.MODE_BYTES;
  }

  private writeMode(mode: number): void {
    const { machine, network, mirrored } = this;
    const { node, duration, demands } = network.modes[mode]!;
    const address = this.modeAddress(mode);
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
    const linkPair = ({ other, fromFinish, toFinish, lag }: Edge) => {
      const [otherFinish, ownFinish] = mirrored ? [!toFinish, !fromFinish] : [fromFinish, toFinish];
      return [this.get(at.SIDE_TIMES) + 8 * other + (otherFinish ? 4 : 0), lag - (ownFinish ? duration : 0)];
    };
    const { predecessors, successors } = network.nodes[node]!;
    const zeroAddress = at.MASK_BYTES;
    const spareRow = network.sharedIds.length + network.localCapacities.length;
    writePairs(at.MODE_LINKS, (mirrored ? successors : predecessors).map(linkPair), at.INLINE_LINKS, [zeroAddress, 0]);
    writePairs(
      at.MODE_DEMANDS,
      demands.map(({ row, units }) => [row, units]),
      at.INLINE_DEMANDS,
      [spareRow, 0],
    );
    machine.set(address + at.MODE_DURATION, duration);
    const inline = duration > 0 && duration <= at.LONGEST_INLINE_DURATION && demands.length <= at.INLINE_DEMANDS;
    machine.set(address + at.MODE_SHIFTS, inline ? runShifts(duration) : at.NO_SHIFTS);
  }
}

function runShifts(duration: number): number {
  let shifts = 0;
  for (let step = 0, run = 1; step < 4; step++) {
    const shift = Math.min(run, duration - run);
    shifts |= shift << (8 * step);
    run += shift;
  }
  return shifts;
}
