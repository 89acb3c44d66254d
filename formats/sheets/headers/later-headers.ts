// Header rows further down a task list: those of its sections, and that of another table.

import { isData } from "../columns/cell-kinds.ts";
import type { Heading } from "../columns/column.ts";
import { headerWordsOf } from "../columns/header-words.ts";
import { filledCells, plainText, plainTexts, type Row } from "../tables/table.ts";

const TIME_ROLES = ["duration", "start", "finish"];
const BOOKING_ROLES = ["resources", "predecessors", "successors"];

/** A section's header keeps only its title. Another table ends the list, and takes its title with it. */
export function splitAtNextHeader(rows: readonly Row[], headings: readonly Heading[]): { own: Row[]; beyond: Row[] } {
  const own: Row[] = [];
  const timed = headings.filter(({ hints }) => TIME_ROLES.includes(hints[0]?.role ?? ""));
  for (const [position, row] of rows.entries()) {
    const roles = rolesIn(row);
    const isRepeated = ({ index, hints }: Heading) => roles[index] !== undefined && roles[index] === hints[0]?.role;
    const hasMoved = headings.some(
      (heading) => BOOKING_ROLES.includes(roles[heading.index] ?? "") && !isRepeated(heading),
    );
    if (roles.filter(Boolean).length < 2 || timed.length === 0) own.push(row);
    else if (timed.every(isRepeated) && !hasMoved)
      own.push({
        ...row,
        cells: headings.map((heading) =>
          heading.index < (timed[0]?.index ?? 0) && !isRepeated(heading) ? plainText(row, heading.index) : "",
        ),
      });
    else {
      const hasTitle = own.slice(-1).some((above) => filledCells(above).length === 1);
      const [before, first = row] = hasTitle ? own.slice(-2) : own.slice(-1);
      // Without an empty row above, it may be a task with a typing error in it, which gets an error.
      if (
        before !== undefined &&
        (first.at.line > before.at.line + 1 || roles.some((role = "") => TIME_ROLES.includes(role)))
      )
        return { own: hasTitle ? own.slice(0, -1) : own, beyond: rows.slice(position) };
      own.push(row);
    }
  }
  return { own, beyond: [] };
}

/** What each cell would mean as a header. Empty for a row with data. */
function rolesIn(row: Row): (string | undefined)[] {
  const texts = plainTexts(row);
  if (texts.some(isData)) return [];
  return texts.map(headerWordsOf).map(({ hints, isKnown }) => (isKnown ? hints[0]?.role : undefined));
}
