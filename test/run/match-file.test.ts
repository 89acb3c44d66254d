import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { NO_SETTINGS, type RunSettings } from "../../formats/settings/schema.ts";
import { FileMatcher } from "../../run/portfolio/match-file.ts";
import { DATA, hasData, ROOT } from "../support/files.ts";

const TASKS = ["Clear site", "Dig", "Pour slab", "Erect frame", "Roof", "Fit out"];
const OTHER_TASKS = ["Piles", "Abutment", "Girders", "Deck", "Parapet", "Surfacing"];

function table({ names = TASKS, start = "2027-03-01", done = 0 } = {}): string {
  const rows = names.map(
    (name, i) => `${i + 1},${name},3d,${i ? "" : start},${i || ""},Crane,${i < done ? 100 : 0}%\n`,
  );
  return `ID,Task,Duration,Start,Predecessors,Resources,% Complete\n${rows.join("")}`;
}

function matcherOf(kept: Record<string, string | Buffer>, hasRevision = true, files: RunSettings["files"] = []) {
  const uploads = new Map(Object.entries(kept).map(([name, text]) => [name, Buffer.from(text)]));
  const plans = [...uploads.keys()].map((name) => ({ name, givenName: name, hash: "", bytes: 0, savedAt: 0 }));
  const settings = { path: "settings", settings: { ...NO_SETTINGS, files } };
  const matcher = new FileMatcher({ uploads, settings }, plans, hasRevision);
  return (name: string, text: string | Buffer) => matcher.match(name, Buffer.from(text));
}

const REGISTER = "Resource,Capacity\nCrane,1\nDigger,2\n";
const match = matcherOf({
  "flats.csv": table({ done: 1 }),
  "Programme.csv": table({ names: OTHER_TASKS }),
  "plant.csv": REGISTER,
});

test.each([
  ["a second download", "flats (1).csv", table({ done: 1, start: "2027-03-22" }), "flats.csv"],
  ["a renamed file with more progress", "week 12.csv", table({ done: 3, start: "2027-03-03" }), "flats.csv"],
  ["a file under another project's name", "Programme.csv", table({ done: 2 }), "flats.csv"],
  ["a longer list of resources", "register.csv", `${REGISTER}Hoist,1\n`, "plant.csv"],
])("%s replaces the file whose contents it has", (_, name, text, replaces) => {
  expect(match(name, text)).toEqual({ replaces });
});

test.each([
  [
    "another planner's file of one name",
    "Programme.csv",
    table({ names: ["Tender", "Award", "Mobilise"] }),
    "but other contents",
  ],
  ["a file that is cut short", "flats.csv", table({ names: TASKS.slice(0, 3), done: 1 }), "only 50% in common"],
  ["an older save", "flats.csv", table(), "less progress"],
  ["a later job from the same template", "flats.csv", table({ done: 1, start: "2027-09-01" }), "184 days apart"],
  ["a twin that starts a month later", "school.csv", table({ done: 1, start: "2027-04-01" }), "under another name"],
  ["a faulty file", "flats (2).csv", table().replace("3d", "soon"), "cannot be read: line 2"],
])("%s replaces nothing unasked", (_, name, text, reason) => {
  const { replaces, question } = match(name, text);
  expect([replaces, question?.text]).toEqual([undefined, expect.stringContaining(reason)]);
});

test("a file with other tasks and another name is a further one", () => {
  expect(match("depot.csv", table({ names: ["Fence", "Yard", "Gate"] }))).toEqual({});
});

test("of twin projects the name decides, and without one the planner", () => {
  const twins = matcherOf({ "block A.csv": table(), "block B.csv": table() });
  expect(twins("block B (1).csv", table({ done: 1 }))).toEqual({ replaces: "block B.csv" });
  expect(twins("update.csv", table({ done: 1 })).question?.candidates).toEqual(["block A.csv", "block B.csv"]);
  expect(matcherOf({ "block A.csv": table() }, false)("block B.csv", table()).question).toBeDefined();
});

test("the columns that were chosen for a file serve to recognise its next save", () => {
  const text = table().replace("Task,", "Gizmo,").replace("Resources", "Task");
  const columns = { name: ["Gizmo"], resources: ["Task"] };
  const chosen = matcherOf({ "flats.csv": text }, true, [{ name: "flats.csv", columns }]);
  expect(chosen("flats (1).csv", text)).toEqual({ replaces: "flats.csv" });
});

test("a Primavera project keeps its id when a save gives it another", () => {
  const xer = readFileSync(join(ROOT, "examples/planners/footbridge.xer"), "latin1");
  const saved = (id: string) => xer.replaceAll("\tfootbridge\t", `\t${id}\t`);
  const second = { replaces: "bridge.xer", projects: { "FB-wk2": "footbridge" } };
  expect(matcherOf({ "bridge.xer": xer })("FB-wk2.xer", saved("FB-wk2"))).toEqual(second);
  const later = matcherOf({ "bridge.xer": saved("FB-wk2") }, true, [{ name: "bridge.xer", projects: second.projects }]);
  expect(later("FB-wk3.xer", saved("FB-wk3")).projects).toEqual({ "FB-wk3": "footbridge" });
});

test.skipIf(!hasData)("each real update of a job finds the one before it among other real files", () => {
  const real = (name: string) => readFileSync(join(DATA, "real-xer", name));
  for (const week of [2, 3, 4, 5, 6]) {
    const kept = { "other.xer": real("start-on-dates.xer"), "job.xer": real(`updates/update-${week - 1}.xer`) };
    expect(matcherOf(kept)(`update-${week}.xer`, real(`updates/update-${week}.xer`))).toEqual({ replaces: "job.xer" });
  }
});
