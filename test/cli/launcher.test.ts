import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { entente } from "../support/command.ts";
import { folderWith, ROOT } from "../support/files.ts";

const aliveFor = (ms: number) => folderWith({ alive: new Date(Date.now() + ms).toISOString() });

test("`health` answers without the bundle of the commands", () => {
  const launcher = join(folderWith({ "entente.mjs": readFileSync(join(ROOT, "dist/entente.js")) }), "entente.mjs");
  const health = (cwd: string, args: string[] = [], env = {}) => {
    const { status, stdout } = spawnSync(process.execPath, [launcher, "health", ...args], { cwd, env });
    return `${status} ${stdout}`;
  };
  const [serving, stale] = [aliveFor(600_000), aliveFor(-1)];
  expect([
    health(serving),
    health(stale, [], { ENTENTE_DIR: serving }),
    health(stale, ["--dir", serving], { ENTENTE_DIR: stale }),
  ]).toEqual(Array(3).fill("0 serving\n"));
  expect([health(stale), health(folderWith()), health(folderWith({ alive: "soon" }))]).toEqual(
    Array(3).fill("1 not serving\n"),
  );
});

test("other spellings of `health` go to the full command", async () => {
  expect(await entente(["health", `--dir=${aliveFor(600_000)}`])).toMatchObject({ status: 0, stdout: "serving\n" });
  expect(await entente(["health", "--dir"])).toMatchObject({ status: 2, stdout: "" });
});
