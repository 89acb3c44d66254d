import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { readPortfolio } from "../../../formats/import/read-portfolio.ts";
import { fileWith } from "../../support/files.ts";
import { negotiate } from "../../support/returned.ts";

import { onCrane, task, withCrane, xer } from "../../support/tool-plans.ts";

const list = (name: string, ...rows: string[]) =>
  fileWith(
    ["ID,Task,Duration,Start,Predecessors,Max lag,Resources,Must start on,% Complete", ...rows, ""].join("\n"),
    name,
  );
const busy = (resource: string) => list("b.csv", `1,Other,5d,2027-03-01,,,${resource},2027-03-01,`);
const rowsOf = (text: string): Record<string, string>[] => parse(text, { bom: true, columns: true });
const EXPORTS = ["mspdi", "csv", "xlsx"] as const;

test.each([
  ["Anna or Ben", "Ben"],
  ["2 x EMC", "Ben + Chen"],
])("a list keeps %s, names the people, and keeps them once the work has begun", async (cell, people) => {
  const staff = fileWith("Resource,Capacity,Skills\nAnna,1,EMC\nBen,1,EMC\nChen,1,EMC\n", "staff.csv");
  const path = list("a.csv", `1,Test,5d,2027-03-01,,,${cell},,0%`);
  const first = await negotiate([path, busy("Anna"), staff], { formats: ["original", ...EXPORTS] });
  expect(rowsOf(first.textOf(path))[0]).toMatchObject({ Resources: cell, "Entente people": people });
  for (const name of ["a.xml", "a.csv", "a.xlsx"]) {
    const { demands } = readPortfolio([join(first.out, name)]).projects[0]!.activities[0]!.modes[0]!;
    expect(demands.map(({ resource }) => resource).join(" + "), name).toBe(people);
  }
  const peopleIn = async (text: string) =>
    rowsOf((await negotiate([fileWith(text, "a.csv"), busy("Ben"), staff])).textOf(path))[0]!["Entente people"];
  expect(await peopleIn(first.textOf(path))).toBe(people.replace("Ben", "Anna"));
  expect(await peopleIn(first.textOf(path).replace("0%", "40%"))).toBe(people);
  expect(await peopleIn(first.textOf(path).replace("0%", "100%"))).toBe(people);
  expect(await peopleIn(first.textOf(path).replace("0%", "40%").replace(cell, "Anna or Dora"))).toMatch(
    /^(Anna|Dora)$/,
  );
});

test("a list names the unit, and the wait for its travel", async () => {
  const plant = fileWith("Resource,Units,Move time\nCrane,TC-1,1d\n", "plant.csv");
  const path = list("a.csv", "1,Lift,2d,2027-03-01,,,Crane,,");
  const { out, textOf, changesOf } = await negotiate([path, busy("Crane"), plant], {
    formats: ["original", ...EXPORTS],
  });
  expect(rowsOf(textOf(path))[0]).toMatchObject({ Start: "2027-03-09", "Entente units": "TC-1" });
  expect(changesOf(path)[0]!["Why it moved"]).toBe(
    "waits for Crane, which is busy with another project and then travels here",
  );
  expect(rowsOf(readFileSync(join(out, "a.csv"), "utf8"))[1]!["Entente units"]).toBe("TC-1");
  expect(readFileSync(join(out, "a.xml"), "utf8")).toContain("Units [TC-1]");
});

test.each([
  ["1", "0d"],
  ["1FS+1d", "4ed"],
  ["1;2", "1d; -"],
])("the link %s with the maximum lag %s is a reason to wait, and is exported", async (links, maxLag) => {
  const rows = ["1,Pour,1d,2027-03-01,,,,,", "2,Clean,1d,2027-03-01,,,,,", `3,Float,1d,,${links},${maxLag},Gang,,`];
  const path = list("a.csv", ...rows);
  const { out, changesOf } = await negotiate([path, busy("Gang")], { formats: ["original", ...EXPORTS] });
  expect(changesOf(path)[0]!["Why it moved"]).toMatch(/^waits until .*Float.* can follow within its maximum lag/);
  const linksIn = (file: string) =>
    readPortfolio([file]).projects[0]!.activities[2]!.links.map(({ lag, maxLag }) => [lag, maxLag]);
  for (const name of ["a.csv", "a.xlsx"]) expect(linksIn(join(out, name)), name).toEqual(linksIn(path));
});

test.each([
  ["a.xml", withCrane([{ days: 5, PercentComplete: 0 }], [1]), "<PercentComplete>0", "<PercentComplete>40"],
  [
    "a.xer",
    xer({ TASK: [task("a", 5, { status_code: "TK_NotStart" })], TASKRSRC: [onCrane("a")] }),
    "NotStart",
    "Active",
  ],
])("%s names who has the skill that it asks for, and begun work keeps them", async (name, text, open, begun) => {
  const staff = fileWith("Resource,Capacity,Skills\nAnna,1,Crane\nBen,1,Crane\n", "staff.csv");
  const returned = async (plan: string, taken: string) =>
    (await negotiate([fileWith(plan, name), busy(taken), staff])).textOf(name);
  const first = await returned(text, "Anna");
  expect(first).toContain("People [Ben]");
  expect(await returned(first, "Ben")).toContain("People [Anna]");
  expect(await returned(first.replace(open, begun), "Ben")).toContain("People [Ben]");
});
