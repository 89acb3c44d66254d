// Tables of links and of assignments, which MS Project and Primavera put on sheets of their own.
import type { TimeUnit } from "../../import/dated/spans/span-text.ts";
import type { Place } from "../../import/draft.ts";
import { headerWordsOf } from "../columns/header-words.ts";
import { findColumns, type NamedColumns } from "../headers/named-columns.ts";
import { TASK_WORDS } from "../headers/vocabulary.ts";
import { cellOf, plainText, type Row, type Table } from "./table.ts";

export interface WrittenLink {
  readonly at: Place;
  readonly predecessor: string;
  readonly successor: string;
  readonly type: string;
  readonly lag: string;
  readonly unit?: TimeUnit;
}

export interface WrittenAssignment {
  readonly at: Place;
  /** An id or a name. */
  readonly task: string;
  readonly resource: string;
  readonly units: string;
  /** Primavera's units per time, such as `16`, `16/d` or `200%`, and the hours of the whole assignment. */
  readonly rate: string;
  readonly hours: string;
  readonly type: string;
}

const TASK_KEYS = "taskid activityid taskcode";
const LINK_WORDS = {
  predecessor: "predtaskid predecessor predecessorid predecessortask pred fromtask from source",
  successor: `successor successorid successortask succ totask to target ${TASK_KEYS} task activity`,
  type: `predtype type ${TASK_WORDS.linkType}`,
  lag: `laghrcnt ${TASK_WORDS.lag}`,
};
const ASSIGNMENT_WORDS = {
  task: `${TASK_KEYS} taskname activityname task activity nombredetarea nomdelatâche vorgangsname nomedatarefa nomeattività taaknaam
    названиезадачи nazwazadania görevadı 任务名称 タスク名 작업이름`,
  resource: `rsrcid resourcename resource resourceid nombredelrecurso nomdelaressource ressourcenname nomedorecurso nomerisorsa
    resourcenaam названиересурса nazwazasobu kaynakadı 资源名称 リソース名 자원이름`,
  units: `${TASK_WORDS.units} unità eenheden единицы jednostki birimler 单位 単位数 단위`,
  rate: "targetqtyperhr budgetedunitstime plannedunitstime remainqtyperhr",
  hours: "targetqty budgetedunits plannedunits",
  type: "rsrctype resourcetype",
};

/** Primavera's field names, such as `task_id`, which have a row of labels below them. */
const isOfFields = ({ cells }: Row) => cells.some((cell) => /^(pred_task_id|rsrc_id)$/.test(cell.trim()));

export function readLinkTable(table: Table, usual: TimeUnit | undefined): WrittenLink[] | undefined {
  const found = findColumns(
    table,
    LINK_WORDS,
    ({ predecessor, successor }) => predecessor !== undefined && successor !== undefined,
  );
  if (found === undefined) return undefined;
  const { columns, header } = found;
  const { labels, rows } = splitLabels(found, columns.predecessor);
  const unit = isOfFields(header)
    ? (headerWordsOf(labels?.cells[columns.lag ?? -1] ?? "").unit ?? usual ?? "hours")
    : headerWordsOf(plainText(header, columns.lag)).unit;
  return rows.map((row) => ({
    at: row.at,
    predecessor: cellOf(row, columns.predecessor),
    successor: cellOf(row, columns.successor),
    type: cellOf(row, columns.type).replace(/^PR_/, ""),
    lag: cellOf(row, columns.lag),
    unit,
  }));
}

export function readAssignmentTable(table: Table): WrittenAssignment[] | undefined {
  const found = findColumns(
    table,
    ASSIGNMENT_WORDS,
    ({ task, resource }) => task !== undefined && resource !== undefined,
  );
  if (found === undefined) return undefined;
  const { columns } = found;
  return splitLabels(found, columns.task)
    .rows.filter((row) => cellOf(row, columns.resource) !== "")
    .map((row) => ({
      at: row.at,
      task: cellOf(row, columns.task),
      resource: cellOf(row, columns.resource),
      units: cellOf(row, columns.units),
      rate: cellOf(row, columns.rate),
      hours: cellOf(row, columns.hours),
      type: cellOf(row, columns.type),
    }));
}

/** A label has no digit, as nearly every activity id has. */
function splitLabels(
  { header, rows }: NamedColumns<string>,
  key: number | undefined,
): { labels?: Row; rows: readonly Row[] } {
  const [first] = rows;
  const isLabel =
    first !== undefined &&
    isOfFields(header) &&
    /^\D{4,}$/.test(plainText(first, key)) &&
    first.cells.every((cell) => !/^\s*\d/.test(cell));
  return isLabel ? { labels: first, rows: rows.slice(1) } : { rows };
}
