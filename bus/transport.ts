import type { Route } from "../protocol/subjects.ts";

export type Receiver = (route: Route, payload: Uint8Array) => void;

/** One agent's connection to a market. Where it reconnects, messages can be lost or overtaken. */
export interface Transport {
  readonly address: string;
  /** Resolves when the connection ends: with the cause, unless `close` ended it. */
  readonly closed: Promise<Error | undefined>;
  isConnected(): boolean;
  send(to: string, payload: Uint8Array, tentative: boolean): void;
  /** Takes the messages addressed to this agent. Resolves once none can be missed. */
  listen(receiver: Receiver): Promise<void>;
  /** Takes everybody's messages. Only the monitor may. */
  observe(receiver: Receiver, includeTentative: boolean): Promise<void>;
  close(): Promise<void>;
}
