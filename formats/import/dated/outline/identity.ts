import { basename, extname } from "node:path";
import { idOf } from "../../../../base/text.ts";

/** A project that its file does not name is called after the file. */
export function projectIdOf(path: string): string {
  return idOf(basename(path, extname(path))) || "project";
}

/** In an outline, a row belongs to the nearest row above it with a lower level. */
export function parentsByLevel<Row>(rows: readonly Row[], levelOf: (row: Row) => number): Map<Row, Row> {
  const parents = new Map<Row, Row>();
  const open: { row: Row; level: number }[] = [];
  for (const row of rows) {
    const level = levelOf(row);
    while ((open.at(-1)?.level ?? -Infinity) >= level) open.pop();
    const parent = open.at(-1);
    if (parent !== undefined) parents.set(row, parent.row);
    open.push({ row, level });
  }
  return parents;
}
