import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { LACK_OF_MEMORY } from "../../base/lack-of-memory.ts";
import { messageOf } from "../../base/text.ts";
import { descendantsOf, entente, start, stillAlive } from "../support/command.ts";
import { EXAMPLE, fileWith, ROOT } from "../support/files.ts";

const PATIENCE = { timeout: 30_000, interval: 20 };

/** Fills the heap of the process that runs the mediator. */
const HOG = `
  if (process.send && (process.argv.includes("mediator") || process.argv.includes("memory")))
    setTimeout(() => { for (const kept = []; ; ) kept.push(new Array(100000).fill(1.5)); }, 0);
`;

test.each([
  ["memory", `entente: ${LACK_OF_MEMORY}\n`],
  ["nats", `entente: the agent mediator died: ${LACK_OF_MEMORY}\n`],
])("a full heap on the %s bus gets one line, and exit status 3", async (bus, stderr) => {
  const NODE_OPTIONS = `--max-old-space-size=96 --require ${JSON.stringify(fileWith(HOG, "hog.cjs"))}`;
  expect(await entente(["solve", ...EXAMPLE, "--bus", bus], { NODE_OPTIONS })).toEqual({
    status: 3,
    stdout: "",
    stderr,
  });
});

const planners = ["clinic.xml", "footbridge.xer", "library.csv", "resources.csv"].map((name) =>
  join(ROOT, "examples/planners", name),
);

test.skipIf(process.platform !== "linux").each([
  [4, "nats", EXAMPLE],
  [4, "memory", planners],
  [5, "memory", EXAMPLE],
  [16, "memory", EXAMPLE],
])("with %i GB of address space, the example is solved on the %s bus", (gigabytes, bus, files) => {
  const command = [process.execPath, join(ROOT, "dist/entente.js"), "solve", ...files, "--bus", bus, "--rounds", "20"];
  const limited = `ulimit -v ${gigabytes * 2 ** 20}; exec "$@"`;
  const result = spawnSync("sh", ["-c", limited, "sh", ...command], { encoding: "utf8" });
  expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining("average delay") });
});

test("a failed allocation is told from other range errors", () => {
  const messageFrom = (action: () => unknown) => {
    try {
      return action();
    } catch (error) {
      return messageOf(error);
    }
  };
  expect(messageFrom(() => new ArrayBuffer(2 ** 52))).toBe(LACK_OF_MEMORY);
  expect(messageFrom(() => new WebAssembly.Memory({ initial: 1, maximum: 1 }).grow(1))).toBe(LACK_OF_MEMORY);
  expect(messageFrom(() => new Array(-1))).toBe("Invalid array length");
});

test("the search in memory ends when the command is killed", async () => {
  const { child } = start(["solve", ...EXAMPLE, "--bus", "memory", "--time-limit", "600"]);
  const processes = await vi.waitUntil(
    () => descendantsOf(child.pid!).length > 0 && descendantsOf(child.pid!),
    PATIENCE,
  );
  child.kill("SIGKILL");
  await vi.waitFor(() => expect(stillAlive(processes)).toEqual([]), PATIENCE);
});
