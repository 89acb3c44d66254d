import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { InputError } from "../../base/errors.ts";
import { Random } from "../../base/random.ts";
import { mayBeOne, spellingOf, wordingOf } from "../../formats/import/identity/spelling.ts";
import { joinDecisions } from "../../formats/import/question.ts";
import type { ReadOptions } from "../../formats/import/read-options.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { formatPortfolioFile, formatResourcesFile } from "../../formats/native/writer.ts";
import { NO_SETTINGS } from "../../formats/settings/schema.ts";
import { casesIn, expectCase } from "../support/cases.ts";
import { DATA, fileWith, folderWith, hasData, ROOT } from "../support/files.ts";
import { PLANNERS, readPlans, solvePlans, xerOf } from "../support/plans.ts";
import { questionsOf } from "../support/questions.ts";
import { solvedDays } from "../support/sheets.ts";
import { solve } from "../support/solve.ts";

const filesIn = (folder: string) => readdirSync(folder).map((name) => join(folder, name));
const fixture = (name: string) => filesIn(join(ROOT, "test/formats/fixtures/questions", name));
const pathsOf = (files: Record<string, string>) => filesIn(folderWith(files));
const sheet = (task: string, resource: string) =>
  `ID,Task,Duration,Start,Resources\n1,${task},5d,2027-03-01,${resource}\n`;
const sharedIn = (paths: readonly string[], options: ReadOptions = {}) =>
  readPortfolio(paths, options).resources.map(({ id }) => id);

/** One task of a week for each resource, which is an id and a name. */
function xer(project: string, resources: readonly string[][], dates: Record<string, string> = {}): string {
  const start = "2027-03-01 08:00";
  return xerOf({
    PROJECT: [{ proj_id: 1, proj_short_name: project, plan_start_date: start, last_recalc_date: start, ...dates }],
    RSRC: resources.map(([code, name], rsrc_id) => ({ rsrc_id, rsrc_short_name: code!, rsrc_name: name! })),
    TASK: resources.map((_, task_id) => ({
      ...{ task_id, proj_id: 1, task_code: `A${task_id}`, task_name: `${project}${task_id}` },
      ...{ task_type: "TT_Task", status_code: "TK_NotStart", target_drtn_hr_cnt: 40, remain_drtn_hr_cnt: 40 },
    })),
    TASKRSRC: resources.map((_, id) => ({ taskrsrc_id: id, task_id: id, rsrc_id: id, target_qty_per_hr: 1 })),
  });
}

test.each(casesIn("questions"))("$why", expectCase);

describe("names", () => {
  const relationOf = (a: string, b: string) =>
    spellingOf(a) === spellingOf(b) ? "one" : mayBeOne(wordingOf(a), wordingOf(b)) ? "open" : "two";
  test.each([
    ["Tower crane", "TOWER_CRANE", "one"],
    ["Crane #2", "crane2", "one"],
    ["O'Brien, P.", "OBrien P", "one"],
    ["Digger 1.5 t", "Digger 1,5t", "one"],
    ["Digger 1.5 t", "Digger 15 t", "two"],
    ["C# developer", "C developer", "open"],
    ["Mobile crane", "Crane (mobile, 50 t)", "open"],
    ["Welder", "Welders", "open"],
    ["J. Smith", "Smith, John", "open"],
    ["Excavator", "Excavtaor", "open"],
    ["José", "Jose", "open"],
    ["TC1", "Tower crane 1", "open"],
    ["塔吊", "1号塔吊", "open"],
    ["Crane 1", "Crane 2", "two"],
    ["Bay 1 of hall 2", "Bay 2 of hall 1", "two"],
    ["Bay 1 of hall 1", "Bay 1 of hall 2", "two"],
    ["Crew A", "Crew B", "two"],
    ["Tower crane", "Mobile crane", "two"],
    ["John Smith", "Jane Smith", "two"],
  ])("%s and %s: %s", (a, b, relation) => expect([relationOf(a, b), relationOf(b, a)]).toEqual([relation, relation]));

  test("near names are a question, and each answer holds", () => {
    const paths = fixture("near-names");
    expect(() => readPortfolio(paths)).toThrow(InputError);
    expect(() => readPortfolio(paths)).toThrow('--same "Mobile crane,50t mobile crane"');
    const [same, different] = questionsOf(paths)[0]!.choices.map(({ decisions }) => decisions);
    expect([sharedIn(paths, same), sharedIn(paths, different)]).toEqual([["Mobile crane"], []]);
    const settings = { ...NO_SETTINGS, reading: same!, resources: [{ id: "Mobile crane", capacity: 2 }] };
    expect(readPortfolio(paths, { settings: { path: "s.json", settings } }).resources[0]!.capacity).toEqual([2]);
  });

  test("the register answers by an alias, or by listing both", () => {
    const withRegister = (...resources: object[]) => [fileWith({ resources }), ...fixture("near-names")];
    const crane = { id: "Mobile crane", capacity: 1 };
    expect(questionsOf(withRegister(crane))).toHaveLength(1);
    expect(sharedIn(withRegister(crane, { id: "50t mobile crane", capacity: 1 }))).toHaveLength(2);
    const paths = withRegister({ id: "LTM", capacity: 1, aliases: ["mobile crane", "50t Mobile-Crane"] });
    const { projects, resources } = readPortfolio(paths);
    expect(projects.map(({ activities }) => activities[0]!.modes[0]!.demands[0]!.resource)).toEqual(["LTM", "LTM"]);
    expect(formatResourcesFile(resources)).toContain("50t Mobile-Crane");
    expect(() => readPortfolio(withRegister(crane, { id: "LTM", capacity: 1, aliases: "Mobile crane" }))).toThrow(
      'is a name of both "LTM" and "Mobile crane"',
    );
  });

  test("a file that has both names knows that they differ", () => {
    const paths = pathsOf({ "a.csv": sheet("Lift", "Crane;Crane driver"), "b.csv": sheet("Hoist", "Crane") });
    expect(sharedIn(paths)).toEqual(["Crane"]);
  });

  test("a native project may use any name of a shared resource", () => {
    const activities = ["tower crane", "TC"].map((name) => ({ id: name, duration: 1, needs: { [name]: 1 } }));
    const resources = [{ id: "Tower-crane", capacity: 1, aliases: ["TC"] }];
    const [project] = readPortfolio([fileWith({ resources, projects: [{ id: "a", activities }] })]).projects;
    expect(project!.activities.map(({ modes }) => modes[0]!.demands[0]!.resource)).toEqual([
      "Tower-crane",
      "Tower-crane",
    ]);
  });

  const NAMES = ["Tower crane", "Concrete crew", "Excavator 2", "Site engineer"];
  const SPELLINGS = [
    (name: string) => name.toUpperCase(),
    (name: string) => name.replace(" ", "-"),
    (name: string) => name.replace(" ", ""),
    (name: string) => `${name.replace(" ", "_").toLowerCase()}.`,
    (name: string) => `Big ${name}`,
    (name: string) => name.replace(/\p{L}+/u, "$&s"),
    (name: string) => name.replace(/(?<=^...)./, ""),
  ];
  test.each([...Array(40).keys()])("respelt names give the same schedule, at once or after a yes: %i", async (seed) => {
    const random = new Random(seed);
    const plans = ["a", "b", "c"].map((id) => ({
      id,
      spellings: NAMES.map(() => random.pick(SPELLINGS)),
      tasks: [1, 2, 3, 4].map((row) => ({ row, days: random.pick([1, 2, 3]), resource: random.pick([0, 1, 2, 3]) })),
    }));
    const pathsWith = (isRespelt: boolean) => {
      const texts = plans.map(({ id, spellings, tasks }) => {
        const rows = tasks.map(({ row, days, resource }) => {
          const name = isRespelt && id !== "a" ? spellings[resource]!(NAMES[resource]!) : NAMES[resource];
          return `${row},${id}${row},${days}d,${row > 2 ? row - 2 : ""},${name}`;
        });
        return [`${id}.csv`, ["ID,Task,Duration,Predecessors,Resources", ...rows].join("\n")];
      });
      const register = `Resource,Capacity\n${NAMES.map((name) => `${name},1\n`).join("")}`;
      return pathsOf({ ...Object.fromEntries(texts), "0.csv": register });
    };
    const respelt = pathsWith(true);
    const yes = joinDecisions(questionsOf(respelt).map(({ choices }) => choices[0]!.decisions));
    const scheduleOf = async (paths: string[], options: ReadOptions) =>
      (await solve(readPortfolio(paths, options), { rounds: 2 })).projects;
    expect(await scheduleOf(respelt, yes)).toEqual(await scheduleOf(pathsWith(false), {}));
  });
});

describe("Primavera's resource id", () => {
  const pair = (a: string[], b: string[]) => pathsOf({ "a.xer": xer("a", [a]), "b.xer": xer("b", [b]) });

  test("joins two names, and parts two of a series", () => {
    expect(sharedIn(pair(["CR1", "Crane"], ["CR1", "Liebherr"]))).toEqual(["Crane"]);
    expect(sharedIn(pair(["CR1", "Crane"], ["CR2", "Crane"]))).toEqual([]);
    expect(sharedIn(pair(["R-1", "Crane"], ["R-7", "Crane"]))).toEqual(["Crane"]);
  });

  test.each([
    [
      ["TC", "Crane"],
      ["EQ-100", "Crane"],
    ],
    [
      ["R-3", "Painter"],
      ["R-3", "Electrician"],
    ],
  ])("is a question where the files may come from two databases: %s and %s", (a, b) => {
    const paths = pair(a, b);
    const counts = questionsOf(paths)[0]!.choices.map(({ decisions }) => sharedIn(paths, decisions).length);
    expect(counts).toEqual([1, 0]);
  });

  test("a table that names one of two cranes is asked which", () => {
    const paths = pathsOf({
      "a.csv": sheet("Hoist", "Crane"),
      "b.xer": xer("b", [
        ["CR1", "Crane"],
        ["CR2", "Crane"],
      ]),
    });
    const shared = questionsOf(paths)[0]!.choices.map(({ decisions }) => sharedIn(paths, decisions));
    expect(shared).toEqual([["Crane #2"], ["Crane"]]);
  });

  test("a site that reads its file alone finds the same crane", () => {
    const paths = fixture("p6-ids");
    const { resources, calendar } = readPortfolio(paths);
    for (const path of paths) {
      const [project] = readPortfolio([fileWith(formatResourcesFile(resources, calendar)), path]).projects;
      expect(project!.activities.at(-1)!.modes[0]!.demands[0]!.resource).toBe(resources[0]!.id);
    }
  });
});

describe("two saves of one job", () => {
  test("are a question, and each answer holds", () => {
    const paths = fixture("two-versions");
    const portfolios = questionsOf(paths)[0]!.choices.map(({ decisions }) => readPortfolio(paths, decisions));
    expect(portfolios.map(({ projects }) => projects.map(({ id }) => id))).toEqual([
      ["flats-mar"],
      ["flats-feb"],
      ["flats-feb", "flats-mar"],
    ]);
    expect(portfolios.map(({ resources }) => resources.length)).toEqual([0, 0, 1]);
  });

  test("in two files of several projects, each can be named", () => {
    const text = xerOf({
      PROJECT: ["east", "west"].map((proj_short_name, proj_id) => ({ proj_id, proj_short_name })),
      TASK: [0, 1].map((id) => ({ task_id: id, proj_id: id, task_code: `A${id}`, target_drtn_hr_cnt: 8 })),
    });
    const paths = pathsOf({ "a.xer": text, "b.xer": text });
    const counts = [0, 2].map((choice) => {
      const answers = joinDecisions(questionsOf(paths).map(({ choices }) => choices[choice]!.decisions));
      return readPortfolio(paths, answers).projects.length;
    });
    expect(counts).toEqual([2, 4]);
  });

  test("tasks that are only numbered say nothing", () => {
    const names = ["Set up", "Permit", ...Array.from({ length: 20 }, (_, index) => `Job ${index}`)];
    const text = `Task,Duration\n${names.map((name) => `${name},2d\n`).join("")}`;
    expect(questionsOf(pathsOf({ "a.csv": text, "b.csv": text }))).toEqual([]);
  });

  test("a project to leave out that no file has gets a warning", () => {
    expect(readPlans({ "a.csv": sheet("Lift", "Crane") }, { leaveOut: ["b"] }).warnings).toContain('project "b"');
  });

  test.skipIf(!hasData).each([
    ["six files", () => filesIn(join(DATA, "real-xer/updates")), 6],
    ["one XER", () => [join(DATA, "plans/xer/ozbuild-15-projects.xer")], 12],
  ])("real saves in %s are one question", (_, pathsOf, saves) => {
    const questions = questionsOf(pathsOf());
    expect(questions.map(({ choices }) => choices.length)).toEqual([saves + 1]);
    expect(readPortfolio(pathsOf(), questions[0]!.choices[0]!.decisions).projects).toHaveLength(1);
  });

  test("the examples raise no question", () => expect(questionsOf(PLANNERS)).toEqual([]));
});

describe("the latest data date", () => {
  const reported = xer("a", [["CR", "Crane"]], { last_recalc_date: "2027-03-15 08:00" });

  test("holds for a table, and for the portfolio that is converted from it", async () => {
    const days = await solvedDays(fixture("past"));
    expect([days.Hoist![0]! >= "2027-03-15", days.Dig]).toEqual([true, ["2027-03-01", "2027-03-03"]]);
    expect(await solvedDays([fileWith(formatPortfolioFile(readPortfolio(fixture("past"))))])).toEqual(days);
  });

  test.each([
    ["a table without dates", "b.csv", "ID,Task,Duration,Resources\n1,Hoist,2d,Crane\n2,Paint,2d,\n"],
    [
      "a fixed date",
      "b.csv",
      "ID,Task,Duration,Start,Must start on,Resources\n1,Hoist,2d,,2027-03-02,Crane\n2,Paint,2d,2027-03-01,,\n",
    ],
    [
      "a native project",
      "b.yaml",
      "activities: [{ id: Hoist, duration: 2, needs: { Crane: 1 } }, { id: Paint, duration: 2 }]",
    ],
  ])("holds for %s, but not for work without shared resources", async (_, name, text) => {
    const files = { "a.xer": reported, "r.csv": "Resource,Capacity\nCrane,2\n", [name]: text };
    expect(await solvePlans(files, { start: "2027-03-01" })).toMatchObject({
      Hoist: ["03-15", "03-16"],
      Paint: ["03-01", "03-02"],
    });
  });

  test("moves the rest of work under way, and keeps its start", async () => {
    const text = "ID,Task,Duration,Resources,% Complete,Actual Start\n1,Hoist,4d,Crane,50%,2027-03-01\n";
    const days = await solvePlans({ "a.xer": reported, "r.csv": "Resource,Capacity\nCrane,2\n", "b.csv": text });
    expect(days.Hoist).toEqual(["03-01", "03-16"]);
  });

  test("is not that of a project which begins later", async () => {
    const june = xer("a", [["CR", "Crane"]], {
      plan_start_date: "2027-06-01 08:00",
      last_recalc_date: "2027-06-01 08:00",
    });
    expect((await solvePlans({ "a.xer": june, "b.csv": sheet("Hoist", "Crane") })).Hoist).toEqual(["03-01", "03-05"]);
  });
});
