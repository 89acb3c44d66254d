// Time is held once: see "Time" in docs/architecture.md.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/files.ts";

const FOLDERS = [
  "model",
  "scheduling",
  "protocol",
  "agents",
  "mediator",
  "monitor",
  "formats",
  "web",
  "run",
  "deploy",
  "cli",
];
const sources = FOLDERS.flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => ({ path: `${folder}/${name}`, text: readFileSync(join(ROOT, folder, name), "utf8") })),
);

/** Outside the clocks' own folder. */
const filesWith = (pattern: RegExp) =>
  sources.flatMap(({ path, text }) => (pattern.test(text) && !path.startsWith("model/time/clock/") ? path : [])).sort();

test("no file knows which clock a project has", () => {
  expect(filesWith(/\b(SLOT_CLOCK|MinuteClock)\b/)).toEqual([]);
});

test("only the files that make or store a project name its own time", () => {
  expect(filesWith(/\bownTime\b/)).toEqual([
    "deploy/folder/state-migration.ts",
    "formats/import/dated/project-draft.ts",
    "formats/import/dated/tasks/project.ts",
    "formats/import/draft.ts",
    "formats/import/resolve/assemble.ts",
    "formats/import/resolve/resource-calendars.ts",
    "formats/native/project-writer.ts",
    "formats/native/time-reader.ts",
    "model/plan/project.ts",
  ]);
});

// A new rule must work for every clock. If it cannot, it is a method of the clock, and not one more file here.
test("few files outside the solver depend on what a clock can do", () => {
  expect(filesWith(/\b(sharesSlots|hasActualDates)\b/).filter((path) => !path.startsWith("scheduling/"))).toEqual([
    "agents/project/mechanisms/conflicts.ts",
    "agents/project/planner.ts",
    "formats/export/exact-work.ts",
    "formats/import/resolve/assemble.ts",
    "formats/results/own-time-fields.ts",
    "formats/sheets/write/date-cells.ts",
    "model/capacity/bookings.ts",
    "model/progress/fixed-work.ts",
    "model/progress/known-progress.ts",
    "model/progress/progress-event.ts",
    "model/progress/remainder.ts",
    "model/progress/saved-progress.ts",
  ]);
});

test("no file takes the name of a link's type apart", () => {
  expect(filesWith(/\btype(\[[01]\]|\.(starts|ends)With\("[FS]"\))/)).toEqual([]);
});

test("the checker uses neither the link rule nor the solver's tables", () => {
  const users = filesWith(/from "[^"]*\/(link-rule|project-timing|forward-pass|early-dates|work-table)\.ts"/);
  expect(users).toContain("scheduling/network/network-of.ts");
  expect(users.filter((path) => path.startsWith("model/check/"))).toEqual([]);
});
