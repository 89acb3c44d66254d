// Tables as people type them. What they say is booked, or is a question or an error.
import { describe, expect, test } from "vitest";
import type { ReadOptions } from "../../../formats/import/read-options.ts";
import { readPortfolio } from "../../../formats/import/read-portfolio.ts";
import { fileWith } from "../../support/files.ts";
import { readSheet, solvedDays } from "../../support/sheets.ts";

const START = { start: "2027-03-01" };
const PLAN = "Task,Duration,Resources\n";
const OTHER = `${PLAN}Other,3,Crane`;
const filesOf = (texts: string[]) => texts.map((text, index) => fileWith(text, `file${index}.csv`));
const read = (...texts: string[]) => readPortfolio(filesOf(texts), START);
const namesIn = (text: string, options?: ReadOptions) => readSheet(text, options).tasks.map(({ name }) => name);
const needsIn = (text: string, options?: ReadOptions) => readSheet(text, options).tasks.map(({ needs }) => needs);
const firstNeedsOf = (...texts: string[]) =>
  read(...texts).projects[0]!.activities[0]!.modes[0]!.demands.map(({ resource, units }) => `${units} ${resource}`);

describe("a row of totals", () => {
  const list = "ID,Task,Duration,Predecessors\n1,A,2,\n2,B,3,1\n";
  test.each([",Total,5,1", ",Total days,9,", ",Project total:,5,", "3,Total,5,"])("like %j is no task", (row) => {
    expect(namesIn(list + row)).toEqual(["A", "B"]);
  });

  test.each(["3,Sum,5,2", "3,Total,1,", ",Total station survey,5,"])("is not %j", (row) => {
    expect(namesIn(list + row)).toHaveLength(3);
  });
});

describe("several tables in a sheet", () => {
  test.each([
    ["with more known headers", `${PLAN}A,2,Crane\nB,2,Crane\n\nActivity,Resources,Days\nC,Crane,2`, "plan:1", ["C"]],
    ["with fewer", `${PLAN}A,2,Crane\n\nExtras\nJob,Notes,Days\nC,Late,2`, "plan:5", ["A"]],
    [
      "with a moved column",
      "Task,Duration,Resources,Notes\nA,2,Crane,\nTask,Duration,Notes,Resources\nC,2,,Crane",
      "plan:3",
      ["A"],
    ],
  ])("a second task list %s is a question", (_, text, place, names) => {
    expect(() => readSheet(text)).toThrow(`--leave-out "${place}"`);
    expect(namesIn(text, { leaveOut: [place] })).toEqual(names);
  });

  test("a block about the project is no second list", () => {
    expect(namesIn(`Project,Start,End\nMill,2027-03-01,2027-04-30\n\nID,${PLAN}1,A,2,Crane`)).toEqual(["A"]);
  });

  const tables = ["Plant\nResource,Capacity\nCrane,1", "Resource,Capacity,From,To\nCrane,0,2027-03-02,2027-03-02"];
  test.each([0, 1, 2])("tables of resources are read, with %i above the tasks", async (position) => {
    const text = tables.toSpliced(position, 0, `${PLAN}A,2,Crane`).join("\n\n");
    expect(await solvedDays(filesOf([text]), START)).toEqual({ A: ["2027-03-01", "2027-03-03"] });
  });
});

describe("the names of resources", () => {
  test("are one within a file, by spelling or by another name", () => {
    const text = `${PLAN}A,2,TC\nB,2,tower-crane\n\nResource,Capacity,Also called\nTower crane,1,TC`;
    expect(needsIn(text)).toEqual([{ "Tower crane": 1 }, { "Tower crane": 1 }]);
  });

  test("are one in the rows of a resources file", async () => {
    const table = "Resource,Capacity,From,To\nTower crane,1,,\nTower-crane,0,2027-03-02,2027-03-03";
    const days = await solvedDays(filesOf([`${PLAN}A,2,tower crane`, table]), START);
    expect(days).toEqual({ A: ["2027-03-01", "2027-03-04"] });
  });

  test("are not one across a decimal point, also in an unread column", () => {
    expect(() => read(`${PLAN}A,2,Bertha 1.5`, "Task,Duration,Kit\nB,2,Bertha 15\nC,2,Bertha 15")).toThrow("ambiguous");
  });

  test("keep a size, which is no amount", () => {
    const rows = ["50 t crane", "360 excavator", "25 ton crane[2]", "2 tower cranes", "100 workers"];
    expect(needsIn(PLAN + rows.map((cell, row) => `T${row},1,${cell}`).join("\n"))).toEqual([
      { "50 t crane": 1 },
      { "360 excavator": 1 },
      { "25 ton crane": 2 },
      { "tower cranes": 2 },
      { workers: 100 },
    ]);
  });

  test.each([
    ["Mobile crane", "50t crane"],
    ["Twr crane", "Tower crane"],
    ["Crane II", "Crane 2"],
  ])("%s and %s are a question", (one, other) => {
    expect(() => read(`${PLAN}A,2,${one}`, `${PLAN}B,2,${other}`)).toThrow("the same resource");
  });

  test.each([
    ["50t crane", "80t crane"],
    ["Crane II", "Crane III"],
  ])("%s and %s are two", (one, other) => {
    expect(read(`${PLAN}A,2,${one}`, `${PLAN}B,2,${other}`).resources).toEqual([]);
  });

  test("are two in one cell if another table has both, and does not list the whole", () => {
    const table = "Resource,Capacity\nCrane,1\nGang,1";
    expect(firstNeedsOf(`${PLAN}A,2,Crane + Gang`, table)).toEqual(["1 Crane", "1 Gang"]);
    expect(firstNeedsOf(`${PLAN}A,2,Crane + Gang`, `${table}\nCrane + Gang,1`)).toEqual(["1 Crane + Gang"]);
  });

  test("go on in the next row, and are repeated by a ditto mark", () => {
    const both = { Gang: 1, Crane: 1 };
    expect(needsIn(`${PLAN}A,2,Gang\n,,Crane\nB,1,ditto\n\n,,By Ann`)).toEqual([both, both]);
  });

  test("in a YAML project follow the user's answer", () => {
    const native = "projects:\n  - id: p\n    activities:\n      - { id: A, duration: 1, needs: { Bertha: 1 } }";
    const paths = [fileWith(native, "p.yaml"), ...filesOf(["Resource,Capacity\nCrane,1"])];
    const [project] = readPortfolio(paths, { same: [["Bertha", "Crane"]] }).projects;
    expect(project!.activities[0]!.modes[0]!.demands).toMatchObject([{ resource: "Crane" }]);
  });
});

describe("a column", () => {
  test.each([
    ["Task,Duration,Crane needed\nA,2,yes\nB,2,no", "resource=Crane needed"],
    ["Task,Duration,Resources,Type\nA,2,Gang,Crane\nB,2,Gang,", "resources=Type"],
    ["Task,Duration,Plant\nA,2,Crane\nB,2,2\nC,1,no", "resources=Plant"],
    ["Task,Duration,Resources,Qty\nA,2,Fitter,2\nB,2,Fitter,1", "units=Qty"],
    ["Task,Duration,Delivery\nA,2,2027-03-10\nB,2,", "earliestStart=Delivery"],
    ["Task,Duration,Start,Delivery\nA,2,2027-03-01,\nB,3,2027-03-03,2027-03-05", "earliestStart=Delivery"],
    ["Task,Duration,Finish\nA,2,2027-03-10", "deadline=Finish"],
    ["ID,Task,Duration,Needs\n1,Dig,2,\n2,Pour,3,1", "predecessors=Needs"],
    ["ID,Task,Duration,Link\n1,Dig,2,\n2,Pour,3,1\n3,Wall,1,2", "predecessors=Link"],
    ["ID,Task,Duration,Notes\nT1,Dig,2,\nT2,Pour,3,after T1", "predecessors=Notes"],
    ["Task,Duration,Dependencies\nWalls,2,Permit granted\nRoof,3,once the walls are up", "predecessors=Dependencies"],
  ])("in %j is a question", (text, option) => {
    expect(() => read(text, OTHER)).toThrow(`--columns "${option}"`);
  });

  test("is a question if another file has a name like its own", () => {
    expect(() => read("Task,Duration,Kit\nA,2,Bertha", "Task,Duration,Kit\nB,2,Big Bertha")).toThrow("resources=Kit");
    const amounts = "Task,Duration,Resources,Bertha\nA,2,Al,1";
    expect(() => read(amounts, `${PLAN}C,2,Big Bertha`)).toThrow("resource=Bertha");
  });

  test.each(["Y", "✓"])("with %s books the resource that it is headed by", (mark) => {
    expect(firstNeedsOf(`Task,Duration,Crane\nA,2,${mark}\nB,2,`, OTHER)).toEqual(["1 Crane"]);
  });

  test("of finishes alone places its tasks once the user says so", async () => {
    const days = await solvedDays(filesOf(["Task,Duration,Finish\nA,2,2027-03-10"]), {
      ...START,
      columns: { finish: ["Finish"] },
    });
    expect(days).toEqual({ A: ["2027-03-09", "2027-03-10"] });
  });

  test("of links may say after", () => {
    const { tasks } = readSheet("Task,Duration,Dependencies\nDig holes,2,\nPour,3,after dig holes");
    expect(tasks[1]!.after).toEqual(["Dig holes"]);
  });

  test.each([
    ["48h", 3],
    ["96h", 4],
    ["2h", 1],
  ])("with a work of %s in two days takes %i of four fitters", (work, units) => {
    const text = `Task,Duration,Work,Resources\nA,2d,${work},Fitter\n\nResource,Capacity\nFitter,4`;
    expect(needsIn(text)).toEqual([{ Fitter: units }]);
  });
});

describe("a table of resources", () => {
  test.each([
    ["Resource,Capacity,From,To\nAnna,0,2027-03-12,2027-03-08", "ends before it begins"],
    ["Resource,Capacity,From,To\nAnna,50%,2027-03-08,2027-03-12", "less than usual on these days, or only on them"],
    ["Resource,Capacity,Notes\nAnna,1,away 8-12 March\nBo,1,New", "may say when the resources work"],
    ["Name,Availability\nAnna,50\nBo,100", "units or percentages"],
    ["Name,Capacity (h/week)\nAnna,20", "gives hours"],
    ["Resource,Capacity,Shared\nAnna,1,No", "lists what is shared"],
    [
      "Name,Start,End\nAnna,2027-03-08,2027-03-12\nTom,2027-03-01,2027-03-02\nZoe,2027-03-01,2027-03-02",
      "names people",
    ],
  ])("is refused: %j", (table, message) => {
    expect(() => read(`${PLAN}Test,8,Anna`, table)).toThrow(message);
  });

  test("delays a plan by its time away, and does not move its due date", () => {
    const away = "Resource,Capacity,From,To\nAnna,0,2027-03-08,2027-03-12";
    expect(read(`${PLAN}Test,8,Anna`, away).projects).toMatchObject([{ due: 8 }]);
  });

  test("with first names alone is no project", () => {
    expect(() => read(`${PLAN}Test,8,Anna Berg`, "Name,Start,End\nAnna,2027-03-08,2027-03-12")).toThrow("names people");
  });

  test("has percentages under a % sign", () => {
    const { plan } = readSheet(`${PLAN}A,2,Ann\n\nName,Availability (%)\nAnn,50`);
    expect(plan.resources).toMatchObject([{ capacity: 0.5 }]);
  });
});

test("a linked row with resources is no milestone for lack of its duration", () => {
  expect(() => readSheet("ID,Task,Duration,Predecessors,Resources\n1,A,2,,\n2,B,,1,Crane")).toThrow("has no duration");
});

test("no open work lies before the status date above the header", async () => {
  const rows = "A,2,2027-03-01,100%\nB,2,2027-03-03,0%";
  const days = await solvedDays(filesOf([`Status date:,2027-03-10\n\nTask,Duration,Start,% Complete\n${rows}`]));
  expect(days).toEqual({ A: ["2027-03-01", "2027-03-02"], B: ["2027-03-10", "2027-03-11"] });
});
