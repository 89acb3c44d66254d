import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { entente, environmentWith } from "../support/command.ts";
import { fileWith, ROOT } from "../support/files.ts";

const AMBIGUOUS = "Week,Task\n3,a\n1,b\n2,c\n";
// The `script` of other systems takes other arguments.
const hasScript = spawnSync("script", ["--version"], { encoding: "utf8" }).stdout?.includes("util-linux") ?? false;

function inspectOnTerminal(typed: string) {
  return spawnSync("script", ["-qec", '"$NODE" "$ENTENTE" inspect "$PLAN"', "/dev/null"], {
    input: typed,
    encoding: "utf8",
    timeout: 60_000,
    env: environmentWith({
      NO_COLOR: "1",
      SHELL: "/bin/sh",
      NODE: process.execPath,
      ENTENTE: join(ROOT, "dist/entente.js"),
      PLAN: fileWith(AMBIGUOUS, "plan.csv"),
    }),
  });
}

test.runIf(hasScript).each([
  ["a number, after Enter alone", "\n1\n", "dates", 2],
  ["a meaning", "Duration\n", "duration", 1],
  ["a number, after one that is no choice", "9\n2\n", "duration", 2],
])("on a terminal, %s answers the question about a column", (_, typed, meaning, times) => {
  const { status, stdout } = inspectOnTerminal(typed);
  expect(status, stdout).toBe(0);
  expect(stdout.match(/What is in "Week"/g)).toHaveLength(times);
  expect(stdout).toContain(`give --columns "${meaning}=Week"`);
  expect(stdout).toMatch(new RegExp(`Week +${meaning} +--columns`));
});

test("without a terminal, an ambiguous column is an error with the option to paste", async () => {
  const { status, stderr } = await entente(["inspect", fileWith(AMBIGUOUS, "plan.csv")]);
  expect(status).toBe(2);
  expect(stderr).toContain('--columns "dates=Week"');
});
