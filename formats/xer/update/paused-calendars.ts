// Primavera cannot split an activity that has not begun. So one that pauses gets a copy of its calendar, in which the
// pauses are time off. The copy names the original, since Primavera gives calendars new ids when it imports them.
import { quote } from "../../../base/text.ts";
import type { Shift } from "../../../model/time/calendar/calendar.ts";
import { clockText, DAY_MINUTES, dayOf } from "../../../model/time/calendar/dates.ts";
import { type Interval, WorkClock } from "../../../model/time/calendar/work-clock.ts";
import type { WorkingTime } from "../../../model/time/calendar/working-time.ts";
import { pausedIn } from "../../import/dated/calendars/pauses.ts";
import { Notes } from "../../import/dated/notes.ts";
import { SERIAL_OF_DAY_ZERO } from "../../import/dated/spans/moments.ts";
import { fail } from "../../import/draft.ts";
import type { TaskUpdate } from "../../returned/task-update.ts";
import { type CalendarLookup, calendarsOf } from "../read/calendars.ts";
import { XerRow } from "../read/tables.ts";
import type { XerEditor, XerRecord } from "./editor.ts";

const OWN_NAME = /^Entente pauses \S+: (.*)$/;
const LONGEST_NAME = 70;
const HOURS = ["day_hr_cnt", "week_hr_cnt", "month_hr_cnt", "year_hr_cnt"];
const READ = ["clndr_id", "clndr_name", "base_clndr_id", "clndr_data", "day_hr_cnt"];

const nameOf = (calendar: XerRecord) =>
  [...(calendar.get("clndr_name") || calendar.get("clndr_id"))].slice(0, LONGEST_NAME).join("").trim();

export class PausedCalendars {
  private readonly rows: Map<string, XerRecord>;
  private readonly timeOf: CalendarLookup;
  /** The copy that each task had. */
  private readonly released = new Map<XerRecord, XerRecord>();

  constructor(
    private readonly editor: XerEditor,
    private readonly file: string,
  ) {
    this.rows = new Map(editor.rows("CALENDAR").map((row) => [row.get("clndr_id"), row]));
    const fields = new Map(READ.map((field, index) => [field, index]));
    const copyOf = (row: XerRecord) =>
      new XerRow(
        { file, line: row.line },
        fields,
        READ.map((field) => row.get(field)),
      );
    this.timeOf = calendarsOf([...this.rows.values()].map(copyOf), new Notes());
  }

  /** Gives the task its own calendar back, and tells the pauses that it had. */
  undo(task: XerRecord): Interval[] {
    const copy = this.rows.get(task.get("clndr_id"));
    const [, name] = OWN_NAME.exec(copy?.get("clndr_name") ?? "") ?? [];
    if (copy === undefined || name === undefined) return [];
    const named = [...this.rows.values()].filter((row) => nameOf(row) === name && row.get("clndr_type") !== "CA_Rsrc");
    const original =
      [task.get("proj_id"), ""].flatMap((id) => named.filter((row) => row.get("proj_id") === id))[0] ??
      named[0] ??
      this.rows.get(copy.get("base_clndr_id")) ??
      fail(
        { file: this.file, line: task.line },
        `this activity has Entente's copy of the calendar ${quote(name)}, which the file lacks; give it its own calendar again`,
      );
    task.set("clndr_id", original.get("clndr_id"));
    this.released.set(task, copy);
    const [own, paused] = [original, copy].map((row) => this.timeOf(row.get("clndr_id")));
    if (own === undefined || paused === undefined) return [];
    return [...paused.exceptions.keys()]
      .sort((a, b) => a - b)
      .flatMap((day) => {
        const [from, to] = [day * DAY_MINUTES, (day + 1) * DAY_MINUTES];
        return pausedIn(WorkClock.of(own), WorkClock.of(paused).intervals(from, to)).intervals(from, to);
      });
  }

  /** Tells whether it could. One that works by its resources' calendars must reach its finish by its own as well. */
  give(task: XerRecord, { pauses, resume, finish }: TaskUpdate): boolean {
    const [original, time] = [this.rows.get(task.get("clndr_id")), this.timeOf(task.get("clndr_id"))];
    if (original === undefined || time === undefined) return false;
    const [paused, exceptions] = [pausedIn(WorkClock.of(time), pauses), new Map(time.exceptions)];
    const minutes = Math.round(60 * Number(task.get("remain_drtn_hr_cnt").replace(",", ".")));
    const fits = () => paused.nextStart(resume) === resume && paused.add(resume, minutes || 0) === finish;
    if (task.get("task_type") === "TT_Rsrc" && !fits()) return false;
    for (const { from, to } of pauses.flatMap((pause) => WorkClock.of(time).intervals(pause.from, pause.to)))
      for (let day = dayOf(from); day * DAY_MINUTES < to; day++) exceptions.set(day, paused.shiftsOn(day));
    const old = this.released.get(task);
    // A planner who copies a task copies its calendar's id.
    const isFree =
      old !== undefined && !this.editor.rows("TASK").some((row) => row.get("clndr_id") === old.get("clndr_id"));
    const id = isFree ? old.get("clndr_id") : this.nextId();
    const values = {
      clndr_id: id,
      default_flag: "N",
      clndr_name: `Entente pauses ${task.get("task_id")}: ${nameOf(original)}`,
      proj_id: task.get("proj_id"),
      base_clndr_id: original.get(original.get("clndr_type") === "CA_Project" ? "base_clndr_id" : "clndr_id"),
      clndr_type: "CA_Project",
      ...Object.fromEntries(HOURS.map((field) => [field, original.get(field)])),
      clndr_data: calendarDataOf({ week: time.week, exceptions }),
    };
    if (isFree) for (const [field, value] of Object.entries(values)) old.set(field, value);
    else this.editor.requireTable("CALENDAR", []).addRow(values);
    task.set("clndr_id", id);
    return true;
  }

  removeUnused(): void {
    const users = ["TASK", "PROJECT", "RSRC"].flatMap((table) => this.editor.rows(table));
    const used = new Set(users.map((row) => row.get("clndr_id")));
    for (const [id, row] of this.rows) if (!used.has(id) && OWN_NAME.test(row.get("clndr_name"))) row.remove();
  }

  private nextId(): string {
    return String(
      this.editor.rows("CALENDAR").reduce((last, row) => Math.max(last, Number(row.get("clndr_id")) || 0), 0) + 1,
    );
  }
}

function calendarDataOf({ week, exceptions }: WorkingTime): string {
  const node = (name: string | number, values: string, children: readonly string[] = []) =>
    `(0||${name}(${values})(${children.join("")}))`;
  const hoursOf = (shifts: readonly Shift[] = []) =>
    shifts.map(({ from, to }, index) => node(index, `s|${clockText(from)}|f|${clockText(to % DAY_MINUTES)}`));
  const weekdays = [1, 2, 3, 4, 5, 6, 7].map((number) => node(number, "", hoursOf(week[(number + 5) % 7])));
  const dated = [...exceptions]
    .sort(([a], [b]) => a - b)
    .map(([day, shifts], index) => node(index, `d|${day + SERIAL_OF_DAY_ZERO}`, hoursOf(shifts)));
  return node("CalendarData", "", [node("DaysOfWeek", "", weekdays), node("Exceptions", "", dated)]);
}
