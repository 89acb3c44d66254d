import { expect, test } from "vitest";
import { checkSchedule } from "../../model/check/check.ts";
import type { ProjectSchedule, ScheduledActivity } from "../../model/schedule/schedule.ts";
import { portfolioOf } from "../support/files.ts";

const at = (id: string, start: number, finish: number, mode?: number): ScheduledActivity => ({
  id,
  start,
  finish,
  mode,
});
const scheduled = (id: string, ...activities: ScheduledActivity[]): ProjectSchedule => ({
  id,
  accepted: true,
  finish: Math.max(...activities.map(({ finish }) => finish)),
  activities,
});
const rejected = (id: string): ProjectSchedule => ({ id, accepted: false, finish: null, activities: [] });

/** The violations of one project "p" with these activities and terms. */
function violations(project: object, ...activities: ScheduledActivity[]): string[] {
  return checkSchedule(portfolioOf({ id: "p", ...project }), { projects: [scheduled("p", ...activities)] });
}
const one = (fields: object = {}) => ({ activities: [{ id: "a", duration: 2, ...fields }] });

test("every activity is scheduled once", () => {
  const project = { activities: ["a", "b"].map((id) => ({ id, duration: 1 })) };
  expect(violations(project, at("a", 0, 1), at("a", 0, 1), at("c", 0, 1))).toEqual([
    'project "p": activity "c" is in the schedule but not in the portfolio',
    'project "p": activity "a" is scheduled 2 times',
    'project "p": activity "b" is missing from the schedule',
  ]);
});

test("every project is scheduled once", () => {
  expect(checkSchedule(portfolioOf({ id: "p", ...one() }), { projects: [scheduled("q", at("a", 0, 2))] })).toEqual([
    'project "q" is in the schedule but not in the portfolio',
    'project "p" is missing from the schedule',
  ]);
});

test("an activity takes the duration of a mode that exists", () => {
  const project = { activities: [{ id: "a", modes: [{ duration: 2 }, { duration: 5 }] }] };
  expect(violations(project, at("a", 0, 5, 2))).toEqual([]);
  expect(violations(project, at("a", 0, 2, 2))).toEqual([
    'project "p": activity "a" runs from 0 to 2, but takes 5 slots',
  ]);
  expect(violations(project, at("a", 0, 2))).toEqual([
    'project "p": activity "a" has 2 modes, and the schedule names none',
  ]);
  expect(violations(project, at("a", 0, 2, 3))[0]).toContain("names mode 3");
});

test.each([
  ["release", { ...one(), release: 3 }, "starts at 2, before the release at 3"],
  ["earliest start", one({ earliestStart: 3 }), "starts at 2, before its earliest start at 3"],
  ["pinned start", one({ pinnedStart: 3 }), "starts at 2, but is pinned to 3"],
])("the %s is kept", (_, project, words) => {
  expect(violations(project, at("a", 3, 5))).toEqual([]);
  expect(violations(project, at("a", 2, 4))).toEqual([`project "p": activity "a" ${words}`]);
});

test("the deadline is kept", () => {
  expect(violations({ ...one(), deadline: 5 }, at("a", 3, 5))).toEqual([]);
  expect(violations({ ...one(), deadline: 5 }, at("a", 4, 6))).toEqual([
    'project "p": it finishes at 6, after its deadline at 5',
  ]);
});

test("the reported finish is the last one", () => {
  const schedule = { projects: [{ ...scheduled("p", at("a", 0, 2)), finish: 1 }] };
  expect(checkSchedule(portfolioOf({ id: "p", ...one() }), schedule)).toEqual([
    'project "p": its finish is given as 1, but its last activity finishes at 2',
  ]);
});

// The predecessor runs from 10 to 14, and the successor takes 3 slots.
test.each([
  ["FS", 2, 16],
  ["FS", -3, 11],
  ["SS", 1, 11],
  ["FF", 1, 12],
  ["SF", -2, 5],
])("a %s link with lag %i allows a start at %i and no sooner", (type, lag, start) => {
  const activities = [
    { id: "a", duration: 4 },
    { id: "b", duration: 3, after: { activity: "a", type, lag } },
  ];
  expect(violations({ activities }, at("a", 10, 14), at("b", start, start + 3))).toEqual([]);
  expect(violations({ activities }, at("a", 10, 14), at("b", start - 1, start + 2))).toEqual([
    expect.stringContaining(`${type} link with lag ${lag}`),
  ]);
});

const pair = (first: object, second: object, resources: object[] = []) =>
  portfolioOf({
    resources,
    projects: [
      { id: "p", ...first },
      { id: "q", ...second },
    ],
  });

test("shared capacity is kept in every slot, and reported in the user's units", () => {
  const work = one({ needs: { crew: 0.5 } });
  const portfolio = pair(work, work, [{ id: "crew", capacity: 1, exceptions: [{ from: 5, to: 9, capacity: 0.5 }] }]);
  const both = (start: number) => ({ projects: ["p", "q"].map((id) => scheduled(id, at("a", start, start + 2))) });
  expect(checkSchedule(portfolio, both(3))).toEqual([]);
  expect(checkSchedule(portfolio, both(4))).toEqual([
    'shared resource "crew" is overbooked by 0.5 in slot 5: "a" of "p" takes 0.5, "a" of "q" takes 0.5',
  ]);
});

test("local resources of one id stay apart, and each is kept", () => {
  const project = {
    localResources: [{ id: "van", capacity: 1 }],
    activities: ["a", "b"].map((id) => ({ id, duration: 2, needs: { van: 1 } })),
  };
  const projects = [scheduled("p", at("a", 0, 2), at("b", 2, 4)), scheduled("q", at("a", 0, 2), at("b", 0, 2))];
  expect(checkSchedule(pair(project, project), { projects })).toEqual([
    'local resource "van" is overbooked by 1 in slots 0 to 1: "a" of "q" takes 1, "b" of "q" takes 1',
  ]);
});

test("a project starts after those that it follows, which must be accepted", () => {
  const portfolio = pair({ ...one(), value: 1 }, { ...one(), after: "p" });
  const first = scheduled("p", at("a", 0, 2));
  expect(checkSchedule(portfolio, { projects: [first, scheduled("q", at("a", 2, 4))] })).toEqual([]);
  expect(checkSchedule(portfolio, { projects: [first, scheduled("q", at("a", 1, 3))] })).toEqual([
    'project "q" starts at 1, before "p" finishes at 2',
  ]);
  expect(checkSchedule(portfolio, { projects: [rejected("p"), scheduled("q", at("a", 2, 4))] })).toEqual([
    'project "q" follows "p", which is not scheduled',
  ]);
});

test("only a project with a value can be rejected", () => {
  expect(checkSchedule(pair({ ...one(), value: 1 }, one()), { projects: [rejected("p"), rejected("q")] })).toEqual([
    'project "q" is rejected, but only a project with a value can be',
  ]);
});
