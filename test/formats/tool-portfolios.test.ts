// What a planner's file means beside others, and when it comes back. The expected values are model-labelled.
import { describe, expect, test } from "vitest";
import { isSamePlan } from "../../deploy/setup/same-plan.ts";
import { fileWith } from "../support/files.ts";
import { readPlans, solvePlans } from "../support/plans.ts";
import { inspectedDates, negotiate } from "../support/returned.ts";
import { after, at, hours, onCrane, type Row, task, withCrane, xer } from "../support/tool-plans.ts";

const link = (pred_task_id: string, task_id: string, type = "FS") => ({
  pred_task_id,
  task_id,
  pred_type: `PR_${type}`,
});
const register = (calendar: string) =>
  `calendar: { start: 2027-03-01 }\nresources: [{ id: Crane, capacity: 1, calendar: { ${calendar} } }]`;

describe("a contract date", () => {
  const deadlinesIn = (files: Record<string, string>) =>
    readPlans(files).tasks.flatMap(({ id, due, after }) => (due === undefined ? [] : { id, after: after.length }));
  const TASK = [task("a", 2), task("b", 1), task("c", 1)];

  test("is one deadline after all the work that can be last, in both formats", () => {
    const p6 = xer({ TASK, TASKRSRC: [onCrane("a"), onCrane("b")] }, { plan_end_date: at(2, 17) });
    const project = withCrane([{ UID: 0, OutlineLevel: 0, Deadline: at(2, 17) }, { days: 2 }, {}, {}], [2, 3]);
    for (const files of [{ "a.xer": p6 }, { "a.xml": project }] as Record<string, string>[])
      expect(deadlinesIn(files)).toEqual([{ id: "Contract date", after: 2 }]);
  });

  test("is the deadline of the only work that can be last", () => {
    const text = xer({ TASK, TASKRSRC: [onCrane("a")] }, { plan_end_date: at(2, 17) });
    expect(deadlinesIn({ "a.xer": text })).toEqual([{ id: "a", after: 0 }]);
  });
});

describe("the latest data date", () => {
  const done = (day: number) => task("done", 1, { act_start_date: at(1), act_end_date: at(day, 17) });
  const plan = (id: string, day: number, more: Row[], exported = "2027-02-15") =>
    xer(
      { TASK: [task(id, 1), ...more], TASKRSRC: [onCrane(id)] },
      { proj_short_name: id, last_recalc_date: at(day) },
    ).replace("20.12", `20.12\t${exported}`);

  test.each<[string, Row[], string, string]>([
    ["holds if its file is newer than the other data date", [done(1)], "2027-03-09", "03-15"],
    ["holds if work was done after the other data date", [done(8)], "2027-02-15", "03-15"],
    ["holds if work is under way", [task("going", 1, { act_start_date: at(1) })], "2027-02-15", "03-15"],
    ["holds if its project has not begun", [], "2027-02-15", "03-15"],
    ["does not hold if its project pauses, by a file older than the other data date", [done(1)], "2027-03-02", "03-08"],
  ])("%s", async (_, more, exported, first) => {
    const days = await solvePlans({ "a.xer": plan("a", 15, more, exported), "b.xer": plan("b", 8, []) });
    expect([days.a![0], days.b![0]].sort()[0]).toBe(first);
  });

  test("is the resume date of work under way in the returned file", async () => {
    const TASK = [task("b", 2, { act_start_date: at(1) })];
    const path = fileWith(xer({ TASK, TASKRSRC: [onCrane("b")] }, { last_recalc_date: at(2) }), "b.xer");
    const other = fileWith(plan("a", 15, []), "a.xer");
    const { textOf } = await negotiate([path, other]);
    expect(textOf(path)).toContain("resume_date [2027-03-15 08:00]");
  });

  const level = (task_type: string) => task("level", 0, { task_type });
  test.each([
    ["a summary", "b.xml", withCrane([{}, { Name: "b", OutlineLevel: 2 }], [1])],
    ["a WBS summary", "b.xer", xer({ TASK: [task("b", 1), level("TT_WBS")], TASKRSRC: [onCrane("level")] })],
    [
      "a level of effort",
      "b.xer",
      xer({
        TASK: [task("b", 1), level("TT_LOE")],
        TASKPRED: [link("b", "level", "SS"), link("b", "level", "FF")],
        TASKRSRC: [onCrane("level")],
      }),
    ],
  ])("holds the work for which %s has the resource, also in the returned file", async (_, name, text) => {
    const paths = [fileWith(plan("a", 15, []), "a.xer"), fileWith(text, name)];
    const { dates, startOf, pathOf } = await negotiate(paths);
    expect([...dates.keys()].map(startOf).sort()[0]).toBe("2027-03-15T08:00");
    for (const [id, { start }] of inspectedDates([pathOf(paths[1]!)])) expect(start).toBe(dates.get(id)!.start);
  });
});

describe("a resource's days off in the register", () => {
  test("count although the plan has an equal calendar", async () => {
    const week = Array.from({ length: 7 }, (_, day) => `(0||${day + 1}()((0||0(s|08:00|f|16:00)())))`).join("");
    const CALENDAR = [{ clndr_id: 1 }, { clndr_id: 2, clndr_data: `(0||DaysOfWeek()(${week}))` }];
    const TASK = [task("a", 5), task("lift", 1, { clndr_id: 2 })];
    const path = fileWith(xer({ CALENDAR, TASK, TASKPRED: [link("a", "lift")], TASKRSRC: [onCrane("lift")] }), "a.xer");
    const { textOf } = await negotiate([path, fileWith(register("holidays: []"), "r.yaml")]);
    expect(textOf(path)).toContain("cstr_date [2027-03-08 08:00]");
  });

  test("are named where a task pauses over them", async () => {
    const path = fileWith(withCrane([{ days: 3, Start: at(1), Finish: at(3, 17) }], [1]), "a.xml");
    const { changesOf } = await negotiate([path, fileWith(register("holidays: [2027-03-02]"), "r.yaml")]);
    expect(changesOf(path)[0]!["Why it moved"]).toBe("pauses while Crane is not available");
  });

  test("are known when a fixed date is judged", () => {
    const plan = withCrane([{ ConstraintType: 3, ConstraintDate: at(4, 17), days: 2 }], [1]);
    const { tasks } = readPlans({ "a.xml": plan, "r.yaml": register("holidays: [2027-03-03]") });
    expect([tasks[0]!.start, tasks[0]!.finish]).toEqual([1, 4]);
  });
});

describe("a site's plan", () => {
  const read = ({ name = "Site", hours = 8, lag = 0, limit = 1, work = 16 }) =>
    readPlans({
      "a.xer": xer({
        CALENDAR: [{ clndr_id: 1 }, { clndr_id: 2, clndr_name: name, day_hr_cnt: hours }],
        RSRCRATE: [{ rsrc_id: 1, max_qty_per_hr: limit }],
        TASK: [task("a", 3, { clndr_id: 2 }), task("b", 9), task("c", 1)],
        TASKPRED: [{ ...link("a", "c"), lag_hr_cnt: lag }, link("b", "c")],
        TASKRSRC: [onCrane("a", { remain_qty: work })],
      }),
    }).project;

  test("is the same under other names of its calendars", () => {
    expect(isSamePlan(read({ hours: 6 }), read({ hours: 6, name: "Yard" }))).toBe(true);
  });

  test.each([{ hours: 7 }, { lag: 1 }, { limit: 2 }, { work: 8 }])("differs with %o", (change) => {
    expect(isSamePlan(read({}), read(change))).toBe(false);
  });
});

test("split work of a fixed duration books its units, and not their mean", () => {
  const part = (day: number) => ({ Type: 1, Start: at(day), Finish: at(day, 17), Value: hours(8) });
  const week = { Start: at(1), Finish: at(5, 17) };
  const assignment = { TaskUID: 1, Units: 1, Work: hours(16), ...week, TimephasedData: [part(1), part(5)] };
  expect(readPlans({ "a.xml": withCrane([{ days: 5, ...week }], [assignment]) }).tasks[0]!.needs).toEqual({ Crane: 1 });
});

test("a role waits while all who can fill it have other work", async () => {
  const RSRC = ["Ann", "Bob"].map((rsrc_name, index) => ({ rsrc_id: index + 1, rsrc_name, role_id: 7 }));
  const TASKRSRC = [onCrane("a"), onCrane("b", { rsrc_id: 2 }), onCrane("c", { rsrc_id: "", role_id: 7 })];
  const tables = { RSRC, TASKRSRC, ROLES: [{ role_id: 7 }], TASK: ["a", "b", "c"].map((id) => task(id, 1)) };
  expect(Object.values(await solvePlans({ "a.xer": xer(tables) })).flat()).toContain("03-02");
});

test("work under way that has overrun has nothing left", () => {
  const text = xer({ TASK: [task("a", 5, { remain_drtn_hr_cnt: -0.5, act_start_date: at(1) })] });
  expect(readPlans({ "a.xer": text }).tasks[0]!.duration).toBe(0);
});

test("a budget resource books nothing", () => {
  expect(readPlans({ "a.xml": withCrane([{}], [0], { IsBudget: 1 }) }).tasks.map(({ needs }) => needs)).toEqual([{}]);
});

test("a full hour that MS Project writes with a minus is read", () => {
  const text = withCrane([{ ConstraintType: 4, ConstraintDate: "2027-03-03T08:-0:00" }], []);
  expect(readPlans({ "a.xml": text }).tasks[0]!.start).toBe(2);
});

test("one oversized task does not switch off the levelling of a resource without a stated limit", async () => {
  const TASKRSRC = [onCrane("a", { target_qty_per_hr: 2 }), onCrane("b")];
  const days = await solvePlans({ "a.xer": xer({ RSRCRATE: [], TASK: [task("a", 1), task("b", 1)], TASKRSRC }) });
  expect(days.a).not.toEqual(days.b);
});

test("a link to a finish is not shortened where levelling can move its predecessor", () => {
  const TASK = [task("a", 2), task("b", 1, { clndr_id: 2, remain_drtn_hr_cnt: 4, early_end_date: at(2, 12) })];
  const CALENDAR = [{ clndr_id: 1 }, { clndr_id: 2, day_hr_cnt: 4 }];
  const text = xer({ CALENDAR, TASK, TASKPRED: [link("a", "b", "FF")], TASKRSRC: [onCrane("a")] });
  expect(readPlans({ "a.xer": text }).tasks[1]!.after).toEqual(["a FF 0"]);
});

describe("a returned file", () => {
  test("loses the dates of Primavera's own levelling", async () => {
    const dates = { early_start_date: at(1), early_end_date: at(1, 17), restart_date: at(8), reend_date: at(8, 17) };
    const path = fileWith(xer({ TASK: [task("a", 1, dates)] }), "a.xer");
    expect((await negotiate([path])).textOf(path)).not.toContain("2027-03-08");
  });

  test("holds work that MS Project would push to its late dates", async () => {
    const tasks = [{ ConstraintType: 1 }, after(1), { days: 5 }, { days: 5 }, { ...after(2), days: 2 }];
    const path = fileWith(withCrane([...tasks, { ConstraintType: 4, ConstraintDate: at(1) }], [3, 4]), "a.xml");
    const { dates, pathOf } = await negotiate([path]);
    for (const [id, { start }] of inspectedDates([pathOf(path)])) expect(start).toBe(dates.get(id)!.start);
  });
});
