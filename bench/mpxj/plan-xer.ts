import { SERIAL_OF_DAY_ZERO } from "../../formats/import/dated/spans/moments.ts";
import { clockText, isoText, type Moment } from "../../model/time/calendar/dates.ts";
import { addHours, type RandomCalendar } from "./calendars.ts";
import type { ConstraintName, RandomPlan, RandomTask } from "./random-plan.ts";

const CONSTRAINT_TYPES: Record<ConstraintName, string> = {
  ...{ SNET: "CS_MSOA", FNET: "CS_MEOA", SNLT: "CS_MSOB", FNLT: "CS_MEOB", ALAP: "CS_ALAP" },
  ...{ MSO: "CS_MANDSTART", MFO: "CS_MANDFIN", "start on": "CS_MSO", "finish on": "CS_MEO" },
};

const dateOf = (moment?: Moment) => (moment === undefined ? "" : isoText(moment).slice(0, -3).replace("T", " "));
const flagOf = (isSet: boolean) => (isSet ? "Y" : "N");

export function planAsXer({ start, dataDate, calendars, tasks, lagCalendar, overridesLogic }: RandomPlan): string {
  const staffed = tasks.filter(({ hasResource }) => hasResource);
  const tables: Record<string, Record<string, string | number>[]> = {
    PROJECT: [
      {
        ...{ proj_id: 1, proj_short_name: "plan", clndr_id: 1, export_flag: "Y" },
        ...{ plan_start_date: dateOf(start), last_recalc_date: dateOf(dataDate ?? start) },
      },
    ],
    CALENDAR: calendars.map((calendar) => ({
      ...{ clndr_id: calendar.id, default_flag: flagOf(calendar.id === 1), clndr_name: calendar.name },
      ...{ clndr_type: "CA_Base", day_hr_cnt: 8, clndr_data: calendarDataOf(calendar) },
    })),
    SCHEDOPTIONS: [
      {
        ...{ schedoptions_id: 1, proj_id: 1, sched_calendar_on_relationship_lag: `rcal_${lagCalendar}` },
        ...{ sched_retained_logic: flagOf(!overridesLogic), sched_progress_override: flagOf(overridesLogic) },
        sched_lag_early_start_flag: "Y",
      },
    ],
    PROJWBS: [{ wbs_id: 1000, proj_id: 1, proj_node_flag: "Y", wbs_short_name: "plan", wbs_name: "Plan" }],
    RSRC: staffed.map(({ id, calendar }) => ({
      ...{ rsrc_id: id, clndr_id: calendar.id, rsrc_name: `Crew ${id}`, rsrc_type: "RT_Labor" },
    })),
    TASK: tasks.map(taskRowOf),
    TASKPRED: tasks.flatMap(({ id, links }) =>
      links.map(({ from, type, lagHours }) => ({
        ...{ task_pred_id: 100 * id + from.id, task_id: id, pred_task_id: from.id, proj_id: 1, pred_proj_id: 1 },
        ...{ pred_type: `PR_${type}`, lag_hr_cnt: lagHours },
      })),
    ),
    TASKRSRC: staffed.map(({ id, hours, progress }) => ({
      ...{ taskrsrc_id: id, task_id: id, proj_id: 1, rsrc_id: id, target_qty_per_hr: 1, remain_qty_per_hr: 1 },
      ...{ target_qty: hours, act_reg_qty: progress?.doneHours ?? 0, remain_qty: hours - (progress?.doneHours ?? 0) },
      ...{ act_start_date: dateOf(progress?.start), act_end_date: dateOf(progress?.finish) },
    })),
  };
  const lines = Object.entries(tables).flatMap(([name, rows]) =>
    rows.length === 0
      ? []
      : [["%T", name], ["%F", ...Object.keys(rows[0]!)], ...rows.map((row) => ["%R", ...Object.values(row)])],
  );
  const header = ["ERMHDR", "20.12", "2027-02-15", "Project", "", "", "", "Project Management", "EUR"];
  return [header, ...lines, ["%E"]].map((cells) => `${cells.join("\t")}\r\n`).join("");
}

function taskRowOf({ id, hours, calendar, hasResource, links, constraint, progress }: RandomTask) {
  const milestone = links.length > 0 && id % 2 === 0 ? "TT_FinMile" : "TT_Mile";
  return {
    ...{ task_id: id, proj_id: 1, wbs_id: 1000, clndr_id: hasResource ? 1 : calendar.id },
    ...{ task_code: id, task_name: `Task ${id}`, complete_pct_type: "CP_Drtn", duration_type: "DT_FixedDUR2" },
    task_type: hours === 0 ? milestone : hasResource ? "TT_Rsrc" : "TT_Task",
    status_code: progress === undefined ? "TK_NotStart" : progress.finish === undefined ? "TK_Active" : "TK_Complete",
    ...{ target_drtn_hr_cnt: hours, remain_drtn_hr_cnt: hours - (progress?.doneHours ?? 0) },
    ...{ act_start_date: dateOf(progress?.start), act_end_date: dateOf(progress?.finish) },
    // MPXJ gives work under way a duration only if it has some finish.
    target_start_date: dateOf(progress?.start),
    target_end_date: dateOf(progress && addHours(calendar, progress.start, hours)),
    ...{ early_start_date: "", early_end_date: "" },
    cstr_type: constraint ? CONSTRAINT_TYPES[constraint.name] : "",
    cstr_date: dateOf(constraint?.name === "ALAP" ? undefined : constraint?.moment),
  };
}

function calendarDataOf({ week, holidays }: RandomCalendar): string {
  const node = (name: string | number, values: string, children: readonly string[] = []) =>
    `(0||${name}(${values})(${children.join("")}))`;
  const clock = (hour: number) => clockText((hour % 24) * 60);
  // The file counts from 1 for Sunday.
  const days = [6, 0, 1, 2, 3, 4, 5].map((day, index) => {
    const shifts = week[day]!.map(([from, to], shift) => node(shift, `s|${clock(from)}|f|${clock(to)}`));
    return node(index + 1, "", shifts);
  });
  const exceptions = holidays.map((day, index) => node(index, `d|${day + SERIAL_OF_DAY_ZERO}`));
  return node("CalendarData", "", [node("DaysOfWeek", "", days), node("Exceptions", "", exceptions)]);
}
