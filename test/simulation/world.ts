// Simulated time, processes, network and record store. All that is random comes from one seed.
import { setImmediate as microtasksDone } from "node:timers/promises";
import type { Random } from "../../base/random.ts";
import type { RecordStore } from "../../bus/record-store.ts";
import type { Receiver, Transport } from "../../bus/transport.ts";
import type { Clock } from "../../protocol/roles/channel.ts";

/** The share of messages, and of calls to the store, that each fault strikes. */
interface Weather {
  readonly drop: number;
  readonly repeat: number;
  /** Late by up to `LONG_DELAY_MS`, and so overtaken by many others. */
  readonly late: number;
}
export const CALM: Weather = { drop: 0, repeat: 0, late: 0 };

const USUAL_DELAY_MS = 20;
export const LONG_DELAY_MS = 12_000;
const STORE_TIMEOUT_MS = 1500;

export class Process {
  alive = true;
  /** The process is frozen until this time, as by SIGSTOP. */
  frozenUntil = 0;
  receiver: Receiver | undefined;

  constructor(readonly address: string) {}
}

interface Timer {
  at: number;
  /** Undefined once it is cancelled. */
  action: (() => void) | undefined;
  readonly owner: Process | undefined;
}

export class World {
  now = 0;
  weather = CALM;
  brokerDownUntil = 0;
  onSend: (from: Process, payload: Uint8Array) => void = () => {};
  onWrite: (from: Process) => void = () => {};
  readonly processes = new Set<Process>();
  /** Sorted so that the next event is at the end. */
  private readonly events: Timer[] = [];

  constructor(
    readonly random: Random,
    private readonly afterStep: () => void,
  ) {}

  after(delayMs: number, action: () => void, owner?: Process): () => void {
    const timer: Timer = { at: this.now + delayMs, action, owner };
    this.schedule(timer);
    return () => {
      timer.action = undefined;
    };
  }

  /** False if the time ran out first. */
  async runUntil(isDone: () => boolean, limitMs: number): Promise<boolean> {
    const end = this.now + limitMs;
    await microtasksDone();
    while (!isDone()) {
      const next = this.events.at(-1);
      if (next === undefined || next.at > end) {
        this.now = end;
        return false;
      }
      this.events.pop();
      this.now = next.at;
      const { action, owner } = next;
      if (action === undefined || owner?.alive === false) continue;
      if (owner !== undefined && owner.frozenUntil > this.now) {
        this.schedule(Object.assign(next, { at: owner.frozenUntil }));
        continue;
      }
      action();
      await microtasksDone();
      this.afterStep();
    }
    return true;
  }

  spawn(address: string): { process: Process; clock: Clock; transport: Transport } {
    const process = new Process(address);
    this.processes.add(process);
    const isConnected = () => this.now >= this.brokerDownUntil;
    const transport: Transport = {
      address,
      isConnected,
      closed: new Promise(() => {}),
      send: (to, payload, tentative) => {
        if (process.alive) this.onSend(process, payload);
        if (!process.alive || !isConnected()) return;
        for (const target of this.processes) {
          if (target.address !== to) continue;
          const deliver = () => target.receiver?.({ from: address, to, tentative }, payload);
          if (!this.random.chance(this.weather.drop)) this.after(this.delay(), deliver, target);
          if (this.random.chance(this.weather.repeat)) this.after(this.delay(0.5), deliver, target);
        }
      },
      listen: async (receiver) => {
        process.receiver = receiver;
      },
      observe: async () => {},
      close: async () => this.kill(process),
    };
    return {
      process,
      transport,
      clock: { now: () => this.now, after: (ms, action) => this.after(ms, action, process) },
    };
  }

  kill(process: Process): void {
    process.alive = false;
    this.processes.delete(process);
  }

  /** The store as seen across the network: a call can be lost, or its answer, and it can take effect after its timeout. */
  reach(store: RecordStore, caller: Process): RecordStore {
    const call = <Result>(action: () => Promise<Result>) =>
      new Promise<Result>((resolve, reject) => {
        const isLost = () => this.now < this.brokerDownUntil || this.random.chance(2 * this.weather.drop);
        this.after(STORE_TIMEOUT_MS, () => reject(new Error("timeout")), caller);
        if (!caller.alive || isLost()) return;
        this.after(this.delay(4 * this.weather.late), async () => {
          const result = await action();
          if (!isLost()) this.after(this.delay(), () => resolve(result), caller);
        });
      });
    return {
      read: () => call(() => store.read()),
      write: (value, expected) => {
        const result = call(() => store.write(value, expected));
        this.onWrite(caller);
        return result;
      },
    };
  }

  private delay(lateShare = this.weather.late): number {
    return 1 + this.random.below(this.random.chance(lateShare) ? LONG_DELAY_MS : USUAL_DELAY_MS);
  }

  private schedule(timer: Timer): void {
    this.events.splice(this.events.findLastIndex(({ at }) => at > timer.at) + 1, 0, timer);
  }
}
