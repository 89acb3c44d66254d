// The resources that a task list can be compared with: those of its own file's tables, and those of the other files.

import type { PlanResource } from "../../import/dated/plan.ts";
import { wordOf } from "../../import/dated/spans/span-text.ts";
import { mayBeOne, type Wording, wordingOf } from "../../import/identity/spelling.ts";
import { splitList } from "../cells/list-text.ts";
import { isText } from "../columns/cell-kinds.ts";
import type { Column } from "../columns/column.ts";
import { isUnrelated } from "../columns/other-words.ts";

/** With `doubtful`, it is only a name in a column that may hold resources. */
export interface KnownResource extends Pick<PlanResource, "name" | "aliases" | "capacity" | "periods" | "doubtful"> {
  /** A resources file lists it, and so overrules the plans. */
  readonly isListed?: boolean;
}

/** Names count as equal whatever their case, spaces and punctuation. */
export class KnownResources {
  private index?: Map<string, KnownResource>;
  private wordings?: readonly Wording[];

  constructor(private readonly load: () => readonly KnownResource[]) {}

  has(name: string): boolean {
    const resource = this.byName().get(wordOf(name));
    return resource !== undefined && !resource.doubtful;
  }

  /** Whether a resource may go by this name, as "Mobile crane" may be the "50t mobile crane". */
  resembles(name: string): boolean {
    this.wordings ??= [...new Set(this.byName().values())].flatMap((each) =>
      each.doubtful ? [] : wordingOf(each.name),
    );
    const wording = wordingOf(name);
    return this.wordings.some((other) => mayBeOne(wording, other));
  }

  /** Also where it is in a column that is not read yet. */
  mentions(name: string): boolean {
    return this.byName().has(wordOf(name));
  }

  /** The units of an assignment that states none: one, or all that there is of a part-time person. */
  usualUnitsOf(name: string): number {
    const { capacity, periods = [] } = this.byName().get(wordOf(name)) ?? {};
    return Math.min(1, capacity || periods.reduce((most, each) => Math.max(most, each.capacity), 0) || 1);
  }

  private byName(): Map<string, KnownResource> {
    const rankOf = ({ isListed, capacity, doubtful }: KnownResource) =>
      doubtful ? 3 : capacity === undefined ? 2 : isListed ? 0 : 1;
    this.index ??= new Map(
      this.load()
        .toSorted((a, b) => rankOf(a) - rankOf(b))
        .toReversed()
        .flatMap((each) => [each.name, ...(each.aliases ?? [])].map((name) => [wordOf(name), each] as const))
        .filter(([word]) => word !== ""),
    );
    return this.index;
  }
}

/** The names in a cell that may list resources, without amounts like those of `Crane[2]` and `2 x Crane`. */
export function namesIn(cell: string): string[] {
  return splitList(cell, ",;\n|、；，").map((text) =>
    text.slice(0, 100).replace(/^\d+\s*[x×*]?\s+|\s*(?:[[(][\d.,% ]+[\])]|\s[x×]\s*\d+)$/g, ""),
  );
}

/** It tells what kind of thing a name like "Tower crane 2" or "Lab manager" stands for. Empty if there is none. */
export const lastWordOf = (name: string): string[] => (name.match(/\p{L}{2,}/gu) ?? []).slice(-1).map(wordOf);

/** What the columns of a task list show, even if its rows cannot be read yet. */
export function namesInColumns(columns: readonly Column[]): KnownResource[] {
  return columns.flatMap((column) => {
    const doubtful = column.meaning !== "resources";
    const isPossible = column.isOpen && column.mostly(isText) && !isUnrelated(column.heading.words);
    const isCounted = !doubtful || (isPossible && !column.heading.isKnown);
    return isCounted ? [...new Set(column.cells)].flatMap(namesIn).map((name) => ({ name, doubtful })) : [];
  });
}
