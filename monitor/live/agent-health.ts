import { addressOfIdentity, DIRECTOR, MEDIATOR } from "../../protocol/address.ts";
import type { Status } from "../../protocol/messages/directory.ts";
import type { AgentHealth, Plan } from "./sections.ts";

export interface KnownSites {
  /** Those on the roster. */
  readonly sites: readonly { readonly role: "project" | "resource"; readonly id: string }[];
  /** The addresses of those that are revoked. */
  readonly released: readonly string[];
  /** By address. */
  readonly names: ReadonlyMap<string, string | undefined>;
}

/** One row for the director, the mediator, each site of the roster, and any other agent that the director knows. */
export function agentHealthOf(
  status: Status | undefined,
  plan: Plan | null,
  { sites, released, names }: KnownSites,
): AgentHealth[] {
  const unseen = { present: status && false, waiting: false };
  const rows: AgentHealth[] = [
    { address: DIRECTOR, role: DIRECTOR, present: status !== undefined, waiting: false },
    { address: MEDIATOR, role: MEDIATOR, ...unseen },
    ...sites.map(({ role, id }) => ({ address: addressOfIdentity({ role, id }), role, id, ...unseen })),
  ];
  for (const { identity, present, revision, fault, inDoubt } of status?.agents ?? []) {
    const address = addressOfIdentity(identity);
    if (released.includes(address)) continue;
    const isSite = "id" in identity;
    const places: readonly { id: string; leftOut?: string }[] | undefined =
      identity.role === "project" ? plan?.projects : plan?.resources;
    const place = isSite ? places?.find(({ id }) => id === identity.id) : undefined;
    // An agent of `solve` registers once, so the revision that it reported is out of date.
    const held = revision || (place && !place.leftOut ? plan?.revision : undefined);
    rows.push({
      address,
      ...identity,
      present,
      revision: held,
      note: fault ?? (present && inDoubt ? "awaits a decision" : undefined),
      hasFault: fault !== undefined,
      // A site that was revoked, and has joined again, still reports its old revision.
      waiting: isSite && present && !(held && place) && Boolean(plan?.revision),
    });
  }
  return [...new Map(rows.map((row) => [row.address, { ...row, name: names.get(row.address) }])).values()];
}
