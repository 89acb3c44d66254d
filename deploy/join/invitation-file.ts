// The file that the operator hands to one site, and what that site and the operator's monitor say to each other with it.
import { createHash } from "node:crypto";
import * as z from "zod";
import { InputError } from "../../base/errors.ts";
import { credentialsOf } from "../../bus/credentials.ts";
import { readTextFile } from "../../formats/text/text-file.ts";
import { describeMismatch } from "../../protocol/codec.ts";
import { marketAccessSchema } from "../folder/settings.ts";
import { requestSchema, type SiteRequest } from "../setup/invitation-list.ts";

const FINGERPRINT_LETTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

export const invitationFileSchema = marketAccessSchema.extend({
  id: z.string().regex(/^[0-9a-f]{16}$/),
  /** Whom it is for. */
  name: z.string(),
  role: requestSchema.shape.role,
  expires: z.iso.datetime(),
  /** The certificate of the market's authority. */
  authority: z.string().optional(),
  /** The secret with which the site may ask to be admitted. */
  key: z.string().refine((key) => credentialsOf(key) !== undefined, "this is not a key"),
});
export type InvitationFile = z.infer<typeof invitationFileSchema>;

/** No message quotes the file, as it holds a secret. */
export function readInvitationFile(path: string): InvitationFile {
  const refuse = (cause: string) => new InputError(path, undefined, `${cause}; ask the operator for a new invitation`);
  const { text } = readTextFile(path);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw refuse("this is not an invitation, or it is damaged");
  }
  const result = invitationFileSchema.safeParse(data);
  if (!result.success) throw refuse(`this is not a whole invitation (${describeMismatch(result.error)})`);
  return result.data;
}

/** It covers every field, whatever a mail program has done to the file's line ends. */
export function digestOfInvitation(file: InvitationFile): string {
  return createHash("sha256")
    .update(JSON.stringify(invitationFileSchema.parse(file)))
    .digest("hex");
}

/** 60 bits, to be read out. It is the same on both sides only if the invitation and the request have arrived unchanged. */
export function fingerprintOf(invitationDigest: string, { role, id, publicKey, entry }: SiteRequest): string {
  const hash = createHash("sha256").update(JSON.stringify([invitationDigest, role, id, publicKey, entry]));
  const letters = [...hash.digest().subarray(0, 12)].map((byte) => FINGERPRINT_LETTERS[byte % 32]);
  return letters.join("").replace(/.{4}(?!$)/g, "$&-");
}

/** Without a request, it asks for the register, and does not use the invitation up. */
export const joinQuestionSchema = z.strictObject({
  version: z.literal(1),
  digest: z.string(),
  request: requestSchema.optional(),
});
export type JoinQuestion = z.infer<typeof joinQuestionSchema>;

export const joinAnswerSchema = z.discriminatedUnion("status", [
  z.object({ status: z.literal("register"), register: z.string() }),
  z.object({ status: z.literal("waiting"), replaces: z.boolean() }),
  /** It has been decided or has expired, and the broker is about to drop its key. */
  z.object({ status: z.literal("over") }),
  z.object({ status: z.literal("refused"), reason: z.string() }),
]);
export type JoinAnswer = z.infer<typeof joinAnswerSchema>;
