// What schedule.json says of the plans as they were submitted.
import { expect, test } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { formatSiteSchedule } from "../../formats/results/schedule-writer.ts";
import { fileWith } from "../support/files.ts";
import { mspdiOf } from "../support/plans.ts";
import { solvedFile } from "../support/schedule-file.ts";

const lift = { id: "lift", duration: 3, needs: { crane: 0.75 } };
const RIVALS = {
  resources: [{ id: "crane", capacity: 1 }],
  projects: [
    { id: "first", weight: 9, activities: [lift] },
    {
      id: "second",
      release: 1,
      activities: [lift, { id: "paint", duration: 1, after: [{ project: "first", activity: "lift", lag: 1 }, "lift"] }],
    },
  ],
};

test("without dates in the file, the links alone give the submitted places and the clashes", async () => {
  const { projects, clashes } = await solvedFile(fileWith(RIVALS));
  expect(clashes).toEqual([
    {
      resource: "crane",
      count: 1,
      periods: [{ from: 1, to: 3, needed: 1.5, capacity: 1, projects: ["first", "second"] }],
    },
  ]);
  expect(projects.map(({ submitted, finish }) => [submitted, finish])).toEqual([
    [{ datesFrom: "links", finish: 3 }, 3],
    [{ datesFrom: "links", finish: 5 }, 7],
  ]);
  expect(projects.map(({ activities }) => activities.map(({ submitted }) => submitted))).toEqual([
    [undefined],
    [
      { start: 1, finish: 4 },
      { start: 4, finish: 5 },
    ],
  ]);
  expect(projects[1]!.activities[1]!.after).toEqual([
    "lift",
    { project: "first", activity: "lift", type: "FS", lag: 1 },
  ]);
});

test("a site's schedule has no clash with another project, and knows a hand-over by its id alone", async () => {
  const { portfolio, solution } = await solvedFile(fileWith(RIVALS));
  const own = { ...portfolio, projects: portfolio.projects.slice(1) };
  const { clashes, projects } = JSON.parse(formatSiteSchedule(own, solution.projects[1]!, 1, 0));
  expect(clashes).toEqual([]);
  expect(projects[0].activities[1].after[1]).toEqual({ project: "first", handOver: "h1", type: "FS", lag: 1 });
});

const planWith = (Start: string, Finish: string) =>
  fileWith(
    mspdiOf([
      { Name: "dig", days: 2, Start: "2027-03-01T08:00:00", Finish: "2027-03-02T17:00:00" },
      { Name: "pour", days: 3, Start, Finish, PredecessorLink: { PredecessorUID: 1, Type: 1 } },
    ]),
    "plan.xml",
  );

test("the dates of a planner's file count where its links give others, and do not change the project", async () => {
  const levelled = planWith("2027-03-08T08:00:00", "2027-03-10T17:00:00");
  const [project] = (await solvedFile(levelled)).projects;
  expect(project!.submitted).toEqual({ datesFrom: "file", finish: 8, finishDate: "2027-03-10" });
  expect(project!.activities.map(({ start, submitted }) => [start, submitted])).toEqual([
    [0, undefined],
    [2, { start: 5, finish: 8, times: { start: "2027-03-08 08:00", finish: "2027-03-10 17:00" } }],
  ]);
  const early = planWith("2027-03-03T08:00:00", "2027-03-05T17:00:00");
  expect(readPortfolio([levelled]).projects).toEqual(readPortfolio([early]).projects);
});

test("dates with no working time between them are no move", async () => {
  const [project] = (await solvedFile(planWith("2027-03-02T17:00:00", "2027-03-08T08:00:00"))).projects;
  expect(project!.activities.map(({ submitted }) => submitted)).toEqual([undefined, undefined]);
});

test("a date without a time of day stands for any moment of its day", async () => {
  const rows = [
    "ID,Name,Duration,Start,Finish,Predecessors",
    "1,dig,4h,2027-03-01,2027-03-01,",
    "2,pour,2h,2027-03-01,2027-03-01,1",
  ];
  const [project] = (await solvedFile(fileWith(rows.join("\n"), "plan.csv"))).projects;
  expect(project!.submitted?.datesFrom).toBe("file");
  expect(project!.activities.map(({ finishTime, submitted }) => [finishTime, submitted])).toEqual([
    ["12:00", undefined],
    ["15:00", undefined],
  ]);
});
