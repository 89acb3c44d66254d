// `simulate` and `solve --from` as real commands.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { entente } from "../support/command.ts";
import { fileWith, folderWith, ROOT } from "../support/files.ts";
import { scenarioWith } from "../support/scenario.ts";

const lifts = (first: number, capacity: object = {}) => ({
  resources: [{ id: "crane", capacity: 1, ...capacity }],
  projects: [
    {
      id: "a",
      activities: [
        { id: "SECRET one", duration: first, needs: { crane: 1 } },
        { id: "SECRET two", duration: 2, needs: { crane: 1 }, after: "SECRET one" },
      ],
    },
  ],
});

test("the example's scenario plays alike on both buses, and writes each revision", async () => {
  const run = async (bus: string) => {
    const out = folderWith();
    const result = await entente([
      "simulate",
      join(ROOT, "examples/riverside-scenario.yaml"),
      "--rounds",
      "30",
      "--bus",
      bus,
      "--out",
      out,
    ]);
    expect(result).toMatchObject({ status: 0, stderr: "" });
    expect(readdirSync(out).sort()).toEqual([
      "messages.jsonl",
      "report.html",
      ...[1, 2, 3, 4, 5].map((n) => `revision-${n}.json`),
      "schedule.json",
      "units",
    ]);
    return result.stdout;
  };
  const overNats = await run("nats");
  expect(overNats).toMatch(/\n2027-03-05 +arrive depot +3 .* depot accepted/);
  expect(await run("memory")).toBe(overNats);
});

test("an event about an activity stays off the bus, and an invalid one sets the exit status", async () => {
  const events = ["one", "two"].map((name) => ({
    at: 1,
    kind: "overrun",
    project: "a",
    activity: `SECRET ${name}`,
    by: 3,
  }));
  const out = folderWith();
  const result = await entente(["simulate", scenarioWith(lifts(4), events), "--out", out, "--log-messages", "all"]);
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("has not begun by slot 1") });
  const traffic = readFileSync(join(out, "messages.jsonl"), "utf8");
  expect(traffic).toContain('"cause"');
  expect(traffic).not.toMatch(/SECRET|"by"/);
});

test.each([
  [{ at: 1, kind: "explode", project: "a" }, /line \d+: events\[1\]\.kind: expected arrive, withdraw/],
  [{ at: 1, kind: "withdraw", project: "z" }, /line 4: the portfolio has no project "z"/],
  [{ at: 1, kind: "finish", project: "a", activity: "x" }, /project "a" has no activity "x"/],
  [{ at: 1, kind: "capacity", resource: "crane" }, /give either the capacity, or the change in it/],
  [{ at: -1, kind: "withdraw", project: "a" }, /at: must not be negative/],
  [{ at: 1, kind: "plan", project: "a", file: "gone.yaml" }, /gone\.yaml: there is no such file/],
])("a scenario with %j is refused before anything starts", async (event, words) => {
  expect(await entente(["simulate", scenarioWith(lifts(4), [event])])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(words),
  });
});

test("solve --from replans from changed files, and check accepts the result", async () => {
  const out = folderWith();
  const path = join(out, "schedule.json");
  const solve = async (file: string, ...args: string[]) => {
    const result = await entente(["solve", file, "--bus", "memory", "--out", out, ...args]);
    const { activities } = JSON.parse(readFileSync(path, "utf8")).projects[0];
    return { ...result, times: activities.flatMap(({ start, finish }: Record<string, number>) => [start, finish]) };
  };
  await solve(fileWith(lifts(4)));
  expect(await solve(fileWith(lifts(6)), "--from", path, "--now", "2")).toMatchObject({
    status: 0,
    times: [0, 6, 6, 8],
  });

  const outage = fileWith(lifts(3, { exceptions: [{ from: 7, to: 9, capacity: 0 }] }));
  expect(await solve(outage, "--from", path, "--now", "7")).toMatchObject({
    times: [0, 6, 9, 11],
    stdout: expect.stringContaining("SECRET two of a, begun in slot 6, has lost crane and starts again."),
  });
  expect((await entente(["check", outage, "--schedule", path])).stdout).toContain("feasible from slot 7 on");

  expect(await solve(outage, "--from", path, "--now", "3")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("it was made in slot 7"),
  });
  const other = fileWith({ id: "a", activities: [{ id: "new", duration: 1 }] });
  expect(await solve(other, "--from", path)).toMatchObject({
    status: 0,
    times: [7, 8],
  });
});
