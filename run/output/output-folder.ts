import { closeSync, existsSync, openSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { messageOf } from "../../base/text.ts";
import { warn } from "../standard-error.ts";
import { makeFolder, replaceFile, writing } from "./durable-file.ts";

/** Where results go. A name may have a folder before it. */
export interface Output {
  pathOf(name: string): string;
  has(name: string): boolean;
  replace(name: string, contents: string | Uint8Array): void;
  warn(text: string): void;
}

/** The folder of `--out`. It is created at once, so that a bad path fails before the search. */
export class OutputFolder implements Output {
  readonly warn = warn;

  constructor(
    readonly folder: string,
    private readonly inputs: readonly string[],
  ) {
    makeFolder(folder);
  }

  /** The path of a file in the folder, which must not be one of the inputs. */
  pathOf(name: string): string {
    const path = join(this.folder, name);
    if (this.inputs.some((input) => isSameFile(input, path))) {
      throw new InputError(path, undefined, "this input would be overwritten; choose another --out");
    }
    return path;
  }

  has(name: string): boolean {
    return existsSync(this.pathOf(name));
  }

  replace(name: string, contents: string | Uint8Array): void {
    makeFolder(dirname(this.pathOf(name)));
    replaceFile(this.pathOf(name), contents);
  }

  /** A file that grows line by line. A write error is returned by `close`, not thrown, so that the result is still saved. */
  openLog(name: string): { write: (line: string) => void; close: () => string | undefined } {
    const path = this.pathOf(name);
    const descriptor = writing(path, () => openSync(path, "w"));
    let fault: string | undefined;
    return {
      write: (line) => {
        try {
          if (fault === undefined) writeFileSync(descriptor, line);
        } catch (error) {
          fault = `${path} is incomplete: ${messageOf(error)}`;
        }
      },
      close: () => {
        closeSync(descriptor);
        return fault;
      },
    };
  }
}

/** Also through a symbolic link, and where the file system ignores case. */
function isSameFile(first: string, second: string): boolean {
  const realPathOf = (path: string) => (existsSync(path) ? realpathSync.native(path) : resolve(path));
  return realPathOf(first) === realPathOf(second);
}
