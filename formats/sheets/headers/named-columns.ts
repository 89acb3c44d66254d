// The simpler tables beside a task list, whose columns are found by their headers alone.

import { wordOf } from "../../import/dated/spans/span-text.ts";
import type { Row, Table } from "../tables/table.ts";
import { cellOf } from "../tables/table.ts";
import { HEADER_ROWS } from "./header-row.ts";
import { wordsIn } from "./vocabulary.ts";

export interface NamedColumns<Key extends string> {
  readonly columns: Partial<Record<Key, number>>;
  readonly header: Row;
  readonly rows: readonly Row[];
  /** Empty where the table lacks the column. */
  fieldsOf(row: Row): Record<Key, string>;
}

/** Takes the first row that `suits` for the header. Of several words for one key, the earliest that is there counts. */
export function findColumns<Key extends string>(
  { rows }: Pick<Table, "rows">,
  words: Readonly<Record<Key, string>>,
  suits: (columns: Partial<Record<NoInfer<Key>, number>>, titles: readonly string[]) => boolean,
): NamedColumns<Key> | undefined {
  const known = (Object.keys(words) as Key[]).map((key) => [key, wordsIn(words[key]).map(wordOf)] as const);
  for (const [index, header] of rows.slice(0, HEADER_ROWS).entries()) {
    const titles = header.cells.map((cell) => wordOf(cell.replace(/(?<!^)[([].*/s, "")));
    const columns: Partial<Record<Key, number>> = {};
    for (const [key, each] of known) {
      const word = each.find((candidate) => titles.includes(candidate));
      if (word !== undefined) columns[key] = titles.indexOf(word);
    }
    const fieldsOf = (row: Row) =>
      Object.fromEntries(known.map(([key]) => [key, cellOf(row, columns[key])])) as Record<Key, string>;
    if (suits(columns, header.cells)) return { columns, header, rows: rows.slice(index + 1), fieldsOf };
  }
  return undefined;
}
