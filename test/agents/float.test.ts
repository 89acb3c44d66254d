import { expect, test } from "vitest";
import { Random } from "../../base/random.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { actualTimesOf } from "../../model/plan/activity.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import { earlyDatesOf } from "../../model/time/early-dates.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";
import { smallPortfolio } from "../solver/small-portfolio.ts";
import { portfolioOf } from "../support/files.ts";
import { randomTimedPortfolio } from "../support/random-timed-portfolio.ts";
import { pushedByLinks, slipped, withEntries } from "../support/slip.ts";
import { solve } from "../support/solve.ts";

const SEEDS = Number(process.env.ENTENTE_TEST_SEEDS ?? 28);
const task = (id: string, duration: number, more: object = {}) => ({ id, duration, ...more });
const floatsOf = async (portfolio: object, project = 0) => {
  const { projects } = await solve(portfolioOf(portfolio), {});
  return Object.fromEntries(projects[project]!.activities.map(({ id, float }) => [id, float]));
};

test("without resources it is the total float", async () => {
  const activities = [task("long", 10), task("a", 2), task("b", 3, { after: "a" })];
  expect(await floatsOf({ projects: [{ id: "p", activities }] })).toEqual({ long: 0, a: 5, b: 5 });
});

test("another project's booking ends it", async () => {
  const needs = { crane: 1 };
  const projects = [
    { id: "p", activities: [task("long", 10), task("lift", 2, { needs })] },
    { id: "q", activities: [task("roof", 6, { needs, pinnedStart: 5 })] },
  ];
  expect(await floatsOf({ resources: [{ id: "crane", capacity: 1 }], projects })).toEqual({ long: 0, lift: 3 });
});

test("a hand-over slips only until its receiver needs it", async () => {
  const projects = [
    { id: "p", activities: [task("long", 10), task("road", 2)] },
    {
      id: "q",
      activities: [task("wait", 6), task("haul", 1, { after: ["wait", { project: "p", activity: "road" }] })],
    },
  ];
  expect(await floatsOf({ projects })).toEqual({ long: 0, road: 4 });
});

test("an activity can slip by its float, and not by one slot more", { timeout: 1000 * SEEDS }, async () => {
  const counts = { all: 0, withFloat: 0, moreByReordering: 0 };
  for (let seed = 0; seed < SEEDS; seed++) {
    const portfolio = portfolioOf(smallPortfolio(new Random(seed), "delay"));
    const solution = await solve(portfolio, { seed, rounds: 5 });
    for (const [index, project] of portfolio.projects.entries()) {
      const { activities, finish } = solution.projects[index]!;
      for (const { id, float } of activities) {
        const where = `seed ${seed}, ${id} of ${project.id}`;
        expect(slipped(portfolio, solution, project, id, float!), where).toBeDefined();
        const beyond = withEntries(solution, project.id, pushedByLinks(project, activities, id, float! + 1));
        expect(beyond.projects[index]!.finish! > finish! || checkSchedule(portfolio, beyond).length > 0, where).toBe(
          true,
        );
        counts.all++;
        counts.withFloat += Number(float! > 0);
        counts.moreByReordering += Number(slipped(portfolio, solution, project, id, float! + 1) !== undefined);
      }
    }
  }
  expect(counts.withFloat).toBeGreaterThan(SEEDS);
  // The enumeration may also put the project's other work in a new order, which the float does not count on.
  expect(counts.moreByReordering / counts.all).toBeLessThan(0.01);
});

test("on mixed calendars it is what the project's early dates allow", { timeout: 1000 * SEEDS }, async () => {
  let withFloat = 0;
  for (let seed = 0; seed < SEEDS / 2; seed++) {
    const written = randomTimedPortfolio(seed, { hardConstraints: false, projectCount: 1 });
    const plain = JSON.parse(JSON.stringify(written), (key, value) =>
      ["needs", "during", "asLateAsPossible"].includes(key)
        ? undefined
        : ["modes", "starts"].includes(key)
          ? value.slice(0, 1)
          : value,
    );
    const portfolio = portfolioOf(plain);
    const project = portfolio.projects[0]!;
    const clock = clockOf(project);
    const timeline = Timeline.of(portfolio.calendar)!;
    const { activities, finish } = (await solve(portfolio, { rounds: 2 })).projects[0]!;
    const end = Math.max(...activities.map(({ times }) => times!.finish));
    for (const [index, { id, float, times }] of activities.entries()) {
      const activity = project.activities[index]!;
      if (activity.levelOfEffort || actualTimesOf(activity)) continue;
      const start = times!.resume ?? times!.start;
      const slot = clock.slotOf(start);
      const lengthOf = (each: number) => timeline.closing(each) - timeline.opening(each);
      const share = Math.max(0, Math.min(1, (start - timeline.opening(slot)) / lengthOf(slot)));
      const endsInTime = (slots: number) => {
        const from =
          share > 0 ? timeline.opening(slot + slots) + share * lengthOf(slot + slots) : clock.startOf(slot + slots);
        const later = { ...activity, earliestStart: Math.max(start, Math.ceil(from)) };
        const dated = [...earlyDatesOf({ ...project, activities: project.activities.with(index, later) }).values()];
        return dated.every((each) => each.times.finish <= end && clock.positionAt(each.times).finish <= finish!);
      };
      expect([float === 0 || endsInTime(float!), endsInTime(float! + 1)], `seed ${seed}, ${id}`).toEqual([true, false]);
      withFloat += Number(float! > 0);
    }
  }
  expect(withFloat).toBeGreaterThan(SEEDS / 2);
});
