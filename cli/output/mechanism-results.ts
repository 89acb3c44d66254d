// A mechanism's own results, for a terminal.

import { printable } from "../../base/text.ts";
import type { Solution } from "../../run/local-market.ts";
import { formatTable } from "./table.ts";

export type MechanismResults = Pick<Solution, "figures" | "tables">;

/** Shares need a third decimal. */
const format = (value: number) => String(Number(value.toFixed(Math.abs(value) < 1 ? 3 : 2)));

/** Those of the search are for benchmarks. A plan with dates is told only that no better one exists. */
export function describeFigures({ figures = {} }: MechanismResults, hasDates = false): string[] {
  const { optimal, objective, bound, ...others } = figures;
  if (hasDates) return optimal ? ["no better plan exists"] : [];
  if (optimal === undefined || objective === undefined || bound === undefined) return listOf(figures);
  return [
    optimal ? "proven optimal" : `objective ${format(objective)}, lower bound ${format(bound)}`,
    ...listOf(others),
  ];
}

function listOf(figures: Readonly<Record<string, number>>): string[] {
  return Object.entries(figures).map(([name, value]) => `${printable(name)} ${format(value)}`);
}

/** The brief tables alone. The first column is headed by the table's name. */
export function describeTables({ tables = [] }: MechanismResults): string[] {
  return tables
    .filter(({ brief, rows }) => brief && rows.length > 0)
    .map(({ name, rows }) =>
      formatTable(
        rows,
        Object.entries(rows[0] ?? {}).map(([key, sample], index) => ({
          title: printable(index === 0 ? name : key),
          align: typeof sample === "number" ? "right" : "left",
          cell: ({ [key]: value }) => (typeof value === "number" ? format(value) : value),
        })),
      ),
    );
}
