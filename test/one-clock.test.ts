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
    .filter((name) => /\.tsx?$/.test(name))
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
    "deploy/setup/same-plan.ts",
    "formats/import/dated/project-draft.ts",
    "formats/import/dated/tasks/project.ts",
    "formats/import/draft.ts",
    "formats/import/resolve/assemble.ts",
    "formats/import/resolve/data-date.ts",
    "formats/import/resolve/resource-calendars.ts",
    "formats/native/project-writer.ts",
    "formats/native/time-reader.ts",
    "formats/settings/tasks.ts",
    "model/plan/project.ts",
    "model/time/time-away.ts",
  ]);
});

// A new rule must work for every clock. If it cannot, it is a method of the clock.
test("only the kernel asks which kind of time applies", () => {
  expect(filesWith(/\bsharesSlots\b/)).toEqual(["scheduling/kernel/calendar/loop.ts", "scheduling/kernel/loop.ts"]);
});

test("no file takes the name of a link's type apart", () => {
  expect(filesWith(/\btype(\[[01]\]|\.(starts|ends)With\("[FS]"\))/)).toEqual([]);
});

test("the checker uses neither the link rule nor the solver's tables", () => {
  const users = filesWith(/from "[^"]*\/(link-rule|project-timing|forward-pass|early-dates|work-table)\.ts"/);
  expect(users).toContain("scheduling/network/network-of.ts");
  expect(users.filter((path) => path.startsWith("model/check/"))).toEqual([]);
});
