// invitations.json: the invitations that are still open, each with the request that has used it. It holds no secret.
import { join } from "node:path";
import * as z from "zod";
import { isPublicKey } from "../../bus/credentials.ts";
import { replaceFile } from "../../run/output/durable-file.ts";
import { jsonOf, readJsonIfAny, versionOne } from "../folder/settings.ts";

export const INVITATIONS_FILE = "invitations.json";
const LONGEST_ID = 200;
const LONGEST_ENTRY = 100_000;

export const publicKey = z
  .string()
  .refine(isPublicKey, "expected the public half of a NATS user key, which starts with U");

/** All that a site tells the operator of itself. */
export const requestSchema = z.strictObject({
  role: z.enum(["project", "resource"]),
  id: z.string().min(1).max(LONGEST_ID),
  publicKey,
  /** A resource's entry for the register, as a resources file. */
  entry: z.string().max(LONGEST_ENTRY).optional(),
});
export type SiteRequest = z.infer<typeof requestSchema>;

const invitationSchema = z.strictObject({
  id: z.string(),
  name: z.string(),
  role: requestSchema.shape.role,
  expires: z.iso.datetime(),
  publicKey,
  /** Of the file that was handed out. */
  digest: z.string(),
  request: requestSchema.optional(),
});
export type OpenInvitation = z.infer<typeof invitationSchema>;

const listSchema = z.strictObject({ version: versionOne, invitations: z.array(invitationSchema) });

/** Without those that have expired. */
export function readInvitations(monitorFolder: string): OpenInvitation[] {
  const all = readJsonIfAny(join(monitorFolder, INVITATIONS_FILE), listSchema)?.invitations ?? [];
  return all.filter(({ expires }) => Date.parse(expires) > Date.now());
}

export function writeInvitations(monitorFolder: string, invitations: readonly OpenInvitation[]): void {
  replaceFile(join(monitorFolder, INVITATIONS_FILE), jsonOf({ version: 1, invitations }));
}
