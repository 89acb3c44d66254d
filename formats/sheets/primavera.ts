// Primavera's workbook: each sheet has the database's field names in its first row, and labels in its second.
import { type TimeUnit, timeUnitOf } from "../import/dated/spans/span-text.ts";
import { isData } from "./columns/cell-kinds.ts";
import type { Heading } from "./columns/column.ts";
import { headerWordsOf } from "./columns/header-words.ts";
import type { DateOrder } from "./dates/date-text.ts";
import { type Header, headerOf } from "./headers/header.ts";
import { type Role, wordsIn } from "./headers/vocabulary.ts";
import { plainText, type Table } from "./tables/table.ts";

/** Where a sheet has several fields of one role, the first counts. */
const FIELDS: Partial<Record<Role, string>> = {
  id: "task_code",
  name: "task_name",
  project: "proj_id",
  duration: "target_drtn_hr_cnt total_drtn_hr_cnt",
  remaining: "remain_drtn_hr_cnt",
  start: "start_date early_start_date target_start_date",
  finish: "end_date early_end_date target_end_date",
  actualStart: "act_start_date",
  actualFinish: "act_end_date",
  constraintType: "cstr_type",
  constraintDate: "cstr_date",
  progress: "complete_pct phys_complete_pct drtn_complete_pct",
  status: "status_code",
  predecessors: "pred_details pred_list",
  resources: "resource_list",
};

export interface UserData {
  readonly unit?: TimeUnit;
  readonly dateOrder?: DateOrder;
}

/** The sheet USERDATA has the settings of the user who exported the workbook. */
export function readUserData({ rows }: Table): UserData | undefined {
  if (plainText(rows[0] ?? { at: { file: "", line: 0 }, cells: [] }, 0) !== "user_data") return undefined;
  const text = rows.flatMap(({ cells }) => cells).join("\n");
  const first = /DateFormat=([dM])/.exec(text)?.[1];
  return {
    unit: timeUnitOf(/DurationQtyType=QT_(\w+)/.exec(text)?.[1] ?? ""),
    dateOrder: first === undefined ? undefined : first === "d" ? "dmy" : "mdy",
  };
}

/** The header of the sheet TASK. Its fields are named in hours, but hold the unit of their label or of USERDATA. */
export function primaveraHeaderOf(table: Table, { unit }: UserData): Header | undefined {
  const [first, second] = table.rows;
  const fields = first?.cells.map((cell) => cell.trim()) ?? [];
  if (!fields.includes("task_code") || !fields.some((field) => /_hr_cnt$|^status_code$|^wbs_id$/.test(field)))
    return undefined;
  const labels = second?.cells.some((cell) => isData(cell.trim())) === false ? second : undefined;
  const headings = fields.map((field, index): Heading => {
    const title = (labels && plainText(labels, index)) || field;
    const hints = Object.entries(FIELDS).flatMap(([role, names]) => {
      const rank = wordsIn(names).indexOf(field);
      // Both fields of links list the same ones.
      return rank < 0 || (field === "pred_list" && fields.includes("pred_details"))
        ? []
        : { role: role as Role, rank, isWeak: false };
    });
    const own = labels && headerWordsOf(/\((\w+)\)$/.exec(title)?.[1] ?? "").unit;
    return {
      index,
      title,
      words: [],
      hints,
      isKnown: true,
      isUnused: hints.length === 0,
      unit: field.endsWith("_hr_cnt") ? (own ?? unit ?? "hours") : undefined,
    };
  });
  return headerOf(table, labels ? 1 : 0, headings);
}
