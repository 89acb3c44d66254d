// The exports and flags of the earlier releases. Each may gain members, and none may lose one.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { ROOT } from "../support/files.ts";
import { helpOf } from "../support/help.ts";
import { input, RELEASES, writtenBy } from "./build.ts";
import { listCommandLine } from "./command-line.ts";

test("a program that uses every export still compiles and runs", () => {
  const program = input("program.ts");
  const options = "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023 --types node";
  const compiled = spawnSync(join(ROOT, "node_modules/.bin/tsc"), [program, ...options.split(" ")], {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect(compiled).toMatchObject({ status: 0, stdout: "" });

  // Inside the checkout, Node resolves "entente" to the built package.
  const { code } = transformSync(readFileSync(program, "utf8"), { loader: "ts" });
  const args = ["--input-type=module", "-", input("workshop.yaml")];
  expect(JSON.parse(execFileSync(process.execPath, args, { cwd: ROOT, input: code, encoding: "utf8" }))).toEqual({
    names: ["pump", "assemble", "bench", "pump", "assemble"],
    duration: 2,
    metrics: [true, true, true],
    violations: 0,
    refusesEmpty: true,
    hasProgress: true,
    error: "InputError",
  });
});

test.each(RELEASES)("every command, flag, choice and environment variable of %s is still there", async (release) => {
  const current = new Set(await listCommandLine(helpOf));
  const stored = readFileSync(writtenBy(release, "command-line.txt"), "utf8").trim().split("\n");
  expect(stored.filter((line) => !current.has(line))).toEqual([]);
});
