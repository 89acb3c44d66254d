// Tables of links and of assignments, which MS Project and Primavera put on sheets of their own.
import type { TimeUnit } from "../../import/dated/spans/span-text.ts";
import type { Place } from "../../import/draft.ts";
import { type HeaderWords, headerWordsOf } from "../columns/header-words.ts";
import { findColumns, type NamedColumns } from "../headers/named-columns.ts";
import { TASK_WORDS } from "../headers/vocabulary.ts";
import { cellOf, plainText, type Row, type Table } from "./table.ts";

export type ListedLink = Record<keyof typeof LINK_WORDS, string> & {
  at: Place;
  unit?: TimeUnit;
  maxLagHeader: HeaderWords;
};
export type WrittenAssignment = Record<keyof typeof ASSIGNMENT_WORDS, string> & { at: Place };

const TASK_KEYS = "taskid activityid taskcode";
const LINK_WORDS = {
  predecessor: "predtaskid predecessor predecessorid predecessortask pred fromtask from source",
  successor: `successor successorid successortask succ totask to target ${TASK_KEYS} task activity`,
  type: `predtype type ${TASK_WORDS.linkType}`,
  lag: `laghrcnt ${TASK_WORDS.lag}`,
  maxLag: TASK_WORDS.maxLag,
};
const ASSIGNMENT_WORDS = {
  /** An id or a name. */
  task: `${TASK_KEYS} taskname activityname task activity nombredetarea nomdelatâche vorgangsname nomedatarefa nomeattività taaknaam
    названиезадачи nazwazadania görevadı 任务名称 タスク名 작업이름`,
  resource: `rsrcid resourcename resource resourceid nombredelrecurso nomdelaressource ressourcenname nomedorecurso nomerisorsa
    resourcenaam названиересурса nazwazasobu kaynakadı 资源名称 リソース名 자원이름`,
  units: `${TASK_WORDS.units} unità eenheden единицы jednostki birimler 单位 単位数 단위`,
  /** Primavera's units per time, such as `16`, `16/d` or `200%`, and the hours of the whole assignment. */
  rate: "targetqtyperhr budgetedunitstime plannedunitstime remainqtyperhr",
  hours: "targetqty budgetedunits plannedunits",
  type: "rsrctype resourcetype",
};

/** Primavera's field names, such as `task_id`, which have a row of labels below them. */
const isOfFields = ({ cells }: Row) => cells.some((cell) => /^(pred_task_id|rsrc_id)$/.test(cell.trim()));

const hasBoth = (first: string, second: string) => (columns: object) => first in columns && second in columns;

export function readLinkTable(table: Table, usual: TimeUnit | undefined): ListedLink[] | undefined {
  const found = findColumns(table, LINK_WORDS, hasBoth("predecessor", "successor"));
  if (found === undefined) return undefined;
  const { columns, header } = found;
  const { labels, rows } = splitLabels(found, "predecessor");
  const unit = isOfFields(header)
    ? (headerWordsOf(labels?.cells[columns.lag ?? -1] ?? "").unit ?? usual ?? "hours")
    : headerWordsOf(plainText(header, columns.lag)).unit;
  const maxLagHeader = headerWordsOf(plainText(header, columns.maxLag));
  return rows.map((row) => {
    const fields = found.fieldsOf(row);
    return { ...fields, at: row.at, type: fields.type.replace(/^PR_/, ""), unit, maxLagHeader };
  });
}

export function readAssignmentTable(table: Table): WrittenAssignment[] | undefined {
  const found = findColumns(table, ASSIGNMENT_WORDS, hasBoth("task", "resource"));
  if (found === undefined) return undefined;
  const { columns } = found;
  return splitLabels(found, "task")
    .rows.filter((row) => cellOf(row, columns.resource) !== "")
    .map((row) => ({ ...found.fieldsOf(row), at: row.at }));
}

/** A label has no digit, as nearly every activity id has. */
function splitLabels<Key extends string>({ header, rows, columns }: NamedColumns<Key>, key: Key) {
  const [first] = rows;
  const isLabel =
    first !== undefined &&
    isOfFields(header) &&
    /^\D{4,}$/.test(plainText(first, columns[key])) &&
    first.cells.every((cell) => !/^\s*\d/.test(cell));
  return isLabel ? { labels: first, rows: rows.slice(1) } : { rows };
}
