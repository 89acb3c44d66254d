// What Entente may change in a planner's file. Links, durations and actual dates are not among it.
import type { Difference } from "../support/structure.ts";

const XER_DATES = "restart_date|reend_date|target_start_date|target_end_date";
const XML_DATES = "Start|Finish|Stop|Resume";

/** Values that may be replaced. */
const COMPUTED = [
  `TASK\\[.*\\]/(early_start_date|early_end_date|${XER_DATES})`,
  `TASKRSRC\\[.*\\]/(${XER_DATES})`,
  "PROJECT\\[.*\\]/scd_end_date",
  "FinishDate",
  `Tasks/Task\\[.*\\]/(${XML_DATES}|(Early|Manual)(Start|Finish))`,
  `Assignments/Assignment[^/]*/(TimephasedData[^/]*/)?(${XML_DATES})`,
].map((pattern) => new RegExp(`^${pattern}$`));
/** Values that may be replaced if the task's marker says what they were. */
const CONSTRAINTS =
  /^(TASK|Tasks\/Task)\[.*\]\/(cstr_(type|date)2?|(suspend|resume|expect_end)_date|Constraint(Type|Date)|Deadline|LevelingDelay|Type|task_type)$/;
/** What carries the pauses, in a file whose markers have any. */
const PAUSES = /^(CALENDAR\[|TASK\[.*\]\/clndr_id$|Assignments\/Assignment[^/]*\/(TimephasedData|WorkContour))/;
/** Places in which values may be added. */
const MARKERS = /^UDF(TYPE|VALUE)\[|(^ExtendedAttributes|^Tasks\/Task\[.*\])\/ExtendedAttribute\[/;

export function unintendedAmong(differences: readonly Difference[]): Difference[] {
  const afterOf = new Map(differences.map(({ path, after }) => [path, after]));
  const markers = new Map(
    differences
      .filter(({ after }) => /^Entente [12]: /.test(after ?? ""))
      .map(({ path, after }) => {
        const task = afterOf.get(path.replace(/udf_text$/, "fk_id"));
        return [path.startsWith("UDF") ? `TASK[${task}]` : rowOf(path).replace(/\/ExtendedAttribute.*/, ""), after];
      }),
  );
  const ownColumns = differences
    .filter(({ after }) => /^Entente (start|finish|marker|people|units|parts)$/.test(after ?? ""))
    .map(({ path }) => columnOf(path));
  const hasPauses = [...markers.values()].some((marker) => marker?.includes("Pauses ["));
  return differences.filter(({ path, before, after }) => {
    const marker = markers.get(rowOf(path)) ?? "";
    if (COMPUTED.some((pattern) => pattern.test(path))) return false;
    if (hasPauses && PAUSES.test(path)) return false;
    if (path === "ScheduleFromStart")
      return ![...markers.values()].some((each) => each?.includes("ScheduledFromFinish ["));
    if (CONSTRAINTS.test(path))
      return !marker.includes(`${path.split("/").at(-1)} [${after ?? ""}] was [${before ?? ""}]`);
    if (MARKERS.test(path) || ownColumns.includes(columnOf(path)))
      return before !== undefined && !/\/style$/.test(path);
    // A cell of a task list: the marker in its row must record a change of date.
    return !(/\/value$/.test(path)
      ? /\b(Start|Finish) \[/.test(marker)
      : marker.includes(`[${after}] was [${before ?? ""}]`));
  });
}

/** `Tasks[D2]/value` is in the row `Tasks[2]`. */
const rowOf = (path: string) => path.replace(/\/[^/]*$/, "").replace(/\[[A-Z]+(\d+)\]$/, "[$1]");
/** Its letter in a workbook, and its header or number in a CSV file. */
const columnOf = (path: string) => /\[([A-Z]+)\d+\]\/\w+$/.exec(path)?.[1] ?? path.replace(/^row\[\d+\]/, "");
