import { describe, expect, test } from "vitest";
import { checkSchedule } from "../../model/check/check.ts";
import { portfolioOf } from "../support/files.ts";
import { play, scenarioWith, timesOf } from "../support/scenario.ts";
import { solve } from "../support/solve.ts";

const calendar = { start: "2027-03-01" };
const resources = [
  { id: "anna", capacity: 1, skills: { design: 1 } },
  { id: "ben", capacity: 1, skills: { design: 1 } },
];
const design = { id: "design", duration: 6, needs: { anna: 1 }, interruptible: true };
const rota = (person: string, ...starts: number[]) => ({
  id: `rota of ${person}`,
  activities: starts.map((pinnedStart) => ({
    id: `day ${pinnedStart}`,
    duration: 1,
    needs: { [person]: 1 },
    pinnedStart,
  })),
});
const entriesOf = async (activities: object[], others: object[], terms = {}) =>
  (await solve(portfolioOf({ calendar, resources, projects: [{ id: "a", ...terms, activities }, ...others] }), {}))
    .projects[0]!.activities;

describe.each([
  ["slots", {}, 1],
  ["its own time", { workCalendar: "market" }, 480],
])("in %s", (_, terms, day) => {
  const pauses = (...pairs: number[][]) =>
    pairs.map(([after, length]) => ({ after: after! * day, for: length! * day }));

  test("it pauses over a rota, and links count from its two ends", async () => {
    const after = (type: string) => ({ id: type, duration: 1, after: { activity: "design", type } });
    expect(await entriesOf([design, after("SS"), after("FS")], [rota("anna", 2, 5)], terms)).toMatchObject([
      { start: 0, finish: 8, interruptions: pauses([2, 1], [4, 1]) },
      { start: 0 },
      { start: 8, startSetBy: { kind: "link", activity: "design" } },
    ]);
  });

  test("it waits instead where that costs nothing, and takes its successor along", async () => {
    const more = [
      { id: "check", duration: 1, after: "design" },
      { id: "long", duration: 14 },
    ];
    const [entry] = await entriesOf([design, ...more], [rota("anna", 2, 5)], terms);
    expect(entry).toMatchObject({ start: 6, finish: 12, interruptions: undefined });
  });

  test("one person does all of it", async () => {
    const either = { ...design, needs: undefined, skills: { design: 1 } };
    const [entry] = await entriesOf([either], [rota("anna", 1, 3, 5), rota("ben", 2, 4)], terms);
    expect(entry).toMatchObject({ finish: 8, modeName: "ben", interruptions: pauses([2, 1], [3, 1]) });
  });

  test("what is done stays done through an outage and an overrun", async () => {
    const events = [
      { at: 4, kind: "capacity", resource: "anna", capacity: 0, from: 5, to: 9 },
      { at: 6, kind: "overrun", project: "a", activity: "design", by: 2 },
      { at: 10, kind: "terms", project: "a", weight: 2 },
    ];
    const projects = [{ id: "a", ...terms, activities: [design] }, rota("anna", 2)];
    const steps = await play(scenarioWith({ calendar, resources, projects }, events));
    expect(steps.map((step) => timesOf(step)["a.design"])).toEqual([
      [0, 7],
      [0, 11],
      [0, 13],
      [0, 13],
    ]);
    const project = steps.at(-1)!.solution!.projects[0]!;
    expect(project).toMatchObject({ conflicts: undefined, activities: [{ interruptions: pauses([2, 1], [4, 4]) }] });
  });
});

test("the checker lets only interruptible work pause", () => {
  const activities = [{ id: "design", start: 0, finish: 7, interruptions: [{ after: 2, for: 1 }] }];
  const checked = (interruptible: boolean, ...busy: number[]) => {
    const exceptions = busy.map((from) => ({ from, to: from + 1, capacity: 0 }));
    const contents = {
      resources: [{ id: "anna", capacity: 1, exceptions }],
      projects: [{ id: "a", activities: [{ ...design, interruptible }] }],
    };
    return checkSchedule(portfolioOf(contents), { projects: [{ id: "a", accepted: true, finish: 7, activities }] });
  };
  expect(checked(true, 2)).toEqual([]);
  expect(checked(true, 3)).toEqual([expect.stringContaining("overbooked")]);
  expect(checked(false)).toEqual([expect.stringContaining("but takes 6 slots")]);
});

test("a published mechanism refuses it by name", async () => {
  const portfolio = portfolioOf({ resources, projects: [{ id: "a", activities: [design] }] });
  await expect(solve(portfolio, { mechanism: "market" })).rejects.toThrow("interruptible work");
});
