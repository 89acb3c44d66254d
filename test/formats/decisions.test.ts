import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { returnFiles } from "../../formats/returned/return-file.ts";
import type { SourceFile } from "../../formats/returned/source.ts";
import { parseSettings } from "../../formats/settings/file.ts";
import { formatRegister } from "../../formats/settings/register-file.ts";
import { NO_SETTINGS } from "../../formats/settings/schema.ts";
import { solve } from "../../index.ts";
import { periodsOf } from "../../model/capacity/profile.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { dayOf, dayText } from "../../model/time/calendar/dates.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import { unhinderedSchedule } from "../../model/time/early-dates.ts";
import { datingsOf } from "../../model/time/slots/dating.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";
import { replanOf } from "../../run/replans/earlier-schedule.ts";
import { ROOT } from "../support/files.ts";

type Files = Record<string, string | Buffer>;

const example = (name: string) => ({ [name]: readFileSync(join(ROOT, "examples/planners", name)) });
const PLANS = { ...example("clinic.xml"), ...example("footbridge.xer"), ...example("library.csv") };
const HEADER = "ID,Task,Duration,Start,Predecessors,Resources\n";
const NORTH = { "north.csv": `${HEADER}1,Dig,2,2027-03-01,,\n2,Lift,3,,1,Crane\n3,Roof,1,,2,\n` };
const SOUTH = { "south.csv": `${HEADER}1,Hoist,2,2027-03-01,,Crane\n` };
const NATIVE = {
  "north.yaml": `calendar: { start: 2027-03-01 }
activities: [{ id: 1, name: Dig, duration: 2 }, { id: 2, name: Lift, duration: 3, after: 1, needs: { Crane: 1 } }]`,
};
const CRANE = { id: "Crane", shared: true, capacity: 1 };
const PORTFOLIOS: [string, Files][] = [
  ["tables alone", { ...NORTH, ...SOUTH }],
  ["a table of resources", { ...NORTH, "plant.csv": "Resource,Capacity\nCrane,1\n" }],
  ["resources in YAML", { ...NORTH, "plant.yaml": "resources: [{ id: Crane, capacity: 1 }]" }],
  ["a native plan and resources", { ...NATIVE, "plant.yaml": "resources: [{ id: Crane, capacity: 1 }]" }],
  ["a native plan alone", NATIVE],
];

function read(files: Files, fields: object = {}) {
  const [warnings, sources]: [string[], SourceFile[]] = [[], []];
  const settings = parseSettings({ path: "settings.json", text: JSON.stringify({ ...NO_SETTINGS, ...fields }) });
  const portfolio = readPortfolio(Object.keys(files), {
    uploads: new Map(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])),
    settings: { path: "settings.json", settings },
    onWarning: (text) => warnings.push(text),
    onSource: (source) => sources.push(source),
  });
  return { portfolio, settings, sources, warnings: warnings.filter((text) => text.startsWith("settings")).join("\n") };
}

function capacityOf({ calendar, resources }: Portfolio, id = "Crane") {
  const { capacity, scale } = resources.find((each) => each.id === id)!;
  return periodsOf(capacity).map(({ from, value }) => `${new SlotFormat(calendar).start(from)}: ${value / scale}`);
}

/** The first and the last day, with unlimited resources. */
function daysOf({ calendar, projects }: Portfolio, name: string) {
  const project = projects.find(({ activities }) => activities.some((each) => each.name === name))!;
  const datings = datingsOf(Timeline.of(calendar)!, project, [...unhinderedSchedule(project).values()]);
  const { firstDay, lastDay } = datings.get(project.activities.find((each) => each.name === name)!.id)!;
  return [firstDay, lastDay].map(dayText);
}

describe.each(PORTFOLIOS)("with %s", (_, files) => {
  const withCrane = (fields: object, more = {}) => read(files, { resources: [{ ...CRANE, ...fields }], ...more });
  const away = [{ from: "2027-03-04", to: "2027-03-05" }];

  test("work pauses over time away, which moves no due date", () => {
    const { portfolio } = withCrane({ away });
    expect(capacityOf(portfolio)).toEqual(["2027-03-01: 1", "2027-03-04: 0", "2027-03-08: 1"]);
    expect(daysOf(portfolio, "Lift")).toEqual(["2027-03-03", "2027-03-09"]);
    expect(portfolio.projects[0]!.due).toBe(withCrane({}).portfolio.projects[0]!.due);
  });

  test("work pauses too while its only unit is away", () => {
    const { portfolio } = withCrane({ units: ["TC1"], away: [{ ...away[0], unit: "TC1" }] });
    expect(daysOf(portfolio, "Lift")).toEqual(["2027-03-03", "2027-03-09"]);
  });

  test("a hire is one more, and stands in for a unit that is away", () => {
    const hires = [{ from: "2027-03-05", to: "2027-03-09", units: 1, dayRate: 900 }];
    const { portfolio } = withCrane({ units: ["TC1"], away, hires });
    expect(capacityOf(portfolio).slice(1)).toEqual([
      "2027-03-04: 0",
      "2027-03-05: 1",
      "2027-03-08: 2",
      "2027-03-10: 1",
    ]);
    expect(daysOf(portfolio, "Lift")).toEqual(["2027-03-03", "2027-03-08"]);
    expect(portfolio.resources[0]!.units).toEqual([
      { name: "TC1", away: [{ from: 4, to: 5 }] },
      { name: "Crane 2", away: [{ from: 0, to: 4 }, { from: 7 }] },
    ]);
  });

  test("units, moves, a price, skills and working days are taken", () => {
    const facts = { moveTime: "2d", moveCost: 800, dayRate: 300, skills: { Lifting: 1 }, workingDays: ["mon", "wed"] };
    const { portfolio } = withCrane({
      ...facts,
      capacity: undefined,
      units: ["A1", "B1"],
      away: [{ ...away[0], unit: "B1" }],
    });
    expect(portfolio.resources[0]).toMatchObject({
      moveTime: 2,
      moveCost: 800,
      price: 300,
      skills: [{ name: "Lifting" }],
    });
    expect(capacityOf(portfolio)).toEqual(["2027-03-01: 2", "2027-03-04: 1", "2027-03-08: 2"]);
    expect(daysOf(portfolio, "Lift")).toEqual(["2027-03-03", "2027-03-10"]);
  });

  test("a fixed start holds, and moves no due date", () => {
    const { portfolio } = withCrane({}, { tasks: [{ project: "north", id: "Lift", pinnedStart: "2027-03-10" }] });
    expect(daysOf(portfolio, "Lift")).toEqual(["2027-03-10", "2027-03-12"]);
    expect(portfolio.projects[0]!.due).toBe(withCrane({}).portfolio.projects[0]!.due);
  });

  test.each([
    ["2027-03-02", 'on 2027-03-03 at the earliest, as it follows "Dig"'],
    ["2027-03-13", "on 2027-03-15 at the earliest, as it or one of its resources does not work on that day"],
    ["2027-03-04", "on 2027-03-08 at the earliest, as it or one of its resources does not work on that day"],
    ["2027-03-16", 'there is too little of "Crane" (2027-03-17)'],
  ])("a start on %s is refused", (pinnedStart, cause) => {
    const fields = { away, exceptions: [{ from: "2027-03-17", to: "2027-03-17", capacity: 0.5 }] };
    expect(() => withCrane(fields, { tasks: [{ project: "north", id: "Lift", pinnedStart }] })).toThrow(cause);
  });
});

test("two fixed starts cannot have one crane", () => {
  const tasks = [
    { project: "south", id: "Hoist", pinnedStart: "2027-03-09" },
    { project: "north", id: "Lift", pinnedStart: "2027-03-10" },
  ];
  expect(() => read({ ...NORTH, ...SOUTH }, { tasks })).toThrow(
    'task "Lift": its start cannot be fixed on 2027-03-10: "Hoist" of "south", which is fixed or under way, has "Crane" (2027-03-10)',
  );
});

describe("next week", () => {
  const lift = { project: "north", id: "2", name: "Lift" };
  const tasks = [
    { ...lift, pinnedStart: "2027-03-10" },
    { ...lift, after: "1", afterName: "Dig", maxLag: "8d" },
  ];
  const decided = ({ projects }: Portfolio) =>
    projects[0]!.activities
      .filter((each) => each.pinnedStart !== undefined || each.links[0]?.maxLag)
      .map(({ name }) => name);

  test("decisions follow a task that is renumbered", () => {
    const { portfolio, warnings } = read(
      { "north.csv": `${HEADER}1,Fence,1,2027-03-01,,\n2,Dig,2,,1,\n3,Lift,3,,2,\n` },
      { tasks },
    );
    expect([decided(portfolio), daysOf(portfolio, "Lift")[0], warnings]).toEqual([["Lift"], "2027-03-10", ""]);
    expect(portfolio.projects[0]!.activities[2]!.links[0]!.maxLag).toBe(8);
  });

  test("they do not pass to the task that gets the number of a removed one", () => {
    const { portfolio, warnings } = read({ "north.csv": `${HEADER}1,Dig,2,2027-03-01,,\n2,Roof,1,,1,\n` }, { tasks });
    expect(decided(portfolio)).toEqual([]);
    expect(warnings).toContain('the project has no task "Lift"');
  });

  test.each(["", "2027-03-05"])("a task that has begun keeps its actual start (finish: %j)", (finish) => {
    const text = `ID,Task,Duration,Predecessors,Actual Start,Actual Finish\n1,Dig,2,,2027-03-01,2027-03-02\n2,Lift,3,1,2027-03-03,${finish}\n3,Roof,1,2,,\n`;
    const { portfolio, warnings } = read({ "north.csv": text }, { tasks });
    expect(daysOf(portfolio, "Lift")).toEqual(["2027-03-03", "2027-03-05"]);
    expect(warnings).toContain("its plan reports it as begun");
  });

  test("a fixed start that has passed holds only if the standing plan had it", async () => {
    const fixed = (pinnedStart: string) => read(NORTH, { tasks: [{ ...lift, pinnedStart }] }).portfolio;
    const earlier = await solve(fixed("2027-03-10"), { rounds: 1, bus: "memory" });
    const replan = (pinnedStart: string) => replanOf(fixed(pinnedStart), { earlier, now: 8 });
    expect(replan("2027-03-10").earlier!.projects[0]!.activities[1]!.start).toBe(7);
    expect(() => replan("2027-03-04")).toThrow("its start is fixed on 2027-03-04, which has passed without it");
  });

  test("a copy of a file keeps its columns, its id and its decisions", () => {
    const files = [{ name: "north.csv", columns: { duration: ["Spare"], ignore: ["Duration"] } }];
    const text = "ID,Task,Duration,Spare,Start\n2,Lift,3,1,2027-03-01\n";
    const { portfolio } = read({ "north (1).csv": text }, { files, tasks: [tasks[0]] });
    expect([portfolio.projects[0]!.id, daysOf(portfolio, "Lift")]).toEqual(["north", ["2027-03-10", "2027-03-10"]]);
    expect(() => read({ "other.csv": text }, { files })).toThrow('"north.csv" is not among the files');
  });

  test("a project that is left out, in any format, leaves its decisions unused", () => {
    const fields = { reading: { leaveOut: ["north"] }, tasks, projects: [{ id: "north", weight: 2 }] };
    for (const north of [NORTH, NATIVE]) {
      const { portfolio, warnings } = read({ ...north, ...SOUTH }, fields);
      expect([portfolio.projects.map(({ id }) => id), warnings]).toEqual([["south"], ""]);
    }
  });
});

test("what is decided under either of two joined names holds", () => {
  const south = { "south.csv": SOUTH["south.csv"].replace("Crane", "Big Bertha") };
  const resources = [
    { id: "Big Bertha", away: [{ from: "2027-03-02", to: "2027-03-02" }] },
    { id: "Crane", capacity: 2 },
  ];
  const fields = { reading: { same: [["Crane", "Big Bertha"]] }, resources };
  expect(capacityOf(read({ ...NORTH, ...south }, fields).portfolio)).toEqual([
    "2027-03-01: 2",
    "2027-03-02: 0",
    "2027-03-03: 2",
  ]);
  const listed = { ...NORTH, "plant.csv": "Resource,Capacity\nCrane,1\nBig Bertha,1\n" };
  expect(() => read(listed, fields)).toThrow("they stay two, because a resources file lists both");
});

test("a slip in a listed name is a question, also where its file has the right one too", () => {
  const files = {
    "north.csv": NORTH["north.csv"].replace("Roof,1,,2,", "Roof,1,,2,Crain"),
    "plant.csv": "Resource,Capacity\nCrane,1\n",
  };
  expect(() => read(files)).toThrow(/Is "Crane" in north.csv the same resource as "Crain"/);
  expect(read(files, { reading: { same: [["Crane", "Crain"]] } }).portfolio.projects[0]!.resources).toEqual([]);
});

test("people whom only the settings know fill a need for a skill", () => {
  const resources = ["Anna", "Ben"].map((id) => ({ id, shared: true, skills: { Welding: 1 } }));
  const { portfolio } = read({ "north.csv": `${HEADER}1,Weld,2,2027-03-01,,Welding\n` }, { resources });
  const { modes } = portfolio.projects[0]!.activities[0]!;
  expect(modes.map(({ demands }) => demands.map(({ resource }) => resource))).toEqual([["Anna"], ["Ben"]]);
});

test("the register reads back the same, alone and beside the settings", () => {
  const resources = [
    { id: "Tower crane", hires: [{ from: "2027-04-12", to: "2027-04-23", units: 1, dayRate: 900 }] },
    {
      id: "Excavator",
      capacity: 2,
      away: [{ from: "2027-03-03", to: "2027-03-04" }],
      hires: [{ from: "2027-05-03", units: 1 }],
    },
  ];
  const { portfolio, settings } = read({ ...PLANS, ...example("resources.csv") }, { resources });
  const files = { ...PLANS, "resources.yaml": formatRegister(portfolio, settings) };
  const factsOf = ({ resources, projects }: Portfolio) => ({
    resources: JSON.parse(JSON.stringify(resources)),
    projects: projects.map((each) => [each.due, [...unhinderedSchedule(each).values()]]),
  });
  expect(factsOf(read(files).portfolio)).toEqual(factsOf(portfolio));
  expect(factsOf(read(files, { resources }).portfolio)).toEqual(factsOf(portfolio));
});

test.each(Object.keys(PLANS))("%s comes back with a fixed start, also under another id", async (name) => {
  const file = { [name]: PLANS[name]! };
  const { id: written, activities } = read(file).portfolio.projects[0]!;
  const task = activities.findLast(({ modes, levelOfEffort }) => modes[0]!.duration > 0 && !levelOfEffort)!;
  const tasks = [{ project: "job", id: task.id, pinnedStart: "2027-09-07" }];
  const { portfolio, sources } = read(file, { tasks, files: [{ name, projects: { [written]: "job" } }] });
  const schedule = await solve(portfolio, { rounds: 1, bus: "memory" });
  const timeline = Timeline.of(portfolio.calendar)!;
  const clock = clockOf(portfolio.projects[0]!);
  const { start } = clock.timesOf(schedule.projects[0]!.activities.find(({ id }) => id === task.id)!);
  expect(dayText(dayOf(clock.momentOf(start, "start", timeline)))).toBe("2027-09-07");
  const uploads = new Map([[name, returnFiles(portfolio, schedule, timeline)(sources[0]!)!.bytes]]);
  expect(daysOf(readPortfolio([name], { uploads, keepNegotiated: true }), task.name!)[0]).toBe("2027-09-07");
});
