import { pino } from "pino";
import * as z from "zod";
import { decode } from "../../protocol/codec.ts";
import { messageSchema } from "../../protocol/message.ts";
import type { Route } from "../../protocol/subjects.ts";

/** Milliseconds since 1970, by the observer's clock. */
const time = z.number().min(0).max(8e15);

const entrySchema = z.union([
  z.object({ ...messageSchema.shape, time }),
  z.object({ time, sender: z.string(), receiver: z.string(), fault: z.string() }),
]);
/** A message as it was seen, or why one was dropped. */
export type Entry = z.infer<typeof entrySchema>;

export function entryOf(route: Route, payload: Uint8Array, time: number): Entry {
  const decoded = decode(route, payload);
  return "message" in decoded
    ? { time, ...decoded.message }
    : { time, sender: route.from, receiver: route.to, fault: decoded.fault };
}

/** Undefined for a line that is not of a message log. */
export function parseEntry(line: string): Entry | undefined {
  try {
    return entrySchema.safeParse(JSON.parse(line)).data;
  } catch {
    return undefined;
  }
}

/** The bus traffic as one pino line a message. Each line carries the protocol's `version`. */
export class MessageLog {
  private readonly logger;

  constructor(write: (line: string) => void) {
    this.logger = pino({ base: null, timestamp: false }, { write });
  }

  record(entry: Entry): void {
    this.logger["fault" in entry ? "warn" : "info"](entry);
  }
}
