// The options with which Primavera scheduled a project. Where a file has none, its defaults hold.
import type { SchedulingRules } from "../../import/dated/plan.ts";
import type { XerRow } from "./tables.ts";

const LAG_CALENDARS: ReadonlyMap<string | undefined, SchedulingRules["lagCalendar"]> = new Map([
  ["rcal_successor", "successor"],
  ["rcal_24hour", "elapsed"],
  ["rcal_projdefault", "project"],
]);

/** `options` is the project's row of SCHEDOPTIONS. */
export function rulesOf(options: XerRow | undefined): SchedulingRules {
  const lagCalendar = LAG_CALENDARS.get(options?.text("sched_calendar_on_relationship_lag")?.toLowerCase());
  const retainsLogic = options?.flag("sched_retained_logic") ?? true;
  return {
    lagCalendar: lagCalendar ?? "predecessor",
    outOfSequence: options?.flag("sched_progress_override")
      ? "progress override"
      : retainsLogic
        ? "retained logic"
        : "actual dates",
    startLagFromResume: options?.flag("sched_lag_early_start_flag") ?? true,
    // Primavera offers the first of these options only with the second.
    levelsWithinFloat: options?.flag("level_within_float_flag") && options.flag("level_keep_sched_date_flag") !== false,
  };
}

/** Whether links and dates from projects that are not scheduled with this one count. */
export function heedsOtherProjects(options: XerRow | undefined): boolean {
  return options?.text("sched_outer_depend_type") !== "SD_None";
}

const USUAL_PRIORITY = 10;

/** From the project's levelling priority, where 1 is the highest and 100 the lowest. */
export function weightOf(project: XerRow): number | undefined {
  const priority = project.amount("priority_num") || USUAL_PRIORITY;
  return priority === USUAL_PRIORITY ? undefined : Number(((USUAL_PRIORITY / priority) ** 2).toPrecision(3));
}
