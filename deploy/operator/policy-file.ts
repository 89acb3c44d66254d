// The operator's copy of the market's policy. `entente recover` restores the record's from it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { policySchema } from "../../protocol/messages/policy.ts";
import { replaceFile } from "../../run/output/durable-file.ts";
import { jsonOf, readJson, versionOne } from "../folder/settings.ts";

const POLICY_FILE = "policy.json";

const policyFileSchema = z.strictObject({
  version: versionOne,
  policy: policySchema.optional(),
  /** The monitor's agent moves the clock to each new day. */
  followsDate: z.boolean().optional(),
});
export type PolicyFile = Omit<z.infer<typeof policyFileSchema>, "version">;

export function readPolicyFile(monitorFolder: string): PolicyFile {
  const path = join(monitorFolder, POLICY_FILE);
  return existsSync(path) ? readJson(path, policyFileSchema) : {};
}

export function writePolicyFile(monitorFolder: string, { policy, followsDate }: PolicyFile): void {
  replaceFile(join(monitorFolder, POLICY_FILE), jsonOf({ version: 1, policy, followsDate }));
}
