import { quote } from "../../../base/text.ts";
import type { Named, Notes } from "../../import/dated/notes.ts";
import type { Assignment, PlanResource } from "../../import/dated/plan.ts";
import { fail } from "../../import/draft.ts";
import { bookingOf } from "./assignment.ts";
import type { CalendarLookup } from "./calendars.ts";
import { indexBy, rowsBy, type Tables, type XerRow } from "./tables.ts";

/** The units that Primavera allows a resource for which nobody has entered any. */
const DEFAULT_LIMIT = 1;

/** The labour and the equipment, and what a task has of them. */
export function readResources(tables: Tables, calendarOf: CalendarLookup, notes: Notes) {
  const rows = indexBy(tables.RSRC, "rsrc_id");
  const rates = rowsBy(tables.RSRCRATE, "rsrc_id");
  const byTask = rowsBy(tables.TASKRSRC, "task_id");
  const nameOf = (row: XerRow) => row.text("rsrc_name") ?? row.text("rsrc_short_name") ?? row.required("rsrc_id");
  const { SCHEDOPTIONS: options, RSRCLEVELLIST: chosen } = tables;
  const levelsAll = chosen.length === 0 || options.some((row) => row.flag("level_all_rsrc_flag") !== false);
  const chosenIds = new Set(chosen.map((row) => row.text("rsrc_id")));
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
    const calendar = calendarOf(row.text("clndr_id"));
    return {
      at: row.at,
      name: nameOf(row),
      code: row.text("rsrc_short_name"),
      capacity: isLimited ? periods[0]?.capacity : undefined,
      periods: isLimited && periods.some(({ capacity }) => capacity !== periods[0]?.capacity) ? periods : [],
      hourlyRate: own.at(-1)?.amount("cost_per_qty"),
      calendar,
      leave: calendar?.leave,
      defaultCapacity: own.some((rate) => rate.amount("max_qty_per_hr") === 0) ? 0 : DEFAULT_LIMIT,
      isNotLevelled: row.flag("level_flag") === false || !(levelsAll || chosenIds.has(row.text("rsrc_id"))),
    };
  };
  const resources = new Map(
    [...rows.values()].filter((row) => row.text("rsrc_type") !== "RT_Mat").map((row) => [row, resourceOf(row)]),
  );

  const assignmentsOf = (task: XerRow, named: Named): Assignment[] =>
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
      if (row.text("curv_id")) notes.task(named, "an assignment with a curve is booked evenly over its period");
      return { resource, ...bookingOf(row, task) };
    });
  return { resources: [...resources.values()], assignmentsOf };
}
