import widthOf from "string-width";
import { printable } from "../../base/text.ts";

export interface Column<Row> {
  readonly title: string;
  readonly align: "left" | "right";
  readonly cell: (row: Row) => string | number | undefined;
}

export function left<Row>(title: string, cell: Column<Row>["cell"]): Column<Row> {
  return { title, align: "left", cell };
}

export function right<Row>(title: string, cell: Column<Row>["cell"]): Column<Row> {
  return { title, align: "right", cell };
}

/** Plain aligned text. A column that is undefined in every row is left out. */
export function formatTable<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): string {
  const shown = columns.filter(({ cell }) => rows.some((row) => cell(row) !== undefined));
  const padded = shown.map(({ title, align, cell }) => {
    const texts = [title, ...rows.map((row) => printable(String(cell(row) ?? "")))];
    const width = texts.reduce((most, text) => Math.max(most, widthOf(text)), 1);
    return texts.map((text) => {
      const padding = " ".repeat(width - widthOf(text));
      return align === "left" ? text + padding : padding + text;
    });
  });
  return (padded[0] ?? [])
    .map((_, line) => padded.map((texts) => texts[line]).join("  "))
    .join("\n")
    .replace(/ +$/gm, "");
}
