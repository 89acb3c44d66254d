// The rows of the Gantt chart: projects, their groups and their activities.
import type { ReportedActivity, ReportedProject } from "../../report/data.ts";

export interface Row {
  readonly project: ReportedProject;
  readonly id: string;
  readonly name: string;
  readonly kind: "project" | "group" | "activity";
  readonly activity?: ReportedActivity;
  /** Its start in the revision before, if it has moved. */
  readonly earlier?: number;
  readonly parent?: Row;
  readonly level: number;
  readonly children: Row[];
  start: number;
  finish: number;
  open: boolean;
}

const DEEPEST = 100;

export function outlineOf(project: ReportedProject, open: boolean): Row {
  const top: Row = {
    project,
    id: project.id,
    name: project.name ?? project.id,
    kind: "project",
    level: 0,
    children: [],
    start: Infinity,
    finish: -Infinity,
    open,
  };
  const groups = new Map(project.groups.map((group) => [group.id, group]));
  const moves = new Map(project.moved?.map(({ activity, from }) => [activity, from]));
  const rows = new Map<string | undefined, Row>();
  const add = (parent: Row, { id, name }: { id: string; name?: string }, fields: Partial<Row>): Row => {
    const row: Row = {
      ...top,
      id,
      name: name ?? id,
      parent,
      level: parent.level + 1,
      children: [],
      start: Infinity,
      finish: -Infinity,
      open: true,
      ...fields,
    };
    parent.children.push(row);
    return row;
  };
  const groupRow = (id: string | undefined, depth = 0): Row => {
    const group = id === undefined || depth > DEEPEST ? undefined : groups.get(id);
    if (group !== undefined && !rows.has(id))
      rows.set(id, add(groupRow(group.parent, depth + 1), group, { kind: "group" }));
    return rows.get(id) ?? top;
  };
  for (const activity of project.activities) {
    let row: Row | undefined = add(groupRow(activity.parent), activity, {
      kind: "activity",
      activity,
      earlier: moves.get(activity.id),
    });
    for (; row !== undefined; row = row.parent)
      [row.start, row.finish] = [Math.min(row.start, activity.start), Math.max(row.finish, activity.finish)];
  }
  return top;
}

/** Work that was done before slot 0 has no slots either, but its dates differ. */
export function isMilestone({
  start,
  finish,
  startDate,
  startTime,
  finishDate,
  finishTime,
}: ReportedActivity): boolean {
  return start === finish && startDate === finishDate && startTime === finishTime;
}

export function visibleRows(rows: readonly Row[]): Row[] {
  return rows.flatMap((row) => (row.open ? [row, ...visibleRows(row.children)] : row));
}
