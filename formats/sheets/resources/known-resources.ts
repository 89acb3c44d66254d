// The resources that a task list can be compared with: those of its own file's tables, and those of the other files.

import type { PlanResource } from "../../import/dated/plan.ts";
import { mayBeOne, spellingOf, type Wording, wordingOf } from "../../import/identity/spelling.ts";
import { namesIn } from "../cells/resource-cells.ts";
import { isText } from "../columns/cell-kinds.ts";
import type { Column } from "../columns/column.ts";
import { isUnrelated } from "../columns/other-words.ts";

export interface KnownResource
  extends Pick<PlanResource, "name" | "aliases" | "capacity" | "periods" | "skills" | "units"> {
  /** It is only a name in a column that may hold resources. */
  readonly doubtful?: boolean;
  /** A resources file lists it, and so overrules the plans. */
  readonly isListed?: boolean;
}

/** Each name is compared with all known ones, which takes time. */
const MOST_COMPARED = 300;

/** Names count as equal whatever their case, spaces and punctuation. */
export class KnownResources {
  private index?: Map<string, KnownResource>;
  private wordings?: readonly (readonly [Wording, KnownResource])[];

  constructor(private readonly load: () => readonly KnownResource[]) {}

  has(name: string): boolean {
    const resource = this.byName().get(spellingOf(name));
    return resource !== undefined && !resource.doubtful;
  }

  /** Whether a resources file has it. */
  lists(name: string): boolean {
    return this.byName().get(spellingOf(name))?.isListed === true;
  }

  /** Whether a resource may go by this name, as "Mobile crane" may be the "50t mobile crane". */
  resembles(name: string): boolean {
    return this.likeOf(name).some(({ doubtful }) => !doubtful);
  }

  hasFirstName(word: string): boolean {
    return this.likeOf(word).some(
      ({ name, doubtful }) => !doubtful && spellingOf(name.split(" ")[0] ?? "") === spellingOf(word),
    );
  }

  /** Whether another file has one of these names or one like it, be it in a column that is not read yet. */
  mentionsAny(names: readonly string[]): boolean {
    return (
      names.some((name) => this.byName().has(spellingOf(name))) ||
      names.slice(0, MOST_COMPARED).some((name) => this.likeOf(name).length > 0)
    );
  }

  /** Undefined if no file says. */
  capacityOf(name: string): number | undefined {
    const { capacity, periods = [] } = this.byName().get(spellingOf(name)) ?? {};
    return capacity || periods.reduce((most, each) => Math.max(most, each.capacity), 0) || undefined;
  }

  /** The units of an assignment that states none: one, or all that there is of a part-time person. */
  usualUnitsOf(name: string): number {
    return Math.min(1, this.capacityOf(name) ?? 1);
  }

  private likeOf(name: string): KnownResource[] {
    this.wordings ??= [...this.byName().values()].flatMap((each) =>
      [each.name, ...(each.aliases ?? [])].map((text) => [wordingOf(text), each] as const),
    );
    const wording = wordingOf(name);
    return this.wordings.flatMap(([other, each]) => (mayBeOne(wording, other) ? each : []));
  }

  private byName(): Map<string, KnownResource> {
    const rankOf = ({ isListed, capacity, doubtful }: KnownResource) =>
      doubtful ? 3 : capacity === undefined ? 2 : isListed ? 0 : 1;
    this.index ??= new Map(
      withSkillsAndUnits(this.load())
        .toSorted((a, b) => rankOf(a) - rankOf(b))
        .toReversed()
        .flatMap((each) => [each.name, ...(each.aliases ?? [])].map((name) => [spellingOf(name), each] as const))
        .filter(([word]) => word !== ""),
    );
    return this.index;
  }
}

/** Tasks may name these as they name resources. */
function withSkillsAndUnits(resources: readonly KnownResource[]): KnownResource[] {
  const skills = new Map<string, KnownResource>();
  for (const { skills: own = [], capacity = 1, isListed } of resources)
    for (const { name } of own) {
      const places = (skills.get(spellingOf(name))?.capacity ?? 0) + Math.max(1, Math.floor(capacity));
      skills.set(spellingOf(name), { name, capacity: places, isListed });
    }
  const units = resources.flatMap(({ units = [], isListed }) =>
    units.map(({ name }) => ({ name, capacity: 1, isListed })),
  );
  return [...resources, ...units, ...skills.values()];
}

/** What the columns of a task list show, even if its rows cannot be read yet. */
export function namesInColumns(columns: readonly Column[]): KnownResource[] {
  return columns.flatMap((column) => {
    const doubtful = column.meaning !== "resources";
    const isPossible = column.isOpen && column.mostly(isText) && !isUnrelated(column.heading.words);
    const isCounted = !doubtful || (isPossible && !column.heading.isKnown);
    return isCounted ? [...new Set(column.cells)].flatMap(namesIn).map((name) => ({ name, doubtful })) : [];
  });
}
