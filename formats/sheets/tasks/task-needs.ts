// The resources of a task list: in cells that list them, in a column each, or in a table of assignments.

import { quote } from "../../../base/text.ts";
import { type Assignment, keyOf, type Span } from "../../import/dated/plan.ts";
import { fail, type Place } from "../../import/draft.ts";
import { isNo, isPlaceholder, isYes } from "../cells/cell-words.ts";
import { type NumberReader, numberReader, unitsOf } from "../cells/numbers.ts";
import { lastWordOf, needsIn, type WrittenNeed } from "../cells/resource-cells.ts";
import { isNumber, numberOf } from "../columns/cell-kinds.ts";
import type { Column } from "../columns/column.ts";
import { isEquipment } from "../columns/other-words.ts";
import { daysIn } from "../dates/day-count.ts";
import { assignedUnits } from "../resources/assignment-table.ts";
import type { KnownResources } from "../resources/known-resources.ts";
import { isMaterialType } from "../resources/resource-table.ts";
import type { SheetResources } from "../resources/sheet-resources.ts";
import type { WrittenAssignment } from "../tables/related-tables.ts";
import { cellOf, type Row } from "../tables/table.ts";
import type { TaskDurations } from "./task-durations.ts";
import type { TaskList } from "./task-list.ts";

export class TaskNeeds {
  /** Their cells list resources. */
  private readonly listing: readonly Column[];
  /** Each holds the units of one resource. */
  private readonly single: readonly Column[];
  /** The columns of single resources hold each one's part of the duration, and not units. */
  private readonly holdsEffort: boolean;
  /** What stands alone in a cell that lists resources. */
  private readonly singleNames: ReadonlySet<string>;
  private readonly numberOf: NumberReader;

  constructor(
    private readonly list: TaskList,
    private readonly assigned: ReadonlyMap<Row, readonly WrittenAssignment[]>,
    private readonly resources: SheetResources,
    private readonly known: KnownResources,
    private readonly durations: TaskDurations,
  ) {
    this.listing = list.columns.filter(({ meaning }) => meaning === "resources");
    this.single = list.columns.filter(({ meaning }) => meaning === "resource");
    this.singleNames = new Set(this.listing.flatMap(({ cells }) => cells.map(keyOf)));
    const amounts = [...this.listing, ...this.single].flatMap(({ cells }) => cells);
    const listed = [...assigned.values()].flat().flatMap(({ units, rate, hours }) => [units, rate, hours]);
    this.numberOf = numberReader([...amounts, ...listed, ...list.values("units", "duration")]);
    this.holdsEffort = addsUpToDuration(list);
    if (this.holdsEffort)
      list.notes.add(
        list.at,
        "the resource columns add up to the duration, so they are taken as each resource's part of that time, and not as units",
      );
    for (const row of list.has("ownResources") ? list.rows : []) {
      for (const { name, units } of needsIn(list.text(row, "ownResources"), row.at, () => false, this.numberOf))
        if (!resources.has(name)) resources.get(name, row.at, { capacity: units ?? 1, local: true });
    }
  }

  of(row: Row, duration: Span | undefined): Assignment[] {
    const written =
      this.assigned.get(row)?.map((each) => this.needOf(each, duration)) ??
      this.staffed(this.listedIn(row), row, duration);
    const listed = written.flatMap((need) => this.assignmentOf(need, row) ?? []);
    const single = this.single.flatMap((column) => {
      const text = cellOf(row, column.index);
      if (isPlaceholder(text)) return [];
      const name = column.heading.resource ?? column.title;
      const length = (this.holdsEffort && numberOf(this.list.text(row, "duration"))) || 1;
      const units =
        !isNumber(text) && isYes(text) ? this.known.usualUnitsOf(name) : this.unitsIn(text, row.at, column) / length;
      const resource = units > 0 ? this.resources.get(name, this.list.at) : undefined;
      return resource === undefined ? [] : { resource, units };
    });
    return [...listed, ...single];
  }

  /** Undefined for a material. */
  private assignmentOf(need: WrittenNeed, { at }: Row): Assignment | undefined {
    const { name, capacity, isMaterial, alternatives: names = [] } = need;
    const { notes } = this.list;
    const resource = isMaterial ? undefined : this.resources.get(name, at, { capacity });
    if (resource === undefined) {
      notes.routine.add(at, "materials and costs do not limit the work, and are left out", quote(name));
      return undefined;
    }
    if (names.length === 0) return { resource, units: need.units ?? this.known.usualUnitsOf(name) };
    if (need.isDoubtful)
      notes.add(
        at,
        'a list that ends in "or" is taken as one choice; a semicolon sets apart what is needed as well',
        quote([name, ...names].join(" or ")),
      );
    const alternatives = names.flatMap((each) => this.resources.get(each, at) ?? []);
    return { resource, units: need.units ?? 1, alternatives };
  }

  /** The units that share the row's effort: its people, or else its equipment, or else one. */
  staffOf(row: Row): number {
    const all = this.of(row, undefined);
    const people = all.filter(({ resource }) => !isEquipment(lastWordOf(resource.name)));
    return (people.length > 0 ? people : all).reduce((sum, { units }) => sum + units, 0) || 1;
  }

  /**
   * More effort than one unit can do in the duration takes more units, as far as there are any. Less effort frees none,
   * as a test rig is taken for all of a test that needs an hour's work.
   */
  private staffed(needs: WrittenNeed[], row: Row, duration: Span | undefined): WrittenNeed[] {
    const { durations, known } = this;
    if (daysIn(duration) === 0 || durations.isEffortIn(row) || durations.effort === undefined) return needs;
    const staff = daysIn(durations.effortIn(row)) / daysIn(duration);
    const [crew, rival] = needs.filter(({ name, units }) => units === undefined && (known.capacityOf(name) ?? 1) > 1);
    if (crew === undefined || rival !== undefined || isEquipment(lastWordOf(crew.name))) return needs;
    const others = needs.reduce((sum, need) => sum + (need === crew ? 0 : (need.units ?? 1)), 0);
    const units = Math.min(staff - others, known.capacityOf(crew.name) ?? 1);
    return units > 1 ? needs.map((need) => (need === crew ? { ...need, units } : need)) : needs;
  }

  private listedIn(row: Row): WrittenNeed[] {
    const { list, resources } = this;
    const usual =
      list.value(row, "units") === "" ? undefined : this.unitsIn(list.text(row, "units"), row.at, list.column("units"));
    const isKnown = (name: string) => resources.has(name) || (/\s(or|of|o|ou)\s/i.test(name) && this.known.lists(name));
    const needs = this.listing.flatMap(({ index }) =>
      needsIn(cellOf(row, index), row.at, isKnown, this.numberOf).flatMap((need) => this.partsOf(need)),
    );
    // GanttProject lists the same resources again by their ids, each with its load in percent.
    const loads = list
      .value(row, "loads")
      .split(";")
      .filter(Boolean)
      .map((pair) => pair.split(":"));
    return needs.map((need, position) => {
      const [, load] =
        loads.find(([id = ""]) => resources.namesById.get(id) === need.name) ??
        (loads.length === needs.length ? loads[position] : []) ??
        [];
      return { ...need, units: need.units ?? (load === undefined ? usual : Number(load) / 100) };
    });
  }

  /** "Al & Bo" are two resources if one of them also works alone, or if other tables have both. "R&D" is one, and "Al." is Al. */
  private partsOf(need: WrittenNeed): WrittenNeed[] {
    if (need.alternatives) return [need];
    const bare = need.name.replace(/\.$/, "");
    if (bare !== need.name && this.singleNames.has(keyOf(bare))) return [{ ...need, name: bare }];
    const names = need.name.split(/\s*[/&+]\s*|\s+(?:and|y|e|et|und)\s+/);
    const isKnown = (name: string) => this.singleNames.has(keyOf(name));
    const areAllKnown = () => names.every((name) => isKnown(name) || this.known.has(name));
    const isListed = () => this.known.lists(need.name) || (this.resources.isListed && this.resources.has(need.name));
    const isJoint =
      need.units === undefined &&
      names.length > 1 &&
      names.every(Boolean) &&
      ((!this.resources.isListed && names.some(isKnown)) || areAllKnown()) &&
      !isListed();
    return isJoint ? names.map((name) => ({ name })) : [need];
  }

  private needOf(assignment: WrittenAssignment, duration: Span | undefined): WrittenNeed {
    const name = this.resources.namesById.get(assignment.resource) ?? assignment.resource;
    // MS Project gives a material's amount with its unit, such as "5 tons".
    if (
      isMaterialType(assignment.type) ||
      this.resources.isMaterial(name) ||
      /^[\d.,]+\s*\p{L}/u.test(assignment.units)
    )
      return { name, isMaterial: true };
    const units = assignedUnits(assignment, duration, this.numberOf);
    return Number.isNaN(units)
      ? fail(assignment.at, `the units of ${quote(name)} must be like 2, 0.5 or 50%`)
      : { name, units };
  }

  private unitsIn(text: string, at: Place, column: Column | undefined): number {
    const units = isYes(text) ? 1 : isNo(text) ? 0 : unitsOf(text, at, this.numberOf);
    const remedy = `if this column holds no resource, give --columns "ignore=${column?.label}"`;
    return Number.isNaN(units)
      ? fail(at, `${quote(text)} in the column ${quote(column?.title ?? "")} must be like 2, 0.5 or 50%; ${remedy}`)
      : units;
  }
}

function addsUpToDuration(list: TaskList): boolean {
  const columns = list.columns.filter(({ meaning }) => meaning === "resource");
  const rows = (list.column("duration")?.cells ?? [])
    .map((text, row) => ({
      length: numberOf(text),
      sum: columns.reduce((sum, { cells }) => sum + numberOf(cells[row] ?? ""), 0),
    }))
    .filter(({ sum }) => sum > 0);
  const equal = rows.filter(({ length, sum }) => length === sum);
  // With few or small numbers, that can be chance.
  return equal.length >= 0.8 * rows.length && new Set(equal.map(({ sum }) => sum)).size > 3;
}
