import { expect, test } from "vitest";
import { Random } from "../../base/random.ts";
import { OFFICE_WEEK } from "../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, dayOfText } from "../../model/time/calendar/dates.ts";
import { ELAPSED, WorkClock } from "../../model/time/calendar/work-clock.ts";
import { WorkTable } from "../../model/time/calendar/work-table.ts";
import { workingTimeOf } from "../../model/time/calendar/working-time.ts";
import { unhinderedSchedule } from "../../model/time/early-dates.ts";
import { finishFrom, startAfter, startBefore, startFrom, type WorkTime } from "../../model/time/link-rule.ts";
import { portfolioOf } from "../support/files.ts";
import { MONDAY } from "../support/own-time.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";

const DAY = dayOfText("2027-03-01");
const WEEKS = [
  OFFICE_WEEK,
  { ...OFFICE_WEEK, workingDays: [2, 6], holidays: ["2027-03-09"], hours: [{ from: 570, to: 660 }] },
  {
    ...OFFICE_WEEK,
    workingDays: [1, 2, 3, 4, 5, 6, 7],
    hours: [
      { from: 0, to: 360 },
      { from: 1320, to: 1440 },
    ],
  },
].map((calendar) => WorkClock.of(workingTimeOf(calendar)));

/** The same two activities and their link, counted day by day and in tables. */
function randomPair(random: Random) {
  const minutes = () => random.pick([0, 1, 90, 240, 480, 1000])!;
  const [first, second, lag] = [minutes(), minutes(), minutes() * random.pick([1, -1])!];
  const clocks = [0, 1, 2].map(() => random.pick([...WEEKS, ELAPSED])!);
  const ends = { fromFinish: random.chance(0.5), toFinish: random.chance(0.5) };
  const pairIn = (calendars: WorkTime[]) => ({
    before: { duration: first, calendar: calendars[0]! },
    after: { duration: second, calendar: calendars[1]! },
    link: { ...ends, lag, calendar: calendars[2]! },
  });
  return [
    pairIn(clocks),
    pairIn(clocks.map((clock) => (clock === ELAPSED ? WorkTable.CONTINUOUS : new WorkTable(clock, DAY - 300)))),
  ];
}

test("a link allows the same starts day by day as in tables, and the backward rule undoes the forward one", () => {
  const random = new Random(1);
  for (let count = 0; count < 500; count++) {
    const tick = DAY * DAY_MINUTES + 30 * random.below(700);
    const results = randomPair(random).map(({ before, after, link }) => {
      const allowedBy = (start: number) => startAfter(link, start, finishFrom(before, start), after);
      const first = allowedBy(startFrom(before, tick));
      const last = startBefore(link, before, after, first);
      expect(last).toBeGreaterThanOrEqual(startFrom(before, tick));
      // Where the link ends in a pause, the successor starts later than it must, and leaves its predecessor room.
      if (link.toFinish) expect(allowedBy(last)).toBeLessThanOrEqual(first);
      else expect(allowedBy(last)).toBe(first);
      expect(allowedBy(startFrom(before, last + 1))).toBeGreaterThan(first);
      return [first, last];
    });
    expect(results[0]).toEqual(results[1]);
  }
});

test("work in slots has the same early dates when it counts in minutes of the market's calendar", () => {
  for (let seed = 0; seed < 20; seed++) {
    const written = { ...randomPortfolio(seed, { hardConstraints: false }), calendar: MONDAY };
    // Each activity keeps one mode, as two that finish together are ranked in another way.
    const projects = written.projects.map((project) => ({
      ...project,
      activities: project.activities.map((each) => ({ ...each, modes: [{ duration: each.modes[0]!.duration || 1 }] })),
    }));
    const [inSlots, inMinutes] = [undefined, "market"].map((workCalendar) =>
      portfolioOf({ ...written, projects: projects.map((each) => ({ ...each, workCalendar })) }).projects.map(
        (project) => [...unhinderedSchedule(project).values()].map(({ id, start, finish }) => [id, start, finish]),
      ),
    );
    expect(inMinutes, `seed ${seed}`).toEqual(inSlots);
  }
});

test("work that is set as late as possible is so in slots too", () => {
  const activities = [
    { id: "order", duration: 1, asLateAsPossible: true },
    { id: "build", duration: 6 },
    { id: "fit", duration: 2, after: ["build", { activity: "order", lag: 2 }] },
  ];
  expect(unhinderedSchedule(portfolioOf({ activities }).projects[0]!).get("order")).toMatchObject({
    start: 3,
    finish: 4,
  });
});
