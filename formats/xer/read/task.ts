// The fields of one row of TASK or TASKPRED.

import { quote } from "../../../base/text.ts";
import type { Moment } from "../../../model/time/calendar/dates.ts";
import type { Named, Notes } from "../../import/dated/notes.ts";
import type { Constraint, PlanLink, PlanTask, Progress } from "../../import/dated/plan.ts";
import type { StoredTimes } from "../../import/dated/stored-dates.ts";
import { fail } from "../../import/draft.ts";
import type { XerRow } from "./tables.ts";

const CONSTRAINTS: ReadonlyMap<string, Omit<Constraint, "moment">> = new Map([
  ["CS_MSO", { kind: "fixed", of: "start" }],
  ["CS_MANDSTART", { kind: "fixed", of: "start", overridesLinks: "always" }],
  ["CS_MSOA", { kind: "earliest", of: "start" }],
  ["CS_MSOB", { kind: "latest", of: "start" }],
  ["CS_MEO", { kind: "fixed", of: "finish" }],
  ["CS_MANDFIN", { kind: "fixed", of: "finish", overridesLinks: "always" }],
  ["CS_MEOA", { kind: "earliest", of: "finish" }],
  ["CS_MEOB", { kind: "latest", of: "finish" }],
]);

const AS_LATE_AS_POSSIBLE = "CS_ALAP";
const PRIORITIES: ReadonlyMap<string | undefined, number> = new Map([
  ["PT_Top", 900],
  ["PT_High", 700],
  ["PT_Low", 300],
  ["PT_Lowest", 100],
]);

const spanOf = (hours: number | undefined) => (hours === undefined ? undefined : { minutes: hours * 60 });

/** Primavera's own levelling moves the remaining dates, which its planner sees, and may leave the early ones. */
export function storedDatesOf(row: XerRow): StoredTimes {
  const firstOf = (...fields: string[]) => fields.map((field) => row.moment(field)).find((each) => each !== undefined);
  return {
    start: firstOf("act_start_date", "restart_date", "early_start_date", "target_start_date"),
    finish: firstOf("act_end_date", "reend_date", "early_end_date", "target_end_date"),
  };
}

export function hasStarted(row: XerRow): boolean {
  return row.text("status_code") === "TK_Active" || row.moment("act_start_date") !== undefined;
}

export function timingOf(row: XerRow, task: Named, dataDate: Moment | undefined, notes: Notes) {
  const type = row.text("task_type");
  const [planned, remaining] = [
    row.amount("target_drtn_hr_cnt"),
    row[hasStarted(row) ? "remainder" : "amount"]("remain_drtn_hr_cnt"),
  ];
  const isMilestone = type === "TT_Mile" || type === "TT_FinMile";
  const progress = progressOf(row, planned, isMilestone ? 0 : remaining, dataDate);
  const hours = isMilestone ? 0 : progress ? (planned ?? remaining) : remaining || (planned ?? remaining);
  return {
    duration: spanOf(hours),
    constraints: constraintsOf(row, task, notes),
    progress,
    stored: storedDatesOf(row),
    priority: PRIORITIES.get(row.text("priority_type")),
    asLateAsPossible: ["cstr_type", "cstr_type2"].some((field) => row.text(field) === AS_LATE_AS_POSSIBLE),
    isStartMilestone: hours === 0 && type !== "TT_FinMile",
    resourceCalendars: type === "TT_Rsrc" ? "instead" : "ignored",
    lastsAsAssignments: type === "TT_Rsrc",
    levelOfEffort: type === "TT_LOE" ? "links" : type === "TT_WBS" ? "parent" : undefined,
  } satisfies Partial<PlanTask>;
}

function constraintsOf(row: XerRow, task: Named, notes: Notes): Constraint[] {
  return ["", "2"].flatMap((suffix) => {
    const [type, moment] = [row.text(`cstr_type${suffix}`), row.moment(`cstr_date${suffix}`)];
    const constraint = CONSTRAINTS.get(type ?? "");
    if (constraint !== undefined && moment !== undefined) return { ...constraint, moment };
    if (type !== undefined && type !== AS_LATE_AS_POSSIBLE)
      notes.task(task, `the constraint ${quote(type)} is unknown or has no date, and is left out`);
    return [];
  });
}

/** Primavera keeps these dates in place of links with projects that it does not have. */
export function externalDatesOf(row: XerRow): Constraint[] {
  const [start, finish] = [row.moment("external_early_start_date"), row.moment("external_late_end_date")];
  return [
    ...(start === undefined ? [] : [{ kind: "earliest", of: "start", moment: start } as const]),
    ...(finish === undefined ? [] : [{ kind: "latest", of: "finish", moment: finish } as const]),
  ];
}

function progressOf(
  row: XerRow,
  planned = 0,
  remaining: number | undefined,
  dataDate = -Infinity,
): Progress | undefined {
  const [start, finish] = [row.moment("act_start_date"), row.moment("act_end_date")];
  if (row.text("status_code") === "TK_Complete" || finish !== undefined)
    return { start: start ?? finish, finish, share: 1 };
  if (!hasStarted(row)) return undefined;
  const share = planned > 0 ? Math.min(0.99, Math.max(0, 1 - (remaining ?? planned) / planned)) : 0;
  const resume = row.moment("resume_date");
  const isSuspended = resume === undefined ? row.moment("suspend_date") !== undefined : resume > dataDate;
  return { start, share: Number(share.toFixed(2)), remaining: spanOf(remaining), resume, isSuspended };
}

export function linkOf(row: XerRow, predecessor: string): PlanLink {
  const written = row.text("pred_type") ?? "PR_FS";
  const type = (["FS", "SS", "FF", "SF"] as const).find((each) => written.startsWith(`PR_${each}`));
  return {
    predecessor,
    type: type ?? fail(row.at, `${quote(written)} is no type of link`),
    lag: spanOf(row.number("lag_hr_cnt")) ?? {},
  };
}
