// Has MPXJ convert a file into a format that Entente reads.
import { execFile, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../../base/errors.ts";
import { printable } from "../../base/text.ts";
import { readBytes } from "../text/text-file.ts";
import type { BridgedFormat } from "./formats.ts";
import { findPython, NO_JAVA, OLD_MPXJ, scriptArguments } from "./mpxj.ts";

const TIMEOUT_MS = 300_000;

/** The last conversion of each path. A site reads its file again at each change, and `init` reads each file twice. */
const conversions = new Map<string, { readonly hash: string; readonly result: Buffer | InputError }>();

const hashOf = (bytes: Buffer) => createHash("sha256").update(bytes).digest("hex");

export function convert(path: string, bytes: Buffer, format: BridgedFormat): Buffer {
  const known = conversions.get(path);
  if (known?.hash === hashOf(bytes)) {
    if (!(known.result instanceof InputError)) return known.result;
    // The cause may be mended before the next try, such as by installing Java.
    conversions.delete(path);
    throw known.result;
  }
  const job = startConversion(path, bytes, format);
  const { status, stderr } = spawnSync(job.python, job.args, { encoding: "utf8", timeout: TIMEOUT_MS });
  job.finish(status, stderr ?? "");
  return convert(path, bytes, format);
}

/** Does the work of the next `convert` without blocking the process, which takes seconds. */
export async function convertAhead(path: string, bytes: Buffer, format: BridgedFormat): Promise<void> {
  if (conversions.get(path)?.hash === hashOf(bytes)) return;
  const job = startConversion(path, bytes, format);
  const { status, stderr } = await new Promise<{ status: number | null; stderr: string }>((resolve) => {
    const child = execFile(job.python, job.args, { timeout: TIMEOUT_MS }, (_error, _stdout, stderr) =>
      resolve({ status: child.exitCode, stderr }),
    );
  });
  job.finish(status, stderr);
}

/** MPXJ gets a private copy of the bytes, so it sees neither the user's file name nor a later state of the file. */
function startConversion(path: string, bytes: Buffer, { name, howToExport, reader }: BridgedFormat) {
  const errorOf = (cause: string) => new InputError(path, undefined, cause);
  const missing = (remedy: string) =>
    errorOf(`this is ${name}, which Entente reads through MPXJ. Either ${remedy}; or, ${howToExport}`);
  const failure = (status: number | null, stderr: string) => {
    if (status === NO_JAVA) return missing("install Java, or name its folder in JAVA_HOME; MPXJ itself is here");
    const lastLine = printable(stderr.trim().split(/\r?\n/).at(-1)?.slice(0, 200) ?? "");
    if (status === OLD_MPXJ) return missing(`run \`pip install --upgrade mpxj\` (${lastLine})`);
    const cause = status === null ? "it was stopped before it had finished" : lastLine;
    return errorOf(`MPXJ cannot read this as ${name} (${cause}); ${howToExport}`);
  };
  const python = findPython();
  if (python === undefined) throw missing("install Java and run `pip install mpxj jpype1`");
  const folder = mkdtempSync(join(tmpdir(), "entente-bridge-"));
  const [input, output] = [join(folder, "input"), join(folder, "output")];
  writeFileSync(input, bytes);
  const finish = (status: number | null, stderr: string) => {
    try {
      conversions.set(path, {
        hash: hashOf(bytes),
        result: status === 0 ? readBytes(output) : failure(status, stderr),
      });
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  };
  return { python, args: [...scriptArguments("convert.py"), input, output, reader ?? "universal"], finish };
}
