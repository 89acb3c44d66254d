import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bytecodePathOf, compileBundle } from "../../run/bundle.ts";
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

test.each(["commands", "agent-process"])("Node accepts the stored bytecode of %s", (name) => {
  const path = join(ROOT, `dist/${name}.cjs`);
  expect(compileBundle(path, readFileSync(bytecodePathOf(path))).cachedDataRejected).toBe(false);
});

test("the command also runs with foreign bytecode, and without any", () => {
  const folder = folderWith({ "package.json": readFileSync(join(ROOT, "package.json")) });
  for (const name of ["entente.js", "commands.cjs"]) cpSync(join(ROOT, "dist", name), join(folder, "dist", name));
  const help = () => `${spawnSync(process.execPath, [join(folder, "dist/entente.js"), "--help"]).stdout}`;
  expect(help()).toContain("solve");
  cpSync(bytecodePathOf(join(ROOT, "dist/agent-process.cjs")), bytecodePathOf(join(folder, "dist/commands.cjs")));
  expect(help()).toContain("solve");
});
