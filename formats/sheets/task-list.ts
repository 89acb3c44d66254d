import { counted, quote } from "../../model/text.ts";
import type { Notes } from "../dated/notes.ts";
import { keyOf } from "../dated/plan.ts";
import { fail, type Place } from "../draft.ts";
import { type Column, type Header, settleRoles } from "./header.ts";
import { cellOf, isPlaceholder, type Row, type Table } from "./table.ts";
import { isTotal, type Role } from "./vocabulary.ts";

/** The rows of a table that are tasks, with their cells by role. */
export class TaskList {
  readonly at: Place;
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  private readonly byRole: ReadonlyMap<Column["role"], Column>;

  constructor(
    readonly table: Table,
    header: Header,
    notes: Notes,
  ) {
    this.at = header.at;
    const repeats = ({ cells }: Row) => header.cells.every((cell, index) => keyOf(cell) === keyOf(cells[index] ?? ""));
    const rows = header.rows.filter((row) => !repeats(row));
    this.columns = settleRoles({ ...header, rows });
    this.byRole = new Map(this.columns.toReversed().map((column) => [column.role, column]));
    this.requireAligned(rows);
    this.rows = rows.filter((row) => {
      const [first = ""] = row.cells.map((cell) => cell.trim()).filter(Boolean);
      const isSum =
        isTotal(first) && !this.text(row, "predecessors") && !(this.text(row, "id") && this.text(row, "name"));
      const isRemark =
        !isSum &&
        row.cells.filter((cell) => cell.trim()).length === 1 &&
        this.has("name") &&
        !this.text(row, "name") &&
        !this.text(row, "project");
      // A template has its numbers filled in ahead.
      if (isSum || (isRemark && !/^\d+$/.test(first)))
        notes.add(row.at, "a row of totals or a remark is left out", quote(first.slice(0, 60)));
      return !isSum && !isRemark;
    });
    if (this.rows.length === 0) fail(this.at, "there are no tasks below this header");
  }

  column(role: Role): Column | undefined {
    return this.byRole.get(role);
  }

  has(role: Role): boolean {
    return this.byRole.has(role);
  }

  text(row: Row, role: Role): string {
    return cellOf(row, this.column(role)?.index);
  }

  /** Empty for a placeholder. */
  value(row: Row, role: Role): string {
    const text = this.text(row, role);
    return isPlaceholder(text) ? "" : text;
  }

  values(...roles: Role[]): string[] {
    return roles.flatMap((role) =>
      this.has(role) ? this.rows.map((row) => this.value(row, role)).filter(Boolean) : [],
    );
  }

  /** A separator that a cell holds without quotes moves the rest of its row to the right. */
  private requireAligned(rows: readonly Row[]): void {
    const { delimiter } = this.table;
    if (delimiter === undefined) return;
    const remedy = `a cell with ${delimiter === "\t" ? "a tab" : quote(delimiter)} in it needs double quotes around it`;
    const [links, ids] = [this.column("predecessors"), this.column("id")];
    const next = links && this.columns[links.index + 1];
    const known = new Set(rows.map((row) => cellOf(row, ids?.index)).filter((id) => /\p{L}/u.test(id)));
    if (links !== undefined && (next?.role === undefined || ["duration", "start", "lag"].includes(next.role))) {
      for (const row of rows) {
        const [own, spilled] = [cellOf(row, links.index), row.cells[links.index + 1]?.trim() ?? ""];
        if (known.has(own) && known.has(spilled))
          fail(
            row.at,
            `the predecessors ${quote(own + delimiter + spilled)} have shifted the columns of this row: ${remedy}`,
          );
      }
    }
    const width = this.columns.length;
    const named = this.columns.findLastIndex(({ title }) => title !== "") + 1;
    const lengths = rows.map(({ cells }) => cells.length).sort((a, b) => a - b);
    // Some programs end every row with a separator.
    const usual = Math.max(width, lengths[(lengths.length - 1) >> 1] ?? 0);
    const odd = rows.find(({ cells }) => cells.length > usual || cells.slice(width).some((cell) => cell.trim()));
    if (odd !== undefined)
      fail(
        odd.at,
        `this row has ${counted(odd.cells.length, "cell")}, and the header has ${Math.max(named, width)}: ${remedy}`,
      );
  }
}
