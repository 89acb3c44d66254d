// A task list that Entente has returned before, as the next reading must see it.
import { DAY_MINUTES, dayOf, type Moment } from "../../../model/time/calendar/dates.ts";
import { namesIn } from "../../export/names.ts";
import type { PlanFile, PlanProject, PlanTask } from "../../import/dated/plan.ts";
import { daysIn } from "../dates/day-count.ts";
import type { TaskListLayout } from "../headers/layout.ts";
import type { Row, Table } from "../tables/table.ts";
import { type DateColumns, dateColumnsOf, ENDS, type End } from "./columns.ts";
import { DateCells } from "./date-cells.ts";
import { RowFields } from "./markers.ts";
import { pausesIn } from "./parts.ts";
import { rowsWithOwnCells } from "./sorted-rows.ts";

export class ReturnedList<Sheet extends Table> {
  private readonly columns: DateColumns;
  /** By line. */
  private readonly rows: ReadonlyMap<number, Row>;

  constructor(
    private readonly table: Sheet,
    private readonly layout: TaskListLayout,
  ) {
    this.columns = dateColumnsOf(layout);
    this.rows = new Map(rowsWithOwnCells(table, layout).map((row) => [row.at.line, row]));
  }

  get hasStarts(): boolean {
    return this.columns.Start !== undefined;
  }

  /** The table with the planner's own dates in place of Entente's; or, to keep the negotiated ones, with all of those. */
  withDatesOf(whose: "planner" | "negotiation"): Sheet {
    const { columns, layout } = this;
    const dates = new DateCells(layout.dates);
    const rows = [...this.rows.values()].map((row): Row => {
      const fields = new RowFields(row, columns);
      if (whose === "planner") fields.undo(dates);
      else if (row.at.line > layout.headerLine) {
        for (const end of ENDS.filter((each) => dates.read(fields.cell(columns.own[each])) !== undefined))
          fields.set(end, fields.cell(columns.own[end]));
      }
      return { ...row, cells: fields.cells };
    });
    return { ...this.table, rows };
  }

  /** Work that has begun without actual dates did so at the dates that the planner saw. */
  withProgressAsShown(plan: PlanFile, dates: DateCells): PlanFile {
    const { own } = this.columns;
    const all = [...this.rows.values()].map((row) => new RowFields(row, this.columns));
    const writesStarts = all.some(({ marker }) => marker?.changes.some(({ name }) => name === "Start"));
    const first = all.reduce((min, fields) => Math.min(min, dates.read(fields.cell(own.Start)) ?? min), Infinity);
    return this.mapTasks(plan, (task, fields) => {
      const { progress, stored } = task;
      if (progress === undefined) return task;
      const [start, finish] = ENDS.map((end) => readNear(dates, fields.get(end), stored?.start));
      const [ownStart, ownFinish] = ENDS.map((end) => dates.read(fields.cell(own[end])));
      const held = fields.undo(dates);
      const isOwn = ownStart !== undefined && (!writesStarts || dayOf(ownStart) === dayOf(start ?? ownStart));
      const begun = isOwn ? ownStart : held.includes("Start") ? start : undefined;
      const ended = progress.share === 1 && held.includes("Finish") ? finish : undefined;
      // Release 0.1.0 gave the plan's first day to work that was over before it.
      const wasOver = progress.share === 1 && begun === first && ownFinish === first && daysIn(task.duration) > 1;
      const shown = {
        start: withTimeOf(stored?.start, begun, "Start"),
        finish: wasOver ? first : withTimeOf(stored?.finish, isOwn && ended ? (ownFinish ?? ended) : ended, "Finish"),
      };
      if ((shown.start ?? shown.finish) === undefined) return task;
      // After an actual start of the planner's, the finish follows from the duration.
      const actual = {
        start: progress.start ?? shown.start,
        finish: progress.finish ?? (progress.start ? undefined : shown.finish),
      };
      // Whether a row shares a day depends on its neighbours, which may have changed since. It keeps the hours that it had.
      const keepsHours =
        task.duration === undefined &&
        isOwn &&
        ownFinish !== undefined &&
        ownFinish % DAY_MINUTES !== 0 &&
        dayOf(ownFinish) === dayOf(finish ?? 0) &&
        !fields.marker?.pause;
      const hours = keepsHours ? { start: ownStart, finish: ownFinish } : stored;
      return { ...task, stored: hours, progress: { ...progress, ...actual } };
    });
  }

  /** Work that has begun keeps its people, and has done no work in its pauses. */
  withWorkAsShown(plan: PlanFile): PlanFile {
    const { own } = this.columns;
    const shown = this.mapTasks(plan, (task, fields) => {
      if (task.progress === undefined) return task;
      const people = namesIn(fields.cell(own.people));
      return { ...task, people: people.length > 0 ? people : undefined, pauses: pausesIn(fields.cell(own.parts)) };
    });
    // The planner's dates are back in place, and work has begun at the negotiated ones.
    const hasWaited = (task: PlanTask) => task.progress && this.fieldsOf(task)?.marker?.changes.length;
    const projects = shown.projects.map((each) =>
      each.tasks.some(hasWaited) ? { ...each, datesIncludeWaits: true } : each,
    );
    return { ...shown, projects };
  }

  /** For a list without a column of starts: the plan with those in Entente's column as its tasks' earliest starts. */
  withNegotiatedStarts(plan: PlanFile, dates: DateCells): PlanFile {
    const startOf = (fields: RowFields | undefined) => dates.read(fields?.cell(this.columns.own.Start) ?? "");
    const held = this.mapTasks(plan, (task, fields) => {
      const moment = startOf(fields);
      if (moment === undefined) return task;
      return { ...task, constraints: [...task.constraints, { kind: "earliest", of: "start", moment }] };
    });
    const projects = held.projects.map((project): PlanProject => {
      const first = project.tasks.reduce((min, task) => Math.min(min, startOf(this.fieldsOf(task)) ?? min), Infinity);
      return first === Infinity ? project : { ...project, start: project.start ?? first, datesIncludeWaits: true };
    });
    return { ...plan, projects };
  }

  private fieldsOf({ at }: PlanTask): RowFields | undefined {
    const row = at.sheet === this.layout.sheet ? this.rows.get(at.line) : undefined;
    return row && new RowFields(row, this.columns);
  }

  /** Changes the tasks of this list that are no summaries. */
  private mapTasks(plan: PlanFile, change: (task: PlanTask, fields: RowFields) => PlanTask): PlanFile {
    const projects = plan.projects.map((project) => {
      const summaries = new Set(project.tasks.map(({ parent }) => parent));
      const tasks = project.tasks.map((task) => {
        const fields = summaries.has(task.id) ? undefined : this.fieldsOf(task);
        return fields === undefined ? task : change(task, fields);
      });
      return { ...project, tasks };
    });
    return { ...plan, projects };
  }
}

/** A day without a time gets that of the planner's date. A finish without either is the end of its day. */
function withTimeOf(planned: Moment | undefined, moment: Moment | undefined, end: End): Moment | undefined {
  if (moment === undefined || moment % DAY_MINUTES !== 0) return moment;
  return moment + ((planned ?? 0) % DAY_MINUTES || (end === "Finish" ? DAY_MINUTES : 0));
}

/** A date without a year is the one that lies nearest to the planner's start. */
function readNear(dates: DateCells, text: string, planned: Moment | undefined): Moment | undefined {
  if (planned === undefined) return dates.read(text);
  return [-180, 180]
    .flatMap((days) => dates.read(text, { firstDay: dayOf(planned) + days }) ?? [])
    .sort((a, b) => Math.abs(a - planned) - Math.abs(b - planned))[0];
}
