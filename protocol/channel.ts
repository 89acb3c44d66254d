import type { Message } from "./message.ts";

/** What the protocol's roles need of the world. They do no I/O of their own. */
export interface Channel {
  readonly address: string;
  /** Tells this process from earlier and other processes of the same agent. */
  readonly instance: string;
  readonly timing: Timing;
  readonly clock: Clock;
  readonly log: Log;
  isConnected(): boolean;
  send(message: Message, tentative: boolean): void;
}

export interface Timing {
  /** Between heartbeats, and between repeats of a question. `Infinity` where nothing is lost and nobody restarts. */
  readonly heartbeatMs: number;
  /** An agent that has not answered after this long is silent. */
  readonly timeoutMs: number;
}

export interface Clock {
  /** Milliseconds since 1970. */
  now(): number;
  /** Returns a function that cancels the call. */
  after(delayMs: number, action: () => void): () => void;
}

export function pause(clock: Clock, delayMs: number): Promise<void> {
  return new Promise((resolve) => clock.after(delayMs, resolve));
}

/** The part of a pino logger that agents use. */
export interface Log {
  info(fields: object, text: string): void;
  warn(fields: object, text: string): void;
  error(fields: object, text: string): void;
}
