// What an agent of the first release accepts, by the schema that the release published.
import { join } from "node:path";
import { Ajv, type ValidateFunction } from "ajv";
import type { Message } from "../../protocol/message.ts";
import { WRITTEN } from "./build.ts";
import { readJson } from "./json.ts";

let validate: ValidateFunction | undefined;

/** False for a message of a new kind or with a new field: the release's schemas are strict. */
export function releaseAccepts(message: object): boolean {
  validate ??= new Ajv({ strict: false }).compile(readJson(join(WRITTEN, "protocol.schema.json")));
  return validate(message);
}

/** A question of a new kind. An older agent answers it with not-understood, and is then sent none of `FOLLOW_UPS`. */
const PROBE = "envelope-outlook";
const FOLLOW_UPS = ["envelope-band", "envelope-relax", "envelope-relaxed-bid"];

/** The first few messages that would trouble an agent of the release, in the order of sending. */
export function refusedByRelease(messages: readonly Message[]): Message[] {
  const newer = new Set<string>();
  const refused = messages.filter((message) => {
    const { ontology, performative, sender, receiver } = message;
    if (ontology === PROBE && performative === "inform") newer.add(sender);
    if (ontology === PROBE) return false;
    if (performative === "not-understood") return true;
    return FOLLOW_UPS.includes(ontology) ? !newer.has(sender) && !newer.has(receiver) : !releaseAccepts(message);
  });
  return refused.slice(0, 3);
}
