// The links of a task list, from its columns of predecessors and successors.
import { quote } from "../../model/text.ts";
import type { Notes } from "../dated/notes.ts";
import type { PlanLink } from "../dated/plan.ts";
import { fail, type Place } from "../draft.ts";
import { lagOf, linksIn, linkTypeOf } from "./link-cells.ts";
import { cellOf, type Row } from "./table.ts";
import type { TaskList } from "./task-list.ts";

interface RowLink extends Omit<PlanLink, "predecessor"> {
  readonly source: Row;
}

/** By successor. `finderFor` gives what the references in one row mean. */
export function linksOf(
  list: TaskList,
  finderFor: (row: Row) => (reference: string, at: Place) => Row | undefined,
  notes: Notes,
): Map<Row, RowLink[]> {
  const links = new Map<Row, RowLink[]>(list.rows.map((row) => [row, []]));
  const style = { usual: list.column("duration")?.unit ?? "days", commasAreDecimal: list.table.delimiter === ";" };
  const writtenIn = (row: Row, wanted: string) =>
    list.columns.flatMap(({ role, index }) =>
      role === wanted ? linksIn(cellOf(row, index), row.at, (text) => finderFor(row)(text, row.at), style) : [],
    );
  for (const row of list.rows) {
    const [typeText, lagText] = [list.value(row, "linkType"), list.value(row, "lag")];
    const usualType =
      typeText === ""
        ? "FS"
        : (linkTypeOf(typeText) ?? fail(row.at, `${quote(typeText)} is no type of link; these are FS, SS, FF and SF`));
    const usualLag =
      lagText === ""
        ? {}
        : (lagOf(lagText, list.column("lag")?.unit ?? style.usual) ??
          fail(row.at, `${quote(lagText)} is no lag like 2d or -4h`));
    for (const { target, type = usualType, lag = usualLag } of writtenIn(row, "predecessors"))
      links.get(row)?.push({ source: target, type, lag });
  }
  for (const row of list.rows) {
    for (const { target, type = "FS", lag = {} } of writtenIn(row, "successors")) {
      if (!links.get(target)?.some(({ source }) => source === row)) links.get(target)?.push({ source: row, type, lag });
    }
  }
  const gap = list.rows.find(({ at }, index) => at.line > (list.rows[index - 1]?.at.line ?? at.line) + 1);
  if (!list.has("id") && list.values("predecessors").some((text) => /^\d/.test(text)))
    notes.add(
      list.at,
      `with no column of ids, a number in a link counts the tasks from 1${gap ? ", and empty rows do not count" : ""}`,
    );
  return links;
}
