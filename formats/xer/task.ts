// The fields of one row of TASK or TASKPRED.
import { quote } from "../../model/text.ts";
import type { Notes } from "../dated/notes.ts";
import type { Constraint, PlanLink, PlanTask, Progress } from "../dated/plan.ts";
import { fail } from "../draft.ts";
import type { XerRow } from "./tables.ts";

const CONSTRAINTS: ReadonlyMap<string, Pick<Constraint, "kind" | "of">> = new Map([
  ["CS_MSO", { kind: "fixed", of: "start" }],
  ["CS_MANDSTART", { kind: "fixed", of: "start" }],
  ["CS_MSOA", { kind: "earliest", of: "start" }],
  ["CS_MSOB", { kind: "latest", of: "start" }],
  ["CS_MEO", { kind: "fixed", of: "finish" }],
  ["CS_MANDFIN", { kind: "fixed", of: "finish" }],
  ["CS_MEOA", { kind: "earliest", of: "finish" }],
  ["CS_MEOB", { kind: "latest", of: "finish" }],
]);

const spanOf = (hours: number | undefined) => (hours === undefined ? undefined : { minutes: hours * 60 });

export function storedDatesOf(row: XerRow): PlanTask["stored"] {
  return {
    start: row.moment("act_start_date") ?? row.moment("early_start_date") ?? row.moment("target_start_date"),
    finish: row.moment("act_end_date") ?? row.moment("early_end_date") ?? row.moment("target_end_date"),
  };
}

export function timingOf(row: XerRow, task: Pick<PlanTask, "at" | "id" | "name" | "project">, notes: Notes) {
  const constraints: Constraint[] = [];
  let oddity =
    row.text("task_type") === "TT_Rsrc"
      ? "a resource-dependent task follows its own calendar, not its resources'"
      : undefined;
  for (const suffix of ["", "2"]) {
    const [type, moment] = [row.text(`cstr_type${suffix}`), row.moment(`cstr_date${suffix}`)];
    const constraint = CONSTRAINTS.get(type ?? "");
    if (constraint !== undefined && moment !== undefined) constraints.push({ ...constraint, moment });
    else if (type === "CS_ALAP") oddity = "work that is set as late as possible may start early";
    else if (type !== undefined) oddity = `the constraint ${quote(type)} is unknown or has no date, and is left out`;
  }
  const external = row.moment("external_early_start_date");
  if (external !== undefined) constraints.push({ kind: "earliest", of: "start", moment: external });
  if (oddity !== undefined) notes.task(task, oddity);

  const [planned, remaining] = [row.amount("target_drtn_hr_cnt"), row.amount("remain_drtn_hr_cnt")];
  const progress = progressOf(row, planned, remaining);
  const isMilestone = /^TT_(Fin)?Mile$/.test(row.text("task_type") ?? "");
  const hours = isMilestone ? 0 : progress ? (planned ?? remaining) : remaining || (planned ?? remaining);
  return { duration: spanOf(hours), constraints, progress, oddity, stored: storedDatesOf(row) };
}

function progressOf(row: XerRow, planned = 0, remaining: number | undefined): Progress | undefined {
  const [start, finish, status] = [row.moment("act_start_date"), row.moment("act_end_date"), row.text("status_code")];
  if (status === "TK_Complete" || finish !== undefined) return { start: start ?? finish, finish, share: 1 };
  if (status !== "TK_Active" && start === undefined) return undefined;
  const share = planned > 0 ? Math.min(0.99, Math.max(0, 1 - (remaining ?? planned) / planned)) : 0;
  return { start, share: Number(share.toFixed(2)), remaining: spanOf(remaining), resume: row.moment("resume_date") };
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
