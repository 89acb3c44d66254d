import { pino } from "pino";
import { decode } from "../protocol/codec.ts";
import type { Route } from "../protocol/subjects.ts";

/** The bus traffic as one pino line a message. Each line carries the protocol's `version`. */
export class MessageLog {
  private readonly logger;

  constructor(write: (line: string) => void) {
    this.logger = pino({ base: null }, { write });
  }

  record(route: Route, payload: Uint8Array): void {
    const decoded = decode(route, payload);
    if ("message" in decoded) this.logger.info(decoded.message);
    else this.logger.warn({ sender: route.from, receiver: route.to, fault: decoded.fault });
  }
}
