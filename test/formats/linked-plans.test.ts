// Links between planners' projects hold once levelling has delayed the predecessor.
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/files.ts";
import { mspdiOf, xerOf } from "../support/plans.ts";
import { craneAwayUntil, negotiate } from "../support/returned.ts";

const task = (task_id: number, proj_id: number, task_code: string) => ({
  ...{ task_id, proj_id, task_code, task_name: task_code, task_type: "TT_Task", status_code: "TK_NotStart" },
  ...{ target_drtn_hr_cnt: 16, remain_drtn_hr_cnt: 16 },
});
const project = (proj_id: number, proj_short_name: string) => ({
  proj_id,
  proj_short_name,
  plan_start_date: "2027-03-01 08:00",
});
const DEPOT = {
  PROJECT: [project(1, "depot")],
  RSRC: [{ rsrc_id: 1, rsrc_name: "Crane", rsrc_type: "RT_Equip" }],
  TASK: [task(1, 1, "lift")],
  TASKRSRC: [{ task_id: 1, rsrc_id: 1, target_qty_per_hr: 1 }],
};
const ANNEX = {
  PROJECT: [project(2, "annex")],
  TASK: [task(2, 2, "use")],
  TASKPRED: [{ task_id: 2, proj_id: 2, pred_task_id: 1, pred_proj_id: 1, pred_type: "PR_FS", lag_hr_cnt: 8 }],
};
const BOTH = {
  ...DEPOT,
  ...ANNEX,
  PROJECT: [...DEPOT.PROJECT, ...ANNEX.PROJECT],
  TASK: [...DEPOT.TASK, ...ANNEX.TASK],
};

const DEPOT_XML = mspdiOf([{ ID: 1, Name: "lift", days: 2 }], {
  Resources: { Resource: [{ UID: 1, Name: "Crane", MaxUnits: 1 }] },
  Assignments: { Assignment: [{ TaskUID: 1, ResourceUID: 1, Units: 1 }] },
});
const LINK = { Type: 1, CrossProject: 1, CrossProjectName: "C:\\Plans\\depot.mpp\\1", LinkLag: 4800, LagFormat: 7 };
const ANNEX_XML = mspdiOf([
  { Name: "lift", ExternalTask: 1, Finish: "2027-03-02T17:00:00" },
  { Name: "use", days: 2, PredecessorLink: { PredecessorUID: 1, ...LINK } },
]);

test.each([
  ["one Primavera file", { "both.xer": xerOf(BOTH) }],
  ["two Primavera files", { "depot.xer": xerOf(DEPOT), "annex.xer": xerOf(ANNEX) }],
  ["two MS Project files", { "depot.xml": DEPOT_XML, "annex.xml": ANNEX_XML }],
])("in %s", async (_, files) => {
  const folder = folderWith(files);
  const paths = Object.keys(files).map((name) => join(folder, name));
  const { dates, startOf, changesOf } = await negotiate([craneAwayUntil("2027-03-08"), ...paths]);
  expect(startOf([...dates.keys()].find((key) => key.startsWith("annex/"))!)).toBe("2027-03-11T08:00");
  expect(JSON.stringify(changesOf(paths.at(-1)!))).toContain("waits for a task of another project");
});
