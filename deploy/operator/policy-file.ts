import { join } from "node:path";
import * as z from "zod";
import { policySchema } from "../../protocol/messages/policy.ts";
import { replaceFile } from "../../run/output/durable-file.ts";
import { jsonOf, readJsonIfAny, versionOne } from "../folder/settings.ts";

const POLICY_FILE = "policy.json";

const policyFileSchema = z.strictObject({
  version: versionOne,
  policy: policySchema.optional(),
  /** The monitor's agent moves the clock to each new day. */
  followsDate: z.boolean().optional(),
});
export type PolicyFile = Omit<z.infer<typeof policyFileSchema>, "version">;

export function readPolicyFile(monitorFolder: string): PolicyFile {
  return readJsonIfAny(join(monitorFolder, POLICY_FILE), policyFileSchema) ?? {};
}

export function writePolicyFile(monitorFolder: string, { policy, followsDate }: PolicyFile): void {
  replaceFile(join(monitorFolder, POLICY_FILE), jsonOf({ version: 1, policy, followsDate }));
}
