import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test, vi } from "vitest";
import { sheetJs } from "../../../formats/libraries.ts";
import { fileWith } from "../../support/files.ts";
import { workbookOf } from "../../support/plans.ts";
import { readSheet, solvedDays } from "../../support/sheets.ts";

const outlineOf = (contents: string | Buffer) =>
  readSheet(contents).tasks.map(({ name, under }) => (under ? `${under}/${name}` : name));

function edited(book: Buffer, edits: Record<string, (xml: string) => string>): Buffer {
  const files = unzipSync(book);
  for (const [name, edit] of Object.entries(edits)) files[name] = strToU8(edit(strFromU8(files[name]!)));
  return Buffer.from(zipSync(files));
}

test("a template has labels on top, a chart on the right, unused rows and a footer", () => {
  const text = `Fair plan,,,,,,,
Project start:,2027-03-01,Project lead:,Al,,,,
,,,,,Week 1,Week 2,Week 3
WBS,TASK,START,END,% DONE,2027-03-01,2027-03-08,2027-03-15
,,,,,M,M,M
1,Prepare,,,,,,
1.1,Book hall,2027-03-01,2027-03-09,50%,1,1,
1.2,,,,0%,,,
2,Run,,,,,,
2.1,Open doors,2027-03-15,2027-03-15,0%,,,1
,Insert new rows above this one,,,,,,
`;
  expect(readSheet(text).meanings).toBe("wbs name start finish progress period period period");
  expect(outlineOf(text)).toEqual(["Prepare", "Prepare/Book hall", "Run", "Run/Open doors"]);
});

test("a merged header stands over each of its columns", () => {
  const { utils, write } = sheetJs();
  const sheet = utils.aoa_to_sheet([
    ["Task", "Actual", null, "Planned", null],
    [null, "Start", "End", "Start", "End"],
    ["Dig", "2027-03-02", "2027-03-04", "2027-03-01", "2027-03-03"],
  ]);
  sheet["!merges"] = ["A1:A2", "B1:C1", "D1:E1"].map(utils.decode_range);
  expect(readSheet(write(utils.book_new(sheet), { type: "buffer" })).meanings).toBe(
    "name actualStart actualFinish start finish",
  );
});

test.each([
  ["rows with only a name", "Task,Duration\nShell,\nDig,2\nPour,1\nFinish,\nPaint,1"],
  ["a column of their own", "Phase,Task,Duration\nShell,,3\n,Dig,2\n,Pour,1\nFinish,,1\n,Paint,1"],
])("sections in %s are summaries", (_, text) => {
  expect(outlineOf(text)).toEqual(["Shell", "Shell/Dig", "Shell/Pour", "Finish", "Finish/Paint"]);
});

test("a short task is not the summary of the indented rows below it", () => {
  expect(outlineOf("Task,Duration\nPrint,2\n    Code,9\n    Test,3")).toEqual(["Print", "Code", "Test"]);
});

test("an inactive summary goes with its tasks, and so does a summary of inactive tasks", () => {
  const text = "Name,Level,Active,Duration\nA,1,No,2\na,2,Yes,2\nB,1,Yes,2\nb,2,No,2\nc,1,Yes,1";
  expect(outlineOf(text)).toEqual(["c"]);
});

test("a row without dates is named in a warning", () => {
  const { tasks, warnings } = readSheet(
    "Task,Start,End\nDig,2027-03-01,2027-03-02\nPour,TBD,TBD\nCure,2027-03-04,2027-03-05",
  );
  expect(tasks).toHaveLength(2);
  expect(warnings).toMatch(/left out of the schedule: "Pour"/);
});

test.each([
  ["(2, 3, 7)", 3],
  ["2/3/7 days", 3],
  ["2-4 days", 4],
])("the estimate %s lasts %i days", (cell, days) =>
  expect(readSheet(`Task;Duration\na;${cell}`).tasks[0]!.duration).toMatchObject({ days }),
);

test("a label above the header gives the start", async () => {
  expect(await solvedDays([fileWith("Project start:,2027-03-08\nTask,Duration\na,2\n", "a.csv")])).toEqual({
    a: ["2027-03-08", "2027-03-09"],
  });
});

test("marks or colours give the dates where nothing else does", async () => {
  const weeks = ["2027-03-01", "2027-03-08", "2027-03-15"];
  const expected = { Dig: ["2027-03-01", "2027-03-12"], Pour: ["2027-03-15", "2027-03-19"] };
  expect(await solvedDays([fileWith(`Task,${weeks}\nDig,x,x,\nPour,,,x\n`, "a.csv")])).toEqual(expected);
  expect(await solvedDays([fileWith("Task,W1,W2,W3\nDig,█,█,\nPour,,,█\n", "a.csv")], { start: weeks[0] })).toEqual(
    expected,
  );
  const coloured = edited(
    workbookOf({
      Plan: [
        ["Task", ...weeks],
        ["Dig", 7, 7],
        ["Pour", null, null, 7],
      ],
    }),
    {
      "xl/styles.xml": (xml) =>
        xml
          .replace(
            "</fills>",
            '<fill><patternFill patternType="solid"><fgColor rgb="FF3366CC"/></patternFill></fill>$&',
          )
          .replace("</cellXfs>", '<xf numFmtId="0" fontId="0" fillId="2" borderId="0"/>$&'),
      "xl/worksheets/sheet1.xml": (xml) => xml.replace(/<c (r="\w+")><v>7<\/v><\/c>/g, '<c $1 s="1"/>'),
    },
  );
  expect(await solvedDays([fileWith(coloured, "a.xlsx")])).toEqual(expected);
});

test.each([
  [23, "#REF!"],
  [42, "#N/A"],
  [7, "#DIV/0!"],
])("the error value %i is called %s, and harms only a column that is read", (v, name) => {
  const bookWith = (row: unknown[]) => workbookOf({ Plan: [["Task", "Duration", "Cost"], row] });
  expect(() => readSheet(bookWith(["a", { t: "e", v }, 1]))).toThrow(`row 2: cell 2 shows the error ${name}`);
  expect(readSheet(bookWith(["a", 1, { t: "e", v }])).tasks).toHaveLength(1);
});

test("the workbook library prints nothing", () => {
  const book = edited(
    workbookOf(
      {
        Plan: [
          ["Task", "Duration"],
          ["a", 1],
        ],
      },
      "ods",
    ),
    {
      "content.xml": (xml) =>
        xml.replace(
          "</office:automatic-styles>",
          '<number:number-style style:name="N9"><style:map style:condition="value()&lt;0" style:apply-style-name="N1"/></number:number-style>$&',
        ),
    },
  );
  const error = vi.spyOn(console, "error").mockImplementation(() => {});
  readSheet(book);
  expect(error).not.toHaveBeenCalled();
  sheetJs().read(book);
  expect(error).toHaveBeenCalled();
  error.mockRestore();
});

test.each([
  ["months", "Task,Jan,Feb,Mar,Apr\nDig,,x,x,\nPour,,,,x", "2027-01-01", ["2027-02-01", "2027-03-31"]],
  ["weekdays", "Task,Fri,Sat,Sun,Mon,Tue\nDig,,,,x,x\nPour,x,,,,", "2027-03-05", ["2027-03-08", "2027-03-09"]],
])("a painted chart may be headed by the names of %s", async (_, text, start, days) => {
  expect((await solvedDays([fileWith(text, "a.csv")], { start })).Dig).toEqual(days);
});

test("each level of an outline may have its numbers in a column of its own", () => {
  const text = ",,Task,Duration\n1,,Shell,3\n,1.1,Dig,2\n,1.2,Pour,1\n2,,Paint,1";
  expect(outlineOf(text)).toEqual(["Shell", "Shell/Dig", "Shell/Pour", "Paint"]);
});

test("a task may have a row for each of its predecessors", () => {
  const { tasks } = readSheet("ID,Task,Duration,Predecessor\nA,Dig,2,\nB,Order,1,\nC,Pour,3,A\nC,Pour,3,B");
  expect(tasks.map(({ after }) => after)).toEqual([[], [], ["Dig", "Order"]]);
});

test("commas without quotes are harmless in a remark at the end of a row, and an error before it", () => {
  const listWith = (row: string) => `Task,Duration,Notes\nDig,2,None yet\n${row}\nCure,1,Keep wet`;
  expect(outlineOf(listWith("Pour,3,Call Al, then Bo"))).toEqual(["Dig", "Pour", "Cure"]);
  expect(() => readSheet(listWith("Pour, then level,3,Call Al"))).toThrow("this row has 4 cells");
});

test("numbers before the names give the outline, and links may refer to them", () => {
  const text = "Task,Duration,After\nShell,,\n1.1 Ground,,\n1.1.1 Dig,2,\n1.2 Walls,3,1.1.1";
  expect(outlineOf(text)).toEqual(["Shell", "Shell/1.1 Ground", "1.1 Ground/1.1.1 Dig", "Shell/1.2 Walls"]);
  expect(readSheet(text).tasks.at(-1)!.after).toEqual(["1.1.1 Dig"]);
});

test("a row that the rows under its WBS code follow is not their summary", () => {
  expect(outlineOf("ID,WBS,Task,Duration,After\nA,1.0,Begin,0,\nB,1.1,Dig,2,A")).toEqual(["Begin", "Dig"]);
});

test("a section may repeat the header beside its title, and another table ends the list", () => {
  const text = `Task,Start,End
Shell,Start,End
Dig,2027-03-01,2027-03-02
Finish,Start date,End date
Paint,2027-03-03,2027-03-04

RISKS
ID,Name,Owner
1,Rain,Al`;
  expect(outlineOf(text)).toEqual(["Shell", "Shell/Dig", "Finish", "Finish/Paint"]);
  expect(readSheet(text).warnings).toContain("line 8: this row is taken for the header of another table");
});

test("links may name WBS codes of the top level, and also a task's own summary", () => {
  const { tasks } = readSheet(`WBS,Task,Start,End,After
1,Shell,2027-03-01,2027-03-02,
1.1,Dig,2027-03-01,2027-03-02,1
2,Roof,2027-03-03,2027-03-04,1
3,Paint,2027-03-05,2027-03-05,2`);
  expect(tasks.map(({ under, after }) => [under, ...after].join())).toEqual(["", "Shell", ",Shell", ",Roof"]);
});

test.each([
  ["a type", "Task,Type,Duration\nShell,Phase,3\nDig,Task,2"],
  ["ids with underscores", "ID,Task,Duration\na1,Shell,3\na1_1,Dig,2"],
  ["parents that are WBS codes", "WBS,Parent,Task,Duration\n7,,Shell,\n7.1,7,Dig,2"],
  ["WBS codes below the project's 0", "WBS,Task,Duration\n0,House,9\n1,Shell,3\n1.1,Dig,2"],
])("the outline shows in %s", (_, text) => expect(outlineOf(text)).toEqual(["Shell", "Shell/Dig"]));

test("the 2.1 that follows 2.9 is 2.10", () => {
  const text = "WBS,Task,Duration\n2.1,a,1\n2.9,b,1\n2.1,c,1\n2.10.1,d,1";
  expect(outlineOf(text)).toEqual(["a", "b", "c", "c/d"]);
});

test("phases that nothing marks show by spanning the dates of their tasks", () => {
  const rows = ["A,1,3", "a,1,1", "b,2,3", "B,4,5", "c,4,4", "d,5,5"].map((row) => row.replace(/\d/g, "2027-03-0$&"));
  expect(outlineOf(["Task,Start,End", ...rows].join("\n"))).toEqual(["A", "A/a", "A/b", "B", "B/c", "B/d"]);
  const loose = ["C,2027-03-08,2027-03-12", "e,2027-03-09,2027-03-10", "f,2027-03-11,2027-03-12"];
  expect(outlineOf(["Task,Start,End", ...rows, ...loose].join("\n"))).toContain("C/e");
  expect(outlineOf(["Task,Start,End", ...rows.slice(0, 4)].join("\n"))).toEqual(["A", "a", "b", "B"]);
});

test("the numbers of weeks may stand above a chart of weekdays", async () => {
  const text = "Week,1,,,,,2\nWeekday,Mon,Tue,Wed,Thu,Fri,Mon\nDig out,x,x,,,,\nPour,,,,,x,x";
  const days = await solvedDays([fileWith(text, "a.csv")], { start: "2027-03-01" });
  expect(days.Pour).toEqual(["2027-03-05", "2027-03-08"]);
});

test.each(["-", "(men)", "persons"])("a unit like %s below a header leaves it its name", (unit) => {
  expect(readSheet(`Task,Duration,Fitters\n,days,${unit}\nDig,2,3`).tasks[0]!.needs).toEqual({ Fitters: 3 });
});

test("a numbered row without its outline level is an error", () => {
  expect(() => readSheet("ID,Task,Level,Duration\n1,Shell,,\n2,Dig,2,1")).toThrow("line 2: the outline level must be");
});

test("a parent that is also the predecessor is no summary", () => {
  expect(outlineOf("ID,Task,Duration,Parent,After\nA,Dig,2,,\nB,Pour,1,A,A")).toEqual(["Dig", "Pour"]);
});

test("commas without quotes are harmless after the last cell that is needed, if the dates are in place", () => {
  const listWith = (row: string) => `Task,Start,End,Notes\na,2027-03-01,2027-03-02,\n${row}\nc,2027-03-01,2027-03-02,`;
  expect(outlineOf(listWith("b,2027-03-01,2027-03-02,x,y"))).toEqual(["a", "b", "c"]);
  expect(() => readSheet(listWith("b,x,2027-03-01,2027-03-02,y"))).toThrow("this row has 5 cells");
});

test("a task without a name takes the text to the right of it", () => {
  expect(outlineOf("Task,,Days\nDesign,,2\nPages,login,1\n,index,2\nTest,,1")).toEqual([
    "Design",
    "Pages",
    "index",
    "Test",
  ]);
});

test("a task without any name is no summary of those below it", () => {
  expect(readSheet("Task,Days,Hours spent\na,1,1\n,2,1\nc,1,1").tasks.map(({ under }) => under || "")).toEqual([
    "",
    "",
    "",
  ]);
});
