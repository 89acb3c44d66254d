import type { Message } from "../message.ts";

/** The I/O that the initiator and the responder are given. They do none of their own. */
export interface Channel {
  readonly address: string;
  /** Distinguishes this process from other processes of the same agent, past or present. */
  readonly instance: string;
  readonly timing: Timing;
  readonly clock: Clock;
  readonly log: Log;
  isConnected(): boolean;
  send(message: Message, tentative: boolean): void;
}

export interface Timing {
  /** The interval of heartbeats and of request retries. `Infinity` where no message is lost and no agent restarts. */
  readonly heartbeatMs: number;
  /** How long to wait for an answer. */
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
