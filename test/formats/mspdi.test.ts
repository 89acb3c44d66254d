import { expect, test } from "vitest";
import { parseIsoMoment } from "../../formats/import/dated/spans/moments.ts";
import { typeOfLink } from "../../model/plan/link.ts";
import { mspdiOf, readPlans } from "../support/plans.ts";

const read = (...args: Parameters<typeof mspdiOf>) => readPlans({ "plan.xml": mspdiOf(...args) });
const link = (PredecessorUID: number, Type = 1, LinkLag = 0, LagFormat = 7) => ({
  PredecessorLink: { PredecessorUID, Type, LinkLag, LagFormat },
});
const march = (day: number, hour = 8) =>
  `2027-03-${String(day).padStart(2, "0")}T${String(hour).padStart(2, "0")}:00:00`;
const calendar = (fields: object) => ({ CalendarUID: 1, Calendars: { Calendar: { UID: 1, Name: "Site", ...fields } } });
const crane = (fields: object, ...tasks: number[]) => ({
  Resources: { Resource: { UID: 1, Name: "Crane", ...fields } },
  Assignments: { Assignment: tasks.map((TaskUID) => ({ TaskUID, ResourceUID: 1, Units: 1 })) },
});

test("the four types of link, and lags that are negative, a percentage or elapsed", () => {
  const { tasks } = read([
    { days: 4 },
    link(1, 0),
    link(1, 1, -4800),
    link(1, 2, 9600),
    link(1, 3, 50, 19),
    link(1, 1, 7 * 14400, 8),
    link(1, 1, 2 * 14400, 8),
  ]);
  expect(
    tasks.slice(1).map(({ links: [link], start }) => [typeOfLink(link!), link!.lag, link!.calendar, start]),
  ).toEqual([
    ["FF", 0, undefined, 3],
    ["FS", -480, "Standard", 3],
    ["SF", 960, "Standard", 1],
    ["SS", 960, "Standard", 2],
    ["FS", 7 * 1440, undefined, 9],
    ["FS", 2 * 1440, undefined, 5],
  ]);
});

test("the outline, blank rows, milestones, and links and constraints on summaries", () => {
  const { project, tasks } = read([
    { UID: 0, OutlineLevel: 0 },
    { days: 2 },
    { ...link(2), ConstraintType: 4, ConstraintDate: march(4) },
    { IsNull: 1 },
    { OutlineLevel: 2, days: 3 },
    { OutlineLevel: 2 },
    { ...link(3), days: 0, Milestone: 1 },
  ]);
  expect(project.groups.map(({ id }) => id)).toEqual(["3"]);
  expect(tasks.map(({ id, parent, start, finish }) => [id, parent, start, finish])).toEqual([
    ["2", undefined, 0, 2],
    ["5", "3", 3, 6],
    ["6", "3", 3, 4],
    ["7", undefined, 6, 6],
  ]);
});

test("constraints bind, and the last task's deadline is the project's", () => {
  const at = (ConstraintType: number, ConstraintDate: string) => ({ ConstraintType, ConstraintDate, days: 2 });
  const { project, tasks, warnings } = read([
    at(2, march(3)),
    at(3, march(5, 17)),
    at(4, march(6)),
    at(6, march(9, 17)),
    at(7, march(3, 17)),
    { days: 9, Deadline: march(10, 17) },
    { ...at(2, march(2)), ...link(1) },
  ]);
  expect(tasks).toMatchObject([
    { pinnedStart: 2 },
    { pinnedStart: 3 },
    { earliestStart: 5 },
    { earliestStart: 5 },
    { due: 3 },
    { due: 8 },
    { start: 1, links: [{ overridden: true }] },
  ]);
  expect(project.due).toBe(8);
  expect(warnings).toMatch(/a constraint date overrides a link .*"t7"/);
});

test("progress: what is finished stays, what runs goes on, and the rest waits for the status date", () => {
  const finished = { ActualStart: march(1), ActualFinish: march(3, 17), PercentComplete: 100 };
  const running = { days: 4, ActualStart: march(4), PercentComplete: 50, RemainingDuration: "PT16H0M0S" };
  const { tasks, warnings } = read([finished, { ...running, ...link(1) }, {}, running], {
    StatusDate: march(8, 17),
    ...crane({}, 1, 2, 4),
  });
  expect(tasks).toMatchObject([
    { start: 0, finish: 3, done: 1 },
    { start: 3, pinnedStart: parseIsoMoment("2027-03-09 08:00"), finish: 8, done: 0.5, needs: { Crane: 1 } },
    { start: 6 },
    { start: 3, pinnedStart: undefined, finish: 8, modes: [{ duration: 960 }] },
  ]);
  expect(tasks[0]!.needs).toEqual({});
  expect(warnings).toMatch(/work under way may be interrupted, as "Crane" would be overloaded: "t4"/);
});

test("a calendar's week, short days, holidays in both forms, and recurring ones", () => {
  const day = (DayType: number, ToTime: string) => ({
    DayType,
    DayWorking: 1,
    WorkingTimes: { WorkingTime: { FromTime: "07:00:00", ToTime } },
  });
  const period = (FromDate: string, ToDate: string) => ({
    TimePeriod: { FromDate: `${FromDate}T00:00:00`, ToDate: `${ToDate}T23:59:00` },
    DayWorking: 0,
  });
  const WeekDay = [
    ...[2, 3, 4, 5, 6].map((type) => day(type, "17:00:00")),
    day(7, "12:00:00"),
    { DayType: 0, ...period("2027-03-02", "2027-03-02") },
  ];
  const Exception = [
    { ...period("2027-01-01", "2028-12-31"), Type: 2, Month: 11, MonthDay: 25 },
    { ...period("2027-01-01", "2028-12-31"), Type: 3, Month: 4, MonthItem: 4, MonthPosition: 4 },
    { ...period("2027-06-01", "2027-06-30"), Type: 6, DaysOfWeek: 32, Period: 2 },
  ];
  const { portfolio, warnings } = read([{ Duration: "PT55H0M0S", Start: march(1, 7), Finish: march(8, 17) }], {
    StartDate: march(1, 7),
    ...calendar({ WeekDays: { WeekDay }, Exceptions: { Exception } }),
  });
  expect(portfolio.calendar).toEqual({
    ...{ start: "2027-03-01", slotsPerDay: 1, workingDays: [1, 2, 3, 4, 5, 6], hours: [{ from: 420, to: 1020 }] },
    otherHours: [{ day: 6, hours: [{ from: 420, to: 720 }] }],
    holidays: ["2027-03-02", "2027-05-31", "2027-06-04", "2027-06-18", "2027-12-25", "2028-05-29", "2028-12-25"],
  });
  expect(warnings).not.toContain("differ");
});

test("without hours in its calendar, a day has the file's minutes", () => {
  const { portfolio, tasks } = read([{ Duration: "PT15H0M0S" }], { MinutesPerDay: 450 });
  expect([portfolio.calendar?.slotsPerDay, tasks[0]!.duration]).toEqual([1, 2]);
});

test("availability periods shape a capacity, and work pauses over leave", () => {
  const AvailabilityPeriod = [
    { AvailableFrom: "1984-01-01T00:00:00", AvailableTo: "2027-03-05T23:59:00", AvailableUnits: 1 },
    { AvailableFrom: "2027-03-10T00:00:00", AvailableTo: "2049-12-31T23:59:00", AvailableUnits: 3 },
  ];
  const leave = {
    UID: 2,
    BaseCalendarUID: 1,
    Exceptions: { Exception: { TimePeriod: { FromDate: march(2), ToDate: march(2) }, DayWorking: 0 } },
  };
  const { project, tasks } = read([{ days: 2 }], {
    Calendars: { Calendar: [{ UID: 1 }, leave] },
    ...crane({ CalendarUID: 2, AvailabilityPeriods: { AvailabilityPeriod } }, 1),
  });
  expect(project.resources[0]!.capacity).toEqual([5, 1, 2, 0, 3]);
  expect(tasks).toMatchObject([{ start: 0, finish: 3 }]);
});

test("a manually scheduled plan, as GanttProject saves it, keeps its starts", () => {
  const { tasks } = read([
    { Manual: 1, Start: march(3), Finish: march(4, 17), Duration: undefined },
    { Manual: 1, Start: march(9), ...link(1) },
  ]);
  expect(tasks.map(({ start, finish }) => [start, finish])).toEqual([
    [2, 4],
    [6, 7],
  ]);
});

test.each([
  [
    "an inactive task",
    [{}, { Active: 0 }],
    {},
    'an inactive task is left out, and its successors follow its predecessors: "t2"',
  ],
  [
    "a link from another project",
    [{ ExternalTask: 1, Finish: march(3, 17) }, link(1)],
    {},
    "a link from another project becomes an earliest date",
  ],
  ["a link to nothing", [link(9)], {}, "a link from a task that is not in the file is left out"],
  ["a material", [{}], crane({ Type: 0 }, 1), 'limit no work, and are left out: "Crane"'],
  ["too small a maximum", [{}], crane({ MaxUnits: 0.5 }, 1), 'needs more of "Crane" than there is, so it takes all'],
  [
    "a levelled date",
    [{ Start: march(3), Finish: march(3, 17) }],
    {},
    "dates differ from the file's, because the file has them later",
  ],
])("%s is named", (_, tasks, rest, warning) => expect(read(tasks, rest).warnings).toContain(warning));

test.each([
  [mspdiOf([]), "the project has no tasks"],
  [mspdiOf([{ Duration: "3 days" }]), 'line 10: <duration> must be a duration like PT8H0M0S, not "3 days"'],
  [mspdiOf([{}, { UID: 1 }]), "line 12: two tasks have the UID 1"],
  [mspdiOf([{}]).slice(0, -30), "is the file cut short?"],
  [
    mspdiOf([{ Name: "NAME" }])
      .replace("<Project", '<!DOCTYPE Project [<!ENTITY x SYSTEM "secret.txt">]>\n<Project')
      .replace("NAME", "&x;"),
    "undefined entity",
  ],
  [mspdiOf([{ Name: "NAME" }]).replace("NAME", "<a>".repeat(5000)), "nested more than 100 deep"],
])("a fault is named: %#", (text, message) => expect(() => readPlans({ "plan.xml": text })).toThrow(message));
