// Small MS Project and Primavera plans with one crane.
import type { Element } from "../../formats/mspdi/write/xml.ts";
import { mspdiOf, xerOf } from "./plans.ts";

export type Row = Record<string, string | number>;
export type Tasks = Parameters<typeof mspdiOf>[0];

/** In March 2027, which begins on a Monday. */
export const at = (day: number, hour = 8) =>
  `2027-03-${String(day).padStart(2, "0")}T${String(hour).padStart(2, "0")}:00:00`;
export const hours = (count: number) => `PT${count}H0M0S`;
export const after = (PredecessorUID: number) => ({ PredecessorLink: { PredecessorUID, Type: 1 } });
export const startsOn = (day: number) => ({ ConstraintType: 2, ConstraintDate: at(day) });
export const withCrane = (tasks: Tasks, assignments: (Element | number)[], crane: Element = {}) =>
  mspdiOf(tasks, {
    Resources: { Resource: { UID: 1, Name: "Crane", ...crane } },
    Assignments: {
      Assignment: assignments.map((each) => ({
        ResourceUID: 1,
        ...(typeof each === "number" ? { TaskUID: each } : each),
      })),
    },
  });
export const task = (id: string, days: number, fields: Row = {}): Row => ({
  ...{ task_id: id, proj_id: 1, task_code: id, task_name: id, task_type: "TT_Task", clndr_id: 1 },
  ...{ target_drtn_hr_cnt: 8 * days, remain_drtn_hr_cnt: 8 * days, ...fields },
});
export const onCrane = (task_id: string, fields: Row = {}): Row => ({
  task_id,
  rsrc_id: 1,
  target_qty_per_hr: 1,
  ...fields,
});
export const xer = (tables: Record<string, Row[]>, project: Row = {}) =>
  xerOf({
    PROJECT: [{ proj_id: 1, proj_short_name: "P", plan_start_date: at(1), ...project }],
    CALENDAR: [{ clndr_id: 1 }],
    RSRC: [{ rsrc_id: 1, rsrc_name: "Crane" }],
    RSRCRATE: [{ rsrc_id: 1, max_qty_per_hr: 1 }],
    ...tables,
  });
