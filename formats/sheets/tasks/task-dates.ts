// The date columns of a task list.

import { quote } from "../../../base/text.ts";
import { DAY_MINUTES, dayOf, type Moment } from "../../../model/time/calendar/dates.ts";
import { fail } from "../../import/draft.ts";
import { type DateOrder, halfDayMinutes, monthOf, periodOf } from "../dates/date-text.ts";
import { DateReader } from "../dates/dates.ts";
import { bestDayCount } from "../dates/day-count.ts";
import type { DateFormat } from "../headers/layout.ts";
import type { Row } from "../tables/table.ts";
import { formatDateLike } from "../update/date-writer.ts";
import type { TaskDurations } from "./task-durations.ts";
import type { TaskList } from "./task-list.ts";

const DATE_ROLES = [
  "start",
  "finish",
  "earliestStart",
  "fixedStart",
  "deadline",
  "constraintDate",
  "actualStart",
  "actualFinish",
] as const;
type DateRole = (typeof DATE_ROLES)[number];

export class TaskDates implements DateFormat {
  /** Whether starts and finishes have times of day. */
  readonly hasTimes: boolean;
  private readonly reader: DateReader;
  private readonly dated: ReadonlySet<DateRole>;
  /** These columns give whole days, so a finish is the end of its day. */
  private readonly dayOnly: ReadonlySet<DateRole>;

  constructor(
    private readonly list: TaskList,
    private readonly durations: TaskDurations,
  ) {
    const { options, notes } = list;
    this.dated = new Set(DATE_ROLES.filter((role) => list.has(role) && !holdsPeriods(list, role)));
    for (const role of DATE_ROLES.filter((each) => each !== "start" && each !== "finish" && holdsPeriods(list, each)))
      fail(
        list.at,
        `${quote(list.column(role)?.title ?? "")} has numbers where dates belong; write dates, or give --columns "ignore=${list.column(role)?.label}"`,
      );
    this.reader = new DateReader(list.values(...this.dated), options);
    if (this.reader.assumedYear !== undefined)
      notes.add(list.at, `dates without a year are taken to begin in ${this.reader.assumedYear}`);
    this.reader.order ??= this.impliedOrder();
    const timesIn = (role: DateRole) =>
      new Set(
        list.rows
          .flatMap((row) => this.written(row, role, role === "finish") ?? [])
          .map((moment) => moment - dayOf(moment) * DAY_MINUTES),
      );
    const times = new Map([...this.dated].map((role) => [role, timesIn(role)]));
    // A tool that keeps whole days may still print one time on all of them, or 23:59 on each finish.
    const all = new Set([...(times.get("start") ?? []), ...(times.get("finish") ?? [])]);
    const isOneTime = all.size === 1 && times.get("start")?.size === 1 && times.get("finish")?.size === 1;
    const isWhole = (role: DateRole) =>
      [...(times.get(role) ?? [])].every((time) => time === 0 || time >= DAY_MINUTES - 1) ||
      (isOneTime && (role === "start" || role === "finish"));
    this.dayOnly = new Set([...this.dated].filter(isWhole));
    this.hasTimes = (["start", "finish"] as const).some((role) => this.dated.has(role) && !this.dayOnly.has(role));
  }

  has(role: DateRole): boolean {
    return this.dated.has(role);
  }

  moment(row: Row, role: DateRole, isFinish = false): Moment | undefined {
    const moment = this.written(row, role, isFinish);
    if (moment === undefined) return undefined;
    const isDay =
      this.dayOnly.has(role) || (moment % DAY_MINUTES === 0 && !/\d:\d\d|^\d+[.,]\d+$/.test(this.list.text(row, role)));
    return isDay ? (dayOf(moment) + Number(isFinish)) * DAY_MINUTES : moment;
  }

  format(moment: Moment, example?: string): string {
    const first = () => this.list.values(...this.dated)[0] ?? "2027-03-01";
    return formatDateLike(example || first(), moment, this.reader.order ?? "dmy");
  }

  private written(row: Row, role: DateRole, isFinish = false): Moment | undefined {
    const text = this.dated.has(role) ? this.list.value(row, role) : "";
    if (text === "") return undefined;
    const month = monthOf(text);
    return month === undefined
      ? this.reader.read(text, row.at) + (isFinish ? halfDayMinutes(text) : 0)
      : (isFinish ? month.last : month.first) * DAY_MINUTES;
  }

  /** Where every date can be read both ways, one way may put a finish before its start, or contradict the durations. */
  private impliedOrder(): DateOrder | undefined {
    const { list, reader } = this;
    if (!this.dated.has("start") || !this.dated.has("finish")) return undefined;
    const [dmy = 0, mdy = 0] = (["dmy", "mdy"] as const).map((order) => {
      const rows = list.rows.flatMap((row) => {
        const [first, last] = (["start", "finish"] as const).map(
          (role) => reader.readingsOf(list.value(row, role))[order],
        );
        return first === undefined || last === undefined
          ? []
          : { first: dayOf(first), last: dayOf(last), span: this.durations.peek(row) };
      });
      const timed = rows.flatMap(({ span, ...days }) =>
        span === undefined || days.first === days.last ? [] : { ...days, span },
      );
      return rows.some(({ first, last }) => last < first) ? -1 : bestDayCount(timed).share;
    });
    if (Math.abs(dmy - mdy) < 0.6) return undefined;
    list.notes.routine.add(
      list.at,
      `dates are read with the ${dmy > mdy ? "day" : "month"} first, as only then do the starts and finishes fit`,
    );
    return dmy > mdy ? "dmy" : "mdy";
  }
}

/** Whether a column holds the numbers of days, weeks or months of the plan, and not dates. */
export function holdsPeriods(list: TaskList, role: DateRole): boolean {
  const values = list.values(role);
  const periods = values.filter((text) => periodOf(text) !== undefined || /^\d{1,4}[.,]\d+$/.test(text));
  // A column of weeks may also say "throughout".
  const words = list.has("dates") ? values.filter((text) => !/\d/.test(text)) : [];
  return periods.length > 0 && periods.length + words.length === values.length;
}
