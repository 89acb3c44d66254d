// The rows of the Gantt chart: projects, their groups and their activities.
import type { ReportedActivity, ReportedProject } from "../../../monitor/report/data.ts";
import type { ActivityMove } from "../../../monitor/report/revision.ts";
import type { Context } from "../context.ts";
import type { Positions, Span } from "./scale/positions.ts";

export interface Row {
  readonly project: ReportedProject;
  readonly id: string;
  readonly name: string;
  readonly kind: "project" | "group" | "activity";
  readonly activity?: ReportedActivity;
  /** Its place in the revision before, if it has moved. */
  readonly earlier?: ActivityMove["before"];
  readonly parent?: Row;
  readonly level: number;
  readonly children: Row[];
  /** In slots. A row without work has its start after its finish. */
  start: number;
  finish: number;
  /** Its positions. */
  from: number;
  to: number;
  /** Its positions in the submitted plan. */
  submitted: Span;
  startDate?: string;
  finishDate?: string;
  open: boolean;
}

const DEEPEST = 100;

export function outlineOf(project: ReportedProject, positions: Positions, open: boolean, { moveOf }: Context): Row {
  const rowOf = (
    kind: Row["kind"],
    { id, name }: { id: string; name?: string },
    parent?: Row,
    activity?: ReportedActivity,
  ) => {
    const row: Row = {
      project,
      id,
      name: name ?? id,
      kind,
      activity,
      earlier: activity && moveOf(project, id)?.before,
      parent,
      level: parent ? parent.level + 1 : 0,
      children: [],
      start: Infinity,
      finish: -Infinity,
      from: Infinity,
      to: -Infinity,
      submitted: [Infinity, -Infinity],
      open: open || parent !== undefined,
    };
    parent?.children.push(row);
    return row;
  };
  const groups = new Map(project.groups.map((group) => [group.id, group]));
  const top = rowOf("project", project);
  const rows = new Map<string | undefined, Row>();
  const groupRow = (id: string | undefined, depth = 0): Row => {
    const group = id === undefined || depth > DEEPEST ? undefined : groups.get(id);
    if (group !== undefined && !rows.has(id)) rows.set(id, rowOf("group", group, groupRow(group.parent, depth + 1)));
    return rows.get(id) ?? top;
  };
  for (const activity of project.activities) {
    const { start, finish, startDate, finishDate } = activity;
    const [from, to] = positions.spanOf(activity);
    const [began, ended] = activity.submitted ? positions.spanOf(activity.submitted) : [from, to];
    for (
      let row: Row | undefined = rowOf("activity", activity, groupRow(activity.parent), activity);
      row;
      row = row.parent
    ) {
      [row.start, row.finish] = [Math.min(row.start, start), Math.max(row.finish, finish)];
      [row.from, row.to] = [Math.min(row.from, from), Math.max(row.to, to)];
      row.submitted = [Math.min(row.submitted[0], began), Math.max(row.submitted[1], ended)];
      if (startDate && startDate <= (row.startDate ?? startDate)) row.startDate = startDate;
      if (finishDate && finishDate >= (row.finishDate ?? finishDate)) row.finishDate = finishDate;
    }
  }
  return top;
}

/** The rows and all under them, in order. `isShown` can leave a row out, and `enters` those under it. */
export function rowsUnder(
  tops: readonly Row[],
  isShown: (row: Row) => boolean = () => true,
  enters: (row: Row) => boolean = () => true,
): Row[] {
  const rows: Row[] = [];
  const visit = (row: Row) => {
    if (!isShown(row)) return;
    rows.push(row);
    if (enters(row)) row.children.forEach(visit);
  };
  tops.forEach(visit);
  return rows;
}
