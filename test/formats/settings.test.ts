import { join } from "node:path";
import { expect, test } from "vitest";
import type { ReadOptions } from "../../formats/import/read-options.ts";
import { readPlanBeside, readPortfolio } from "../../formats/import/read-portfolio.ts";
import { readSettingsFile } from "../../formats/settings/file.ts";
import { peakOf } from "../../model/capacity/profile.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { EXAMPLE, fileWith, folderWith, ROOT } from "../support/files.ts";

const sample = (name: string) => join(ROOT, "examples/planners", name);
const PLANS = ["clinic.xml", "footbridge.xer", "library.csv"].map(sample);
const ALL = [...PLANS, sample("resources.csv")];

function read(paths: readonly string[], fields: object, options: ReadOptions = {}) {
  const warnings: string[] = [];
  const settings = readSettingsFile(fileWith({ kind: "entente-settings", version: 1, ...fields }, "settings.json"));
  const portfolio = readPortfolio(paths, { ...options, settings, onWarning: (text) => warnings.push(text) });
  const capacities = (resources: typeof portfolio.resources) =>
    Object.fromEntries(resources.map(({ id, capacity, scale }) => [id, peakOf(capacity) / scale]));
  return {
    portfolio,
    settings,
    warnings: warnings.join("\n"),
    shared: capacities(portfolio.resources),
    local: Object.fromEntries(portfolio.projects.map(({ id, resources }) => [id, capacities(resources)])),
  };
}

test("settings without corrections change nothing", () => {
  expect(read(ALL, {}).portfolio).toEqual(readPortfolio(ALL));
});

test("a capacity overrules the resources file, and its outage stays", () => {
  const crane = (fields: object) => read(ALL, fields).portfolio.resources.find(({ id }) => id === "Tower crane")!;
  const [before, after] = [crane({}), crane({ resources: [{ id: "tower crane", capacity: 3 }] })];
  expect(before.capacity).toContain(0);
  expect(after.capacity).toEqual(before.capacity.map((units) => (units === before.scale ? 3 * after.scale : units)));
});

test("a capacity settles what plans disagree on, and corrects local resources and native files", () => {
  const plan = (units: number) => `Task,Duration,Resources\nDig,2,Crane[1 #${units}]\n`;
  const folder = folderWith({ "a.csv": plan(1), "b.csv": plan(2) });
  const rivals = ["a.csv", "b.csv"].map((name) => join(folder, name));
  expect(() => read(rivals, {})).toThrow("has a capacity of 2 here");
  expect(read(rivals, { resources: [{ id: "Crane", capacity: 4 }] }).shared).toEqual({ Crane: 4 });
  const apart = [
    { id: "Crane", shared: false },
    { id: "Crane", project: "b", capacity: 5 },
  ];
  expect(read(rivals, { resources: apart }).local).toEqual({ a: { Crane: 1 }, b: { Crane: 5 } });
  expect(read(EXAMPLE, { resources: [{ id: "crane", capacity: 7 }] }).shared.crane).toBe(7);
  const levelled = read(PLANS, { reading: { level: ["none"] }, resources: [{ id: "Welders", capacity: 9 }] });
  expect(levelled.local.footbridge).toEqual({ Welders: 9 });
});

test("a resource that one plan uses can be shared", () => {
  const { shared, local } = read(PLANS, { resources: [{ id: "Fitters", shared: true }] });
  expect([shared.Fitters, local.clinic]).toEqual([2, {}]);
});

test("a later plan of a project gets the same corrections", () => {
  const fields = { resources: [{ id: "Fitters", shared: true }], projects: [{ id: "clinic", weight: 3 }] };
  const { portfolio, settings } = read(PLANS, fields);
  const later = readPlanBeside(sample("clinic.xml"), "clinic", portfolio, { settings });
  expect(later).toMatchObject({ weight: 3, resources: [] });
});

test("priorities, due dates and deadlines are taken in dates", () => {
  const projects = [{ id: "library", weight: 3, due: "2027-05-03", deadline: "2027-06-01" }];
  const { calendar, projects: all } = read(ALL, { projects }).portfolio;
  const { weight, due, deadline } = all[2]!;
  const format = new SlotFormat(calendar);
  expect([weight, format.finish(due), format.finish(deadline!)]).toEqual([3, "2027-05-03", "2027-06-01"]);
});

test("a file's columns hold for that file alone, and an option overrules them", () => {
  const list = "Task,Duration,Effort,Spare\nDig,2,5,7\n";
  const folder = folderWith({ "a.csv": list, "b.csv": list });
  const files = [{ name: "b.csv", columns: { duration: ["Effort"], ignore: ["Duration"] } }, { name: "a.csv" }];
  const durations = (options?: ReadOptions) =>
    read([join(folder, "a.csv"), join(folder, "b.csv")], { files }, options).portfolio.projects.map(
      ({ id, activities }) => [id, activities[0]!.modes[0]!.duration],
    );
  expect(durations()).toEqual([
    ["b", 5],
    ["a", 2],
  ]);
  expect(durations({ columns: { duration: ["Spare"], ignore: ["Effort"] } })[0]).toEqual(["b", 7]);
});

test("what names nothing gets a warning", () => {
  const { warnings } = read(ALL, {
    resources: [{ id: "Crain", capacity: 2 }],
    projects: [{ id: "depot", weight: 2 }],
  });
  for (const text of ['"Crain": no task needs it', 'project "depot": no file has it']) expect(warnings).toContain(text);
});

test.each([
  [{ version: 2 }, "line 1: version: this release of Entente reads version 1"],
  [{ files: [{ name: "depot.xer" }] }, 'files: "depot.xer" is not among the files'],
  [{ kind: "plan" }, "this is not a settings file"],
  [{ projects: [{ id: "clinic", wieght: 2 }] }, 'projects["clinic"]: unknown field "wieght"'],
  [{ projects: [{ id: "clinic", due: "01/05/2027" }] }, 'projects["clinic"].due: expected a date'],
  [{ projects: [{ id: "clinic", due: "2020-01-01" }] }, 'project "clinic", due: 2020-01-01 is before'],
  [{ projects: [{ id: "clinic" }, { id: "clinic" }] }, "this is listed twice"],
  [{ resources: [{ id: "Excavator", shared: false }] }, "it stays shared, because a resources file lists it"],
  [{ resources: [{ id: "Welders", capacity: 1 }] }, 'resource "Welders": one task alone needs more than 1'],
])("%j is refused", (fields, message) => {
  expect(() => read(ALL, fields)).toThrow(message);
});

test("an uploaded file cannot have another file read", () => {
  const project = join(ROOT, "test/formats/fixtures/set/hut.mm");
  const uploads = new Map([["set.txt", Buffer.from(`1\n0\n5\n${project}\n1\n-1\n`)]]);
  expect(() => readPortfolio(["set.txt"], { uploads })).toThrow("set.txt: line 4: an uploaded file may not refer");
});
