// What a project that keeps its own time negotiates for, and how it is replanned.
import { describe, expect, test } from "vitest";
import { checkSchedule } from "../../model/check/check.ts";
import { hasBegun } from "../../model/schedule/schedule.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { portfolioOf } from "../support/files.ts";
import { datesOf, MONDAY } from "../support/own-time.ts";
import { randomTimedPortfolio } from "../support/random-timed-portfolio.ts";
import { play, scenarioWith } from "../support/scenario.ts";
import { solve } from "../support/solve.ts";

const SEEDS = Number(process.env.ENTENTE_TEST_SEEDS ?? 12);
const lift = (id: string, duration: string, more: object = {}) => ({ id, duration, needs: { crane: 1 }, ...more });
const onOneCrane = (...plans: object[][]) => ({
  calendar: MONDAY,
  resources: [{ id: "crane", capacity: 1 }],
  projects: plans.map((activities, index) => ({ id: `p${index}`, weight: 100, activities })),
});
async function startsOf(contents: object, mechanism = "envelope") {
  const { projects } = await solve(portfolioOf(contents), { mechanism });
  const dates = Object.entries(datesOf(projects.flatMap(({ activities }) => activities)));
  return Object.fromEntries(dates.map(([id, [start]]) => [id, start!.slice(0, 5)]));
}

describe.each([...MECHANISMS.keys()])("%s", (mechanism) => {
  test("meets a task's soft deadline, though the project then ends later", async () => {
    const plan = [
      lift("frame", "3d"),
      { id: "fit", duration: "5d", after: "frame" },
      lift("permit", "1d", { due: "2027-03-01" }),
    ];
    expect(await startsOf(onOneCrane(plan), mechanism)).toEqual({ permit: "03-01", frame: "03-02", fit: "03-05" });
  });

  test("lets the task of higher priority go first", async () => {
    const plan = [lift("normal", "2d"), lift("urgent", "2d", { priority: 900 })];
    expect(await startsOf(onOneCrane(plan), mechanism)).toEqual({ urgent: "03-01", normal: "03-03" });
  });

  test("starts work that is set as late as possible just in time", async () => {
    const plan = [
      { id: "walls", duration: "5d" },
      lift("glass", "1d", { asLateAsPossible: true }),
      { id: "glaze", duration: "1d", after: ["walls", "glass"] },
    ];
    expect(await startsOf(onOneCrane(plan), mechanism)).toEqual({ walls: "03-01", glass: "03-05", glaze: "03-08" });
  });
});

test("a task of low priority goes last", async () => {
  const plan = [lift("tidy", "1d", { priority: 100 }), lift("normal", "3d")];
  expect(await startsOf(onOneCrane(plan))).toEqual({ normal: "03-01", tidy: "03-04" });
});

test("a task's deadline counts against another project", async () => {
  const portfolio = onOneCrane([lift("short", "1d")], [lift("long", "4d", { due: "2027-03-04" })]);
  expect(await startsOf(portfolio)).toEqual({ long: "03-01", short: "03-05" });
});

test("a hard deadline that cannot be met leaves no plan", async () => {
  const portfolio = onOneCrane(...["a", "b"].map((id) => [lift(id, "3d", { deadline: "2027-03-05" })]));
  await expect(startsOf(portfolio)).rejects.toThrow("no feasible schedule");
});

test("another project uses the crane in a gap and outside an assignment's period", async () => {
  const long = lift("long", "10d", { gaps: [{ from: "1d", to: "2d" }], during: { crane: { to: "3d" } } });
  const portfolio = onOneCrane(
    [long],
    [lift("one", "1d", { earliestStart: "2027-03-02" }), lift("two", "2d", { after: "one" })],
  );
  expect(await startsOf(portfolio)).toEqual({ long: "03-01", one: "03-02", two: "03-04" });
});

test("a level of effort waits with its work until the crane is free throughout", async () => {
  const held = { id: "held", needs: { crane: 1 }, levelOfEffort: { starts: "frame", finishes: "frame" } };
  const portfolio = onOneCrane(
    [{ id: "frame", duration: "5d" }, held],
    [lift("booked", "1d", { pinnedStart: "2027-03-03" })],
  );
  expect(await startsOf(portfolio)).toEqual({ frame: "03-04", held: "03-04", booked: "03-03" });
});

test("a level of effort whose work ends on its day off does not last until its next working day", async () => {
  const activities = [
    { id: "frame", duration: "6d", calendar: "site" },
    { id: "oversee", calendar: "office", levelOfEffort: { starts: "frame", finishes: "frame" } },
  ];
  const week = ["mon", "tue", "wed", "thu", "fri"];
  const calendars = [
    { id: "site", workingDays: [...week, "sat"] },
    { id: "office", workingDays: week },
  ];
  const portfolio = {
    calendar: { ...MONDAY, workingDays: [...week, "sat"] },
    resources: [{ id: "crane", capacity: 1 }],
    projects: [{ id: "p0", calendars, activities }],
  };
  const steps = await play(scenarioWith(portfolio, [{ at: 5, kind: "capacity", resource: "crane", change: 1 }]));
  expect(steps.map(({ solution }) => solution!.projects[0]!.finish)).toEqual([6, 6]);
});

test("the rest of work under way waits for a hand-over, also if its data date is still to come", async () => {
  const wire = { id: "wire", duration: "1d", actualStart: "2027-03-01", after: { project: "shell", activity: "pour" } };
  const projects = [
    { id: "shell", activities: [{ id: "pour", duration: "8d" }] },
    { id: "fit-out", dataDate: "2027-03-05", activities: [wire] },
  ];
  const solution = await solve(portfolioOf({ calendar: MONDAY, projects }), {}, { now: 1 });
  expect(solution.projects.map(({ finish }) => finish)).toEqual([9, 10]);
});

test("reports of progress keep exact times", async () => {
  const plan = [lift("first", "12h"), lift("second", "4h", { after: "first" })];
  const events = [{ at: 1, kind: "overrun", project: "p0", activity: "first", by: 1 }];
  const steps = await play(scenarioWith(onOneCrane(plan), events));
  expect(datesOf(steps.at(-1)!.solution!.projects[0]!.activities)).toEqual({
    first: ["03-01 08:00", "03-03 17:00"],
    second: ["03-04 08:00", "03-04 12:00"],
  });
});

test.each(["envelope", "market", "contract-net"])(
  "repair by %s keeps begun work and passes the checker",
  { timeout: 3000 * SEEDS },
  async (mechanism) => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const written = randomTimedPortfolio(seed, { hardConstraints: mechanism !== "contract-net" });
      const day = written.calendar.slotsPerDay;
      const events = [3, 7].map((days) => ({
        at: days * day,
        resource: "shared 0",
        kind: "capacity",
        change: 1,
        to: 20 * day,
      }));
      const steps = await play(scenarioWith(written, events), { mechanism, seed, rounds: 6 }).catch((error: Error) =>
        expect.fail(`seed ${seed}: ${error.message}`),
      );
      const solutions = steps.flatMap(({ solution }) => solution ?? []);
      expect(
        steps.map(({ result }) => result),
        `seed ${seed}`,
      ).toMatchObject(Array(3).fill({ status: "applied" }));
      solutions.slice(1).forEach((after, index) => {
        expect(checkSchedule(steps[index + 1]!.portfolio, after), `seed ${seed}`).toEqual([]);
        const begun = solutions[index]!.projects.map(({ activities }) =>
          activities.filter((each) => hasBegun(each, after.now!) && !each.id.includes("oversight")),
        );
        expect(
          after.projects.map(({ activities }) => datesOf(activities)),
          `seed ${seed}`,
        ).toMatchObject(begun.map(datesOf));
      });
    }
  },
);

test("a replan moves no milestone that has passed, and no work that follows running work within its slot", async () => {
  const plan = [lift("first", "8h"), { id: "done", duration: "0h", after: "first" }];
  const long = [lift("second", "12h", { earliestStart: "2027-03-08" }), lift("third", "4h", { after: "second" })];
  const events = [1, 6].map((at) => ({ at, kind: "capacity", resource: "crane", from: 50, change: 1 }));
  const steps = await play(scenarioWith(onOneCrane([...plan, ...long]), events));
  const dates = steps.map(({ solution }) => datesOf(solution!.projects[0]!.activities));
  expect(dates[0]).toMatchObject({ done: ["03-01 17:00", "03-01 17:00"], third: ["03-09 13:00", "03-09 17:00"] });
  expect(dates.slice(1)).toEqual([dates[0], dates[0]]);
});
