// Next week's files beside the standing schedule, as `solve --from` and the planner's page take them.
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { parseSettings } from "../../formats/settings/file.ts";
import { scheduleFileOf } from "../../run/output/run-folder.ts";
import { readReplan } from "../../run/replans/read-replan.ts";
import { entente } from "../support/command.ts";
import { folderWith } from "../support/files.ts";
import { solve } from "../support/solve.ts";

type Files = Record<string, string>;
interface Written {
  readonly text: string;
  readonly projects: Record<string, { delay: number; finishDate: string; baseline: object; moved?: object[] }>;
  /** By the tasks' names: `MM-DD MM-DD`. */
  readonly tasks: Record<string, string>;
}

async function plan(files: Files, standing?: Written, today?: string, decisions: object = {}): Promise<Written> {
  const folder = folderWith(files);
  const text = JSON.stringify({ kind: "entente-settings", version: 1, ...decisions });
  const settings = { path: "settings", settings: parseSettings({ path: "settings", text }) };
  const read = (options = {}) =>
    readPortfolio(
      Object.keys(files).map((name) => join(folder, name)),
      { settings, ...options },
    );
  const { portfolio, ...replan } = standing
    ? readReplan(read, { path: "schedule.json", text: standing.text }, today)
    : { portfolio: read() };
  const written = scheduleFileOf(portfolio, await solve(portfolio, { rounds: 6 }, replan));
  const { projects } = JSON.parse(written) as {
    projects: (Written["projects"][string] & { id: string; activities: Record<string, string>[] })[];
  };
  const datesOf = ({ name, startDate = "", finishDate = "" }: Record<string, string>) => [
    name,
    `${startDate.slice(5)} ${finishDate.slice(5)}`,
  ];
  return {
    text: written,
    projects: Object.fromEntries(projects.map((each) => [each.id, each])),
    tasks: Object.fromEntries(projects.flatMap(({ activities }) => activities.map(datesOf))),
  };
}

const list = (...rows: string[]) =>
  ["ID,Name,Duration,Start,Predecessors,Resources,% Complete,Actual Start,Actual Finish", ...rows].join("\n");
const [DIG, LIFT, ROOF] = ["1,Dig,3d,2027-03-01,,,,,", "2,Lift,5d,,1,Crane,,,", "3,Roof,5d,,2,,,,"];
const B = list("1,Clear,4d,2027-03-01,,,,,", "2,Hoist,6d,,1,Crane,,,");
const CRANE = "Resource,Capacity,Units,Move cost\nCrane,1,TC1,100";
const FILES = { "resources.csv": CRANE, "a.csv": list(DIG, LIFT, ROOF), "b.csv": B };
const FIRST = {
  Dig: "03-01 03-03",
  Lift: "03-04 03-10",
  Roof: "03-11 03-17",
  Clear: "03-01 03-04",
  Hoist: "03-11 03-18",
};
const withA = (...rows: string[]) => ({ ...FILES, "a.csv": list(...rows) });

test("a slip shows against the baseline in every later week, until a due date is stated", async () => {
  const first = await plan(FILES);
  expect(first.tasks).toEqual(FIRST);
  const slipped = withA(DIG, LIFT, "3,Roof,20d,,2,,,,");
  const second = await plan(slipped, first, "2027-03-08");
  const third = await plan(slipped, second, "2027-03-15");
  for (const { projects } of [second, third])
    expect(projects.a).toMatchObject({ delay: 15, finishDate: "2027-04-07", baseline: { finishDate: "2027-03-17" } });
  const stated = await plan(slipped, third, "2027-03-15", { projects: [{ id: "a", due: "2027-04-07" }] });
  expect(stated.projects.a).toMatchObject({ delay: 0, baseline: { finishDate: "2027-03-17" } });
});

test("agreed priorities keep the first due date too", async () => {
  const native = (duration: number) => JSON.stringify({ id: "p", activities: [{ id: "x", duration }] });
  const read = (duration: number) => readPortfolio([join(folderWith({ "p.json": native(duration) }), "p.json")]);
  const agreed = [{ id: "p", weight: 2 }];
  const earlier = await solve(read(5), {}, { agreed });
  expect((await solve(read(20), {}, { agreed, earlier, now: 1 })).metrics.delayCost).toBe(30);
});

test.each<[string, Files, string, object, object?]>([
  [
    "progress as planned",
    withA("1,Dig,3d,2027-03-01,,,100%,2027-03-01,2027-03-03", "2,Lift,5d,,1,Crane,40%,2027-03-04,", ROOF),
    "2027-03-08",
    {},
  ],
  [
    "a late start that is reported",
    withA("1,Dig,3d,2027-03-01,,,100%,2027-03-01,2027-03-04", "2,Lift,5d,,1,Crane,20%,2027-03-05,", ROOF),
    "2027-03-08",
    { Dig: "03-01 03-04", Lift: "03-05 03-11", Roof: "03-12 03-18", Hoist: "03-12 03-19" },
  ],
  [
    "a row that is inserted",
    withA(DIG, "2,Fence,1d,,1,,,,", "3,Lift,5d,,1,Crane,,,", "4,Roof,5d,,3,,,,"),
    "2027-03-08",
    { Fence: "03-08 03-08" },
  ],
  [
    "a finished row that is deleted",
    withA("1,Lift,5d,2027-03-04,,Crane,,,", "2,Roof,5d,,1,,,,"),
    "2027-03-08",
    { Dig: undefined },
  ],
  [
    "a day more for work that was taken as over",
    withA("1,Dig,4d,2027-03-01,,,,,", LIFT, ROOF),
    "2027-03-08",
    { Dig: "03-01 03-04", Lift: "03-05 03-11", Roof: "03-12 03-18", Hoist: "03-12 03-19" },
  ],
  [
    "work that was taken as over, and still runs",
    withA("1,Dig,18d,2027-03-01,,,,,", LIFT, ROOF),
    "2027-03-08",
    { Dig: "03-01 03-24", Lift: "03-25 03-31", Roof: "04-01 04-07", Hoist: "03-08 03-15" },
  ],
  [
    "a project that starts later after all",
    withA("1,Dig,3d,2027-03-22,,,,,", LIFT, ROOF),
    "2027-03-08",
    { Dig: "03-22 03-24", Lift: "03-25 03-31", Roof: "04-01 04-07", Hoist: "03-08 03-15" },
  ],
  [
    "a fixed start for work that was taken as begun",
    FILES,
    "2027-03-08",
    { Lift: "03-22 03-26", Roof: "03-29 04-02", Hoist: "03-08 03-15" },
    { tasks: [{ project: "a", id: "2", pinnedStart: "2027-03-22" }] },
  ],
  [
    "a breakdown under running work",
    FILES,
    "2027-03-08",
    { Lift: "03-04 03-12", Roof: "03-15 03-19", Hoist: "03-15 03-22" },
    { resources: [{ id: "Crane", away: [{ from: "2027-03-09", to: "2027-03-10" }] }] },
  ],
  [
    "a breakdown of a named unit under interruptible work",
    FILES,
    "2027-03-08",
    { Lift: "03-04 03-12", Roof: "03-15 03-19", Hoist: "03-15 03-22" },
    {
      resources: [{ id: "Crane", away: [{ from: "2027-03-09", to: "2027-03-10", unit: "TC1" }] }],
      tasks: [{ project: "a", id: "2", interruptible: true }],
    },
  ],
  [
    "a fixed start that then passes",
    FILES,
    "2027-03-08",
    { Roof: "03-22 03-26" },
    { tasks: [{ project: "a", id: "3", pinnedStart: "2027-03-22" }] },
  ],
  [
    "a project that is left out while it has the crane",
    { "resources.csv": CRANE, "b.csv": B },
    "2027-03-08",
    { Dig: undefined, Lift: undefined, Roof: undefined, Hoist: "03-08 03-15" },
  ],
  [
    "a new project that starts before the calendar",
    { ...FILES, "c.csv": list("1,Early,5d,2027-02-15,,Crane,,,") },
    "2027-02-10",
    { Early: "02-15 02-19" },
  ],
  [
    "the same, once that is past",
    { ...FILES, "c.csv": list("1,Early,20d,2027-02-15,,Crane,,,") },
    "2027-03-08",
    { Early: "03-19 04-15" },
  ],
])("%s", async (_, files, today, changed, decisions) => {
  const second = await plan(files, await plan(FILES), today, decisions);
  expect(second.tasks).toEqual({ ...FIRST, ...changed });
  // In the weeks after it nobody sends a file.
  const third = await plan(files, second, "2027-03-15", decisions);
  expect(third.tasks).toEqual(second.tasks);
  expect((await plan(files, third, "2027-03-29", decisions)).tasks).toEqual(second.tasks);
});

test("a project without a new file keeps its dates when another reports up to a later data date", async () => {
  const reporting = (status: string, ...rows: string[]) => ({
    ...FILES,
    "b.csv": `Status date,${status}\n\n${list(...rows)}`,
  });
  const done = "1,Clear,4d,2027-03-01,,,100%,2027-03-01,2027-03-04";
  const second = await plan(reporting("2027-03-08", done, "2,Hoist,6d,,1,Crane,,,"), await plan(FILES));
  expect(JSON.parse(second.text).now).toBeGreaterThan(4);
  expect(second.tasks).toEqual(FIRST);
});

test("work that was only assumed waits where another project reports work on its resource", async () => {
  const reported = list("1,Clear,4d,2027-03-01,,,100%,2027-03-01,2027-03-02", "2,Hoist,6d,,1,Crane,50%,2027-03-03,");
  const second = await plan({ ...FILES, "b.csv": reported }, await plan(FILES), "2027-03-08");
  expect(second.tasks).toMatchObject({ Hoist: "03-03 03-10", Lift: "03-11 03-17" });
});

test("without a standing schedule, the dates of returned files stay whatever the seed", async () => {
  const twin = list("1,Lift,5d,2027-03-01,,Crane,,,");
  const [folder, out] = [folderWith({ "a.csv": twin, "b.csv": twin }), folderWith()];
  const startsAfter = async (where: string, names: string[], ...args: string[]) => {
    const files = names.map((name) => join(where, name));
    const { stdout } = await entente(["solve", ...files, "--bus", "memory", "--rounds", "10", "--json", ...args]);
    return Object.fromEntries(
      JSON.parse(stdout).projects.map(({ id, finishDate }: Record<string, string>) => [id, finishDate]),
    );
  };
  const first = await startsAfter(folder, ["a.csv", "b.csv"], "--out", out, "--format", "original");
  expect(await startsAfter(join(out, "original"), ["b.csv", "a.csv"], "--seed", "5")).toEqual(first);
});

test("the rest of work under way waits for a unit that breaks down on the data date", async () => {
  const lift = {
    id: "x",
    name: "x",
    duration: "2d",
    needs: { crane: 1 },
    actualStart: "2027-03-01",
    pinnedStart: "2027-03-03",
  };
  const yard = (exceptions: object[]) => ({
    "yard.json": JSON.stringify({
      calendar: { start: "2027-03-01" },
      resources: [{ id: "crane", capacity: 1, exceptions }],
      projects: [{ id: "p", dataDate: "2027-03-03", activities: [lift] }],
    }),
  });
  const second = await plan(yard([{ from: 2, to: 5, capacity: 0 }]), await plan(yard([])), "2027-03-03");
  expect(second.tasks.x).toBe("03-01 03-09");
});

test("a new holiday moves only the work that it touches", async () => {
  const yard = (holidays: string[]) => ({
    "yard.json": JSON.stringify({
      calendar: { start: "2027-03-01", holidays },
      projects: [
        {
          id: "p",
          activities: [
            { id: "x", name: "x", duration: 3 },
            { id: "y", name: "y", duration: 2, after: "x" },
            { id: "z", name: "z", duration: 9 },
          ],
        },
      ],
    }),
  });
  const second = await plan(yard(["2027-03-10"]), await plan(yard([])), "2027-03-08");
  expect(second.tasks).toEqual({ x: "03-01 03-03", y: "03-04 03-05", z: "03-01 03-12" });
  expect(second.projects.p).toMatchObject({ delay: 1, baseline: { finishDate: "2027-03-11" } });
});
