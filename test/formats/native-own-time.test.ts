import { expect, test } from "vitest";
import { formatPortfolioFile } from "../../formats/native/writer.ts";
import { readScheduleFile } from "../../formats/results/schedule-reader.ts";
import { formatScheduleFile } from "../../formats/results/schedule-writer.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { measure } from "../../model/schedule/metrics.ts";
import { unhinderedSchedule } from "../../model/time/early-dates.ts";
import { fileWith, portfolioOf } from "../support/files.ts";
import { earlyDates, MONDAY } from "../support/own-time.ts";
import { randomTimedPortfolio } from "../support/random-timed-portfolio.ts";
import { solve } from "../support/solve.ts";

const SIX_DAYS = { id: "site", workingDays: ["mon", "tue", "wed", "thu", "fri", "sat"], hours: "07:00-17:00" };
const planWith = (activities: object[], more: object = {}) => ({
  calendar: MONDAY,
  calendars: [SIX_DAYS],
  activities,
  ...more,
});

test.each([
  ["slots count as days of the activity's calendar", { duration: 6, calendar: "site" }, "03-01 07:00", "03-06 17:00"],
  ["hours", { duration: "25h", calendar: "site" }, "03-01 07:00", "03-03 12:00"],
  ["a week of its calendar", { duration: "1w", calendar: "site" }, "03-01 07:00", "03-06 17:00"],
  ["the market's calendar by default", { duration: "6d" }, "03-01 08:00", "03-08 17:00"],
  ["elapsed days", { duration: "7ed" }, "03-01 07:00", "03-08 07:00"],
  ["where two calendars agree", { duration: "48h", calendar: ["site", "market"] }, "03-01 08:00", "03-08 17:00"],
  ["a date alone opens its day", { duration: 1, earliestStart: "2027-03-06" }, "03-08 08:00", "03-08 17:00"],
  ["a date alone closes its day", { duration: 1, earliestFinish: "2027-03-03" }, "03-03 08:00", "03-03 17:00"],
  [
    "actual dates on a day off",
    { actualStart: "2027-02-28 09:10", actualFinish: "2027-02-28 11:00" },
    "02-28 09:10",
    "02-28 11:00",
  ],
])("%s", (_, fields, start, finish) => {
  expect(earlyDates(planWith([{ id: "a", ...fields }]))).toEqual({ a: [start, finish] });
});

test("a lag counts in its own calendar", () => {
  const after = (id: string, lag: object) => ({ id, duration: "1h", after: { activity: "pour", ...lag } });
  const activities = [
    { id: "pour", duration: 5 },
    after("working", { lag: 1 }),
    after("saturday", { lag: "1d", calendar: "site" }),
    after("elapsed", { lag: "3ed" }),
    after("lead", { lag: "-4h" }),
  ];
  expect(Object.values(earlyDates(planWith(activities))).map(([start]) => start)).toEqual([
    "03-01 08:00",
    "03-09 08:00",
    "03-08 08:00",
    "03-09 08:00",
    "03-05 13:00",
  ]);
});

test("work in slots pauses over the leave of its resource", () => {
  const resources = [{ id: "ann", capacity: 1, calendar: { holidays: [{ from: "2027-03-03", to: "2027-03-09" }] } }];
  const activities = [
    { id: "fit", duration: 4, needs: { ann: 1 } },
    { id: "paint", duration: 1, after: "fit" },
  ];
  expect(earlyDates({ calendar: MONDAY, resources, projects: [{ id: "p", activities }] })).toEqual({
    fit: ["03-01 08:00", "03-11 17:00"],
    paint: ["03-12 08:00", "03-12 17:00"],
  });
});

test("dates for a project's terms alone leave it in slots", () => {
  const terms = { release: "2027-03-06", due: "2027-03-12", deadline: "2027-03-15" };
  const [project] = portfolioOf({ calendar: MONDAY, ...terms, activities: [{ id: "a", duration: 1 }] }).projects;
  expect(project).toMatchObject({ release: 5, due: 10, deadline: 11, ownTime: undefined });
});

test.each([
  [{ duration: 1, calendar: "nights" }, 'there is no calendar "nights"; known are "market", "site", "elapsed"'],
  [{ duration: "3 parsecs" }, "expected slots, or a length like 90min, 6h, 3d or 2ed"],
  [{ duration: "-3h" }, "has a negative duration"],
  [{ duration: 1, due: "2027-02-30" }, "expected a slot, or a date like 2027-03-01"],
  [{ duration: 2, gaps: [{ from: 1, to: 3 }] }, "the part from 1 to 3 does not lie within its duration"],
  [{ duration: 2, during: { crane: { to: 1 } } }, 'says when it has "crane", which is not among its needs'],
  [{ actualFinish: "2027-03-01" }, "has an actualFinish, but no actualStart"],
  [{ levelOfEffort: { starts: "b" } }, 'spans the unknown activity "b"'],
  [{ duration: 1, calendar: ["market", "sundays"] }, "can never work"],
])("%j is refused", (fields, words) => {
  const calendars = [SIX_DAYS, ...(words === "can never work" ? [{ id: "sundays", workingDays: ["sun"] }] : [])];
  expect(() => portfolioOf(planWith([{ id: "a", ...fields }], { calendars }))).toThrow(words);
});

test("a written portfolio reads back with the same dates, and is written the same again", () => {
  for (let seed = 0; seed < 25; seed++) {
    const portfolio = portfolioOf(randomTimedPortfolio(seed));
    const again = portfolioOf(formatPortfolioFile(portfolio));
    expect(again.projects.map(unhinderedSchedule), `seed ${seed}`).toEqual(portfolio.projects.map(unhinderedSchedule));
    expect(formatPortfolioFile(again), `seed ${seed}`).toBe(formatPortfolioFile(portfolio));
  }
});

test("schedule.json keeps the exact times, so that it can be checked", async () => {
  const portfolio = portfolioOf(randomTimedPortfolio(2));
  const solution = await solve(portfolio, { rounds: 4 });
  const provenance = { mechanism: "envelope", objective: "delay", bus: "memory", seed: 1, rounds: 4 };
  const text = formatScheduleFile(portfolio, solution, measure(portfolio, solution), provenance);
  const schedule = readScheduleFile(fileWith(text, "schedule.json"));
  const timesOf = ({ projects }: typeof schedule) =>
    projects.flatMap(({ activities }) => activities.map(({ times }) => times));
  expect(timesOf(schedule)).toEqual(timesOf(solution));
  expect(checkSchedule(portfolio, schedule)).toEqual([]);
});
