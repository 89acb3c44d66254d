import { describe, expect, test } from "vitest";
import { formatPortfolioFile } from "../../formats/native/writer.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { portfolioOf } from "../support/files.ts";
import { play, scenarioWith, timesOf } from "../support/scenario.ts";
import { solve } from "../support/solve.ts";

const calendar = { start: "2027-03-01" };
const resources = [{ id: "finishers", capacity: 1 }];
const slab = (link: object, more: object[] = []) => ({
  id: "a",
  activities: [
    { id: "pour", duration: 1 },
    { id: "float", duration: 1, needs: { finishers: 1 }, after: { activity: "pour", ...link } },
    ...more,
  ],
});
const screed = (duration: number) => ({
  id: "b",
  activities: [{ id: "screed", duration, needs: { finishers: 1 }, pinnedStart: 0 }],
});

describe("the predecessor waits until its successor can follow", () => {
  test.each([
    [{ maxLag: 1 }, 8, 6],
    [{ maxLag: 0 }, 8, 7],
    [{ type: "SS", lag: 2, maxLag: 3 }, 8, 5],
    [{ type: "FF", maxLag: 2 }, 8, 6],
    // The finishers come on a Monday. A weekend counts in elapsed time only.
    [{ maxLag: "1d" }, 10, 8],
    [{ maxLag: "1ed" }, 10, 10],
  ])("under %j", async (link, busy, pour) => {
    const { projects } = await solve(portfolioOf({ calendar, resources, projects: [slab(link), screed(busy)] }), {});
    expect(projects[0]!.activities[0]).toMatchObject({
      start: pour,
      ...(pour < busy && { startSetBy: { kind: "link", activity: "float", maxLag: true } }),
    });
  });

  test.each([0, 1])("and the wait is put down to the resource, with a lag of %i", async (maxLag) => {
    const { projects } = await solve(portfolioOf({ resources, projects: [slab({ maxLag }), screed(8)] }), {});
    expect(projects[0]!.activities[1]!.startSetBy).toMatchObject({ resource: "finishers", usedBy: "others" });
    expect(projects[0]!.heldUpBy).toMatchObject([{ resource: "finishers", slots: 7 }]);
  });
});

test("a predecessor that waits for a resource itself says so", async () => {
  const activities = [
    { id: "float", duration: 1, needs: { finishers: 1 } },
    { id: "cover", duration: 1, after: { activity: "float", maxLag: 0 } },
  ];
  const { projects } = await solve(portfolioOf({ resources, projects: [{ id: "a", activities }, screed(8)] }), {});
  expect(projects[0]!.activities.map(({ startSetBy }) => startSetBy)).toMatchObject([
    { resource: "finishers" },
    { activity: "float" },
  ]);
});

test("work that must follow at once has the float of its predecessor", async () => {
  const { projects } = await solve(
    portfolioOf({ resources, projects: [slab({ maxLag: 0 }, [{ id: "long", duration: 9 }])] }),
    {},
  );
  expect(projects[0]!.activities.map(({ float }) => float)).toEqual([7, 7, 0]);
});

test("the default due date counts the work that a maximum lag pulls later", () => {
  const activities = [
    { id: "pour", duration: 1 },
    { id: "float", duration: 1, earliestStart: 5, after: { activity: "pour", maxLag: 1 } },
    { id: "cure", duration: 10, after: "pour" },
  ];
  expect(portfolioOf({ projects: [{ id: "a", activities }] }).projects[0]!.due).toBe(14);
});

test("the checker finds a missed lag", () => {
  const portfolio = portfolioOf({ resources, projects: [slab({ maxLag: 1 })] });
  const checked = (start: number) => {
    const activities = [
      { id: "pour", start: 0, finish: 1 },
      { id: "float", start, finish: start + 1 },
    ];
    return checkSchedule(portfolio, { projects: [{ id: "a", accepted: true, finish: start + 1, activities }] });
  };
  expect(checked(2)).toEqual([]);
  expect(checked(3)).toEqual(['project "a": activity "float" follows "pour" by more than its maximum lag of 1 slot']);
});

describe("once the predecessor has begun", () => {
  const plan = slab({ lag: 1, maxLag: 2 });

  test("the lag is kept against a weightier project", async () => {
    const rival = { id: "b", weight: 20, activities: [{ id: "screed", duration: 8, needs: { finishers: 1 } }] };
    const steps = await play(
      scenarioWith({ resources, projects: [plan, rival] }, [{ at: 1, kind: "arrive", project: "b" }]),
    );
    expect(timesOf(steps.at(-1)!)).toEqual({ "a.pour": [0, 1], "a.float": [2, 3], "b.screed": [3, 11] });
  });

  test("a lag that cannot be kept is named, and the plan goes on", async () => {
    const outage = { at: 1, kind: "capacity", resource: "finishers", capacity: 0, from: 1, to: 6 };
    const last = (await play(scenarioWith({ resources, projects: [plan] }, [outage]))).at(-1)!;
    const project = last.solution!.projects[0]!;
    expect(timesOf(last)).toEqual({ "a.pour": [0, 1], "a.float": [6, 7] });
    expect(project.brokenLinks).toEqual([{ activity: "float", predecessor: "pour", maxLag: true }]);
    expect(
      checkSchedule(portfolioOf({ resources, projects: [plan] }), {
        now: 1,
        projects: [{ ...project, brokenLinks: [] }],
      }),
    ).toEqual([expect.stringContaining("which has begun, by more than its maximum lag")]);
  });
});

test.each([
  [slab({ lag: 3, maxLag: 2 }), 'has a lag of 3 slots from "pour", and a shorter maximum lag of 2 slots'],
  [
    slab({}, [{ id: "seal", duration: 1, after: ["float", { activity: "pour", maxLag: 0 }] }]),
    'the maximum lag from "pour" to "seal" is shorter than its other links',
  ],
  [slab({ lag: "1d", maxLag: "2ed" }), "lag and maxLag count in one calendar"],
  [slab({ project: "b", activity: "screed", maxLag: 1 }), "a maximum lag from another project"],
])("a contradiction is named: %#", (project, message) => {
  expect(() => portfolioOf({ calendar, resources, projects: [project, screed(1)] })).toThrow(message);
});

test("a published mechanism refuses it by name", async () => {
  const portfolio = portfolioOf({ resources, projects: [slab({ maxLag: 1 })] });
  await expect(solve(portfolio, { mechanism: "combinatorial" })).rejects.toThrow("a maximum lag");
});

test.each([{ maxLag: 0 }, { maxLag: "2ed" }, { lag: "1d", maxLag: "3d" }])("%j survives being written", (link) => {
  const portfolio = portfolioOf({ calendar, resources, projects: [slab(link)] });
  expect(portfolioOf(formatPortfolioFile(portfolio)).projects[0]!.activities).toEqual(
    portfolio.projects[0]!.activities,
  );
});

describe("a ProGen/max file", () => {
  // Job 3 starts 0 to 1 slots after job 1, and job 2 at most 4 before job 1. Jobs 1 and 2 share the resource.
  const lines = [
    "3 1 0 0",
    "0 1 2 1 2 [0] [0]",
    "1 1 3 3 2 4 [0] [-4] [2]",
    "2 1 1 4 [6]",
    "3 1 2 1 4 [-1] [3]",
    "4 1 0",
    "0 1 0 0",
    "1 1 2 1",
    "2 1 6 1",
    "3 1 3 0",
    "4 1 0 0",
    "1",
  ];

  test("has its negative lags kept", async () => {
    const { projects } = await solve(portfolioOf(lines.join("\r\n")), { objective: "makespan" });
    expect(projects[0]!.activities.map(({ start }) => start)).toEqual([0, 0, 2, 0, 8]);
  });

  test.each([
    [2, "1 1 3 3 2 4 [0] -4 [2]", 'line 3: expected a lag like [5], not "-4"'],
    [3, "2 1 1 9 [6]", "line 4: job 2 has the impossible successor 9"],
    [2, "1 1 3 3 2 4 [5] [-4] [2]", 'a lag of 5 slots from "1", and a shorter maximum lag of 1 slot'],
    [11, "", "the file ends before the capacity of R1"],
  ])("names a fault in line %i", (line, text, message) => {
    expect(() => portfolioOf(lines.with(line, text).join("\n"))).toThrow(message);
  });
});
