import type { Message } from "./message.ts";

/** What the protocol's roles need of the world. They do no I/O of their own. */
export interface Channel {
  readonly address: string;
  readonly clock: Clock;
  readonly log: Log;
  send(message: Message, tentative: boolean): void;
}

export interface Clock {
  /** Milliseconds since 1970. */
  now(): number;
  /** Returns a function that cancels the call. */
  after(delayMs: number, action: () => void): () => void;
}

/** The part of a pino logger that agents use. */
export interface Log {
  info(fields: object, text: string): void;
  warn(fields: object, text: string): void;
  error(fields: object, text: string): void;
}
