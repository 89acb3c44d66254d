import { readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { makeBackup, restoreBackup } from "../../deploy/setup/backup.ts";
import { entente } from "../support/command.ts";
import { folderWith } from "../support/files.ts";

const settingsOf = (role: string, files?: string[]) =>
  JSON.stringify({ version: 1, market: "m", servers: ["nats://127.0.0.1:4222"], role, files });
const SITE = { "agent.json": settingsOf("project", ["Plän 1.csv"]), "agent.key": "key", "Plän 1.csv": "id\n1\n" };

const backupOf = (folder: string, warnings: string[] = []) =>
  Buffer.from(makeBackup(folder, (text) => warnings.push(text)).bytes);
const restored = (bytes: Buffer, folder = join(folderWith(), "new")) => {
  restoreBackup("b.zip", bytes, folder);
  return folder;
};
const filesIn = (folder: string) =>
  (readdirSync(folder, { recursive: true }) as string[]).filter((name) => statSync(join(folder, name)).isFile()).sort();

test("a market comes back with its files and modes, without what belongs to running processes", () => {
  const kept = {
    "broker/nats.conf": "listen",
    "monitor/agent.json": settingsOf("monitor"),
    "monitor/agent.key": "key",
    "monitor/data/notes.txt": "the owner's",
  };
  const left = ["broker/data/jetstream/1.blk", "broker/nats.pid", "monitor/alive", "monitor/inbox/1.json", "a.1.tmp"];
  const folder = folderWith({ ...kept, ...Object.fromEntries(left.map((name) => [name, "x"])) });
  writeFileSync(join(folder, "notify.sh"), "true", { mode: 0o700 });
  writeFileSync(join(folder, "earlier.zip"), backupOf(folder));
  symlinkSync(folder, join(folder, "loop"));
  const copy = restored(backupOf(folder));
  expect(filesIn(copy)).toEqual([...Object.keys(kept), "notify.sh"]);
  for (const [name, text] of Object.entries(kept)) expect(readFileSync(join(copy, name), "utf8")).toBe(text);
  expect([".", "monitor", "notify.sh"].map((name) => statSync(join(copy, name)).mode & 0o777)).toEqual([
    0o700, 0o700, 0o700,
  ]);
});

test("a plan outside the folder is named, and a damaged state is not backed up", () => {
  const warnings: string[] = [];
  backupOf(folderWith({ ...SITE, "agent.json": settingsOf("project", ["../plan.csv"]) }), warnings);
  expect(warnings).toEqual([expect.stringContaining('"../plan.csv" is not in the folder')]);
  expect(() => backupOf(folderWith({ ...SITE, "state.json": "{" }))).toThrow(/state.json: .*damaged/);
  expect(() => backupOf(folderWith())).toThrow("not the folder of an agent or a market");
});

test("a bad backup is refused before anything is written, and no folder is overwritten", () => {
  const bytes = backupOf(folderWith(SITE));
  const entries = unzipSync(bytes);
  const withManifest = (old: string, text: string) => ({
    "entente-backup.json": strToU8(Buffer.from(entries["entente-backup.json"]!).toString().replace(old, text)),
  });
  const changed = (changes: object) => Buffer.from(zipSync({ ...entries, ...changes }));
  const target = folderWith();
  for (const [bad, cause] of [
    [bytes.subarray(0, bytes.length / 2), "the backup is damaged"],
    [Buffer.from("text"), "not a file of entente backup"],
    [changed({ "files/agent.key": strToU8("other") }), '"agent.key" does not match its checksum'],
    [changed(withManifest('"version":1', '"version":2')), "reads version 1"],
    [changed(withManifest("agent.key", "../agent.key")), "outside the folder"],
  ] as const)
    expect(() => restored(bad, join(target, "new"))).toThrow(cause);
  expect(readdirSync(target)).toEqual([]);
  expect(filesIn(restored(bytes, target))).toEqual(Object.keys(SITE).sort());
  expect(() => restored(bytes, target)).toThrow("not empty");
});

test("the command replaces an earlier backup, and no other file", async () => {
  const folder = folderWith(SITE);
  const backup = (name: string) => entente(["backup", join(folder, name), "--dir", folder]);
  writeFileSync(join(folder, "site.zip"), backupOf(folder));
  expect(await backup("site.zip")).toMatchObject({ status: 0, stdout: expect.stringContaining("3 files") });
  expect(statSync(join(folder, "site.zip")).mode & 0o777).toBe(0o600);
  expect(await backup("Plän 1.csv")).toMatchObject({ status: 2, stderr: expect.stringContaining("no backup") });
});
