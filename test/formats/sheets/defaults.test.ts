// What a table books by default, and when it asks.
import { describe, expect, test } from "vitest";
import { readPortfolio } from "../../../formats/import/read-portfolio.ts";
import { fileWith } from "../../support/files.ts";
import { workbookOf } from "../../support/plans.ts";
import { readSheet, solvedDays } from "../../support/sheets.ts";

const filesOf = (texts: string[]) => texts.map((text, index) => fileWith(text, `file${index}.csv`));
const read = (...texts: string[]) => readPortfolio(filesOf(texts), { start: "2027-03-01" });
const daysIn = (...texts: string[]) => solvedDays(filesOf(texts), { start: "2027-03-01" });
const march = (...days: number[]) => days.map((day) => `2027-03-${String(day).padStart(2, "0")}`);

describe("an unread column", () => {
  test.each([
    ["names that recur", "Task,Duration,Kit\nA,1,Scope\nB,2,Scope", "ignore=Kit"],
    ["names beside a column of resources", "Task,Duration,Resources,Kit\nA,1,Ann,Scope\nB,2,Bo,Scope", "ignore=Kit"],
    ["equipment", "Task,Duration,Plant\nLift,1,Tower crane", "resources=Plant"],
    ["roles", "Task,Duration,Role\nA,1,QA\nB,2,QA", "resources=Role"],
    ["a few small amounts", "Task,Duration,Autoclave\nA,1,\nB,2,x\nC,2,x", "ignore=Autoclave"],
    ["the numbers of rows above", "ID,Task,Duration,Waits\n1,A,4,\n2,B,5,1\n3,C,6,1", "predecessors=Waits"],
    ["further links", "ID,After,Task,Duration,Also\nA1,,Dig,4,\nA2,,Buy,5,\nA3,A1,Lay,6,A2", "predecessors=Also"],
    ["some links", "Task,Duration,Gate\nDig,4,Permit\nBuy,5,Dig\nLay,6,Money", "predecessors=Gate"],
  ])("with %s is a question", (_, text, option) => {
    expect(() => readSheet(text)).toThrow(`--columns "${option}"`);
  });

  test.each([
    "Task,Duration,Phase\nA,1,Shell\nB,2,Shell",
    "Task,Duration,Notes\nA,1,Urgent\nB,2,Urgent",
    "Task,Duration,Owner\nA,1,Ann\nB,2,Ann",
    "Task,Duration,Drawing\nA,1,North wall\nB,2,South wall",
  ])("is no question in %j", (text) => {
    expect(readSheet(text).meanings).toBe("name duration -");
  });

  test("is read if another file has its resources, under any spelling or other name", async () => {
    const plans = ["Task,Duration,Kit\nScan,2,big-scope", "Task,Duration,Kit\nProbe,2,Scope"];
    const days = await daysIn(...plans, "Resource,Capacity,Also called\nScope,1,Big scope");
    expect(Object.values(days).sort()).toEqual([march(1, 2), march(3, 4)]);
  });

  test("is a question if another unread column has its names, or if its owners are resources elsewhere", () => {
    expect(() => read("Task,Duration,Kit\nScan,2,Scope", "Task,Duration,Gear\nProbe,2,Scope")).toThrow("Kit");
    expect(() => read("Task,Duration,Owner\nScan,2,Ann", "Resource,Capacity\nAnn,1")).toThrow("resources=Owner");
  });

  test.each([
    ["Big Bertha", "Bertha"],
    ["TC1", "TC1"],
  ])("with %s is a question beside a plan that books %s", (own, other) => {
    const plans = [`Task,Duration,Kit\nScan,2,${own}`, `Task,Duration,Resources\nProbe,2,${other}`];
    expect(() => read(...plans)).toThrow("ambiguous");
  });

  test("of amounts is read if another plan has that resource", async () => {
    const days = await daysIn("Task,Duration,Autoclave\nCure,2,1", "Task,Duration,Resources\nBake,2,Autoclave");
    expect(Object.values(days).sort()).toEqual([march(1, 2), march(3, 4)]);
  });

  test("of codes is what links name, also where summaries have none", () => {
    const { tasks } = readSheet("ID,Task,Sign,Duration,Predecessors\n1,Start,,0,\n2,Dig,A,2,\n3,Lay,B,2,A");
    expect(tasks.at(-1)!.after).toEqual(["Dig"]);
  });
});

describe("a table of people", () => {
  const plan = "Task,Duration,Resources\nTest,8,Anna";
  test.each([
    "Name,From,To\nAnna,2027-03-08,2027-03-12",
    "Employee,Start,End\nZoe,2027-03-08,2027-03-12",
    "Resource,From,To,Reason\nAnna,2027-03-08,2027-03-12,Holiday",
    "Name,Role,Days\nAnna,Tester,3",
  ])("is no project: %j", (people) => {
    expect(() => read(plan, people)).toThrow("names people or equipment");
  });

  test("is no project as a workbook's first sheet", () => {
    const People = [
      ["Name", "Start", "End"],
      ["Anna", "2027-03-08", "2027-03-12"],
    ];
    const Plan = plan.split("\n").map((line) => line.split(","));
    expect(() => readSheet(workbookOf({ People, Plan }))).toThrow("names people or equipment");
    expect(readSheet(workbookOf({ People, Plan }), { sheets: ["Plan"] }).tasks[0]!.name).toBe("Test");
  });

  test.each(["Person,Capacity\nAnna,1", "Name,Capacity,Hours\nAnna,1,40", "Name,Working days\nAnna,Mon-Fri"])(
    "lists resources: %j",
    (people) => {
      expect(read(plan, people)).toMatchObject({ projects: [{}], resources: [{ id: "Anna" }] });
    },
  );

  test.each(["Leave\nAnna,1,2027-03-08 - 2027-03-12", "Days off\nAnna,1,Fri"])("may not have %j unread", (rest) => {
    expect(() => read(plan, `Resource,Capacity,${rest}`)).toThrow("may say when the resources work");
  });
});

describe("time", () => {
  const plan = "Task,Duration,Resources\nTest,8,Anna";
  const away = "Anna,0,2027-03-08,2027-03-12";
  test.each([
    [away],
    [`${away}\nAnna,1,,`],
    [`Anna,1,,\n${away}\nAnna,2,2027-03-01,2027-03-31`],
    [`${away}\nAnna,1,2027-03-01,2027-03-31`],
  ])("away pauses the work: %j", async (rows) => {
    expect(await daysIn(plan, `Resource,Capacity,From,To\n${rows}`)).toEqual({ Test: march(1, 17) });
  });

  test("away may have a file of its own, beside the table of resources", async () => {
    const tables = [`Resource,Capacity,From,To\n${away}`, "Resource,Capacity\nAnna,1"];
    for (const order of [tables, tables.toReversed()])
      expect(await daysIn(plan, ...order)).toEqual({ Test: march(1, 17) });
  });

  test("away pauses the work in the plan's own file, and in a project that counts in slots", async () => {
    const table = `Resource,Capacity,From,To\n${away}`;
    expect(await daysIn(`${plan}\n\n${table}`)).toEqual({ Test: march(1, 17) });
    const native = "projects:\n  - id: p\n    activities:\n      - { id: Test, duration: 8, needs: { Anna: 1 } }";
    const paths = [fileWith(native, "p.yaml"), ...filesOf([table])];
    expect(await solvedDays(paths, { start: "2027-03-01" })).toEqual({ Test: march(1, 17) });
  });

  test.each(["Mon-Wed", "Mo Di Mi", '"Monday, Tuesday and Wednesday"', "Sun to Wed"])("at work is %s", async (days) => {
    expect(await daysIn(plan, `Resource,Capacity,Working days\nAnna,1,${days}`)).toEqual({ Test: march(1, 16) });
  });

  test("that two people never share is an error", () => {
    const rota = "Resource,Working days\nAnn,Mon Tue\nBo,Thu Fri";
    expect(() => read('Task,Duration,Resources\nTest,1,"Ann, Bo"', rota)).toThrow("no working day in common");
  });

  test("for effort depends on the people, at their usual units, and not on equipment", async () => {
    const list = 'Task,Work (days),Resources\nA,2,Ann\nB,6,"Fitter[2], Tower crane"\nC,2,';
    expect(await daysIn(list, "Resource,Capacity\nAnn,50%")).toEqual({
      A: march(1, 4),
      B: march(1, 3),
      C: march(1, 2),
    });
  });

  test("for effort may have its unit in a second header row", async () => {
    expect(await daysIn("Task,Effort,Resources\n,(days),\nA,4,Fitter[2]")).toEqual({ A: march(1, 2) });
  });

  test("is not divided under a header for durations", async () => {
    expect(await daysIn("Task,Work days,Resources\nA,4,Fitter[2]")).toEqual({ A: march(1, 4) });
  });

  test("of one person holds two half-time tasks", async () => {
    const days = await daysIn("Task,Duration,Resources\nA,2,Ann[50%]\nB,2,Ann[50%]");
    expect(days).toEqual({ A: march(1, 2), B: march(1, 2) });
  });
});

describe("links", () => {
  test("pass through a cancelled summary", async () => {
    const rows = ["1,Dig,2,,,1", "2,Piles,,1,Cancelled,1", "3,Bore,9,,,2", "4,Cap,9,3,,2", "5,Lay,1,2,,1"];
    const days = await daysIn(["ID,Task,Duration,Predecessors,Status,Level", ...rows].join("\n"));
    expect(days).toEqual({ Dig: march(1, 2), Lay: march(3, 3) });
  });

  test("between the projects of one list hold", async () => {
    const days = await daysIn("Project,ID,Task,Duration,Predecessors\nA,1,Dig,2,\nB,2,Lay,1,1");
    expect(days).toEqual({ Dig: march(1, 2), Lay: march(3, 3) });
  });

  test.each(["Predecessors", "Successors", "Waits"])("in ranges under %s meet the limit at once", (header) => {
    const rows = Array.from({ length: 20_000 }, (_, row) => `A${row + 1},1,${row > 1 ? `A1..A${row}` : ""}`);
    expect(() => readSheet([`ID,Duration,${header}`, ...rows].join("\n"))).toThrow("more than 1000000 links");
  });
});

test("a constraint is kept or refused", () => {
  const listWith = (type: string) => `Task,Duration,Constraint Type\nDig,2,${type}`;
  expect(readSheet(listWith("As Late As Possible")).tasks[0]!.asLateAsPossible).toBe(true);
  expect(() => readSheet(listWith("Must Start On"))).toThrow("has no date");
  expect(() => readSheet(listWith("Whenever"))).toThrow('--columns "ignore=Constraint Type"');
});
