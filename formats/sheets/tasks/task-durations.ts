// The duration columns of a task list.

import { quote } from "../../../base/text.ts";
import type { Span } from "../../import/dated/plan.ts";
import { parseSpan, type TimeUnit } from "../../import/dated/spans/span-text.ts";
import { fail } from "../../import/draft.ts";
import { estimateIn } from "../cells/estimates.ts";
import { type NumberReader, numberReader } from "../cells/numbers.ts";
import { AGREEMENT, agreementOf, rowDatesOf } from "../columns/by-dates.ts";
import type { Column } from "../columns/column.ts";
import { isEstimate } from "../columns/recognise.ts";
import { daysIn } from "../dates/day-count.ts";
import { plainText, type Row } from "../tables/table.ts";
import type { TaskList } from "./task-list.ts";

/** Of the headers for durations, those that count the time of all who work on the task. */
const EFFORT =
  /effort|aufwand|esfuerzo|esfor[çc]o|工数|人[日天]|^(work|arbeit|travail|trabajo|trabalho|lavoro)\s*($|[([])|\b(person|man|staff|fte|labou?r|work(?=\W*h))\W*(day|h|week|month)/i;
const RECORD = /^(actual|spent|logged)$/;

const namesEffort = ({ title, heading }: Column): boolean =>
  [title, heading.words.join(" ")].some((text) => EFFORT.test(text));

export class TaskDurations {
  /** Of a number that has none of its own. */
  readonly unit: TimeUnit;
  /** The column may hold effort, so a start and a finish count for more. */
  readonly isEstimate: boolean;
  /** It does hold effort, which the task's people share. */
  private readonly isEffort: boolean;
  /** A column of effort beside that of the durations. */
  readonly effort: Column | undefined;
  private readonly numberOf: NumberReader;
  private readonly isUnitKnown: boolean;
  private readonly isInSeconds: boolean;

  constructor(private readonly list: TaskList) {
    const column = list.column("duration");
    const dates = rowDatesOf(list.column("start"), list.column("finish"));
    const shown =
      column && (["days", "weeks"] as const).find((unit) => agreementOf(column, dates, [unit]) >= AGREEMENT);
    this.isInSeconds = isJiraExport(list) && /estimate/i.test(column?.title ?? "");
    // A column like "Actual hours" is there to be compared with the estimate, so both have one unit.
    const record = list.columns.find(({ heading }) => heading.unit && heading.words.some((word) => RECORD.test(word)));
    this.unit =
      column?.heading.unit ?? shown ?? (column && isEstimate(column) ? record?.heading.unit : undefined) ?? "days";
    this.isUnitKnown = (column?.heading.unit ?? shown) !== undefined;
    this.isEffort =
      column !== undefined &&
      column.source !== "option" &&
      agreementOf(column, dates) < AGREEMENT &&
      (this.isInSeconds || namesEffort(column));
    this.isEstimate =
      this.isEffort || (column !== undefined && isEstimate(column) && agreementOf(column, dates) < AGREEMENT);
    this.effort =
      column && !namesEffort(column) ? list.columns.find((each) => each.mayMatter && namesEffort(each)) : undefined;
    if (this.effort)
      this.effort.reason = "effort, which stands in for a missing duration, or may call for more units than one";
    this.numberOf = numberReader(list.values("duration", "remaining", "progress").map((text) => estimateIn(text).text));
  }

  /** Whether the row's length is the time of all who work on it. */
  isEffortIn(row: Row): boolean {
    return this.isEffort || (this.list.value(row, "duration") === "" && this.effortIn(row) !== undefined);
  }

  /** What the column beside the durations says. */
  effortIn(row: Row): Span | undefined {
    const span = this.effort && parseSpan(plainText(row, this.effort.index), this.effort.heading.unit);
    return daysIn(span) > 0 ? span : undefined;
  }

  /** For a first look at the rows: a cell that cannot be read gives undefined. */
  peek(row: Row): Span | undefined {
    return parseSpan(estimateIn(this.list.value(row, "duration")).text, this.unit);
  }

  /** 0 if the row has no duration that can be read. */
  daysOf(row: Row): number {
    return daysIn(this.peek(row));
  }

  of(row: Row, role: "duration" | "remaining" = "duration"): Span | undefined {
    const { list } = this;
    const { notes } = list;
    const [cell, column] = [list.value(row, role), list.column(role)];
    if (cell === "") return role === "duration" ? this.effortIn(row) : undefined;
    if (this.isInSeconds && /^\d+$/.test(cell)) return { minutes: Number(cell) / 60 };
    const { text, kind } = estimateIn(cell);
    if (kind === "three-point")
      notes.add(row.at, "of a three-point estimate, the most likely value is taken as the duration");
    if (kind === "range") notes.add(row.at, "of a range of durations, the longest is taken");
    if (!this.isUnitKnown && /^[\d.,]*[1-9][\d.,]*$/.test(text))
      (this.isEstimate ? notes : notes.routine).add(
        row.at,
        `the numbers in ${quote(column?.title ?? "")} have no unit, and are taken as ${this.unit}`,
      );
    if (/\d\s*m$/i.test(text)) notes.add(row.at, 'the unit "m" is taken as minutes; write months as "mo"');
    const span =
      parseSpan(text, column?.heading.unit ?? this.unit, (figure) => this.numberOf(figure, row.at)) ??
      fail(
        row.at,
        `${quote(cell)} in the column ${quote(column?.title ?? "")} is not a duration like 4, 4 days, 2w or 3d 5h`,
      );
    // Beside finish dates, the dates show how the days are counted.
    return column?.heading.isElapsed && !list.has("finish") ? { ...span, elapsed: true } : span;
  }
}

export const isJiraExport = (list: TaskList): boolean => list.hasHeader("issuekey");
