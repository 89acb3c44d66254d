// Who belongs to a market: the operator's list of public keys, from which the broker's users are written.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { USERS_FILE, usersConfiguration } from "../../bus/broker/configuration.ts";
import { addressOfIdentity, DIRECTOR, MEDIATOR, MONITOR } from "../../protocol/address.ts";
import type { Agenda } from "../../protocol/messages/negotiation.ts";
import { prioritiesSchema } from "../../protocol/values.ts";
import { makeFolder, replaceFile } from "../../run/output/durable-file.ts";
import { jsonOf, marketAccessSchema, readJson, versionOne } from "../folder/settings.ts";
import { publicKey, readInvitations, requestSchema } from "./invitation-list.ts";

export const ROSTER_FILE = "roster.json";
export const ROSTER_VERSION = 3;

const siteSchema = requestSchema.pick({ role: true, publicKey: true }).extend({
  id: z.string().min(1),
  /** What the operator gave a project on admission. It replaces the weight in the project's file. */
  priority: z.number().nonnegative().optional(),
});
export type Site = z.infer<typeof siteSchema>;

/** public.json: all that a site hands to the operator. */
export const publicFileSchema = requestSchema.extend({ version: versionOne, market: marketAccessSchema.shape.market });

const rosterSchema = z.strictObject({
  /** Version 1 has no `agreed`, and version 2 no `priority`. */
  version: z.literal([1, 2, 3], "this release of Entente reads versions 1 to 3"),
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
  const weights = sites.flatMap(({ id, priority }) => (priority === undefined ? [] : { id, weight: priority }));
  return { projects: idsOf("project"), resources: idsOf("resource"), open: { waitMs, released }, agreed, weights };
}

/** The roster is written last, so that an interrupted command can be repeated. */
export function writeRoster(marketFolder: string, roster: Roster): void {
  writeUsers(marketFolder, roster);
  replaceFile(join(marketFolder, MONITOR, ROSTER_FILE), jsonOf({ ...roster, version: ROSTER_VERSION }));
}

/** Lets the roster and the open invitations into the broker. A file that is right already is left alone. */
export function writeUsers(marketFolder: string, { market, staff, sites, brokers }: Roster): void {
  const members = [
    ...Object.entries(staff),
    ...sites.map((site) => [addressOfIdentity(site), site.publicKey] as const),
  ];
  const invited = readInvitations(join(marketFolder, MONITOR)).map(({ id, publicKey }) => [id, publicKey] as const);
  const users = usersConfiguration(market, new Map(members), new Map(invited));
  for (const broker of brokers) {
    const path = join(marketFolder, broker, USERS_FILE);
    makeFolder(join(marketFolder, broker));
    if (!existsSync(path) || readFileSync(path, "utf8") !== users) replaceFile(path, users);
  }
}
