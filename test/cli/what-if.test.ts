import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { entente } from "../support/command.ts";
import { EXAMPLE, fileWith, folderWith } from "../support/files.ts";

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
  expect(stdout).toMatch(/^crane +3 weighted days +2027-03-01 to 2027-03-03 +b 3 days sooner\nvan +nothing$/m);
  expect(JSON.parse(readFileSync(join(out, "what-if.json"), "utf8")).resources).toMatchObject([
    { resource: "crane", saving: 3, periods: [{ from: 0, to: 3, fromDate: "2027-03-01", toDate: "2027-03-03" }] },
    { resource: "van", saving: 0, periods: [] },
  ]);
  expect(readFileSync(join(out, "report.html"), "utf8")).toContain('"whatIf":{');
  await entente(["solve", fileWith({ resources, projects: [lift("a", 4)] }), ...QUICK, "--out", out]);
  expect(readFileSync(join(out, "report.html"), "utf8")).not.toContain('"whatIf":{');
});

test("on the example, the best saving is what adopting it gives, and is near that of a fresh solve", async () => {
  const out = folderWith();
  const search = ["--bus", "memory", "--rounds", "200"];
  const { stdout } = await entente(["what-if", ...EXAMPLE, ...search, "--json", "--out", out]);
  const { standingDelayCost, resources: answers } = JSON.parse(stdout);
  const [{ resource: id, saving, hire, adoption }] = answers;
  const costWith = async (hired: object, ...args: string[]) => {
    const settings = fileWith({
      kind: "entente-settings",
      version: 1,
      resources: [{ id, hires: [{ ...hired, units: 1 }] }],
    });
    const solved = await entente(["solve", ...EXAMPLE, "--settings", settings, ...search, "--json", ...args]);
    return JSON.parse(solved.stdout).metrics.delayCost;
  };
  const [adopted, fresh] = await Promise.all([
    costWith({ from: hire.from, to: hire.to }, "--from", join(out, `what-if-${adoption}.json`), "--rounds", "0"),
    costWith({}, "--seed", "2"),
  ]);
  expect(saving).toBeGreaterThan(3);
  expect(standingDelayCost - adopted).toBe(saving);
  expect(Math.abs(standingDelayCost - fresh - saving)).toBeLessThanOrEqual(3);
  expect(hire.price).toBe(1400 * (hire.to - hire.from));
});

test("a hire is one more, and is weighed in money", async () => {
  const crane = { id: "crane", capacity: 1, price: 100, exceptions: [{ from: 20, capacity: 3 }] };
  const priced = (weight: number) =>
    fileWith({
      calendar: { start: "2027-03-01" },
      resources: [resources[0], crane],
      projects: [lift("a", 3, { weight }), lift("b", 5, { weight })],
    });
  const ask = async (weight: number, hire: string) =>
    (await entente(["what-if", priced(weight), ...QUICK, "--capacity", hire])).stdout;
  const [dear, cheap, idle] = await Promise.all([
    ask(1000, "crane=+1@2027-03-01..2027-03-05"),
    ask(1, "crane=+1@2027-03-01..2027-03-05"),
    ask(1, "crane=+1@2027-03-22..2027-03-23"),
  ]);
  expect(dear).toMatch(/The hire costs 500 .*It pays: it saves 2,500 .*more than it costs/);
  expect(cheap).toMatch(/It pays if a weighted day is worth 167 /);
  expect(idle).toMatch(/stays the same\. No finish moves\. The hire costs 200 .*It does not pay/);
});

test("a further project that starts before the others keeps its dates, and so do they", async () => {
  const list = (start: string) => `ID,Name,Duration,Start,Resources\n1,Lift,5d,${start},Crane\n`;
  const folder = folderWith({
    "a.csv": list("2027-03-15"),
    "b.csv": list("2027-03-22"),
    "early.csv": list("2027-03-01"),
  });
  const [a = "", b = "", early = ""] = ["a", "b", "early"].map((name) => join(folder, `${name}.csv`));
  const { change } = JSON.parse((await entente(["what-if", a, b, "--add", early, ...QUICK, "--json"])).stdout);
  expect(change).toMatchObject({ saving: 0, movedTasks: 0, projects: [{ id: "early", afterDate: "2027-03-05" }] });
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

test("savings count from the schedule that is shown, and what a better search saves is told apart", async () => {
  const path = join(folderWith(), "schedule.json");
  const at = (id: string, start: number, finish: number) => ({ id, activities: [{ id: "lift", start, finish }] });
  writeFileSync(path, JSON.stringify({ projects: [at("a", 5, 8), at("b", 0, 5)] }));
  expect(await answerTo("--from", path)).toMatchObject({
    standingDelayCost: 5,
    delayCost: 5,
    unchanged: { saving: 2 },
    resources: [{ saving: 5 }, { saving: 0 }],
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
