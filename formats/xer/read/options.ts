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
  };
}

/** Whether links and dates from projects that are not scheduled with this one count. */
export function heedsOtherProjects(options: XerRow | undefined): boolean {
  return options?.text("sched_outer_depend_type") !== "SD_None";
}
