import { WITHOUT_GUARD_PAGES } from "../../base/lack-of-memory.ts";
import { KERNEL_BASE64, type Routines } from "./binary.generated.ts";
import { MASK_BYTES } from "./layout.ts";

const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_536;
const CACHE_LINE_BYTES = 64;

/** Where addresses are scarce, each memory reserves only so many. Otherwise it would take 4 GB, and starve the heap. */
const SCARCE = { bytes: 24 * 2 ** 20, bytesAMode: 16_384 };

let compiled: WebAssembly.Module | undefined;

/** One instance of the WebAssembly kernel with its own memory. */
export class Machine {
  readonly routines: Routines;
  // Growth detaches the views. Any allocation can cause it, and so can any routine that looks at a calendar.
  bytes!: Uint8Array;
  words!: Int32Array;
  floats!: Float32Array;
  doubles!: Float64Array;
  /** By the address of a table: what gives it more periods, when the kernel has come to its end. */
  readonly extenders = new Map<number, () => void>();
  /** The first address that `allocate` has not handed out. */
  private top = 2 * MASK_BYTES;
  private readonly memory: WebAssembly.Memory;

  constructor(modeCount: number) {
    const pages = Math.min(MOST_PAGES, Math.ceil((SCARCE.bytes + SCARCE.bytesAMode * modeCount) / PAGE_BYTES));
    this.memory = new WebAssembly.Memory({
      initial: 1,
      maximum: process.execArgv.includes(WITHOUT_GUARD_PAGES) ? pages : undefined,
    });
    compiled ??= new WebAssembly.Module(Buffer.from(KERNEL_BASE64, "base64"));
    const imports = {
      env: { memory: this.memory },
      tables: { extend: (table: number) => this.extenders.get(table)!() },
    };
    this.routines = new WebAssembly.Instance(compiled, imports).exports as unknown as Routines;
    this.attach();
    this.bytes.fill(0xff, 0, MASK_BYTES);
  }

  /** The address of zeroed memory that stays for the machine's life. */
  allocate(bytes: number, alignment = 8): number {
    const address = Math.ceil(this.top / alignment) * alignment;
    this.top = address + bytes;
    if (this.top > this.bytes.length) {
      this.memory.grow(Math.ceil((this.top - this.bytes.length) / PAGE_BYTES));
      this.attach();
    }
    return address;
  }

  /** Allocates and fills an array of 32-bit words. */
  store(words: readonly number[]): number {
    const address = this.allocate(4 * words.length);
    this.words.set(words, address / 4);
    return address;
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

/** Memory whose size differs from call to call. */
export class Block {
  address = 0;
  size = 0;

  constructor(private readonly machine: Machine) {}

  /** The address of at least so many bytes. If the block is too small it moves, and is then all zeros. */
  reserve(bytes: number): number {
    if (bytes > this.size) {
      this.size = Math.max(bytes, 2 * this.size);
      this.address = this.machine.allocate(this.size, CACHE_LINE_BYTES);
    }
    return this.address;
  }

  /** Copies the arrays in as 64-bit floats. Gives the address of each, and that of the end. */
  stage(arrays: readonly (readonly number[])[]): number[] {
    const addresses = [this.reserve(arrays.reduce((bytes, { length }) => bytes + 8 * length, 0))];
    for (const array of arrays) {
      this.machine.doubles.set(array, addresses.at(-1)! / 8);
      addresses.push(addresses.at(-1)! + 8 * array.length);
    }
    return addresses;
  }
}
