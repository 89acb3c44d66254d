// The outline that codes like 1, 1.1 and 1.2 stand for.
import type { Row } from "../tables/table.ts";

/** 1.2.3 belongs to 1.2, or else to 1 or 1.0. */
export function byCode(rows: readonly Row[], codeOf: (row: Row) => string): Map<Row, Row> {
  const stems = stemsOf(rows, codeOf);
  const byStem = new Map([...stems].toReversed().map(([row, stem]) => [stem, row]));
  const parents = new Map<Row, Row>();
  for (const [row, stem] of stems) {
    const parts = stem.slice(0, 1000).split(".");
    for (parts.pop(); parts.length > 0 && !parents.has(row); parts.pop()) {
      const parent = byStem.get(parts.join("."));
      if (parent !== undefined) parents.set(row, parent);
    }
  }
  return parents;
}

function stemsOf(rows: readonly Row[], codeOf: (row: Row) => string): Map<Row, string> {
  const seen = new Set<string>();
  return new Map(
    rows.map((row) => {
      const written = codeOf(row)
        .replace(/(?<=\d)[_-](?=\d)/g, ".")
        .replace(/(\.0+)*\.?$/, "");
      // A spreadsheet saves the 2.10 that follows 2.9 as the number 2.1.
      const [, whole, tens] = /^(\d+)\.(\d)$/.exec(written) ?? [];
      const stem = seen.has(written) && seen.has(`${whole}.${10 * Number(tens) - 1}`) ? `${written}0` : written;
      seen.add(stem);
      return [row, stem];
    }),
  );
}
