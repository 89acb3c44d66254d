import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import { readPlans, xerOf } from "../support/plans.ts";

const week = [1, 2, 3, 4, 5, 6, 7]
  .map((day) => `(0||${day}()(${day > 1 ? "(0||0(f|18:00|s|08:00)())" : ""}))`)
  .join("\x7f\x7f");
const task = (task_id: number, proj_id: number, fields: object = {}) => ({
  task_id,
  proj_id,
  task_code: `A${task_id}`,
  task_name: "Возведение стен",
  clndr_id: 1,
  target_drtn_hr_cnt: 20,
  ...fields,
});
const TABLES = {
  PROJECT: [1, 2, 3].map((id) => ({
    proj_id: id,
    proj_short_name: `P${id}`,
    plan_start_date: "2027-03-01 00:00",
    export_flag: id < 3 ? "Y" : "N",
  })),
  CALENDAR: [
    {
      clndr_id: 1,
      clndr_name: "Six",
      clndr_data: `(0||CalendarData()((0||DaysOfWeek()(${week}))(0||Exceptions()((0||0(d|46449)())))))`,
    },
  ],
  PROJWBS: [
    { wbs_id: 1, proj_id: 1, proj_node_flag: "Y", wbs_name: "Top" },
    { wbs_id: 2, proj_id: 1, parent_wbs_id: 1, wbs_short_name: "S", wbs_name: 'The ""shell""' },
  ],
  RSRC: [
    { rsrc_id: 1, rsrc_name: "Crane" },
    { rsrc_id: 2, rsrc_name: "Crane" },
    { rsrc_id: 3, rsrc_name: "Sand", rsrc_type: "RT_Mat" },
  ],
  RSRCRATE: [
    { rsrc_id: 1, max_qty_per_hr: 3, start_date: "2027-03-08 00:00" },
    { rsrc_id: 1, max_qty_per_hr: "1,0", start_date: "2020-01-01 00:00" },
  ],
  TASK: [
    task(1, 1, { wbs_id: 2 }),
    task(2, 1, { wbs_id: 2 }),
    task(3, 1, { task_type: "TT_LOE" }),
    task(4, 2),
    task(5, 3, { early_end_date: "2027-03-05 18:00" }),
  ],
  TASKPRED: [
    { task_id: 2, pred_task_id: 1, pred_type: "PR_SS", lag_hr_cnt: -10 },
    { task_id: 4, pred_task_id: 5, pred_type: "PR_FS", lag_hr_cnt: 10 },
  ],
  TASKRSRC: [
    [1, 1],
    [2, 2],
    [2, 3],
    [4, 1],
  ].map(([task_id, rsrc_id]) => ({ task_id: task_id!, rsrc_id: rsrc_id!, target_qty_per_hr: 1 })),
};
const XER = xerOf(TABLES);

test("projects, their breakdown, calendar, links and resource limits", () => {
  const { portfolio, project, tasks, warnings } = readPlans({ "all.xer": XER });
  expect(portfolio.calendar).toMatchObject({
    slotsPerDay: 1,
    workingDays: [1, 2, 3, 4, 5, 6],
    holidays: ["2027-03-03"],
  });
  expect(portfolio.projects.map(({ id }) => id)).toEqual(["P1", "P2"]);
  expect(project.groups).toEqual([{ id: "WBS S", name: 'The "shell"' }]);
  expect(tasks).toMatchObject([
    { id: "A3", levelOfEffort: { starts: [], finishes: [] } },
    { id: "A1", duration: 1200, needs: { Crane: 1 } },
    { id: "A2", after: ["A1 SS -1"], needs: { "Crane #2": 1 } },
  ]);
  expect(portfolio.resources).toMatchObject([{ id: "Crane", capacity: [5, 1, 3] }]);
  const second = portfolio.projects[1]!;
  expect(clockOf(second).slotOf(second.activities[0]!.earliestStart!)).toBe(5);
  for (const named of [/only referred to.*"P3"/, /materials.*"Sand"/, /another project.*A4/, /stay apart.*"Crane #2"/])
    expect(warnings).toMatch(named);
});

test("an undeclared code page is found and named, and --encoding overrules it", () => {
  const guessed = readPlans({ "a.xer": iconv.encode(XER, "cp1251") });
  expect(guessed.tasks[0]!.name).toBe("Возведение стен");
  expect(guessed.warnings).toContain("is read as windows-1251");
  expect(readPlans({ "a.xer": iconv.encode(XER, "cp866") }, { encoding: "cp866" }).portfolio).toEqual(
    guessed.portfolio,
  );
});

test.each([
  [XER.replace("%E", ""), "the end mark %E is missing; is the file cut short?"],
  [
    XER.replace("\t20", "\tlong").replace("стен\t1\t20", "стен\t1\tlong"),
    'target_drtn_hr_cnt must be a number, not "long"',
  ],
  [XER.replace("(d|46449)()", "d|46449)()"), 'line 9: the data of the calendar "Six" cannot be read'],
  [XER.replace("PR_SS", "PR_SS\t1\t2"), "this row has 6 cells, and its table has 4 fields"],
])("a fault is named: %#", (text, message) => expect(() => readPlans({ "a.xer": text })).toThrow(message));

test.each([
  ["a NUL in a text", XER.replace("Top", "T\0op")],
  ["a damaged header", XER.replace("ERMHDR", "RMHDR")],
])("%s changes nothing", (_, text) =>
  expect(readPlans({ "a.xer": text }).portfolio).toEqual(readPlans({ "a.xer": XER }).portfolio),
);
