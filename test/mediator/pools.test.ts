import { describe, expect, test } from "vitest";
import { formatPortfolioFile } from "../../formats/native/writer.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { portfolioOf } from "../support/files.ts";
import { play, scenarioWith, timesOf } from "../support/scenario.ts";
import { solve } from "../support/solve.ts";

const calendar = { start: "2027-03-01" };
const DISCIPLINES = ["civil", "electrical", "process"];
/** Eleven people of each discipline, which makes 1,331 teams. */
const office = (more: (id: string) => object = () => ({})) =>
  DISCIPLINES.flatMap((skill) =>
    Array.from({ length: 11 }, (_, index) => ({
      id: `${skill} ${index}`,
      capacity: 1,
      skills: { [skill]: 1 },
      ...more(`${skill} ${index}`),
    })),
  );
const review = { id: "review", duration: 2, skills: { civil: 1, electrical: 1, process: 1 } };
const FREE = ["civil 3", "electrical 7", "process 10"];
const away = (id: string) => (FREE.includes(id) ? {} : { exceptions: [{ from: 0, to: 20, capacity: 0 }] });
const firstOf = async (contents: object, settings = {}) =>
  (await solve(portfolioOf(contents), settings)).projects[0]!.activities[0]!;

describe("the one team that is free is found", () => {
  test("where the others are away", async () => {
    const entry = await firstOf({
      resources: office(away),
      projects: [{ id: "a", activities: [{ ...review, pinnedStart: 0 }] }],
    });
    expect(entry).toMatchObject({ start: 0, people: FREE, modeName: FREE.join(" + ") });
  });

  test("where the others are on leave by their calendars", async () => {
    const leave = { calendar: { holidays: [{ from: "2027-03-02", to: "2027-03-19" }] } };
    const resources = office((id) => (FREE.includes(id) ? {} : leave));
    expect(await firstOf({ calendar, resources, projects: [{ id: "a", activities: [review] }] })).toMatchObject({
      finish: 2,
      people: FREE,
    });
  });

  test("where another project needs the others by name", async () => {
    const activities = office().flatMap(({ id }) => (FREE.includes(id) ? [] : { id, duration: 5, needs: { [id]: 1 } }));
    const { metrics } = await solve(
      portfolioOf({
        resources: office(),
        projects: [
          { id: "a", activities: [review] },
          { id: "b", activities },
        ],
      }),
      {},
    );
    expect(metrics.apd).toBe(0);
  });
});

test("a person with two skills fills one place, and the one that nobody else can", async () => {
  const welders = Array.from({ length: 20 }, (_, index) => ({ id: `w${index}`, capacity: 1, skills: { a: 1 } }));
  const resources = [{ id: "both", capacity: 1, skills: { a: 1, b: 1 } }, ...welders];
  const { people } = await firstOf({
    resources,
    projects: [{ id: "p", activities: [{ id: "t", duration: 1, skills: { a: 2, b: 1 } }] }],
  });
  expect([new Set(people).size, people![2]]).toEqual([3, "both"]);
});

test("people whose weeks never meet are no team", async () => {
  const person = (id: string, workingDays: string[]) => ({
    id,
    capacity: 1,
    skills: { emc: 1 },
    calendar: { workingDays },
  });
  const resources = [person("anna", ["mon"]), person("ben", ["tue", "wed"]), person("chen", ["wed", "thu"])];
  const entry = await firstOf({
    calendar,
    resources,
    projects: [{ id: "p", activities: [{ id: "t", duration: 1, skills: { emc: 2 } }] }],
  });
  expect(entry).toMatchObject({ start: 2, modeName: "ben + chen" });
});

test("under cost the cheapest people do the work", async () => {
  const resources = office((id) => ({ price: FREE.includes(id) ? 1 : 9 }));
  expect(
    (await firstOf({ resources, projects: [{ id: "a", activities: [review] }] }, { objective: "cost" })).people,
  ).toEqual(FREE);
});

test("more people than there are is an error", () => {
  expect(() =>
    portfolioOf({ resources: office(), projects: [{ id: "a", activities: [{ ...review, skills: { civil: 12 } }] }] }),
  ).toThrow('needs 12 of "civil" at once, and the able resources never have so many');
});

test("a repair keeps the team, and replaces only who is missing", async () => {
  const contents = { resources: office(), projects: [{ id: "a", activities: [{ ...review, earliestStart: 5 }] }] };
  const [first] = await play(scenarioWith(contents, []));
  const { people } = first!.solution!.projects[0]!.activities[0]!;
  const events = [
    { at: 1, kind: "terms", project: "a", weight: 2 },
    { at: 2, kind: "capacity", resource: people![1], capacity: 0, to: 30 },
  ];
  const steps = await play(scenarioWith(contents, events));
  const teams = steps.map(({ solution }) => solution!.projects[0]!.activities[0]!.people!);
  expect(teams[1]).toEqual(people);
  expect(teams[2]!.map((person, place) => person === people![place])).toEqual([true, false, true]);
  expect(timesOf(steps[2]!)).toEqual({ "a.review": [5, 7] });
});

test.each(["combinatorial", "activity-auction", "contract-net", "market", "learning"])(
  "%s staffs it too",
  async (mechanism) => {
    const entry = await firstOf({ resources: office(), projects: [{ id: "a", activities: [review] }] }, { mechanism });
    expect(entry.people!.map((person) => person.split(" ")[0])).toEqual(DISCIPLINES);
  },
);

describe("the checker", () => {
  const portfolio = () =>
    portfolioOf({
      resources: office(),
      projects: [{ id: "a", activities: [{ ...review, skills: { civil: 1, process: 2 } }] }],
    });
  const checked = (way: object) =>
    checkSchedule(portfolio(), {
      projects: [{ id: "a", accepted: true, finish: 2, activities: [{ id: "review", start: 0, finish: 2, ...way }] }],
    });

  test.each([
    [{ people: ["civil 1", "process 1", "process 2"] }, undefined],
    [{}, "the schedule names nobody"],
    [{ people: ["civil 1", "civil 2", "process 2"] }, 'needs 1 of "civil" and 2 of "process"'],
    [{ people: ["civil 1", "process 1", "process 1"] }, '"process 1" is overbooked'],
  ])("judges %j", (way, fault) => {
    expect(checked(way)).toEqual(fault ? [expect.stringContaining(fault)] : []);
  });

  test("reads a stored schedule that has its team as one of many modes", () => {
    const pair = portfolioOf({
      resources: office(),
      projects: [{ id: "a", activities: [{ ...review, skills: { civil: 1, process: 1 } }] }],
    });
    const activities = [{ id: "review", start: 0, finish: 2, mode: 36, modeName: "civil 3 + process 2" }];
    expect(checkSchedule(pair, { projects: [{ id: "a", accepted: true, finish: 2, activities }] })).toEqual([]);
  });
});

test("a stored schedule whose only team has since got others is still judged right", () => {
  const resources = [2, 1].map((capacity) => ({ id: `gang of ${capacity}`, capacity, skills: { weld: 1 } }));
  const portfolio = portfolioOf({
    resources,
    projects: [{ id: "a", activities: [{ id: "t", duration: 2, skills: { weld: 2 } }] }],
  });
  const activities = [{ id: "t", start: 0, finish: 2, modeName: "gang of 2" }];
  expect(checkSchedule(portfolio, { projects: [{ id: "a", accepted: true, finish: 2, activities }] })).toEqual([]);
});

test("pools survive being written", () => {
  const resources = office((id) => (id === "civil 2" ? { skills: { civil: 0.7 } } : {}));
  const anyOf = [{ resources: ["process 1", "process 2", "process 3"], units: 2 }];
  const portfolio = portfolioOf({
    resources,
    projects: [{ id: "a", activities: [{ id: "t", duration: 5, skills: { civil: 2 }, anyOf }] }],
  });
  expect(portfolioOf(formatPortfolioFile(portfolio)).projects).toEqual(portfolio.projects);
});

describe("work", () => {
  const durationsOf = (activity: object) =>
    portfolioOf({
      calendar,
      resources: office(),
      projects: [{ id: "a", activities: [{ id: "t", ...activity }] }],
    }).projects[0]!.activities[0]!.modes.map(({ duration }) => duration);

  test.each([
    [{ work: 9, skills: { civil: 3 } }, [3]],
    [{ work: 5, needs: { "civil 1": 0.5 } }, [10]],
    [{ work: "20h", needs: { "civil 1": 1 }, skills: { process: 3 } }, [300]],
    [{ work: 7, modes: [{ needs: { "civil 1": 1 } }, { skills: { civil: 2 } }] }, [7, 4]],
  ])("gives the duration of %j", (activity, durations) => {
    expect(durationsOf(activity)).toEqual(durations);
  });

  test.each([
    [{ work: 4 }, "has work, but needs nobody"],
    [{ work: 4, duration: 2, skills: { civil: 2 } }, "has both a duration and work"],
  ])("refuses %j", (activity, message) => {
    expect(() => durationsOf(activity)).toThrow(message);
  });
});
