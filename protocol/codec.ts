import { Packr, Unpackr } from "msgpackr";
import { messageOf } from "../base/text.ts";
import { type Message, messageSchema } from "./message.ts";
import type { Route } from "./subjects.ts";

/** The default largest payload of a NATS server. */
const MAX_MESSAGE_BYTES = 2 ** 20;

// Without records and undefined fields this is standard MessagePack, which any language reads.
const STANDARD = { useRecords: false, skipValues: [undefined] };
const packr = new Packr(STANDARD);
const unpackr = new Unpackr({ useRecords: false, mapsAsObjects: true, structuredClone: false, int64AsType: "number" });

export function encode(message: Message): Uint8Array {
  const payload = packr.pack(message);
  if (payload.length > MAX_MESSAGE_BYTES) {
    throw new Error(`a ${message.ontology} message has ${payload.length} bytes, and the limit is ${MAX_MESSAGE_BYTES}`);
  }
  return payload;
}

/** The message, or why it must be dropped. */
export function decode(route: Route, payload: Uint8Array): { message: Message } | { fault: string } {
  if (payload.length > MAX_MESSAGE_BYTES) return { fault: "it is too large" };
  if (route.serverHeader !== undefined) return { fault: `it has the header ${route.serverHeader.slice(0, 100)}` };
  let data: unknown;
  try {
    data = unpackr.unpack(payload);
  } catch (error) {
    return { fault: `it is not MessagePack: ${messageOf(error).slice(0, 100)}` };
  }
  const parsed = messageSchema.safeParse(data);
  if (!parsed.success) return { fault: describeMismatch(parsed.error) };
  const { sender, receiver } = parsed.data;
  if (sender !== route.from || receiver !== route.to)
    return { fault: "its sender or receiver differs from its subject" };
  return { message: parsed.data };
}

export function describeMismatch({
  issues: [issue],
}: {
  issues: readonly { path: PropertyKey[]; message: string }[];
}): string {
  return `${issue?.path.map(String).join(".") || "the whole"}: ${issue?.message}`.slice(0, 200);
}
