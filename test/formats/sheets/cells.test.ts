import { expect, test } from "vitest";
import { formatDateLike } from "../../../formats/sheets/update/date-writer.ts";
import { clockText, DAY_MINUTES, dayOf, dayOfText, dayText } from "../../../model/time/calendar/dates.ts";
import { fileWith } from "../../support/files.ts";
import { readSheet, solvedDays } from "../../support/sheets.ts";

const daysOf = (text: string) => solvedDays([fileWith(text, "plan.csv")], { start: "2027-03-01" });
const march = (...days: number[]) => days.map((day) => `2027-03-${String(day).padStart(2, "0")}`);

const sharesOf = (...cells: string[]) =>
  readSheet(`Task;Days;Progress\n${cells.map((cell, row) => `t${row};2;${cell}`).join("\n")}`).tasks.map(
    ({ progress }) => progress?.share ?? 0,
  );

test.each(["0.59", "0,59", ".5"])("a progress of %s beside 69 is refused as ambiguous", (cell) => {
  expect(() => sharesOf(cell, "69")).toThrow(`line 2: beside "69", the progress "${cell}" is ambiguous`);
});

test("a % sign settles the scale of a progress", () => {
  expect(sharesOf("0.59", "69%")).toEqual([0.59, 0.69]);
  expect(sharesOf("0.5%", "69", "0")).toEqual([0.005, 0.69, 0]);
});

test.each([
  ["Status", "Done"],
  ["Progress", "100%"],
])("a task with the %s %s and no dates delays nothing", async (header, done) => {
  const days = await daysOf(`Task,Days,Predecessors,Resources,${header}
Survey,3,,,
Dig,5,Survey,Al,${done}
Pour,2,Dig,Al,`);
  expect([days.Dig, days.Pour]).toEqual([march(1, 1), march(1, 2)]);
});

test("a finished task that follows dated, finished work took place then", async () => {
  const days = await daysOf("Task,Start,Days,Predecessors,Status\na,2027-03-01,1,,Done\nb,,2,a,Done\nc,,1,b,Open");
  expect([days.b, days.c]).toEqual([march(2, 3), march(4, 4)]);
});

const lastAfter = (ids: string, cell: string, days = 1) =>
  readSheet(
    `ID,Task,Days,Predecessors\n${ids
      .split(" ")
      .map((id, row) => `${id},t${row},${days},`)
      .join("\n")}\nZ9,last,1,"${cell}"`,
  ).tasks.at(-1)!;

test.each([
  ["A1 A2 A3 A4", "A1–A3", "t0 t1 t2"],
  ["A1 A2 A3 A4", "A1, A3-A4", "t0 t2 t3"],
  ["T-08 T-09 T-10 T-11", "T-08 - T-10", "t0 t1 t2"],
  ["A10 A20 A30 A40", "A20 to A40", "t1 t2 t3"],
  ["1.1 1.2 1.3 1.4", "1.1-1.3", "t0 t1 t2"],
  ["A B C D", "B-D", "t1 t2 t3"],
  ["2 3 4 5", "3-5", "t1 t2 t3"],
  ["1 2 3 1-3", "1-3", "t3"],
])("among %s, the predecessors %s are %s", (ids, cell, names) => {
  expect(lastAfter(ids, cell).after.join(" ")).toBe(names);
});

test("a range across sections is not taken for a link with a lag", () => {
  expect(() => lastAfter("1.1 1.2 2.1 2.3", "1.1-2.3", 10)).toThrow("list the tasks, or write 1.1FS-2.3");
  expect(lastAfter("1.1 1.2 2.1 2.3", "1.1FS-2.3", 10).links).toMatchObject([{ lag: { days: -2.3 } }]);
});

test("a range that may be a lag is refused, and both remedies work", () => {
  expect(() => lastAfter("3 4 5", "3-5", 10)).toThrow("write 3..5 or 3FS-5");
  expect(lastAfter("3 4 5", "3..5", 10).after).toEqual(["t0", "t1", "t2"]);
  expect(lastAfter("3 4 5", "3FS-5", 10).links).toMatchObject([{ predecessor: "3", lag: { days: -5 } }]);
});

test.each(["2027-03-01", ""])('"after X" is a link in a column of starts that begins with "%s"', async (first) => {
  const text = `Task,Start,Duration\nDig,${first},2d\nLay pipes,after Dig,3d\nFill,After Dig and Pave,1d\nPave,after Lay pipes,1d`;
  expect(await daysOf(text)).toEqual({
    Dig: march(1, 2),
    "Lay pipes": march(3, 5),
    Pave: march(8, 8),
    Fill: march(9, 9),
  });
  expect(() => readSheet(text.replace("after Dig", "after lunch"))).toThrow('line 3: "lunch" names no task');
});

test("AM and PM without a time are the halves of a working day", async () => {
  const text = `Task,Start,End,Resources
a,2027-03-01 AM,2027-03-01 AM,Al
b,2027-03-01 PM,2027-03-02 AM,Al
c,2027-03-02 pm,2027-03-02 (PM),Al`;
  const shown = (moment = 0) => `${dayText(dayOf(moment)).slice(8)} ${clockText(moment % DAY_MINUTES)}`;
  expect(readSheet(text).tasks.map(({ stored }) => [stored!.start, stored!.finish].map(shown))).toEqual([
    ["01 08:00", "01 12:00"],
    ["01 13:00", "02 12:00"],
    ["02 13:00", "02 17:00"],
  ]);
  expect(await daysOf(text)).toEqual({ a: march(1, 1), b: march(1, 2), c: march(2, 2) });
  const moved = dayOfText("2027-03-04") * DAY_MINUTES + 13 * 60;
  expect(formatDateLike("2027-03-01 AM", moved, "dmy")).toBe("2027-03-04 13:00");
});

test("a list with only due dates is refused with an option that reads it", async () => {
  const path = fileWith("Task,Due date\nDraft,2027-03-02\nPrint,2027-03-05", "due.csv");
  await expect(solvedDays([path])).rejects.toThrow('--columns "dates=Due date"');
  expect(await solvedDays([path], { columns: { dates: ["Due date"] } })).toEqual({
    Draft: march(2, 2),
    Print: march(5, 5),
  });
});
