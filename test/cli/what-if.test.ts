import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { withChanges } from "../../run/replans/what-if-change.ts";
import { entente } from "../support/command.ts";
import { EXAMPLE, fileWith, folderWith } from "../support/files.ts";
import { solve } from "../support/solve.ts";

const QUICK = ["--bus", "memory", "--rounds", "20"];
const lift = (id: string, duration: number, more: object = {}) => ({
  id,
  ...more,
  activities: [{ id: "lift", duration, needs: { crane: 1, van: 1 } }],
});
const resources = [
  { id: "van", capacity: 5 },
  { id: "crane", name: "Tower crane", capacity: 1 },
];
const plans = () => fileWith({ calendar: { start: "2027-03-01" }, resources, projects: [lift("a", 3), lift("b", 5)] });
const answerTo = async (...args: string[]) =>
  JSON.parse((await entente(["what-if", plans(), ...QUICK, "--json", ...args])).stdout);

test("real agents rank the resources, and the report keeps the answer while its schedule stands", async () => {
  const out = folderWith();
  const { stdout } = await entente(["what-if", plans(), "--rounds", "20", "--out", out]);
  expect(stdout).toMatch(/^crane +3 +2027-03-01 to 2027-03-03 +b 3 days sooner\nvan +0$/m);
  expect(JSON.parse(readFileSync(join(out, "what-if.json"), "utf8")).resources).toMatchObject([
    { resource: "crane", saving: 3, periods: [{ from: 0, to: 3, fromDate: "2027-03-01", toDate: "2027-03-03" }] },
    { resource: "van", saving: 0, periods: [] },
  ]);
  expect(readFileSync(join(out, "report.html"), "utf8")).toContain('"whatIf":{');
  await entente(["solve", fileWith({ resources, projects: [lift("a", 4)] }), ...QUICK, "--out", out]);
  expect(readFileSync(join(out, "report.html"), "utf8")).not.toContain('"whatIf":{');
});

test("on the example, the best saving is within 3 of a fresh solve with that capacity", async () => {
  const { stdout } = await entente(["what-if", ...EXAMPLE, "--bus", "memory", "--rounds", "200", "--json"]);
  const { standingDelayCost, resources: answers } = JSON.parse(stdout);
  const change = { kind: "capacity", resource: answers[0].resource, change: 1 } as const;
  const fresh = await solve(withChanges(readPortfolio(EXAMPLE), [change], 0).portfolio, { rounds: 400, seed: 2 });
  expect(answers[0].saving).toBeGreaterThan(3);
  expect(Math.abs(standingDelayCost - fresh.metrics.delayCost - answers[0].saving)).toBeLessThanOrEqual(3);
});

test("a capacity for a period, a priority and a further project", async () => {
  const [outage, priority, further] = await Promise.all([
    answerTo("--capacity", "tower crane=-1@2027-03-01..2027-03-02"),
    answerTo("--priority", "b=10"),
    answerTo("--add", fileWith(lift("c", 1, { weight: 5 }))),
  ]);
  expect(outage.change).toMatchObject({ description: ["Tower crane: 1 fewer, 2027-03-01 to 2027-03-02"], saving: -4 });
  expect(priority.change).toMatchObject({ saving: 25, projects: [{ after: 8 }, { id: "b", before: 8, after: 5 }] });
  expect(further.change.projects).toMatchObject([
    { id: "a", before: 3, after: 4 },
    { id: "b", before: 8, after: 9 },
    { id: "c", after: 1, afterDate: "2027-03-01" },
  ]);
});

test("under agreed priorities, those are what a change is measured by", async () => {
  const agreed = fileWith({
    version: 1,
    projects: [
      { id: "a", weight: 2 },
      { id: "b", weight: 10 },
    ],
  });
  expect(await answerTo("--agreed", agreed, "--priority", "b=1")).toMatchObject({
    delayCost: 10,
    change: { description: ["b has priority 1 instead of 10"], saving: 7 },
  });
});

test("what a better search saves is not credited to a resource", async () => {
  const path = join(folderWith(), "schedule.json");
  const at = (id: string, start: number, finish: number) => ({ id, activities: [{ id: "lift", start, finish }] });
  writeFileSync(path, JSON.stringify({ projects: [at("a", 5, 8), at("b", 0, 5)] }));
  expect(await answerTo("--from", path)).toMatchObject({
    standingDelayCost: 5,
    delayCost: 3,
    resources: [{ saving: 3 }, { saving: 0 }],
  });
  writeFileSync(path, JSON.stringify({ projects: [at("a", 0, 3), at("b", 0, 5)] }));
  expect(await entente(["what-if", plans(), "--from", path])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/schedule\.json: it does not fit the files: .*"crane" is overbooked/),
  });
});

test.each([
  [["--capacity", "cran=2"], 2, 'there is no shared resource "cran"; the ids are "van", "crane"'],
  [["--priority", "b"], 2, "Give a project and its weight"],
  [["--capacity", "crane=0"], 1, "no feasible schedule"],
])("%j is refused", async (args, status, cause) => {
  expect(await entente(["what-if", plans(), ...QUICK, ...args])).toMatchObject({
    status,
    stderr: expect.stringContaining(cause),
  });
});
