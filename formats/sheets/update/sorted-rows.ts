// A sort may leave Entente's columns behind. The markers then show to which rows their cells belong.
import { groupBy } from "../../../base/collections.ts";
import type { TaskListLayout } from "../headers/layout.ts";
import type { Row, Table } from "../tables/table.ts";
import { dateColumnsOf } from "./columns.ts";
import { RowFields, type RowMarker } from "./markers.ts";

/** The rows of the table, each with its own cells in Entente's columns. Those that belong to no row are dropped. */
export function rowsWithOwnCells(table: Table, layout: TaskListLayout): Row[] {
  const columns = dateColumnsOf(layout);
  const own = Object.values(columns.own).filter((column) => column !== undefined);
  const rows = table.rows.map((row) => new RowFields(row, columns));
  const sources = sourcesOf(rows, isAfterGap(table, layout, own));
  return rows.map((fields) => {
    const source = sources.get(fields);
    if (source === fields || (source ?? fields.marker) === undefined) return fields.row;
    for (const column of own) fields.setCell(column, source?.row.cells[column] ?? "");
    return { ...fields.row, cells: fields.cells };
  });
}

function isAfterGap({ rows }: Table, { headerLine }: TaskListLayout, own: readonly number[]): boolean {
  return !rows.find(({ at }) => at.line === headerLine)?.cells[Math.min(...own) - 1]?.trim();
}

/** For each row, the one in which its marker stands. */
function sourcesOf(rows: readonly RowFields[], standsApart: boolean): Map<RowFields, RowFields> {
  const sources = new Map<RowFields, RowFields>();
  const open = new Map(rows.flatMap((row) => (row.marker === undefined ? [] : [[row, row.marker] as const])));
  const isFree = (row: RowFields) => !sources.has(row);
  const assign = (candidatesFor: (marker: RowMarker, holder: RowFields) => readonly RowFields[]) => {
    for (const [holder, marker] of open) {
      const row = candidatesFor(marker, holder).find(isFree);
      if (row === undefined) continue;
      sources.set(row, holder);
      open.delete(holder);
    }
  };
  const byName = groupBy(rows, (row): string | undefined => row.task);
  const named = ({ task }: RowMarker) => byName.get(task) ?? [];
  const isOwner = (row: RowFields, { task, id }: RowMarker) => row.task === task && row.id === id;

  assign((marker, holder) => (isOwner(holder, marker) && holder.fits(marker) ? [holder] : []));
  assign((marker) => named(marker).filter((row) => isOwner(row, marker) && row.fits(marker)));
  // The planner has changed the dates, or else the id.
  assign((marker, holder) => [holder, ...named(marker)].filter((row) => isOwner(row, marker)));
  assign((marker, holder) => [holder, ...named(marker)].filter((row) => row.task === marker.task && row.fits(marker)));
  // The planner has changed the name, or the marker has none.
  const hasKeptId = (row: RowFields, { task, id }: RowMarker) => task === undefined || row.id === id;
  assign((marker, holder) =>
    named(marker).length === 0 && hasKeptId(holder, marker) && holder.fits(marker) ? [holder] : [],
  );
  assign((marker) => {
    const mayHaveMoved = named(marker).length === 0 && (marker.id !== undefined || standsApart);
    const fitting = mayHaveMoved ? rows.filter((row) => isFree(row) && hasKeptId(row, marker) && row.fits(marker)) : [];
    return fitting.length === 1 ? fitting : [];
  });
  return sources;
}
