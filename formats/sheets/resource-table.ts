// A table of resources and their capacities.
import { DAY_MINUTES } from "../../model/dates.ts";
import { quote } from "../../model/text.ts";
import { type Notes, UNREAD_COLUMNS } from "../dated/notes.ts";
import { keyOf, type PlanResource } from "../dated/plan.ts";
import { timeUnitOf } from "../dated/span-text.ts";
import { describePlace, fail, type Place, type PlanOptions } from "../draft.ts";
import { DateReader } from "./dates.ts";
import { findColumns, roleOf } from "./header.ts";
import { numberReader, unitsOf } from "./numbers.ts";
import { cellOf, isPlaceholder, type Table } from "./table.ts";
import { isNo, isTotal, RESOURCE_WORDS } from "./vocabulary.ts";

const MATERIAL = /^(material|mat[ée]riel|consommable|consumable|non-?renewable|cost[oe]?|co[uû]t|kosten)$/i;

export function findResourceTable(table: Table) {
  const isOfTasks = (title: string) =>
    ["duration", "predecessors"].includes(roleOf(title, {})?.role ?? "") || /^\s*(task|activity)/i.test(title);
  return findColumns(
    table,
    RESOURCE_WORDS,
    ({ name, capacity }, titles) => name !== undefined && capacity !== undefined && !titles.some(isOfTasks),
  );
}

type Editable = { -readonly [Key in keyof PlanResource]: PlanResource[Key] };

/** The resources of one workbook or CSV file: those that its tables list, and those that its tasks name. */
export class SheetResources {
  readonly all: PlanResource[] = [];
  isListed = false;
  private readonly byName = new Map<string, Editable[]>();
  private readonly materials = new Set<string>();

  has(name: string): boolean {
    return this.byName.has(keyOf(name)) || this.materials.has(keyOf(name));
  }

  /** Makes it if it is new. Undefined for a material. */
  get(name: string, at: Place, fields: Partial<PlanResource>): PlanResource | undefined {
    if (this.materials.has(keyOf(name))) return undefined;
    const named = this.byName.get(keyOf(name)) ?? [this.add({ at, name, ...fields })];
    const exact = named.filter((each) => each.name === name);
    const [resource, twin] = exact.length > 0 ? exact : named;
    if (resource === undefined) return undefined;
    if (twin !== undefined)
      fail(
        at,
        `${quote(name)} may mean the resource at ${describePlace(resource.at, at)} or that at ${describePlace(twin.at, at)}; rename one`,
      );
    resource.capacity ??= fields.capacity;
    if (fields.capacity !== undefined && fields.capacity !== resource.capacity)
      fail(
        at,
        `${quote(name)} has a capacity of ${fields.capacity} here, and of ${resource.capacity} at ${describePlace(resource.at, at)}`,
      );
    return resource;
  }

  /** A row with dates gives a period of the resource of that name. */
  list(
    { columns, header, rows }: NonNullable<ReturnType<typeof findResourceTable>>,
    options: PlanOptions,
    notes: Notes,
  ): void {
    this.isListed = true;
    const textsOf = (...keys: (keyof typeof columns)[]) =>
      keys.flatMap((key) => rows.map((row) => cellOf(row, columns[key])));
    const [numberOf, dates] = [
      numberReader(textsOf("capacity", "rate")),
      new DateReader(textsOf("from", "to"), options),
    ];
    for (const [index, title] of header.cells.entries()) {
      if (!Object.values(columns).includes(index) && !/^\s*(id)?\s*$/i.test(title))
        notes.add(header.at, UNREAD_COLUMNS, quote(title));
    }
    for (const row of rows) {
      const { at } = row;
      const textOf = (key: keyof typeof columns) => [cellOf(row, columns[key])].find((text) => !isPlaceholder(text));
      const name = cellOf(row, columns.name) || fail(at, "this resource has no name");
      if (row.cells.slice(header.cells.length).some((cell) => cell.trim()) && at.sheet === undefined)
        fail(at, `this row has ${row.cells.length} cells, and the header has ${header.cells.length}`);
      if (MATERIAL.test(textOf("type") ?? "")) this.materials.add(keyOf(name));
      if (isTotal(name) || this.materials.has(keyOf(name))) continue;
      const written = textOf("capacity");
      // The capacity may be followed by what it counts, as in "3 Programmers".
      const [, figure, noun = ""] = /^([\d.,]+)\s+(\p{L}.*)$/su.exec(written ?? "") ?? [];
      const capacity =
        written === undefined
          ? undefined
          : unitsOf(figure !== undefined && !timeUnitOf(noun.split(/[\s/]/)[0] ?? "") ? figure : written, at, numberOf);
      if (Number.isNaN(capacity))
        fail(at, `the capacity of ${quote(name)} must be like 2, 0.5 or 200%, not ${quote(written ?? "")}`);
      const [from, to] = [textOf("from"), textOf("to")].map((text) =>
        text === undefined ? undefined : dates.read(text, at),
      );
      const isPeriod = from !== undefined || to !== undefined;
      const [known] = this.byName.get(keyOf(name)) ?? [];
      const resource = known && (isPeriod || known.periods) ? known : this.add({ at, name, capacity: 0 });
      const end = to !== undefined && !/\d:\d\d/.test(textOf("to") ?? "") ? to + DAY_MINUTES : to;
      const lacking = capacity === undefined ? at : resource.capacity === undefined ? resource.at : undefined;
      if (lacking && (isPeriod || resource.periods))
        fail(lacking, `${quote(name)} has periods, so each of its rows needs a capacity`);
      if (isPeriod) resource.periods = [...(resource.periods ?? []), { from, to: end, capacity: capacity ?? 0 }];
      else resource.capacity = capacity;
      const [, rate, per = "h"] = /^[^\d-]*(\d[\d.,]*)[^/\d]*(?:\/\s*(.*))?$/s.exec(textOf("rate") ?? "") ?? [];
      if (rate !== undefined && timeUnitOf(per) === "hours") resource.hourlyRate = numberOf(rate, at) || undefined;
      else if (textOf("rate") !== undefined)
        notes.add(at, "a rate that is not one for an hour is not read", quote(name));
      resource.local ||= isNo(textOf("shared") ?? "");
    }
  }

  private add(resource: Editable): Editable {
    this.all.push(resource);
    this.byName.set(keyOf(resource.name), [...(this.byName.get(keyOf(resource.name)) ?? []), resource]);
    return resource;
  }
}
