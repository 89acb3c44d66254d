// A table of working days, working hours and holidays. Each day or hour may have Yes or No beside it.

import { quote } from "../../../base/text.ts";
import { OFFICE_HOURS, type Shift } from "../../../model/time/calendar/calendar.ts";
import { type Day, dayOf } from "../../../model/time/calendar/dates.ts";
import { tidyShifts } from "../../../model/time/calendar/working-time.ts";
import type { PlanCalendar } from "../../import/dated/plan.ts";
import { fail } from "../../import/draft.ts";
import type { PlanOptions } from "../../import/read-options.ts";
import { parseShifts } from "../../text/shift-text.ts";
import { isNo, isYes } from "../cells/cell-words.ts";
import { findColumns } from "../headers/named-columns.ts";
import { cellOf, type Row, type Table } from "../tables/table.ts";
import { numbersNamed } from "./date-names.ts";
import { DateReader } from "./dates.ts";

export const CALENDAR_WORDS = {
  days: "workingdays workdays diaslaborables joursouvres arbeitstage",
  hours: "workinghours horario horaires arbeitszeiten arbeitszeit",
  holidays:
    "holidays holiday holidaysoptional festivos feriados joursferies feiertage festività feestdagen праздники święta 节假日 祝日 휴일",
};

export function findCalendarTable(table: Table) {
  return findColumns(
    table,
    CALENDAR_WORDS,
    ({ days, hours, holidays }) => holidays !== undefined || (days !== undefined && hours !== undefined),
  );
}

export function readCalendarTable(
  { columns, header, rows }: NonNullable<ReturnType<typeof findCalendarTable>>,
  options: PlanOptions,
): PlanCalendar {
  const markOf = (row: Row, column: number | undefined) => (column === undefined ? "" : cellOf(row, column + 1));
  const shiftsIn = (row: Row) => {
    const text = cellOf(row, columns.hours);
    return text === ""
      ? undefined
      : (parseShifts(text) ?? fail(row.at, `${quote(text)} are not hours like 08:00-12:00, 13:00-17:00`));
  };
  const isMarked = rows.some((row) => isYes(markOf(row, columns.hours)));
  const general = rows
    .filter((row) => (isMarked ? isYes(markOf(row, columns.hours)) : true))
    .flatMap((row) => shiftsIn(row) ?? []);
  const usual = general.length > 0 ? tidyShifts(general) : OFFICE_HOURS;
  const isByDay = !isMarked && rows.every((row) => !cellOf(row, columns.days) === !cellOf(row, columns.hours));
  const dates = new DateReader(
    rows.flatMap((row) => [cellOf(row, columns.holidays), cellOf(row, columns.days)]),
    options,
  );

  const week: (readonly Shift[])[] = [1, 2, 3, 4, 5, 6, 7].map((day) =>
    columns.days === undefined && day <= 5 ? usual : [],
  );
  const exceptions = new Map<Day, readonly Shift[]>();
  for (const row of rows) {
    const [day, holiday] = [cellOf(row, columns.days), cellOf(row, columns.holidays)];
    const hours = isNo(markOf(row, columns.days)) ? [] : isByDay ? (shiftsIn(row) ?? usual) : usual;
    const [weekday] = numbersNamed("weekday", day);
    if (weekday !== undefined) week[weekday - 1] = hours;
    else if (day !== "") exceptions.set(dayOf(dates.read(day, row.at)), hours);
    if (holiday !== "") exceptions.set(dayOf(dates.read(holiday, row.at)), []);
  }
  return { at: header.at, name: header.at.sheet ?? "the calendar file", week, exceptions };
}
