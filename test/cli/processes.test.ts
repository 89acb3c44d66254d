// What becomes of the processes of `solve`, however it ends.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { Random } from "../../base/random.ts";
import { descendantsOf, entente, start, stillAlive } from "../support/command.ts";
import { fileWith, folderWith } from "../support/files.ts";

const PATIENCE = { timeout: 30_000, interval: 20 };

/** Large and tight enough that the search does not end by itself for a long while. */
function busyPortfolio() {
  const random = new Random(1);
  const activities = () =>
    Array.from({ length: 200 }, (_, id) => ({
      id,
      duration: 1 + random.below(9),
      needs: { crane: 1 + random.below(9), crew: 1 + random.below(9) },
      after: id === 0 ? [] : [random.below(id)],
    }));
  return {
    resources: ["crane", "crew"].map((id) => ({ id, capacity: 20 })),
    projects: ["north", "south"].map((id) => ({ id, activities: activities() })),
  };
}

/** A run in the middle of its search. */
async function searching(timeLimit = "600") {
  const [file, out] = [fileWith(busyPortfolio()), folderWith()];
  const { child, result } = start(["solve", file, "--time-limit", timeLimit, "--out", out]);
  await vi.waitFor(() => expect(readFileSync(join(out, "messages.jsonl"), "utf8")).toContain("first plan"), PATIENCE);
  const processes = descendantsOf(child.pid!);
  const pidOf = (pattern: RegExp) => processes.find(({ command }) => pattern.test(command))!.pid;
  return { file, out, child, result, processes, pidOf };
}

test("each agent is a process of its own, and none is left after the time limit", async () => {
  const { result, processes } = await searching("3");
  const names = processes.map(({ command }) =>
    /agent-process\.js (\S+)$|(broker-keeper)|--config .*(nats)\.conf/.exec(command)?.findLast(Boolean),
  );
  expect(names.sort()).toEqual([
    ...["broker-keeper", "director", "mediator", "nats"],
    ...["project-north", "project-south", "resource-crane", "resource-crew"],
  ]);
  expect((await result).status).toBe(0);
  expect(stillAlive(processes)).toEqual([]);
});

test.each(["SIGINT", "SIGTERM"] as const)("%s commits the best plan so far", async (signal) => {
  const { file, out, child, result, processes } = await searching();
  child.kill(signal);
  expect((await result).status).toBe(0);
  expect(stillAlive(processes)).toEqual([]);
  expect((await entente(["check", file, "--schedule", join(out, "schedule.json")])).status).toBe(0);
});

test("Ctrl-C before there is a plan exits with 130", async () => {
  const out = folderWith();
  const { child, result } = start(["solve", fileWith(busyPortfolio()), "--out", out]);
  const mediator = await vi.waitUntil(
    () => descendantsOf(child.pid!).find(({ command }) => command.endsWith("mediator")),
    {
      ...PATIENCE,
      interval: 1,
    },
  );
  process.kill(mediator.pid, "SIGSTOP");
  const processes = descendantsOf(child.pid!);
  child.kill("SIGINT");
  expect(await result).toMatchObject({
    status: 130,
    stderr: expect.stringContaining("interrupted before there was a plan"),
  });
  expect(stillAlive(processes)).toEqual([]);
  expect(existsSync(join(out, "schedule.json"))).toBe(false);
});

test("the agents and the broker end when the command is killed", async () => {
  const { child, processes } = await searching();
  child.kill("SIGKILL");
  await vi.waitFor(() => expect(stillAlive(processes)).toEqual([]), PATIENCE);
});

test.each([
  [/project-south$/, "the agent project-south died (killed by SIGKILL)"],
  [/resource-crane$/, "the agent resource-crane died"],
  [/mediator$/, "the agent mediator died"],
  [/director$/, "the agent director died"],
  [/nats\.conf$/, "the NATS broker died (killed by SIGKILL)"],
  [/broker-keeper/, "the NATS broker died (its keeper process ended)"],
])("the death of %s is named, with exit status 3", async (victim, words) => {
  const { result, processes, pidOf } = await searching();
  process.kill(pidOf(victim), "SIGKILL");
  expect(await result).toMatchObject({ status: 3, stdout: "", stderr: expect.stringContaining(words) });
  await vi.waitFor(() => expect(stillAlive(processes)).toEqual([]), PATIENCE);
});

test("a frozen agent and a frozen broker are named too", async () => {
  const freeze = async (victim: RegExp, words: RegExp) => {
    const { result, processes, pidOf } = await searching();
    process.kill(pidOf(victim), "SIGSTOP");
    expect(await result).toMatchObject({ status: 3, stderr: expect.stringMatching(words) });
    expect(stillAlive(processes)).toEqual([]);
  };
  await Promise.all([
    freeze(/mediator$/, /the agent mediator has not responded/),
    freeze(/nats\.conf$/, /NATS broker at \S+ stopped answering/),
  ]);
});
