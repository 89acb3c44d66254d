// How Primavera counts time and progress. The expected dates are worked out from its rules, and model-labelled.

import { describe, expect, test } from "vitest";
import type { ReadOptions } from "../../formats/import/read-options.ts";
import { readPlans, solvePlans, xerOf } from "../support/plans.ts";

type Row = Record<string, string | number>;

/** In March 2027, which begins on a Monday. */
const at = (day: number, hour = 8) => `2027-03-${String(day).padStart(2, "0")} ${String(hour).padStart(2, "0")}:00`;
/** `days` are those of the week, from 1 for Sunday. */
function calendar(clndr_id: number, days: string): Row {
  const week = [..."1234567"].map((day) => `(0||${day}()(${days.includes(day) ? "(0||0(s|08:00|f|16:00)())" : ""}))`);
  return { clndr_id, clndr_name: days, clndr_data: `(0||CalendarData()((0||DaysOfWeek()(${week.join("")}))))` };
}
const [FIVE_DAYS, SEVEN_DAYS, MONDAY_AND_TUESDAY] = [1, 2, 3];
const task = (id: string, days: number, fields: Row = {}): Row => ({
  ...{ task_id: id, proj_id: 1, task_code: id, task_name: id, clndr_id: FIVE_DAYS, task_type: "TT_Task" },
  ...{ target_drtn_hr_cnt: 8 * days, remain_drtn_hr_cnt: 8 * days, ...fields },
});
const link = (pred_task_id: string, task_id: string, type = "FS", days = 0): Row => ({
  ...{ pred_task_id, task_id, pred_type: `PR_${type}`, lag_hr_cnt: 8 * days },
});
const onCrane = (task_id: string, fields: Row = {}): Row => ({ task_id, rsrc_id: 1, target_qty_per_hr: 1, ...fields });
const plan = (tables: Record<string, Row[]>, dataDay = 1) => ({
  "plan.xer": xerOf({
    PROJECT: [
      { proj_id: 1, proj_short_name: "P", clndr_id: FIVE_DAYS, plan_start_date: at(1), last_recalc_date: at(dataDay) },
    ],
    CALENDAR: [calendar(FIVE_DAYS, "23456"), calendar(SEVEN_DAYS, "1234567"), calendar(MONDAY_AND_TUESDAY, "23")],
    RSRC: [{ rsrc_id: 1, rsrc_name: "Crane", clndr_id: MONDAY_AND_TUESDAY }],
    RSRCRATE: [{ rsrc_id: 1, max_qty_per_hr: 1 }],
    ...tables,
  }),
});
const options = (fields: Row) => ({ SCHEDOPTIONS: [{ proj_id: 1, ...fields }] });

test.each([
  ["rcal_Predecessor", "03-23"],
  ["rcal_Successor", "03-08"],
  ["rcal_24Hour", "03-04"],
  ["rcal_ProjDefault", "03-10"],
])("a lag of 48 hours counts in the calendar that %s names", async (name, day) => {
  const days = await solvePlans(
    plan({
      TASK: [task("a", 1, { clndr_id: MONDAY_AND_TUESDAY }), task("b", 1, { clndr_id: SEVEN_DAYS })],
      TASKPRED: [link("a", "b", "FS", 6)],
      ...options({ sched_calendar_on_relationship_lag: name }),
    }),
  );
  expect(days.b![0]).toBe(day);
});

test("only a resource-dependent activity works by its resource's calendar", async () => {
  const daysOf = async (task_type: string) =>
    (await solvePlans(plan({ TASK: [task("a", 3, { task_type })], TASKRSRC: [onCrane("a")] }))).a;
  expect([await daysOf("TT_Task"), await daysOf("TT_Rsrc")]).toEqual([
    ["03-01", "03-03"],
    ["03-01", "03-08"],
  ]);
});

describe("progress", () => {
  const begun = { status_code: "TK_Active", act_start_date: at(2), remain_drtn_hr_cnt: 16 };
  const finished = { status_code: "TK_Complete", act_start_date: at(2), act_end_date: at(3, 16) };
  const outOfSequence = {
    TASK: [task("open", 5), task("begun", 4, begun), task("finished", 2, finished), task("next", 1)],
    TASKPRED: [link("open", "begun"), link("open", "finished"), link("finished", "next")],
  };

  test.each([
    ["retained logic", "Y", "N", "03-16", "03-15"],
    ["progress override", "N", "Y", "03-09", "03-08"],
    ["actual dates", "N", "N", "03-16", "03-08"],
  ])("out of sequence, under %s", async (_, sched_retained_logic, sched_progress_override, begunEnds, nextStarts) => {
    const rules = options({ sched_retained_logic, sched_progress_override });
    expect(await solvePlans(plan({ ...outOfSequence, ...rules }, 8))).toEqual({
      open: ["03-08", "03-12"],
      begun: ["03-02", begunEnds],
      finished: ["03-02", "03-03"],
      next: [nextStarts, nextStarts],
    });
  });

  test("a start-to-finish link counts from the actual start, and not from when the work resumes", async () => {
    const TASKPRED = [link("open", "begun"), link("begun", "next", "SF")];
    expect((await solvePlans(plan({ ...outOfSequence, TASKPRED }, 8))).next).toEqual(["03-08", "03-08"]);
  });

  test("a finished assignment frees its resource", async () => {
    const TASKRSRC = [onCrane("begun", { act_end_date: at(3, 16), remain_qty: 0 }), onCrane("next")];
    const days = await solvePlans(plan({ TASK: [task("begun", 4, begun), task("next", 1)], TASKRSRC }, 8));
    expect(days).toEqual({ begun: ["03-02", "03-09"], next: ["03-08", "03-08"] });
  });
});

describe("two activities on one crane", () => {
  const rivals = (fields: Row, more: Record<string, Row[]> = {}) =>
    plan({ TASK: [task("short", 1), task("long", 3, fields)], TASKRSRC: [onCrane("short"), onCrane("long")], ...more });

  test.each<Row>([
    { priority_type: "PT_Top" },
    { cstr_type: "CS_MEOB", cstr_date: at(3, 16) },
    { cstr_type: "CS_MSOB", cstr_date: at(1) },
    { cstr_type: "CS_MSO", cstr_date: at(1) },
    { cstr_type: "CS_MANDFIN", cstr_date: at(3, 16) },
  ])("%o goes first", async (fields) => {
    expect(await solvePlans(rivals(fields))).toEqual({ long: ["03-01", "03-03"], short: ["03-04", "03-04"] });
  });

  test("a deadline that cannot be kept is missed, or with --hard-deadlines gives no schedule", async () => {
    const files = rivals({ cstr_type: "CS_MEOB", cstr_date: at(2, 16) });
    expect((await solvePlans(files)).long).toEqual(["03-01", "03-03"]);
    await expect(solvePlans(files, { hardDeadlines: true })).rejects.toThrow(/deadline/);
  });

  test("an assignment with a lag books only its own period", async () => {
    const TASKRSRC = [onCrane("short"), onCrane("long", { target_lag_drtn_hr_cnt: 8, target_qty: 16 })];
    expect(await solvePlans(rivals({}, { TASKRSRC }))).toEqual({ long: ["03-01", "03-03"], short: ["03-01", "03-01"] });
  });

  test("of start-on dates that collide, the one that gives way is named", () => {
    const startsOn = { cstr_type: "CS_MSO", cstr_date: at(2) };
    const { warnings } = readPlans(rivals({}, { TASK: [task("short", 1, startsOn), task("long", 3, startsOn)] }));
    expect(warnings).toMatch(/a fixed date becomes an earliest date.*"Crane" would be overloaded: "long"$/);
  });

  const tooLow = { TASKRSRC: ["short", "long"].map((id) => onCrane(id, { target_qty_per_hr: 50 })) };
  const partTime = { RSRCRATE: [{ rsrc_id: 1, max_qty_per_hr: 0.5 }] };
  const excluded = { RSRC: [{ rsrc_id: 1, rsrc_name: "Crane", level_flag: "N" }] };
  test.each<[string, Record<string, Row[]>, ReadOptions, string]>([
    ["a part-timer's limit holds although each task takes the whole person", partTime, {}, "03-04"],
    ["a limit below what most tasks need does not hold", tooLow, {}, "03-03"],
    ["nor does one that the file excludes", excluded, {}, "03-03"],
    ["--level names one that does", tooLow, { level: ["crane"] }, "03-04"],
    ["--level none frees all", {}, { level: ["none"] }, "03-03"],
  ])("%s", async (_, tables, flags, lastDay) => {
    const days = await solvePlans(rivals({}, tables), flags);
    expect(Object.values(days).flat().sort().at(-1)).toBe(lastDay);
  });
});

test("a shared resource works on every day on which one of its tasks can", async () => {
  const other = plan({ TASK: [task("cure", 7, { clndr_id: SEVEN_DAYS })], TASKRSRC: [onCrane("cure")] });
  const own = plan({ TASK: [task("a", 8), task("b", 1)], TASKPRED: [link("a", "b")], TASKRSRC: [onCrane("b")] });
  const days = await solvePlans({ ...own, "other.xer": other["plan.xer"] });
  expect(days).toEqual({ cure: ["03-01", "03-07"], a: ["03-01", "03-10"], b: ["03-11", "03-11"] });
});

test("a plan whose work all lies on the market's slots needs no time of its own", () => {
  const timeOf = (fields: Row) =>
    readPlans(plan({ TASK: [task("a", 2), task("b", 2), task("c", 1, fields)] })).project.ownTime;
  expect([timeOf({}), timeOf({ clndr_id: SEVEN_DAYS })]).toEqual([undefined, expect.any(Object)]);
});
