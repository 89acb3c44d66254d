import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../../base/errors.ts";
import { messageOf } from "../../base/text.ts";

export const OWNER_ONLY = 0o600;

/** The old file stays whole until the new one is, and the new one is on the disk when this returns. */
export function replaceFile(path: string, contents: string | Uint8Array, mode = 0o666): void {
  const draft = `${path}.${process.pid}.tmp`;
  writing(path, () => {
    try {
      // In a container, an earlier process may have had the same id.
      rmSync(draft, { force: true });
      syncing(openSync(draft, "wx", mode), (descriptor) => writeFileSync(descriptor, contents));
      renameSync(draft, path);
      // Windows cannot open a folder.
      if (process.platform !== "win32") syncing(openSync(dirname(path), "r"));
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

export function makeFolder(path: string, mode = 0o777): void {
  writing(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    mkdirSync(path, { recursive: true, mode });
  });
}

/** Turns any error of the action into an `InputError` that names the file. */
export function writing<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new InputError(path, undefined, `cannot be written: ${messageOf(error)}`);
  }
}

function syncing(descriptor: number, write?: (descriptor: number) => void): void {
  try {
    write?.(descriptor);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
