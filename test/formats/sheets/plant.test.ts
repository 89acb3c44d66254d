// Pools, units, moves, maximum lags and interruptible work, as tables and settings give them.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import type { ReadOptions } from "../../../formats/import/read-options.ts";
import { readPortfolio } from "../../../formats/import/read-portfolio.ts";
import { parseSettings } from "../../../formats/settings/file.ts";
import { NO_SETTINGS } from "../../../formats/settings/schema.ts";
import { applyCorrection } from "../../../web/planner/server/apply-correction.ts";
import { folderWith, ROOT } from "../../support/files.ts";
import { readSheet, solvedDays } from "../../support/sheets.ts";

type Files = Record<string, string>;
const START = { start: "2027-03-01" };

function pathsOf(files: Files): string[] {
  const folder = folderWith(files);
  return Object.keys(files).map((name) => join(folder, name));
}

function read(files: Files, options: ReadOptions = START) {
  const warnings: string[] = [];
  const portfolio = readPortfolio(pathsOf(files), {
    ...options,
    onWarning: (text) => warnings.push(text),
    onNotes() {},
  });
  const { activities } = portfolio.projects[0]!;
  const teams = activities[0]!.modes.map(({ demands }) => demands.map(({ resource }) => resource).join("+"));
  return { ...portfolio, activities, teams, warnings: warnings.join("\n") };
}

/** The first and the last day of each task, in March. */
async function days(files: Files, options: ReadOptions = START) {
  const all = Object.entries(await solvedDays(pathsOf(files), options));
  return Object.fromEntries(all.map(([name, ends]) => [name, ends.map((day) => Number(day.slice(8)))]));
}

const needing = (cell: string, name = "Test") => `Task,Duration,Resources\n${name},2d,"${cell}"\n`;
const PEOPLE = "Name,Skills\nAnna,EMC\nBen,emc; RF\nChen,RF\n";

describe("a choice of people", () => {
  test.each([
    ["Anna or Ben", "1 Anna|Ben"],
    ["either Anna OR Ben", "1 Anna|Ben"],
    ["Anna or Ben[50%]", "0.5 Anna|Ben"],
    ["2 of Anna, Ben or Chen", "2 Anna|Ben|Chen"],
    ["any two of Anna, Ben, or Chen, Rig", "2 Anna|Ben|Chen, 1 Rig"],
    ["2 of Anna, Ben and Chen; Rig", "2 Anna|Ben|Chen, 1 Rig"],
    ["Anna, Ben or Chen", "1 Anna|Ben|Chen"],
    ["Anna; Ben or Chen", "1 Anna, 1 Ben|Chen"],
    ["Tower crane, Anna or Ben", "1 Tower crane, 1 Anna|Ben"],
    ["Anna or Ben, Chen or Dee", "1 Anna|Ben, 1 Chen|Dee"],
    ["Anna or Ben + Rig", "1 Anna|Ben, 1 Rig"],
    ["1 x EMC + 2 x RF", "1 EMC, 2 RF"],
    ["50t crane or similar", "1 50t crane"],
    ["Room A or B", "1 Room A|Room B"],
    ["2 x (Anna or Ben), Rig", "2 Anna|Ben, 1 Rig"],
    ["(Anna or Ben), Chen", "1 Anna|Ben, 1 Chen"],
    ["Rig, (Anna or Ben)", "1 Rig, 1 Anna|Ben"],
    ["2 of (Anna, Ben, Chen), Rig", "2 Anna|Ben|Chen, 1 Rig"],
    ["2 of Anna, Ben, Chen, Tower crane", "2 Anna|Ben|Chen, 1 Tower crane"],
    ["any 2xEMC", "2 EMC"],
    ["Head of design", "1 Head of design"],
    ["Sean O Brien", "1 Sean O Brien"],
  ])("%s", (cell, expected) => {
    const needs = readSheet(needing(cell)).tasks[0]!.assignments.map(
      ({ resource, alternatives = [], units }) =>
        `${units} ${[resource, ...alternatives].map(({ name }) => name).join("|")}`,
    );
    expect(needs.join(", ")).toBe(expected);
  });

  test("is no third person, and follows other names", () => {
    const register = "Resource,Capacity,Also called\nAnna Berg,1,Anna\nBen,1,\n";
    const { teams, resources, warnings } = read({ "a.csv": needing("anna or BEN"), "r.csv": register });
    expect([teams, resources.length, warnings]).toEqual([["Anna Berg", "Ben"], 2, expect.not.stringMatching(/Anna/)]);
    const yaml = "projects: [{id: p, activities: [{id: t, duration: 1, anyOf: [{resources: [anna, BEN]}]}]}]";
    expect(read({ "a.yaml": yaml, "r.csv": register }).teams).toEqual(["Anna Berg", "Ben"]);
  });

  test("a member is shared only if another project may use them", () => {
    const { resources, projects } = read({ "a.csv": needing("Anna or Ben"), "b.csv": needing("Ben") });
    expect([resources, projects[0]!.resources].map((each) => each.map(({ id }) => id))).toEqual([["Ben"], ["Anna"]]);
  });

  test.each([
    ["EMC", PEOPLE, ["Anna", "Ben"]],
    ["2 x EMCs", PEOPLE, ["Anna+Ben"]],
    ["2 x emc; RF", PEOPLE, ["Anna+Ben+Chen"]],
    ["EMC or Chen", PEOPLE, ["Anna", "Ben", "Chen"]],
    ["RF", "Resource,Skills,From,To\nAnna,EMC/RF,,\nBen,RF and optics,,\n", ["Anna", "Ben"]],
    ["Optics", PEOPLE, ["Optics"]],
    ["EMC", "Resource,Capacity,Skills\nEMC,1,\nAnna,1,EMC\n", ["EMC"]],
    ["EMC", "resources: [{id: anna, capacity: 1, skills: {emc: 1}}]", ["anna"]],
  ])("the skills of a register fill %s", (cell, register, teams) => {
    const name = register.startsWith("resources:") ? "r.yaml" : "r.csv";
    for (const options of [START, {}])
      expect(read({ "a.csv": needing(cell), [name]: register }, options).teams).toEqual(teams);
  });

  test("a table's skills serve a native project, and a plan's own table serves the plan", () => {
    const yaml = "projects: [{id: p, activities: [{id: t, duration: 1, skills: {rf: 1}}]}]";
    expect(read({ "a.yaml": yaml, "r.csv": PEOPLE }).teams).toEqual(["Ben", "Chen"]);
    expect(read({ "a.csv": `${needing("RF")}\n${PEOPLE}` }).teams).toEqual(["Ben", "Chen"]);
  });

  test("each keeps their week and their leave", async () => {
    const register = `Resource,Capacity,Skills,Working days,From,To
Anna,1,EMC,,,\nAnna,0,,,2027-03-01,2027-03-19\nBen,1,EMC,Tue Thu,,\n`;
    expect(await days({ "a.csv": needing("EMC"), "r.csv": register })).toEqual({ Test: [2, 4] });
  });

  test("a part-timer can be chosen, and takes longer over effort", () => {
    const durationsOf = (header: string) =>
      read({
        "a.csv": `Task,${header},Resources\nTest,4d,Anna or Ben\n`,
        "r.csv": "Resource,Capacity\nAnna,1\nBen,50%\n",
      }).activities[0]!.modes.map(({ duration }) => duration);
    expect([durationsOf("Duration"), durationsOf("Effort")]).toEqual([
      [4, 4],
      [4, 8],
    ]);
  });

  test("the places share the effort", async () => {
    const list = "Task,Work,Resources\nTest,6d,2 x EMC; Tower crane\n";
    expect(await days({ "a.csv": list, "r.csv": PEOPLE })).toEqual({ Test: [1, 3] });
  });

  test("effort stands in where a row has no duration", async () => {
    const list = "Task,Duration,Effort,Predecessors,Resources\nPlan,2d,1d,,Anna\nTest,,48h,Plan,2 x EMC\n";
    expect(await days({ "a.csv": list, "r.csv": PEOPLE })).toEqual({ Plan: [1, 2], Test: [3, 5] });
  });

  test("fixed dates are kept as far as the people go", async () => {
    const list = (name: string, who: string) => `Task,Duration,Must start on,Resources\n${name},2d,2027-03-01,${who}\n`;
    const files = { "a.csv": list("A", "Anna or Ben"), "b.csv": list("B", "Anna") };
    expect(await days(files)).toEqual({ A: [1, 2], B: [1, 2] });
    const three = await days({ ...files, "c.csv": list("C", "Anna or Ben") });
    expect(Object.values(three).sort()).toEqual([
      [1, 2],
      [1, 2],
      [3, 4],
    ]);
  });

  test("a fixed date does not count on someone's day off", () => {
    const list = "Task,Duration,Must start on,Resources\nA,1d,2027-03-05,Anna or Ben\nB,1d,2027-03-05,Anna\n";
    const { warnings } = read({ "a.csv": list, "r.csv": "Resource,Capacity,Working days\nAnna,1,\nBen,1,Mon-Thu\n" });
    expect(warnings).toMatch(/a fixed date becomes an earliest date .* "Anna" would be overloaded: "A"/);
  });

  test("it waits for the latest data date", async () => {
    const begun = "Status date:,2027-03-10\n\nTask,Duration,Start,% Complete,Resources\nOld,9d,2027-03-01,80%,Ben\n";
    const late = "Task,Duration,Start,Resources\nNew,1d,2027-03-02,Anna or Ben\n";
    expect((await days({ "a.csv": begun, "b.csv": late })).New![0]).toBeGreaterThanOrEqual(10);
  });
});

describe("units and moves", () => {
  const CRANES = 'Resource,Units,Move time,Move cost\nTower crane,TC1; TC2,1d,"£1,200"\n';

  test("names give the capacity, and a number stays one", () => {
    const { resources } = read({ "a.csv": needing("Tower crane"), "r.csv": `${CRANES}Hoist,3,,\n` });
    expect(resources).toMatchObject([
      { capacity: [2], units: [{ name: "TC1" }, { name: "TC2" }], moveTime: 1, moveCost: 1200 },
      { capacity: [3] },
    ]);
    const counted = read({ "a.csv": needing("Pump"), "r.csv": "Resource,Qty,Units\nPump,3,\nCrane,2,C1 C2\n" });
    expect(counted.resources.map(({ capacity }) => capacity)).toEqual([[3], [2]]);
    const measured = read({ "a.csv": needing("Pump"), "r.csv": "Resource,Capacity,Units\nPump,2,each\nSand,9,ft3\n" });
    expect(measured.resources.map(({ units }) => units)).toEqual([undefined, undefined]);
  });

  test("a move by project", () => {
    const register = 'Resource,Capacity,Move time (h),Move cost\nCrane,1,"A: 4, b: 2d",a=5; b=7\n';
    const { resources, calendar } = read({ "a.csv": needing("Crane"), "b.csv": needing("Crane"), "r.csv": register });
    const by = (a: number, b: number) => [
      { project: "a", value: a },
      { project: "b", value: b },
    ];
    expect([calendar?.slotsPerDay, resources[0]]).toMatchObject([2, { moveTime: by(1, 4), moveCost: by(5, 7) }]);
  });

  const HEADER = "Resource,Capacity,Units,From,To\n";
  test.each<Files>([
    { "r.csv": `${HEADER}TC2,0,,2027-03-02,2027-03-03\nCrane,2,TC1; TC2,,\n` },
    { "r.csv": `${HEADER}Crane,,TC1,,\nCrane,,TC2,,\nCrane,0,TC2,2027-03-02,2027-03-03\n` },
    { "r.yaml": "resources: [{id: Crane, units: [TC1, TC2]}]", "away.csv": `${HEADER}tc-2,0,,2027-03-02,2027-03-03\n` },
  ])("a row that names a unit gives its time away: %#", (files) => {
    const { resources } = read({ "a.csv": needing("Crane"), ...files });
    expect(resources).toMatchObject([{ units: [{ name: "TC1" }, { name: "TC2", away: [{ from: 1, to: 3 }] }] }]);
  });

  test.each<Files>([
    { "r.csv": CRANES },
    { "r.yaml": "resources: [{id: Tower crane, units: [TC1, TC2], moveTime: 1d}]" },
  ])("a task that names a unit gets that one: %#", async (register) => {
    const yaml = "projects: [{id: c, activities: [{id: C, duration: 2, needs: {Tower crane: 1}}]}]";
    const files = { "a.csv": needing("TC1", "A"), "b.csv": needing("tc 1", "B"), "c.yaml": yaml, ...register };
    const { A, B, C } = await days(files);
    expect([[A, B].sort(), C]).toEqual([
      [
        [1, 2],
        [4, 5],
      ],
      [1, 2],
    ]);
  });

  test("a plan's own table may name units, which need no move there", () => {
    const list = `${needing("Tower crane")}Lift,1d,TC2\n\n${CRANES}`;
    const { teams, activities } = read({ "a.csv": list });
    expect([teams, activities[1]!.modes[0]!.demands]).toMatchObject([["TC1", "TC2"], [{ resource: "TC2" }]]);
  });

  test("a fixed date that leaves no time to travel gives way", async () => {
    const list = (name: string, day: number) =>
      `Task,Duration,Must start on,Resources\n${name},2d,2027-03-0${day},Crane\n`;
    const files = {
      "a.csv": list("A", 1),
      "b.csv": list("B", 3),
      "r.csv": "Resource,Capacity,Move time\nCrane,1,1d\n",
    };
    expect(await days(files)).toEqual({ A: [1, 2], B: [4, 5] });
  });

  test.each([
    ["Resource,Capacity,Units\nCrane,3,TC1; TC2\n", /line 2: "Crane" has a capacity of 3, but 2 names/],
    ["Resource,Capacity,Move time\nCrane,1,soon\n", /line 2: "soon" is not a move time/],
    ["Resource,Capacity,Move cost\nCrane,1,-5\n", /line 2: "-5" is not a move cost/],
    ["Resource,Capacity,Units\nCrane,2,TC1; TC2\nTC1,2,\n", /line 3: "TC1" is a unit of "Crane"/],
  ])("refuses %j", (register, message) => {
    expect(() => read({ "a.csv": needing("Crane"), "r.csv": register })).toThrow(message);
  });
});

describe("maximum lags and interruptible work", () => {
  const list = (links: string, maxLag: string, header = "Max lag") =>
    `ID,Task,Duration,Predecessors,${header}\n1,Pour,1d,,\n2,Form,1d,,\n3,Float,1d,"${links}","${maxLag}"\n`;
  const maxLagsIn = (text: string, options?: ReadOptions) =>
    read({ "a.csv": text }, options).activities[2]!.links.map(({ maxLag }) => maxLag);

  test.each([
    ["1", "", [undefined]],
    ["1", "0", [0]],
    ["1;2", "2", [2, 2]],
    ["2;1", "-; 1w", [undefined, 5]],
    ["1SS+1d", "3 days", [3]],
  ])("links %s with %j", (links, maxLag, expected) => {
    for (const options of [START, {}]) expect(maxLagsIn(list(links, maxLag), options)).toEqual(expected);
  });

  test("elapsed time counts every minute, also beside a lag in working time", () => {
    expect(maxLagsIn(list("1", "2ed"))).toEqual([2880]);
    expect(maxLagsIn(list("1", "2", "Maximum lag (calendar days)"))).toEqual([2880]);
    expect(maxLagsIn(list("1FS+1d", "4ed"))).toEqual([undefined, 5760]);
    expect(() => maxLagsIn(list("1", "2ed"), {})).toThrow(/line 4: .* needs dates; --start/);
  });

  test.each([
    ["", "1d", /line 4: "Float" has the maximum lag "1d", but no predecessor/],
    ["1", "1d; 2d", /one for each of its predecessors/],
    ["1", "soon", /"soon" is not a maximum lag/],
    ["1FS+2d", "1d", /shorter maximum lag/],
  ])("refuses links %j with %j", (links, maxLag, message) => {
    expect(() => maxLagsIn(list(links, maxLag))).toThrow(message);
  });

  test.each([
    ["2027-03-11", "Other"],
    ["", "Finishers"],
  ])("a fixed date gives way if the next task cannot follow in time: %#", async (date, who) => {
    const header = "ID,Task,Duration,Predecessors,Max lag,Resources,Must start on";
    const slab = `${header}\n1,Pour,1d,,,Gang,2027-03-01\n2,Float,1d,1,0,Finishers,${date}\n`;
    const { Pour, Float } = await days({ "a.csv": slab, "b.csv": `${header}\n1,Screed,8d,,,${who},2027-03-01\n` });
    expect([Pour![0], Float![0]]).toEqual([10, 11]);
  });

  test("interruptible work pauses for another project", async () => {
    const design = (flag: string) => `Task,Duration,Resources,Interruptible\nDesign,4d,Anna,${flag}\n`;
    const rota = "Task,Duration,Must start on,Resources\nRota,1d,2027-03-03,Anna\n";
    expect((await days({ "a.csv": design("yes"), "b.csv": rota })).Design).toEqual([1, 5]);
    expect(() => read({ "a.csv": design("maybe") })).toThrow(/line 2: "maybe" does not say whether/);
  });

  const settingsOf = (...tasks: object[]) => {
    const text = JSON.stringify({ ...NO_SETTINGS, tasks });
    return { path: "settings.json", settings: parseSettings({ path: "settings.json", text }) };
  };

  test.each(["planners/clinic.xml", "planners/footbridge.xer", "planners/library.csv"])(
    "settings add both to %s",
    (file) => {
      const paths = [join(ROOT, "examples", file)];
      const { id: project, activities } = readPortfolio(paths).projects[0]!;
      const { id, links } = activities.findLast(({ links }) => links.length === 1 && links[0]!.lag === 0)!;
      const settings = settingsOf({ project, id, after: links[0]!.predecessor, maxLag: "30ed", interruptible: true });
      const changed = readPortfolio(paths, { settings }).projects[0]!.activities.find((each) => each.id === id);
      expect(changed).toMatchObject({ interruptible: true, links: [{ maxLag: 30 * 1440, calendar: undefined }] });
    },
  );

  test("settings name a task by its id or name, and one link overrules all", () => {
    const settings = settingsOf(
      { project: "a", id: "float", after: "Pour", maxLag: 0 },
      { project: "a", id: 3, maxLag: "1w" },
    );
    expect(maxLagsIn(list("1;2", "9d"), { settings })).toEqual([0, 5]);
    const kept = applyCorrection(settings.settings, { of: "project", id: "a", values: { weight: 2 } });
    expect(kept.tasks).toEqual(settings.settings.tasks);
  });

  test.each([
    [{ project: "x", id: 3, interruptible: true }, /settings.json: project "x", task "3": no file has this project/],
    [{ project: "a", id: 9, interruptible: true }, /the project has no task "9"/],
    [{ project: "a", id: 3, after: 2, maxLag: 1 }, /no link from "2"/],
    [{ project: "a", id: 1, maxLag: 1 }, /needs a link/],
  ])("settings pass over %j with a warning", (task, message) => {
    const warnings: string[] = [];
    const paths = [
      join(folderWith({ "a.csv": "ID,Task,Duration,Predecessors\n1,Pour,1,\n2,Fix,1,\n3,Float,1,1\n" }), "a.csv"),
    ];
    const portfolio = readPortfolio(paths, { settings: settingsOf(task), onWarning: (text) => warnings.push(text) });
    expect(portfolio).toEqual(readPortfolio(paths));
    expect(warnings.join()).toMatch(message);
  });

  test("settings refuse a maximum lag that is no length", () => {
    expect(() => settingsOf({ project: "a", id: 3, maxLag: "soon" })).toThrow("expected a length");
  });
});

describe("no needless warning", () => {
  test("of a column that another file has", () => {
    const files = { "a.csv": needing("Anna"), "b.csv": "Task,Duration,Area\nDig,1d,North\n" };
    expect(read(files, { columns: { ignore: ["Area"] } }).warnings).not.toMatch(/--columns/);
    expect(read(files, { columns: { ignore: ["Area", "Zone"] } }).warnings).toMatch(/no task list has.*: "Zone"$/m);
  });

  test("of work on a day off, where a person is on leave", () => {
    const list = "Task,Start,Finish,Resources\nTest,2027-03-08,2027-03-10,Anna\n";
    const { warnings } = read({ "a.csv": list, "r.csv": "Resource,Capacity,From,To\nAnna,0,2027-03-08,2027-03-08\n" });
    expect(warnings).toMatch(/because a resource has days off/);
  });
});
