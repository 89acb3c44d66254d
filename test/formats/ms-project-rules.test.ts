// How MS Project counts time and progress. The expected dates are worked out from its rules, and model-labelled.
import { expect, test } from "vitest";
import type { Element } from "../../formats/mspdi/write/xml.ts";
import { mspdiOf, solvePlans } from "../support/plans.ts";

/** In March 2027, which begins on a Monday. */
const at = (day: number, hour = 8) => `2027-03-${String(day).padStart(2, "0")}T${String(hour).padStart(2, "0")}:00:00`;
const after = (PredecessorUID: number, Type = 1) => ({ PredecessorLink: { PredecessorUID, Type } });
const works = (DayType: number, DayWorking: number) => ({ DayType, DayWorking });
const CALENDARS = {
  Calendar: [
    { UID: 1, Name: "Standard" },
    { UID: 2, Name: "Monday to Wednesday", BaseCalendarUID: 1, WeekDays: { WeekDay: [works(5, 0), works(6, 0)] } },
    { UID: 3, Name: "Tuesday to Saturday", WeekDays: { WeekDay: [works(2, 0), works(7, 1)] } },
  ],
};
const withCrane = (tasks: Parameters<typeof mspdiOf>[0], assignments: Element[], crane: Element = {}) =>
  mspdiOf(tasks, {
    Calendars: CALENDARS,
    Resources: { Resource: { UID: 1, Name: "Crane", ...crane } },
    Assignments: { Assignment: assignments.map((each) => ({ ResourceUID: 1, ...each })) },
  });

test.each<[string, Element, string[]]>([
  ["its resource's part-time week", {}, ["03-01", "03-09"]],
  ["the days that its own calendar and its resource's have in common", { CalendarUID: 3 }, ["03-02", "03-16"]],
  ["its own calendar if it ignores its resource's", { CalendarUID: 3, IgnoreResourceCalendar: 1 }, ["03-02", "03-06"]],
  ["the clock if its duration is elapsed", { Duration: "PT150H0M0S", DurationFormat: 6 }, ["03-01", "03-07"]],
])("a task works by %s", async (_, fields, days) => {
  const text = withCrane([{ days: 5, ...fields }], [{ TaskUID: 1 }], { CalendarUID: 2 });
  expect((await solvePlans({ "a.xml": text })).t1).toEqual(days);
});

test("a finish-to-finish link draws no task before the project's start, and a start-to-finish link does", async () => {
  const days = await solvePlans({ "a.xml": mspdiOf([{}, { days: 3, ...after(1, 0) }, { days: 2, ...after(1, 2) }]) });
  expect(days).toMatchObject({ t2: ["03-01", "03-03"], t3: ["02-25", "02-26"] });
});

test("work that is as late as possible takes its successors with it", async () => {
  const days = await solvePlans({ "a.xml": mspdiOf([{ days: 10 }, { ConstraintType: 1 }, { days: 2, ...after(2) }]) });
  expect(days).toMatchObject({ t2: ["03-10", "03-10"], t3: ["03-11", "03-12"] });
});

test("another project uses the crane in the gap of a split task", async () => {
  const part = (from: number, to: number) => ({ Type: 1, Start: at(from), Finish: at(to, 17), Value: "PT16H0M0S" });
  const split = withCrane(
    [{ days: 4, Start: at(1), Finish: at(9, 17), ConstraintType: 2, ConstraintDate: at(1) }],
    [{ TaskUID: 1, WorkContour: 8, TimephasedData: [part(1, 2), part(8, 9)] }],
  );
  const days = await solvePlans({ "a.xml": split, "b.xml": withCrane([{ Name: "other", days: 3 }], [{ TaskUID: 1 }]) });
  expect(days).toEqual({ t1: ["03-01", "03-09"], other: ["03-03", "03-05"] });
});

test("a link from another file holds after levelling", async () => {
  const giver = withCrane(
    [{ days: 3, ConstraintType: 2, ConstraintDate: at(1) }, { days: 2 }],
    [{ TaskUID: 1 }, { TaskUID: 2 }],
  );
  const PredecessorLink = { PredecessorUID: 1, CrossProject: 1, CrossProjectName: "C:\\Plans\\depot.mpp\\2" };
  const receiver = mspdiOf([
    { Name: "t2", ExternalTask: 1, Start: at(1), Finish: at(2, 17) },
    { Name: "use", PredecessorLink },
  ]);
  const files = { "school.xml": receiver, "depot.xml": giver };
  expect(await solvePlans(files)).toMatchObject({ t2: ["03-04", "03-05"], use: ["03-08", "03-08"] });
});
