// joining.json in a site's folder: its request for as long as that waits, and then which invitation has admitted it.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { InputError } from "../../base/errors.ts";
import { OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";
import { jsonOf, versionOne } from "../folder/settings.ts";
import { requestSchema } from "../setup/invitation-list.ts";
import { invitationFileSchema } from "./invitation-file.ts";

const joiningSchema = z.strictObject({
  version: versionOne,
  /** The digest of the invitation. */
  digest: z.string(),
  waiting: z.strictObject({ invitation: invitationFileSchema, request: requestSchema }).optional(),
});
export type Joining = Omit<z.infer<typeof joiningSchema>, "version">;

export const joiningPathIn = (folder: string) => join(folder, "joining.json");

/** No message quotes the file, as it holds the invitation's secret. */
export function readJoining(folder: string): Joining | undefined {
  const path = joiningPathIn(folder);
  try {
    return existsSync(path) ? joiningSchema.parse(JSON.parse(readFileSync(path, "utf8"))) : undefined;
  } catch {
    throw new InputError(path, undefined, "this file is damaged, or of a later release; move it away");
  }
}

export function writeJoining(folder: string, joining: Joining): void {
  replaceFile(joiningPathIn(folder), jsonOf({ version: 1, ...joining }), OWNER_ONLY);
}
