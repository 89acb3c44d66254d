// Runs a bundle from the bytecode that the build has stored beside it, which saves a third of a process's start.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

/** What stands for `import.meta.url` in such a bundle, which is a script and no module. */
export const URL_PARAMETER = "bundleUrl";

export const bytecodePathOf = (path: string) => `${path}.${process.arch}.bytecode`;

/** Node ignores the bytecode of another version, and compiles the source. */
export function compileBundle(path: string, cachedData?: Buffer): Script {
  const source = `(function (require, ${URL_PARAMETER}) {${readFileSync(path, "utf8")}\n})`;
  return new Script(source, { filename: path, cachedData });
}

export function runBundle(url: URL): void {
  const path = fileURLToPath(url);
  const bytecode = existsSync(bytecodePathOf(path)) ? readFileSync(bytecodePathOf(path)) : undefined;
  compileBundle(path, bytecode).runInThisContext()(createRequire(url), url.href);
}
