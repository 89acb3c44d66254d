// What has been reported, and what the links say, holds through every revision.

import { describe, expect, test } from "vitest";
import { Random } from "../../base/random.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { minuteText } from "../../model/time/calendar/dates.ts";
import type { Step } from "../../run/replans/play-scenario.ts";
import { portfolioOf } from "../support/files.ts";
import { randomTimedPortfolio } from "../support/random-timed-portfolio.ts";
import { play, scenarioWith, timesOf } from "../support/scenario.ts";
import { solve } from "../support/solve.ts";

const calendar = { start: "2027-03-01" };
const SEEDS = Number(process.env.ENTENTE_TEST_SEEDS ?? 12);
const projectIn = ({ solution }: Step) => solution!.projects[0]!;

describe("a start that is reported for a day before the data date", () => {
  const planAt = (dataDate: string) => ({
    calendar,
    resources: [{ id: "crew", capacity: 1 }],
    projects: [
      {
        id: "g",
        dataDate,
        activities: [
          { id: "T1", actualStart: "2027-03-01", actualFinish: "2027-03-02" },
          { id: "T2", duration: "5d", needs: { crew: 1 }, after: "T1" },
          { id: "T3", duration: "4d", after: "T2" },
        ],
      },
    ],
  });
  const start = { at: "2027-03-04", kind: "start", project: "g", activity: "T2", slot: "2027-03-03" };

  test("stays at the next revision", async () => {
    const more = { at: "2027-03-05", kind: "capacity", resource: "crew", change: 1 };
    const steps = await play(scenarioWith(planAt("2027-03-04 08:00"), [start, more]));
    expect(timesOf(steps.at(-1)!)).toMatchObject({ "g.T2": [2, 7] });
  });

  test("gives way to a later plan that says otherwise", async () => {
    const update = { at: "2027-03-08", kind: "plan", project: "g", file: "later.json" };
    const steps = await play(
      scenarioWith(planAt("2027-03-04 08:00"), [start, update], {
        "later.json": planAt("2027-03-08 08:00").projects[0]!,
      }),
    );
    expect(timesOf(steps.at(-1)!)).toMatchObject({ "g.T2": [5, 10] });
  });
});

test.each([
  ["slots", {}],
  ["its own time", { workCalendar: "market" }],
])("in %s, work that an outage makes start again keeps its overrun", async (_, time) => {
  const portfolio = {
    calendar,
    resources: [{ id: "crane", capacity: 1, exceptions: [{ from: 6, to: 8, capacity: 0 }] }],
    projects: [{ id: "p", ...time, activities: [{ id: "lift", duration: 4, needs: { crane: 1 } }] }],
  };
  const events = [
    { at: 2, kind: "overrun", project: "p", activity: "lift", by: 20 },
    { at: 4, kind: "terms", project: "p", weight: 2 },
    { at: 10, kind: "terms", project: "p", weight: 3 },
    { at: 11, kind: "capacity", resource: "crane", capacity: 0, to: 12 },
  ];
  const lifts = (await play(scenarioWith(portfolio, events))).map((step) => timesOf(step)["p.lift"]!.join("-"));
  expect([...new Set(lifts)]).toEqual(["0-4", "8-32", "12-36"]);
});

test("a link to a finish holds across the successor's leave", async () => {
  const portfolio = portfolioOf({
    calendar,
    resources: [{ id: "inspector", capacity: 1, calendar: { holidays: [{ from: "2027-03-08", to: "2027-03-19" }] } }],
    projects: [
      {
        id: "p",
        activities: [
          { id: "weld", duration: "15d" },
          { id: "inspect", duration: "2d", needs: { inspector: 1 }, after: { activity: "weld", type: "FF" } },
        ],
      },
    ],
  });
  const [project] = (await solve(portfolio, { rounds: 5 })).projects;
  const [weld, inspect] = project!.activities;
  const { start, finish } = inspect!.times!;
  expect([start, finish].map(minuteText)).toEqual(["2027-03-05 08:00", "2027-03-22 17:00"]);
  const early = { ...inspect!, start: 3, finish: 5, times: { start: start - 1440, finish: start + 540 } };
  expect(checkSchedule(portfolio, { projects: [{ ...project!, finish: 15, activities: [weld!, early] }] })).toEqual([
    expect.stringContaining("FF link allows 2027-03-19 17:00"),
  ]);
});

describe("a link to the finish of running work", () => {
  const activities = [
    { id: "lift", duration: 2, needs: { crane: 1 }, earliestStart: 3 },
    { id: "bolt", duration: 5, after: { activity: "lift", type: "FF" } },
    { id: "open", duration: 1, after: "bolt" },
  ];
  const contents = { resources: [{ id: "crane", capacity: 1 }], projects: [{ id: "p", activities }] };

  test("is kept against a weightier project", async () => {
    const rival = { id: "q", weight: 5, activities: [{ id: "big", duration: 10, needs: { crane: 1 } }] };
    const portfolio = { ...contents, projects: [...contents.projects, rival] };
    const last = (await play(scenarioWith(portfolio, [{ at: 1, kind: "arrive", project: "q" }]))).at(-1)!;
    expect(timesOf(last)).toEqual({ "p.lift": [3, 5], "p.bolt": [0, 5], "p.open": [5, 6], "q.big": [5, 15] });
    expect(projectIn(last).brokenLinks).toBeUndefined();
  });

  test("is named where it cannot be kept, and what follows waits for it", async () => {
    const events = [
      { at: 1, kind: "capacity", resource: "crane", capacity: 0, from: 2, to: 12 },
      { at: 7, kind: "terms", project: "p", weight: 2 },
    ];
    const last = (await play(scenarioWith(contents, events))).at(-1)!;
    const project = projectIn(last);
    expect(timesOf(last)).toEqual({ "p.lift": [12, 14], "p.bolt": [0, 5], "p.open": [14, 15] });
    expect(project.brokenLinks).toEqual([{ activity: "bolt", predecessor: "lift" }]);
    expect(project.activities[2]!.startSetBy).toEqual({ kind: "link", activity: "lift" });
    expect(
      checkSchedule(portfolioOf(contents), { now: 7, projects: [{ ...project, brokenLinks: undefined }] }),
    ).toEqual([expect.stringContaining('finishes before its link from "lift" allows')]);
  });
});

// It compares times alone, and so shares nothing with the solver or the checker.
test("in random plans with calendars, no end comes before the one that it follows, and reported starts stay", async () => {
  let [links, reports] = [0, 0];
  for (let seed = 0; seed < SEEDS; seed++) {
    const written = randomTimedPortfolio(seed, { hardConstraints: false });
    const { resources, projects } = portfolioOf(written);
    const { id: project, activities } = projects[0]!;
    const { id: activity } = new Random(seed).pick(activities)!;
    const events = [
      { at: 6, kind: "start", project, activity, slot: 4 },
      { at: 7, kind: "capacity", resource: resources[0]!.id, change: 1, to: 12 },
      { at: 9, kind: "terms", project, weight: 7 },
    ];
    const steps = await play(scenarioWith(written, events), { rounds: 8, seed });
    const entriesIn = ({ solution }: Step, index: number) =>
      new Map(solution!.projects[index]!.activities.map((entry) => [entry.id, entry]));
    projects.forEach((plan, index) => {
      const entries = entriesIn(steps[0]!, index);
      for (const after of plan.activities.filter(({ actualStart }) => actualStart === undefined))
        for (const { predecessor, fromEnd, toEnd, lag, overridden } of after.links) {
          if (overridden || lag < 0 || (fromEnd === "start" && toEnd === "finish" && lag === 0)) continue;
          const [first, second] = [entries.get(predecessor)!.times!, entries.get(after.id)!.times!];
          expect(second[toEnd], `seed ${seed}`).toBeGreaterThanOrEqual(first[fromEnd] + lag);
          links++;
        }
    });
    const applied = steps.filter(({ solution }) => solution);
    const entries = applied.map((step) => entriesIn(step, 0).get(activity)!);
    const reported = entries.find(({ reportedStart }) => reportedStart);
    if (reported === undefined || applied.some((step) => projectIn(step).conflicts)) continue;
    expect(entries.at(-1)!.times, `seed ${seed}`).toEqual(reported.times);
    reports++;
  }
  expect(Math.min(links / 4, reports * 4)).toBeGreaterThanOrEqual(SEEDS);
});
