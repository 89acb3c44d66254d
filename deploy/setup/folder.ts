import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../base/errors.ts";
import { makeFolder, OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";

/** Contents by file name. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

/** Never replaces a file with other contents, so nothing is lost and an interrupted command can be repeated. */
export function fillFolder(folder: string, files: Files, access: "private" | "public"): void {
  makeFolder(folder, access === "private" ? 0o700 : undefined);
  const clash = Object.entries(files).find(([name, contents]) => {
    const path = join(folder, name);
    return existsSync(path) && !readFileSync(path).equals(Buffer.from(contents));
  });
  if (clash !== undefined)
    throw new InputError(join(folder, clash[0]), undefined, "this file would be replaced; choose another folder");
  for (const [name, contents] of Object.entries(files)) {
    if (!existsSync(join(folder, name)))
      replaceFile(join(folder, name), contents, access === "private" ? OWNER_ONLY : undefined);
  }
}
