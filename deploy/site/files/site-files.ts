// The files that people may have open. Excel locks such a file, so one that cannot be written is tried again.
import { dirname } from "node:path";
import { messageOf } from "../../../base/text.ts";
import { makeFolder, OWNER_ONLY, replaceFile } from "../../../run/output/durable-file.ts";
import { warn } from "../../../run/standard-error.ts";

export class SiteFiles {
  private readonly waiting = new Map<string, { contents: string | Uint8Array; mode: number; cause: string }>();

  /** Never throws. Only the latest contents of a path are kept. */
  replace(path: string, contents: string | Uint8Array, mode = OWNER_ONLY): void {
    try {
      makeFolder(dirname(path));
      replaceFile(path, contents, mode);
      this.waiting.delete(path);
    } catch (error) {
      const cause = this.waiting.get(path)?.cause ?? messageOf(error);
      if (!this.waiting.has(path)) warn(cause);
      this.waiting.set(path, { contents, mode, cause });
    }
  }

  /** Gives the reason for each file that is still not written. */
  retry(): string[] {
    for (const [path, { contents, mode }] of [...this.waiting]) this.replace(path, contents, mode);
    return [...this.waiting.values()].map(({ cause }) => cause);
  }

  isWaiting(path: string): boolean {
    return this.waiting.has(path);
  }
}
