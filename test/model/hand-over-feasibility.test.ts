import { expect, test } from "vitest";
import { checkSchedule } from "../../model/check/check.ts";
import type { ProjectSchedule } from "../../model/schedule/schedule.ts";
import { unhinderedSchedules } from "../../model/time/linked-dates.ts";
import { portfolioOf } from "../support/files.ts";
import { MONDAY } from "../support/own-time.ts";

const linked = (link: object, durations: (number | string)[] = [5, 3], more: object = {}) =>
  portfolioOf({
    projects: [
      { id: "shell", value: 9, activities: [{ id: "pour", duration: durations[0] }] },
      {
        id: "fit-out",
        activities: [{ id: "wire", duration: durations[1], after: { project: "shell", activity: "pour", ...link } }],
      },
    ],
    ...more,
  });
const one = (project: string, id: string, start: number, finish: number): ProjectSchedule => ({
  id: project,
  accepted: true,
  finish,
  activities: [{ id, start, finish }],
});
const wireAt = (start: number) => one("fit-out", "wire", start, start + 3);

test.each([
  ["FS", 2, 17],
  ["FS", -2, 13],
  ["SS", 1, 11],
  ["FF", 0, 12],
  ["SF", 1, 8],
])("a link of type %s and lag %i allows slot %i, and none before", (type, lag, first) => {
  const check = (start: number) =>
    checkSchedule(linked({ type, lag }), { projects: [one("shell", "pour", 10, 15), wireAt(start)] });
  expect(check(first)).toEqual([]);
  expect(check(first - 1)).toEqual([expect.stringMatching(`its ${type} link .* as the hand-over "h1"`)]);
});

test("a rejected giver leaves its receiver without a hand-over, and one that has withdrawn binds nothing", () => {
  const shell = { id: "shell", accepted: false, finish: null, activities: [] };
  expect(checkSchedule(linked({}), { projects: [shell, wireAt(0)] })).toEqual([
    'project "fit-out": activity "wire" awaits the hand-over "h1" of project "shell", which is not scheduled',
  ]);
  expect(checkSchedule(linked({}), { projects: [{ ...shell, withdrawn: true }, wireAt(0)] })).toEqual([]);
});

test("between calendars a link is judged to the minute", () => {
  const withLag = (lag: string) => linked({ lag }, ["2h", "2h"], { calendar: MONDAY });
  const projects = [...unhinderedSchedules(withLag("30min").projects)].map(([id, activities]) => ({
    id,
    accepted: true,
    finish: 1,
    activities: [...activities.values()],
  }));
  expect(checkSchedule(withLag("30min"), { projects })).toEqual([]);
  expect(checkSchedule(withLag("31min"), { projects })).toEqual([
    expect.stringMatching(/starts at 2027-03-01 10:30, but .* allows 2027-03-01 10:31 at the earliest/),
  ]);
});
