import { cached } from "../../../base/collections.ts";
import { quote } from "../../../base/text.ts";
import type { Notes } from "../../import/dated/notes.ts";
import { type Assignment, keyOf, type PlanResource } from "../../import/dated/plan.ts";
import { fail } from "../../import/draft.ts";
import { bookingOf } from "./assignment.ts";
import type { CalendarLookup } from "./calendars.ts";
import { limitOf, worksShift } from "./limits.ts";
import { indexBy, rowsBy, type Tables, type XerRow } from "./tables.ts";

const nameOf = (row: XerRow) => row.text("rsrc_name") ?? row.text("rsrc_short_name") ?? row.required("rsrc_id");

/** The labour, the equipment and the roles that nobody fills yet, and what a task has of them. */
export function readResources(tables: Tables, calendarOf: CalendarLookup, notes: Notes) {
  const rows = indexBy(tables.RSRC, "rsrc_id");
  const curves = indexBy(tables.RSRCCURVDATA, "curv_id");
  const byTask = rowsBy(tables.TASKRSRC, "task_id");
  const resources = resourcesOf(tables, calendarOf);
  const roles = openRolesOf(tables, resources);

  const bookedBy = (row: XerRow): PlanResource[] => {
    const [id, role] = [row.text("rsrc_id"), roles.get(row.text("role_id"))];
    if (id === undefined) return role === undefined ? [] : [role.resource];
    const source = rows.get(id) ?? fail(row.at, `this assignment names the unknown resource ${quote(id)}`);
    const resource = resources.get(source);
    if (resource === undefined) {
      notes.routine.add(source.at, "materials limit no work, and are left out", quote(nameOf(source)));
      return [];
    }
    // Whoever fills a role counts towards its limit too. Other work leaves one fewer of those who can fill it.
    const counted = [...roles.values()].filter(
      (each) =>
        each.pool.includes(resource) || (each === role && !role.isOneResource && role.resource.capacity !== undefined),
    );
    return [...new Set([resource, ...counted.map((each) => each.resource)])];
  };
  const assignmentsOf = (task: XerRow): Assignment[] =>
    (byTask.get(task.text("task_id")) ?? []).flatMap((row) => {
      const [id, booked] = [row.text("curv_id"), bookedBy(row)];
      if (booked.length > 0 && id !== undefined && !curves.has(id))
        notes.add(row.at, "the file lacks the curve of an assignment, so its work is spread evenly", quote(id));
      return booked.map((resource) => ({ resource, ...bookingOf(row, task, curves.get(id)) }));
    });
  return {
    resources: [...new Set([...resources.values(), ...[...roles.values()].map(({ resource }) => resource)])],
    assignmentsOf,
  };
}

function resourcesOf(tables: Tables, calendarOf: CalendarLookup): Map<XerRow, PlanResource> {
  const { SCHEDOPTIONS: options, RSRCLEVELLIST: chosen } = tables;
  const [rates, assignments] = [rowsBy(tables.RSRCRATE, "rsrc_id"), rowsBy(tables.TASKRSRC, "rsrc_id")];
  const tasks = indexBy(tables.TASK, "task_id");
  const levelsAll = chosen.length === 0 || options.some((row) => row.flag("level_all_rsrc_flag") !== false);
  const chosenIds = new Set(chosen.map((row) => row.text("rsrc_id")));
  const resourceOf = (row: XerRow): PlanResource => {
    const id = row.text("rsrc_id");
    const calendar = calendarOf(row.text("clndr_id"));
    const workedCalendars = (assignments.get(id) ?? []).flatMap((each) => {
      const task = tasks.get(each.text("task_id"));
      return (task?.text("task_type") === "TT_Rsrc" ? calendar : calendarOf(task?.text("clndr_id"))) ?? [];
    });
    return {
      at: row.at,
      name: nameOf(row),
      code: row.text("rsrc_short_name"),
      ...limitOf(rates.get(id) ?? [], (rate) => worksShift(workedCalendars, rate, tables.SHIFTPER)),
      calendar,
      leave: calendar?.leave,
      isNotLevelled: row.flag("level_flag") === false || !(levelsAll || chosenIds.has(id)),
    };
  };
  return new Map(tables.RSRC.filter((row) => row.text("rsrc_type") !== "RT_Mat").map((row) => [row, resourceOf(row)]));
}

interface Role {
  readonly resource: PlanResource;
  readonly isOneResource?: boolean;
  /** Those who can fill it, if its limit is all of them together. */
  readonly pool: readonly PlanResource[];
}

/** By its id, each role that is assigned without a resource. One that only one resource can fill is that resource. */
function openRolesOf(tables: Tables, resources: ReadonlyMap<XerRow, PlanResource>) {
  const rows = indexBy(tables.ROLES, "role_id");
  const rates = rowsBy([...tables.ROLERATE, ...tables.ROLELIMIT], "role_id");
  const skills = rowsBy(tables.RSRCROLE, "role_id");
  const roleOf = (row: XerRow): Role => {
    const id = row.required("role_id");
    const name = row.text("role_name") ?? row.text("role_short_name") ?? id;
    const able = new Set(skills.get(id)?.map((each) => each.text("rsrc_id")));
    const members = [...resources].flatMap(([each, resource]) =>
      each.text("role_id") === id || able.has(each.text("rsrc_id")) || keyOf(resource.name) === keyOf(name)
        ? resource
        : [],
    );
    const limit = limitOf(rates.get(id) ?? []);
    const total = members.reduce((sum, each) => sum + (each.capacity ?? each.defaultCapacity ?? 0), 0);
    const [only, another] = members;
    if (only && !another && (limit.capacity ?? total) === total)
      return { resource: only, pool: [], isOneResource: true };
    const capacity = limit.capacity ?? (total || undefined);
    return {
      resource: { at: row.at, name, ...limit, capacity, defaultCapacity: 0 },
      pool: capacity === total ? members : [],
    };
  };
  const roles = new Map<string | undefined, Role>();
  for (const each of tables.TASKRSRC) {
    const id = each.text("role_id");
    if (id === undefined || each.text("rsrc_id") !== undefined) continue;
    cached(roles, id, () =>
      roleOf(rows.get(id) ?? fail(each.at, `this assignment names the unknown role ${quote(id)}`)),
    );
  }
  return roles;
}
