// A task list as one project, or as several if it has a column for them.
import { idOf, quote } from "../../model/text.ts";
import type { Notes } from "../dated/notes.ts";
import { constraintOfLink, keyOf, type PlanProject, type PlanTask } from "../dated/plan.ts";
import { fail, type ReadOptions } from "../draft.ts";
import { levelOf, parentsOf } from "./hierarchy.ts";
import { finderOf, idsOf } from "./references.ts";
import type { SheetResources } from "./resource-table.ts";
import type { Row } from "./table.ts";
import { linksOf } from "./task-links.ts";
import type { TaskList } from "./task-list.ts";
import { TaskNeeds } from "./task-needs.ts";
import { TaskTimes } from "./task-times.ts";

export function readTaskTable(
  list: TaskList,
  usualId: string,
  resources: SheetResources,
  options: ReadOptions,
  notes: Notes,
): PlanProject[] {
  const ids = idsOf(list);
  const findAnywhere = finderOf(list, list.rows, ids);
  const groups = [...rowsByProject(list, usualId, notes)].map(([id, rows]) => ({
    id,
    rows,
    find: finderOf(list, rows, ids),
  }));
  const groupOf = new Map(groups.flatMap((group) => group.rows.map((row) => [row, group])));
  const links = linksOf(
    list,
    (row) => (text, at) => groupOf.get(row)?.find(text, at) ?? (groups.length > 1 ? findAnywhere(text, at) : undefined),
    notes,
  );
  const [times, needs] = [new TaskTimes(list, options, notes), new TaskNeeds(list, resources, notes)];

  const projects = groups.map(({ id, rows, find }) => {
    const parents = parentsOf(list, rows, (text) => find(text, list.at), notes);
    const summaries = new Set(parents.values());
    const [first = fail(list.at, "there are no tasks")] = rows;
    // Exports put a row for the project itself on top, with the level or the id 0.
    const isNumberedZero = list.value(first, "level") ? levelOf(list, first) === 0 : ids.get(first) === "0";
    const top =
      isNumberedZero && rows.length > 1 && rows.every((row) => row === first || parents.has(row)) ? first : undefined;

    const taskOf = (row: Row): PlanTask => {
      const identity = {
        at: row.at,
        id: ids.get(row) ?? "",
        name: list.text(row, "name") || undefined,
        project: groups.length > 1 ? id : undefined,
      };
      const { constraints, ...timing } = times.of(row, summaries.has(row));
      const own = (links.get(row) ?? []).map(({ source, ...link }) => ({
        source,
        link: { ...link, predecessor: ids.get(source) ?? "" },
      }));
      const foreign = own.filter(({ source }) => groupOf.get(source) !== groupOf.get(row));
      const bounds = foreign.flatMap(({ source, link }) => {
        const bound = constraintOfLink(link, times.of(source, true).stored);
        notes.task(
          identity,
          `a link from another project ${bound.length > 0 ? "becomes an earliest date, by the dates in this file" : "is left out"}`,
        );
        return bound;
      });
      const parent = parents.get(row);
      return {
        ...identity,
        ...timing,
        parent: parent && parent !== top ? ids.get(parent) : undefined,
        links: own.filter((each) => !foreign.includes(each)).map(({ link }) => link),
        constraints: [...constraints, ...bounds],
        assignments: needs.of(row),
      };
    };
    if (top !== undefined && needs.of(top).some(({ resource }) => !resource.doubtful))
      notes.add(top.at, "resources on the project's own row are not booked");
    return {
      at: first.at,
      id,
      name: top && (list.text(top, "name") || undefined),
      start: top && (times.moment(top, "earliestStart") ?? times.moment(top, "start")),
      due: top && times.moment(top, "deadline", true),
      tasks: rows.filter((row) => row !== top).map(taskOf),
    };
  });
  options.onLayout?.({
    file: list.at.file,
    sheet: list.at.sheet,
    delimiter: list.table.delimiter,
    headerLine: list.at.line,
    columns: list.columns.map(({ index, title, role }) => ({
      index,
      header: title,
      meaning: role === "ignore" ? undefined : role,
      reason: role === undefined ? "its header is unknown" : "its header",
    })),
    tasks: projects.flatMap(({ id: project, tasks }) => tasks.map(({ id, at }) => ({ project, id, line: at.line }))),
    dates: times.format,
  });
  return projects;
}

function rowsByProject(list: TaskList, usualId: string, notes: Notes): Map<string, Row[]> {
  const [projects, spellings] = [new Map<string, Row[]>(), new Map<string, string>()];
  const isNamed = list.values("project").length > 0;
  let id = isNamed ? undefined : usualId;
  for (const row of list.rows) {
    const written = idOf(list.value(row, "project"));
    if (written !== "") id = spellings.get(keyOf(written)) ?? written;
    else if (id === undefined) fail(row.at, "this task names no project");
    else if (isNamed) notes.add(row.at, "a task that names no project belongs to that of the row above", quote(id));
    spellings.set(keyOf(id), id);
    if (!projects.get(id)?.push(row)) projects.set(id, [row]);
  }
  return projects;
}
