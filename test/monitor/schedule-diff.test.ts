import { expect, test } from "vitest";
import { diffSchedules } from "../../monitor/revisions/schedule-diff.ts";

type Reported = Parameters<typeof diffSchedules>[0];

function scheduleWith(dates: object): Reported {
  const lift = { id: "lift", start: 0, finish: 2, startDate: "2027-03-01", finishDate: "2027-03-02", ...dates };
  return { projects: [{ id: "p", accepted: true, finish: 2, activities: [lift] }] } as unknown as Reported;
}

test("a task has not moved if only one of the schedules gives its times", () => {
  const [inDays, exact] = [{}, { startTime: "08:00", finishTime: "17:00" }].map(scheduleWith);
  const tasksOf = (before: Reported, after: Reported) => diffSchedules(before, after).flatMap(({ tasks }) => tasks);
  expect([tasksOf(inDays!, exact!), tasksOf(exact!, inDays!)]).toEqual([[], []]);
  expect(tasksOf(exact!, scheduleWith({ startTime: "00:00", finishTime: "17:00" }))).toEqual([]);
  expect(tasksOf(exact!, scheduleWith({ startTime: "09:00", finishTime: "17:00" }))).toHaveLength(1);
  expect(tasksOf(exact!, scheduleWith({ finishDate: "2027-03-03" }))).toHaveLength(1);
});
