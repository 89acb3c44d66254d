// Who belongs to a market: the operator's list of public keys, from which the broker's users are written.
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { USERS_FILE, usersConfiguration } from "../../bus/broker/configuration.ts";
import { isPublicKey } from "../../bus/credentials.ts";
import { addressOfIdentity, DIRECTOR, MEDIATOR, MONITOR } from "../../protocol/address.ts";
import type { Agenda } from "../../protocol/messages/negotiation.ts";
import { prioritiesSchema } from "../../protocol/values.ts";
import { makeFolder, replaceFile } from "../../run/output/durable-file.ts";
import { jsonOf, marketAccessSchema, readJson, versionOne } from "../folder/settings.ts";

const ROSTER_FILE = "roster.json";

const publicKey = z.string().refine(isPublicKey, "expected the public half of a NATS user key, which starts with U");

const siteSchema = z.strictObject({ role: z.enum(["project", "resource"]), id: z.string().min(1), publicKey });
export type Site = z.infer<typeof siteSchema>;

/** public.json: all that a site hands to the operator. */
export const publicFileSchema = siteSchema.extend({ version: versionOne, market: marketAccessSchema.shape.market });

const rosterSchema = z.strictObject({
  /** Version 1 has no `agreed`. */
  version: z.literal([1, 2], "this release of Entente reads versions 1 and 2"),
  market: marketAccessSchema.shape.market,
  /** The folders of the servers, beside the monitor's. */
  brokers: z.array(z.string()),
  staff: z.strictObject({ [DIRECTOR]: publicKey, [MEDIATOR]: publicKey, [MONITOR]: publicKey }),
  sites: z.array(siteSchema),
  /** Addresses whose keys were revoked. The next negotiation frees what they hold. */
  released: z.array(z.string()),
  /** The agreed priorities. Once they are taken back the list stays, empty, so that the mediator drops them too. */
  agreed: prioritiesSchema.optional(),
});
export type Roster = z.infer<typeof rosterSchema>;

export function hasRoster(monitorFolder: string): boolean {
  return existsSync(join(monitorFolder, ROSTER_FILE));
}

export function readRoster(monitorFolder: string): Roster {
  return readJson(join(monitorFolder, ROSTER_FILE), rosterSchema);
}

export type Members = Pick<Roster, "sites" | "released" | "agreed">;

/** Without a roster, the market is whoever is present. */
export function rosterIn(monitorFolder: string): Members {
  return hasRoster(monitorFolder) ? readRoster(monitorFolder) : { sites: [], released: [] };
}

export function agendaOf({ sites, released, agreed }: Members, waitMs: number): Agenda {
  const idsOf = (role: Site["role"]) =>
    sites.filter((site) => site.role === role && !released.includes(addressOfIdentity(site))).map(({ id }) => id);
  return { projects: idsOf("project"), resources: idsOf("resource"), open: { waitMs, released }, agreed };
}

/** The roster is written last, so that an interrupted command can be repeated. */
export function writeRoster(marketFolder: string, roster: Roster): void {
  const sites = roster.sites.map((site) => [addressOfIdentity(site), site.publicKey] as const);
  const users = usersConfiguration(roster.market, new Map([...Object.entries(roster.staff), ...sites]));
  for (const broker of roster.brokers) {
    makeFolder(join(marketFolder, broker));
    replaceFile(join(marketFolder, broker, USERS_FILE), users);
  }
  replaceFile(join(marketFolder, MONITOR, ROSTER_FILE), jsonOf({ ...roster, version: 2 }));
}
