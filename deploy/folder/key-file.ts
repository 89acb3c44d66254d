import { existsSync, statSync } from "node:fs";
import { InputError } from "../../base/errors.ts";
import { type Credentials, createCredentials, credentialsOf } from "../../bus/credentials.ts";
import { readTextFile } from "../../formats/text/text-file.ts";
import { OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";
import { warn } from "../../run/standard-error.ts";

/** No message quotes the file, as it may be a secret with one letter wrong. */
export function readKey(path: string): Credentials {
  const credentials = credentialsOf(readTextFile(path).text.trim());
  if (credentials === undefined)
    throw new InputError(path, "line 1", "this is not a NATS user key, which is one line that starts with SU");
  if (process.platform !== "win32" && (statSync(path).mode & 0o077) !== 0)
    warn(`others on this machine can read the secret ${path}; run chmod 600 on it`);
  return credentials;
}

/** Makes a key unless there is one, and gives its public half. */
export function ensureKey(path: string): string {
  if (!existsSync(path)) replaceFile(path, `${createCredentials().seed}\n`, OWNER_ONLY);
  return readKey(path).publicKey;
}
