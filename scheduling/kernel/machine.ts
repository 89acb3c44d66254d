import { KERNEL_BASE64 } from "./binary.generated.ts";
import { MASK_BYTES } from "./layout.ts";

const PAGE_BYTES = 65_536;

/** The functions of `scheduling/kernel/assembly/index.ts`. Sides and modes are addresses. */
export interface Routines {
  bind(scratch: number, activities: number, multiModeActivities: number, regular: boolean): void;
  bindBudgets(table: number, budgets: number): void;
  seed(value: number): void;
  peakOf(profile: number, end: number): number;
  writeRow(
    forward: number,
    backward: number,
    row: number,
    profile: number,
    end: number,
    origin: number,
    ceiling: number,
  ): void;
  writeBounds(forward: number, backward: number, bounds: number, modeCount: number, origin: number): void;
  writeCharges(side: number, charges: number, modeCount: number): void;
  adopt(side: number, mirrored: boolean, origin: number): void;
  writeStarts(side: number, mirrored: boolean, origin: number, times: number): void;
  writeUse(side: number, table: number, rowCount: number): void;
  advance(side: number, until: number): void;
  shift(side: number, other: number, index: number): number;
  setFinishCost(perSlot: number, due: number, weight: number, quadratic: boolean, deadline: number): void;
  rankOfTimes(side: number, violation: number, finishFirst: boolean): number;
  anneal(
    side: number,
    opposite: number,
    floor: number,
    schedules: number,
    temperature: number,
    finishFirst: boolean,
    rankToBeat: number,
  ): number;
  pass(side: number, floor: number): void;
  keepTimes(side: number): void;
  /** 1 if the pass has run to its end. */
  passAfterChange(side: number, floor: number, from: number, to: number, limit: number): number;
  turn(side: number, other: number): void;
  restore(side: number): void;
  linkedStart(mode: number, floor: number): number;
  firstFit(side: number, mode: number, earliest: number): number;
  book(side: number, mode: number, start: number, times: number): void;
  // Those of a relaxed plan.
  bindTasks(tasks: number, count: number, modes: number, costs: number, noise: number, working: number): void;
  setDelayCost(due: number, linear: number, quadratic: number): void;
  bookTasks(): void;
  annealTasks(moves: number, temperature: number): void;
}

let compiled: WebAssembly.Module | undefined;

/** One instance of the WebAssembly kernel with its own memory. */
export class Machine {
  readonly routines: Routines;
  // Growth detaches the views, so callers fetch them afresh after `ensure`.
  bytes!: Uint8Array;
  words!: Int32Array;
  floats!: Float32Array;
  doubles!: Float64Array;
  /** The first address that `allocate` has not handed out. */
  top = 2 * MASK_BYTES;
  private readonly memory = new WebAssembly.Memory({ initial: 1 });

  constructor() {
    compiled ??= new WebAssembly.Module(Buffer.from(KERNEL_BASE64, "base64"));
    this.routines = new WebAssembly.Instance(compiled, { env: { memory: this.memory } }).exports as unknown as Routines;
    this.attach();
    this.bytes.fill(0xff, 0, MASK_BYTES);
  }

  /** The address of zeroed memory that stays for the machine's life. */
  allocate(bytes: number): number {
    const address = this.top;
    this.top += Math.ceil(bytes / 8) * 8;
    this.ensure(this.top);
    return address;
  }

  /** Grows the memory to `bytes`, if it is smaller. */
  ensure(bytes: number): void {
    if (bytes <= this.bytes.length) return;
    this.memory.grow(Math.ceil((bytes - this.bytes.length) / PAGE_BYTES));
    this.attach();
  }

  get(address: number): number {
    return this.words[address >> 2]!;
  }

  set(address: number, value: number): void {
    this.words[address >> 2] = value;
  }

  private attach(): void {
    const { buffer } = this.memory;
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.floats = new Float32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }
}
