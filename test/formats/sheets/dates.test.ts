import { expect, test } from "vitest";
import { readPortfolio } from "../../../formats/import/read-portfolio.ts";
import { formatShifts } from "../../../formats/text/shift-text.ts";
import { fileWith } from "../../support/files.ts";
import { readSheet, solvedDays } from "../../support/sheets.ts";
import { finishesOf, solve } from "../../support/solve.ts";

const daysOf = (text: string, options = {}) => solvedDays([fileWith(text, "plan.csv")], options);
/** Days of March 2027, whose first is a Monday. */
const march = (...days: number[]) => days.map((day) => `2027-03-${String(day).padStart(2, "0")}`);
const listOf = (titles: string, ...rows: [number, number, string?][]) =>
  `Task,Start,Finish${titles}\n${rows.map(([first, last, rest], index) => `t${index + 1},${march(first, last)}${rest === undefined ? "" : `,${rest}`}\n`).join("")}`;

test.each<[string, string, [number, number, string?][], string]>([
  [
    "five days",
    ",Duration",
    [
      [1, 9, "7"],
      [10, 16, "5"],
    ],
    "usual",
  ],
  [
    "six days",
    ",Duration",
    [
      [1, 9, "8"],
      [10, 13, "4"],
    ],
    "1111110",
  ],
  [
    "calendar days",
    ",Duration",
    [
      [1, 9, "9"],
      [10, 16, "7"],
    ],
    "1111111",
  ],
  [
    "Sunday to Thursday",
    ",Duration",
    [
      [7, 15, "7"],
      [16, 21, "4"],
    ],
    "1111001",
  ],
  [
    "weeks without a unit",
    ",Duration",
    [
      [1, 12, "2"],
      [15, 19, "1"],
    ],
    "usual",
  ],
  [
    "the finish minus the start",
    ",Duration,Predecessors",
    [
      [1, 8, "7,"],
      [8, 20, "12,t1"],
    ],
    "1111111",
  ],
  [
    "working days from start to finish",
    ",Duration,Predecessors",
    [
      [1, 8, "5,"],
      [8, 10, "2,t1"],
    ],
    "usual",
  ],
  [
    "hours of effort",
    ",Estimated Hours",
    [
      [1, 9, "4"],
      [10, 16, "6"],
    ],
    "usual",
  ],
  [
    "a duration that contradicts them",
    ",Duration",
    [
      [1, 5, "5"],
      [8, 12, "5"],
      [15, 24, "2"],
    ],
    "usual",
  ],
  [
    "a link on a shared day",
    ",Predecessors",
    [
      [1, 3, ""],
      [3, 9, "t1"],
      [9, 10, "t2"],
    ],
    "usual",
  ],
  [
    "one resource that always hands over on a shared day",
    ",Resource",
    [
      [1, 3, "Al"],
      [3, 9, "Al"],
      [9, 11, "Al"],
    ],
    "usual",
  ],
])("the dates stand with %s", async (_, titles, rows, week) => {
  const text = listOf(titles, ...rows);
  expect(
    readSheet(text)
      .plan.projects[0]!.calendar?.week.map(({ length }) => Math.sign(length))
      .join("") ?? "usual",
  ).toBe(week);
  expect(Object.values(await daysOf(text))).toEqual(rows.map(([first, last]) => march(first, last)));
});

test("a resource that is booked twice on one day is still a conflict", async () => {
  const { t1, t2 } = await daysOf(listOf(",Resource", [1, 3, "Crane"], [3, 4, "Crane"]));
  expect(t2![0]! > t1![1]! || t1![0]! > t2![1]!).toBe(true);
});

test("a duration that gives way to the dates is named", () => {
  expect(readSheet(listOf(",Duration", [1, 5, "5"], [8, 12, "2"])).warnings).toMatch(
    /the duration does not fit .*: "t2"$/,
  );
});

test.each([
  ["2d,2027-03-01 08:30,2027-03-02 17:30", "08:30-12:30, 13:30-17:30"],
  ["16h,2027-03-01 09:00,2027-03-02 19:00", "09:00-13:00, 15:00-19:00"],
  ["16h,2027-03-01 09:00,2027-03-02 17:00", "09:00-17:00"],
  ["30h,2027-03-01 22:00,2027-03-03 04:00", "00:00-24:00"],
])("%s shows the hours %s", (cells, hours) => {
  const { plan, tasks } = readSheet(`Task,Duration,Start,Finish\na,${cells}\n`);
  expect(formatShifts(plan.projects[0]!.calendar!.week[0]!)).toBe(hours);
  expect(tasks[0]!.duration).toBeDefined();
});

test("without finishes, the next start shows that durations count every day", async () => {
  const { a, b } = await daysOf("Task,Start,Duration\na,2027-03-01,10\nb,2027-03-11,7\nc,2027-03-18,1\n");
  expect([a, b]).toEqual([march(1, 10), march(11, 17)]);
});

test.each([
  ["a finish before its start", "Task,Start,End\na,02/03/2027,01/04/2027\n", ["2027-03-02", "2027-04-01"]],
  ["the duration", "Task,Start,End,Days\na,03/01/2027,03/04/2027,4\n", march(1, 4)],
])("%s shows the order of day and month", async (_, text, days) => expect((await daysOf(text)).a).toEqual(days));

test.each([
  ["months", "Task,Start,End\na,Mar 2027,Apr 2027\n", ["2027-03-01", "2027-04-30"]],
  ["dates without a year", "Task,Start,End\nb,1-Mar,2-Mar\na,15 Mar,19 Mar\n", march(15, 19)],
  ["numbered weeks", "Task,Start Week,End Week\nb,1,1\na,2,3\n", march(8, 19)],
  ["days from 0", "Task,Start,End\nb,0,2\na,2,5\n", march(3, 5)],
  ["a week and a duration", "Task,Start,Duration\nb,Week 1,1w\na,Week 3,2d\n", march(15, 16)],
])("tasks are placed by %s", async (_, text, days) =>
  expect((await daysOf(text, { start: "2027-03-01" })).a).toEqual(days),
);

test("what needs --start says so", () => {
  expect(() => readSheet("Task,Start,End\na,15 Mar,19 Mar\n")).toThrow("give the year with --start");
});

test("linked tasks that habitually share a day keep their dates, and the overlap is named", async () => {
  const text = listOf(",Duration,Predecessors", [1, 3, "3,"], [3, 5, "3,1"], [5, 9, "3,2"]);
  expect(await daysOf(text)).toEqual({ t1: march(1, 3), t2: march(3, 5), t3: march(5, 9) });
  expect(readSheet(text).warnings).toContain('overlap it on that day, also if they move: "t2", "t3"');
});

test.each([
  ["Dates", "2027-03-01 ~ 2027-03-03", "2027-03-04", [1, 3, 4, 4]],
  ["Date", "1/3 - 15/3", "16/3-17/3", [1, 15, 16, 17]],
  ["When", "Mar 1-3", "4-9 March 2027", [1, 3, 4, 9]],
  ["Duration", "Week 1-2", "Week 3", [1, 12, 15, 19]],
  ["Semana", "1-2", "3", [1, 12, 15, 19]],
  ["时间", "第1周", "第2周-第3周", [1, 5, 8, 19]],
  ["Date", "2027-03-02", "2027-03-05", [2, 2, 5, 5]],
])("one column %s with %s says when a task takes place", async (title, first, second, days) => {
  const { a = [], b = [] } = await daysOf(`Task,${title}\na,${first}\nb,${second}`, { start: "2027-03-01" });
  expect([...a, ...b]).toEqual(march(...days));
});

test("a column Week holds the numbers of weeks, unless it may hold lengths", () => {
  const meaningsOf = (text: string) => readSheet(text, { start: "2027-03-01" }).meanings;
  expect(meaningsOf("Week,Task\n1,a\n2,b\n2,c")).toBe("dates name");
  expect(meaningsOf("Weeks,Task\n1,a\n2,b\n2,c")).toBe("duration name");
  expect(meaningsOf("Week,Task,After\n3,a,\n1,b,a\n2,c,b")).toBe("duration name predecessors");
  expect(meaningsOf("Week,Task,Date\n1,a,2027-03-01\n1,b,2027-03-02\n2,c,2027-03-09")).toBe("- name dates");
  expect(() => meaningsOf("Week,Task\n3,a\n1,b\n2,c")).toThrow("may be dates or duration");
});

test("whole weeks from Monday to Sunday are not a week from Sunday to Thursday", () => {
  const weeks = [1, 8, 15, 22].map((first): [number, number] => [first, first + 6]);
  expect(readSheet(listOf("", ...weeks, ...weeks)).warnings).toContain("every day of the week");
});

test.each(["0%", "10%"])(
  "with %s done, numbered weeks need no start, or count from that of other plans",
  async (done) => {
    const path = fileWith(`Task,Start week,End week,Done\na,1,1,${done}\nb,3,4,\n`, "weeks.csv");
    expect(finishesOf(await solve(readPortfolio([path]), { rounds: 1 }))).toEqual({ weeks: 20 });
    expect((await solvedDays([path, fileWith(listOf("", [1, 2]), "dated.csv")])).b).toEqual(march(15, 26));
  },
);

test.each([
  ["Start period,End period", "2,3", march(2, 3)],
  ["Start,End", "Q2 2027,2027-Q3", ["2027-04-01", "2027-09-30"]],
])("%s may be %s", async (titles, cells, days) => {
  expect((await daysOf(`Task,${titles}\na,${cells}`, { start: "2027-03-01" })).a).toEqual(days);
});

test("beside hours, a task's week is its earliest start", async () => {
  const text = "Task,Week,Hours,After\na,W2,8,\nb,W2,8,a\nc,always,8,";
  expect(await daysOf(text, { start: "2027-03-01" })).toEqual({ a: march(8, 8), b: march(9, 9), c: march(1, 1) });
});

test("tasks in months that count from 1 include their last month, also where the next starts in it", async () => {
  const text = "Task,Start month,End month\na,1,2\nb,2,3";
  expect(await daysOf(text, { start: "2027-03-01" })).toEqual(
    await daysOf("Task,Start,Finish\na,2027-03-01,2027-04-30\nb,2027-04-01,2027-05-31"),
  );
});

test("a range of days before a slash and a month dates its task, and the week of the month is no duration", () => {
  const text = "Week,Date,Task\n2,08–12/mar,a\n1,05–06/apr,b";
  expect(readSheet(text, { start: "2027-03-01" }).meanings).toBe("- dates name");
  expect(() => readSheet(text.replace(/\d\d–\d\d\//g, "late "))).toThrow("ambiguous");
});
