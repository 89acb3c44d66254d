// The resources of a task list: in cells that list them, or in a column each.
import { quote } from "../../model/text.ts";
import { type Notes, UNREAD_COLUMNS } from "../dated/notes.ts";
import { type Assignment, keyOf } from "../dated/plan.ts";
import { wordOf } from "../dated/span-text.ts";
import { fail, type Place } from "../draft.ts";
import type { Column } from "./header.ts";
import { type NumberReader, numberReader, unitsOf } from "./numbers.ts";
import { needsIn } from "./resource-cells.ts";
import type { SheetResources } from "./resource-table.ts";
import { cellOf, isPlaceholder, type Row } from "./table.ts";
import type { TaskList } from "./task-list.ts";
import { isYes, NO_RESOURCE } from "./vocabulary.ts";

const isAmount = (text: string) => /^(\d[\d.,]*\s*%?|x)$/i.test(text);

export class TaskNeeds {
  private readonly listing: readonly Column[];
  private readonly single: readonly (Column & { readonly doubtful: boolean })[];
  private readonly numberOf: NumberReader;

  constructor(
    private readonly list: TaskList,
    private readonly resources: SheetResources,
    private readonly notes: Notes,
  ) {
    const valuesOf = ({ index }: Column) =>
      list.rows.map(({ cells }) => cells[index]?.trim() ?? "").filter((text) => !isPlaceholder(text));
    const holdsAmounts = (column: Column) => valuesOf(column).length > 0 && valuesOf(column).every(isAmount);
    this.listing = list.columns.filter((column) => column.role === "resources" && !holdsAmounts(column));
    this.single = list.columns.flatMap((column) => {
      const { role, title, index } = column;
      const isNamed =
        role === "resource"
          ? column.rank === -1 || !NO_RESOURCE.test(wordOf(title))
          : role === "resources" && holdsAmounts(column);
      if (isNamed || (role === undefined && resources.has(title))) return { ...column, doubtful: false };
      if ((role !== undefined && role !== "resource") || valuesOf(column).length === 0) return [];
      if (holdsAmounts(column) && title !== "")
        return {
          ...column,
          doubtful: this.listing.length > 0 || resources.isListed || NO_RESOURCE.test(wordOf(title)),
        };
      // One slip in a column of amounts must not make the resource vanish.
      if (
        title !== "" &&
        this.listing.length === 0 &&
        !NO_RESOURCE.test(wordOf(title)) &&
        2 * valuesOf(column).filter(isAmount).length > valuesOf(column).length
      )
        return { ...column, doubtful: false };
      notes.add(list.at, UNREAD_COLUMNS, title === "" ? `column ${index + 1}` : quote(title));
      return [];
    });
    const amounts = [...this.listing, ...this.single.filter(({ doubtful }) => !doubtful)].flatMap(valuesOf);
    this.numberOf = numberReader([...amounts, ...list.values("units", "duration")]);
    for (const row of list.has("ownResources") ? list.rows : []) {
      for (const { name, units } of needsIn(list.text(row, "ownResources"), row.at, () => false, this.numberOf))
        if (!resources.has(name)) resources.get(name, row.at, { capacity: units ?? 1, local: true });
    }
  }

  of(row: Row): Assignment[] {
    const { list, resources, numberOf } = this;
    const usual =
      list.value(row, "units") === "" ? 1 : this.unitsIn(list.text(row, "units"), row.at, list.column("units"));
    const listed = this.listing
      .flatMap(({ index }) => needsIn(cellOf(row, index), row.at, (name) => resources.has(name), numberOf))
      .flatMap(({ name, units = usual, capacity, isMaterial }) => {
        const resource = isMaterial ? undefined : resources.get(name, row.at, { capacity });
        if (resource === undefined)
          this.notes.add(row.at, "materials and costs limit no work, and are left out", quote(name));
        return resource === undefined ? [] : { resource, units };
      });
    const single = this.single.flatMap((column) => {
      const { index, title, doubtful } = column;
      const text = cellOf(row, index);
      const units = isPlaceholder(text)
        ? 0
        : doubtful
          ? Number(text.replace(/^x$/i, "1").replace(",", ".").replace(/\s*%$/, "e-2")) || 0
          : this.unitsIn(text, row.at, column);
      const resource =
        units > 0 ? resources.get(title, list.at, { doubtful: doubtful && keyOf(title) !== "" }) : undefined;
      return resource === undefined ? [] : { resource, units };
    });
    return [...listed, ...single];
  }

  private unitsIn(text: string, at: Place, column: Column | undefined): number {
    const units = isYes(text) ? 1 : unitsOf(text, at, this.numberOf);
    const remedy = `if this column holds no resource, give --columns ${quote(`ignore=${column?.title}`)}`;
    return Number.isNaN(units)
      ? fail(at, `${quote(text)} in the column ${quote(column?.title ?? "")} must be like 2, 0.5 or 50%; ${remedy}`)
      : units;
  }
}
