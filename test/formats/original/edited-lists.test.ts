// What planners do to a task list that has come back.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fflate, sheetJs } from "../../../formats/libraries.ts";
import { csvLine } from "../../../formats/text/csv.ts";
import { dayOfText, dayText, weekdayOf } from "../../../model/time/calendar/dates.ts";
import { fileWith } from "../../support/files.ts";
import { workbookOf } from "../../support/plans.ts";
import { craneAwayUntil, negotiate } from "../../support/returned.ts";

const fixture = (name: string) => join(import.meta.dirname, "../fixtures/returned", name);
const partOf = (bytes: Buffer, path: string) => fflate().strFromU8(fflate().unzipSync(bytes)[path]!);
const SHEET = "xl/worksheets/sheet1.xml";

/** The first and the last day of each task by its name, and the returned file. */
async function returned(plan: string | Buffer, craneReturns: string | undefined, name = "plan.csv") {
  const path = fileWith(plan, name);
  const cranes = craneReturns ? craneAwayUntil(craneReturns) : fileWith("Resource,Capacity\nCrane,9\n", "cranes.csv");
  const run = await negotiate([cranes, path]);
  const { id, activities } = run.portfolio.projects[0]!;
  const days = activities.map((each) => {
    const { firstDay, lastDay } = run.dates.get(`${id}/${each.id}`)!;
    return [each.name!, [firstDay, lastDay].map((day) => dayText(day).slice(5)).join(" ")] as const;
  });
  return { days: Object.fromEntries(days), bytes: run.bytesOf(path), text: run.textOf(path) };
}

const HEADER = "ID,Name,Duration,Start,Finish,Resources,% Complete";
const LIFT = `${HEADER}\n1,Lift,3,2027-03-01,2027-03-03,Crane,0%\n`;
const OLD = `${HEADER},Entente marker\n1,Lift,3,2027-03-15,2027-03-17,Crane,0%,Entente 1: Start [2027-03-15] was [2027-03-01]; Finish [2027-03-17] was [2027-03-03]\n`;

test.each([
  ["marked 100%", ",0%", ",100%", "03-15 03-17"],
  ["marked 50%", ",0%", ",50%", "03-15 03-17"],
  ["given a later finish and duration", "3,2027-03-15,2027-03-17", "4,2027-03-15,2027-03-18", "03-15 03-18"],
  ["given a later finish", ",2027-03-17,", ",2027-03-19,", "03-15 03-19"],
  ["renamed", ",Lift,", ",Hoist,", "03-01 03-03"],
])("a row that came back as 15 to 17 March is %s", async (_, from, to, days) => {
  for (const text of [(await returned(LIFT, "2027-03-15")).text, OLD]) {
    const second = await returned(text.replace(from, to), "2027-03-01");
    expect(Object.values(second.days)).toEqual([days]);
    expect((await returned(second.text, "2027-03-01")).days).toEqual(second.days);
  }
});

test("a row with a longer duration gets a later finish, and still does not keep its wait", async () => {
  const text = (await returned(LIFT, "2027-03-15")).text.replace("Lift,3,", "Lift,4,");
  expect((await returned(text, "2027-03-01")).days).toEqual({ Lift: "03-01 03-04" });
  expect((await returned(text, "2027-03-15")).text).toContain("Lift,4,2027-03-15,2027-03-18");
});

test("a list keeps its week of seven days when the row that shows it is made longer", async () => {
  const { text } = await returned(`${HEADER}\n1,Lift,7,2027-03-01,2027-03-07,Crane,0%\n`, "2027-03-15");
  expect((await returned(text.replace("Lift,7,", "Lift,8,"), "2027-03-01")).days).toEqual({ Lift: "03-01 03-08" });
});

test("a pause between a row's dates does not become work when the row is made longer", async () => {
  const marker =
    "Entente 2: Start [2027-03-15] was [2027-03-01], Finish [2027-03-19] was [2027-03-03]; Task [Lift], Pause [2]";
  const rowUntil = (day: string) =>
    `Name,Start,Finish,Resources,Entente marker\nLift,2027-03-15,${day},Crane,"${marker}"\n`;
  expect((await returned(rowUntil("2027-03-22"), "2027-03-01")).days).toEqual({ Lift: "03-15 03-18" });
  // As a formula would give it.
  expect((await returned(rowUntil("2027-03-17"), "2027-03-01")).days).toEqual({ Lift: "03-01 03-03" });
});

test("a row of a list without dates is done at the dates that it came back with", async () => {
  const plan =
    "ID,Name,Duration,Predecessors,Resources,% Complete\n1,Dig,2,,,100%\n2,Lift,3,1,Crane,0%\n3,Clad,2,2,,0%\n";
  const first = await returned(plan, "2027-03-15");
  expect((await returned(first.text, "2027-03-15")).text).toBe(first.text);
  const { days } = await returned(first.text.replace("Crane,0%", "Crane,100%"), "2027-03-01");
  expect(days).toMatchObject({ Lift: "03-15 03-17", Clad: "03-18 03-19" });
});

test("added columns join a table that has a remark further right", async () => {
  const { bytes } = await returned(readFileSync(fixture("table-with-remark/a.xlsx")), "2027-03-08", "a.xlsx");
  expect(partOf(bytes, "xl/tables/table1.xml")).toMatch(/ref="A1:H4".*name="Entente marker"/);
  expect(partOf(bytes, SHEET)).toContain("Updated by Ann");
});

test("markers of version 1 that a sort has left behind go back to their tasks", async () => {
  const free = await returned(readFileSync(fixture("sorted-table/a.xlsx")), "2027-03-01", "a.xlsx");
  expect(free.days).toEqual({ Fence: "03-08 03-08", Lift: "03-01 03-05", Roof: "03-08 03-09" });
  expect(partOf(free.bytes, SHEET)).not.toContain("] was [");
});

test("dates in a column that a sort leaves behind stay with their tasks", async () => {
  const rows = [
    ["Name", "Duration", "Resources", "% Complete"],
    ["Lift", 3, "Crane", "0%", undefined, "ask Ann"],
    ["Fence", 1, undefined, "0%"],
  ];
  const book = sheetJs().read((await returned(workbookOf({ Tasks: rows }), "2027-03-15", "a.xlsx")).bytes, {
    cellNF: true,
  });
  sheetJs().utils.sheet_add_aoa(
    book.Sheets.Tasks!,
    [
      ["Fence", 1, "", "0%"],
      ["Lift", 3, "Crane", "100%"],
    ],
    { origin: "A2" },
  );
  const { days } = await returned(sheetJs().write(book, { type: "buffer", bookType: "xlsx" }), "2027-03-01", "a.xlsx");
  expect(days.Lift).toBe("03-15 03-17");
});

test("an added column is visible among hidden ones", async () => {
  const { bytes } = await returned(readFileSync(fixture("hidden-columns/a.xlsx")), "2027-03-08", "a.xlsx");
  expect(/<cols>.*<\/cols>/.exec(partOf(bytes, SHEET))?.[0]).toBe(
    '<cols><col min="8" max="8" width="20" customWidth="1"/><col hidden="1" width="13" customWidth="1" min="9" max="16384"/></cols>',
  );
});

test.each([
  readFileSync(fixture("baseline-overwritten.csv"), "utf8"),
  "Task,Baseline Start,Baseline Finish,Resources\nLift,2027-03-01,2027-03-03,Crane\n",
  "Task,Baseline,,Resources\n,Start,Finish,\nLift,2027-03-01,2027-03-03,Crane\n",
])("baseline columns stay as they are (%#)", async (plan) => {
  const { text } = await returned(plan, "2027-03-15");
  for (const line of plan.trim().split("\n")) expect(text).toContain(line);
  expect(text).toContain("Entente start,Entente finish");
  expect((await returned(text, "2027-03-15")).text).toBe(text);
});

/** The working day that lies so many after Monday, 1 March. */
const workday = (count: number) => dayText(dayOfText("2027-03-01") + count + 2 * Math.floor(count / 5));
const countOf = (text: string) => {
  const day = dayOfText(text);
  return 5 * Math.floor((day - dayOfText("2027-03-01")) / 7) + weekdayOf(day) - 1;
};

const task = fc.record({
  start: fc.nat(6),
  length: fc.integer({ min: 1, max: 7 }),
  needsCrane: fc.boolean(),
  edit: fc.constantFrom("none", "done", "begun", "longer", "later finish"),
  rank: fc.nat(9),
});

test("a returned list that is sorted, given progress or lengthened reads as its planner meant", {
  timeout: 120_000,
}, async () => {
  const lists = fc
    .record({
      tasks: fc.array(task, { minLength: 2, maxLength: 5 }),
      hasDurations: fc.boolean(),
      sortsMarkers: fc.boolean(),
      craneReturns: fc.integer({ min: 1, max: 15 }),
      handsOver: fc.boolean(),
    })
    .map(({ tasks, handsOver, ...rest }) => {
      // Each task then starts on the last day of the one before it.
      const startOf = (index: number) => tasks.slice(0, index).reduce((sum, { length }) => sum + length - 1, 0);
      return { ...rest, tasks: handsOver ? tasks.map((each, index) => ({ ...each, start: startOf(index) })) : tasks };
    });
  const property = fc.asyncProperty(lists, async ({ tasks, hasDurations, sortsMarkers, craneReturns }) => {
    const cells = tasks.map(({ start, length, needsCrane }, index) => ({
      Name: `Task ${"ABCDE"[index]}`,
      ...(hasDurations && { Duration: `${length}` }),
      Start: workday(start),
      Finish: workday(start + length - 1),
      Resources: needsCrane || index === 0 ? "Crane" : "",
      "% Complete": "0%",
    }));
    const csvOf = (rows: readonly Record<string, string>[]) =>
      [Object.keys(rows[0]!), ...rows.map((row) => Object.values(row))].map(csvLine).join("");
    const { text } = await returned(csvOf(cells), workday(craneReturns));
    const rows: Record<string, string>[] = parse(text, { columns: true });
    const meant = tasks.map(({ start, length, edit }, index) => {
      const [row, marker] = [rows[index]!, rows[index]!["Entente marker"]];
      const shown = countOf(row.Start!);
      const shownLength = countOf(row.Finish!) - shown + 1;
      if (edit === "none") return { start, length };
      if (edit === "done" || edit === "begun") row["% Complete"] = edit === "done" ? "100%" : "40%";
      if (edit === "done" || edit === "begun") return { start: shown, length: shownLength };
      if (hasDurations) row.Duration = `${length + 1}`;
      // Only beside a marker does a duration overrule the finish.
      if (edit === "longer" && hasDurations && marker) return { start, length: length + 1 };
      row.Finish = workday(shown + shownLength);
      // Work that began at midday was shown over a day more, or with half days over a day less.
      return { start: shown, length: Math.min(length, shownLength) + 1 };
    });
    const sorted = rows.toSorted((a, b) => tasks[rows.indexOf(a)]!.rank - tasks[rows.indexOf(b)]!.rank);
    const edited = sorted.map((row, index) => ({
      ...row,
      ...(!sortsMarkers && "Entente marker" in row && { "Entente marker": rows[index]!["Entente marker"]! }),
    }));
    // With cranes for all, each task lies where its row puts it.
    const second = await returned(csvOf(edited), undefined);
    const expected = meant.map(
      ({ start, length }) => `${workday(start).slice(5)} ${workday(start + length - 1).slice(5)}`,
    );
    expect(
      cells.map(({ Name }) => second.days[Name]),
      `${text}\n${csvOf(edited)}`,
    ).toEqual(expected);
    expect((await returned(second.text, undefined)).days).toEqual(second.days);
  });
  await fc.assert(property, { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 60) });
});
