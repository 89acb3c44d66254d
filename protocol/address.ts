import { createHash } from "node:crypto";

export type Role = "director" | "mediator" | "monitor" | "project" | "resource";

/** An agent that registers with the director. */
export type Identity =
  { readonly role: "project" | "resource"; readonly id: string } | { readonly role: "mediator" | "monitor" };

export const DIRECTOR = "director";
export const MEDIATOR = "mediator";
export const MONITOR = "monitor";

const LONGEST_READABLE_ID = 80;

/** An agent's name on the bus. Any id is escaped to a single subject token without wildcards. */
export function addressOf(role: "project" | "resource", id: string): string {
  const escaped = id.replace(/[^A-Za-z0-9-]/g, (unit) => `_${unit.charCodeAt(0).toString(16)}_`);
  if (escaped.length <= LONGEST_READABLE_ID) return `${role}-${escaped}`;
  return `${role}-${escaped.slice(0, LONGEST_READABLE_ID)}${createHash("sha256").update(escaped).digest("hex").slice(0, 32)}`;
}

export function addressOfIdentity(identity: Identity): string {
  return "id" in identity ? addressOf(identity.role, identity.id) : identity.role;
}

export function roleOf(address: string): Role | undefined {
  if (address === DIRECTOR || address === MEDIATOR || address === MONITOR) return address;
  if (address.startsWith("project-")) return "project";
  return address.startsWith("resource-") ? "resource" : undefined;
}
