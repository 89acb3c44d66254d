import { quote } from "../../model/text.ts";
import type { Notes } from "../dated/notes.ts";
import type { Assignment, PlanCalendar, PlanResource, PlanTask } from "../dated/plan.ts";
import { fail } from "../draft.ts";
import { groupBy, indexBy, type Tables, type XerRow } from "./tables.ts";

/** The labour and the equipment, and what a task has of them. */
export function readResources(tables: Tables, calendarOf: (id?: string) => PlanCalendar | undefined, notes: Notes) {
  const rows = indexBy(tables.RSRC, "rsrc_id");
  const rates = groupBy(tables.RSRCRATE, "rsrc_id");
  const byTask = groupBy(tables.TASKRSRC, "task_id");
  const nameOf = (row: XerRow) => row.text("rsrc_name") ?? row.text("rsrc_short_name") ?? row.required("rsrc_id");
  const resourceOf = (row: XerRow): PlanResource => {
    const own = (rates.get(row.text("rsrc_id")) ?? []).toSorted(
      (a, b) => (a.moment("start_date") ?? 0) - (b.moment("start_date") ?? 0),
    );
    const periods = own.map((rate) => ({
      from: rate.moment("start_date"),
      capacity: rate.amount("max_qty_per_hr") ?? 0,
    }));
    // A limit of nothing at all times is how a file says that nobody has set one.
    const isLimited = periods.some(({ capacity }) => capacity > 0);
    return {
      at: row.at,
      name: nameOf(row),
      capacity: isLimited ? periods[0]?.capacity : undefined,
      periods: isLimited && periods.some(({ capacity }) => capacity !== periods[0]?.capacity) ? periods : [],
      hourlyRate: own.at(-1)?.amount("cost_per_qty"),
      calendar: calendarOf(row.text("clndr_id")),
    };
  };
  const resources = new Map(
    [...rows.values()].filter((row) => row.text("rsrc_type") !== "RT_Mat").map((row) => [row, resourceOf(row)]),
  );

  const assignmentsOf = (task: XerRow, named: Pick<PlanTask, "at" | "id" | "name" | "project">): Assignment[] =>
    (byTask.get(task.text("task_id")) ?? []).flatMap((row) => {
      const id = row.text("rsrc_id");
      if (id === undefined) {
        notes.task(named, "a role without a resource is not booked");
        return [];
      }
      const source = rows.get(id) ?? fail(row.at, `this assignment names the unknown resource ${quote(id)}`);
      const resource = resources.get(source);
      if (resource === undefined) {
        notes.add(source.at, "materials limit no work, and are left out", quote(nameOf(source)));
        return [];
      }
      if (row.text("curv_id") || row.number("target_lag_drtn_hr_cnt"))
        notes.task(named, "an assignment with a curve or a lag is booked evenly for its whole task");
      const hours = task.amount("target_drtn_hr_cnt");
      const planned = row.amount("target_qty_per_hr") || (hours ? (row.amount("target_qty") ?? hours) / hours : 0);
      return {
        resource,
        units: (task.text("status_code") === "TK_Active" && row.amount("remain_qty_per_hr")) || planned,
      };
    });
  return { resources: [...resources.values()], assignmentsOf };
}
