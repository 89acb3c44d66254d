// A backup of a site's or a market's folder, as a zip file. It can be made while the agents run.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import * as z from "zod";
import { InputError } from "../../base/errors.ts";
import { messageOf, quote } from "../../base/text.ts";
import { fflate } from "../../formats/libraries.ts";
import { MONITOR } from "../../protocol/address.ts";
import { describeMismatch } from "../../protocol/codec.ts";
import { makeFolder, replaceFile } from "../../run/output/durable-file.ts";
import { KEY_FILE, readJson, SETTINGS_FILE, settingsSchema, versionOne } from "../folder/settings.ts";
import { readState } from "../folder/state-file.ts";
import { PENDING_FILE } from "../site/revision-command.ts";
import { INVITATIONS_FILE } from "./invitation-list.ts";

const MANIFEST = "entente-backup.json";
/** In an agent's folder: what would be wrong to bring back later, such as waiting events and open invitations. */
const TRANSIENT = ["alive", "inbox", PENDING_FILE, INVITATIONS_FILE];
/** In a broker's folder. A copy of a running server's data may be torn, and `entente recover` needs none. */
const SERVER_FILES = ["data", "nats.pid"];

const isInside = (name: string) => !isAbsolute(name) && !name.split(/[/\\]/).includes("..");
const digestOf = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest("hex");

const manifestSchema = z.object({
  version: versionOne,
  made: z.iso.datetime(),
  files: z.array(
    z.object({
      name: z.string().min(1).refine(isInside, "it lies outside the folder"),
      mode: z.int().min(0).max(0o777),
      sha256: z.string(),
    }),
  ),
});
type Manifest = z.infer<typeof manifestSchema>;

/** Agents replace their files in one step, and each is read in one step here, so the backup has no half-written state. */
export function makeBackup(folder: string, warn: (text: string) => void): { bytes: Uint8Array; fileCount: number } {
  if (![folder, join(folder, MONITOR)].some((each) => existsSync(join(each, SETTINGS_FILE))))
    throw new InputError(folder, undefined, "this is not the folder of an agent or a market; name one with --dir");
  const manifest: Manifest = { version: 1, made: new Date().toISOString(), files: [] };
  const entries: Record<string, Uint8Array> = {};
  const visit = (path: string, name: string, above: readonly string[]) => {
    const stat = statSync(path, { throwIfNoEntry: false });
    if (stat?.isDirectory() && !above.includes(realpathSync(path))) {
      for (const child of namesToKeep(path, warn))
        visit(join(path, child), name ? `${name}/${child}` : child, [...above, realpathSync(path)]);
    }
    const bytes = stat?.isFile() ? readUnlessGone(path) : undefined;
    if (stat === undefined || bytes === undefined || isBackup(bytes)) return;
    entries[`files/${name}`] = bytes;
    manifest.files.push({ name, mode: stat.mode & 0o777, sha256: digestOf(bytes) });
  };
  visit(folder, "", []);
  const bytes = fflate().zipSync({ [MANIFEST]: Buffer.from(JSON.stringify(manifest)), ...entries });
  return { bytes, fileCount: manifest.files.length };
}

/** The manifest is the first entry, whose name follows a header of 30 bytes. */
export function isBackup(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 2) === "PK" && bytes.toString("latin1", 30, 30 + MANIFEST.length) === MANIFEST;
}

function namesToKeep(folder: string, warn: (text: string) => void): string[] {
  const names = readdirSync(folder).filter((name) => !name.endsWith(".tmp"));
  if (names.includes("nats.conf")) return names.filter((name) => !SERVER_FILES.includes(name));
  if (!names.includes(SETTINGS_FILE)) return names;
  // This throws on a damaged state, which must not replace a good backup.
  readState(folder);
  const { files = [], tls = {} } = readJson(join(folder, SETTINGS_FILE), settingsSchema);
  for (const file of [...files, ...Object.values(tls), KEY_FILE]) {
    const path = resolve(folder, file);
    if (!existsSync(path) || !isInside(relative(folder, path)))
      warn(`${quote(file)} is not in the folder ${quote(folder)}, and so not in the backup`);
  }
  return names.filter((name) => !TRANSIENT.includes(name));
}

function readUnlessGone(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw new InputError(path, undefined, `cannot be read: ${messageOf(error)}`);
  }
}

/** Checks the whole backup before it writes, and writes only into a folder that is new or empty. */
export function restoreBackup(path: string, bytes: Buffer, folder: string): Manifest {
  const refuse = (cause: string) => new InputError(path, undefined, cause);
  let entries: Record<string, Uint8Array>;
  let listed: unknown;
  try {
    entries = fflate().unzipSync(bytes);
    listed = JSON.parse(Buffer.from(entries[MANIFEST] ?? []).toString());
  } catch {
    throw refuse(isBackup(bytes) ? "the backup is damaged" : "this is not a file of entente backup");
  }
  const { data: manifest, error } = manifestSchema.safeParse(listed);
  if (manifest === undefined) throw refuse(`${MANIFEST}: ${describeMismatch(error)}`);
  const files = manifest.files.map(({ name, mode, sha256 }) => {
    const contents = entries[`files/${name}`];
    if (contents === undefined || digestOf(contents) !== sha256)
      throw refuse(`the backup is damaged: ${quote(name)} does not match its checksum`);
    return { target: join(folder, name), mode, contents };
  });
  makeFolder(folder, 0o700);
  if (readdirSync(folder).some((name) => name !== "lost+found"))
    throw new InputError(folder, undefined, "this folder is not empty; move it away, or choose another --out");
  for (const { target, mode, contents } of files) {
    makeFolder(dirname(target), 0o700);
    replaceFile(target, contents, mode);
  }
  return manifest;
}
