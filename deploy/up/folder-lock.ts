// One `entente up` at a time runs a folder.
import { join } from "node:path";
import lockfile from "proper-lockfile";
import { InputError } from "../../base/errors.ts";
import { messageOf } from "../../base/text.ts";

const STALE_MS = 5000;
const RETRY_MS = 500;

const optionsOf = (folder: string) => ({ lockfilePath: join(folder, ".up.lock"), stale: STALE_MS });

export const isUp = (folder: string) => lockfile.checkSync(folder, optionsOf(folder));

/** Waits until the lock of a command that was killed is stale. Gives the function that unlocks. */
export async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const retries = { retries: STALE_MS / RETRY_MS + 3, factor: 1, minTimeout: RETRY_MS };
  // A laptop that has slept has missed its updates of the lock, and goes on.
  const unlock = await lockfile
    .lock(folder, { ...optionsOf(folder), retries, onCompromised: () => {} })
    .catch((error: NodeJS.ErrnoException) => {
      const cause = error.code === "ELOCKED" ? "another entente up or join runs this folder" : messageOf(error);
      throw new InputError(folder, undefined, cause);
    });
  return () => unlock().catch(() => {});
}
