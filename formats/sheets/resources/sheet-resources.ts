import { isDeepStrictEqual } from "node:util";
import { quote } from "../../../base/text.ts";
import type { Moment } from "../../../model/time/calendar/dates.ts";
import type { WorkingTime } from "../../../model/time/calendar/working-time.ts";
import { ALL_THE_TIME } from "../../import/dated/calendars/combine.ts";
import type { PlanResource } from "../../import/dated/plan.ts";
import { describePlace, fail, type Place } from "../../import/draft.ts";
import { spellingOf } from "../../import/identity/spelling.ts";
import { daysAwayIn, withTimeAwayLast } from "./resource-time.ts";

type Editable = { -readonly [Key in keyof PlanResource]: PlanResource[Key] };

/** The resources of one workbook or CSV file: those that its tables list, and those that its tasks name. */
export class SheetResources {
  readonly all: PlanResource[] = [];
  readonly namesById = new Map<string, string>();
  /** Whether the file has a table of capacities. */
  isListed = false;
  private readonly byName = new Map<string, Editable[]>();
  private readonly weeks = new Map<PlanResource, WorkingTime["week"]>();
  /** The rows without dates that give no capacity. */
  private readonly unstated = new Map<PlanResource, Place>();
  private readonly materials = new Set<string>();

  has(name: string): boolean {
    return this.byName.has(spellingOf(name)) || this.isMaterial(name);
  }

  isMaterial(name: string): boolean {
    return this.materials.has(spellingOf(name));
  }

  addMaterial(name: string): void {
    this.materials.add(spellingOf(name));
  }

  /** The resource that a task names, which is made if it is new. Undefined for a material. */
  get(name: string, at: Place, fields: Partial<PlanResource> = {}): PlanResource | undefined {
    if (this.isMaterial(name)) return undefined;
    const named = this.byName.get(spellingOf(name)) ?? [this.add({ at, name, ...fields })];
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

  /** Enters a row of a table of resources: a new resource, or a period of a known one. */
  list(name: string, at: Place, capacity: number | undefined, period?: { from?: Moment; to?: Moment }): Editable {
    const [known] = this.byName.get(spellingOf(name)) ?? [];
    const resource = known && (period || known.periods) ? known : this.add({ at, name });
    if (period === undefined) resource.capacity = capacity;
    else if (capacity === undefined) fail(at, `${quote(name)} has periods, so each of its rows needs a capacity`);
    else resource.periods = [...(resource.periods ?? []), { ...period, capacity }];
    if (period === undefined && capacity === undefined) this.unstated.set(resource, at);
    return resource;
  }

  /** Enters a row that may go on from an earlier one of this name, with further units or skills. */
  addUnits(name: string, at: Place, names: readonly string[]): Editable {
    const resource = this.byName.get(spellingOf(name))?.[0] ?? this.add({ at, name });
    if (names.length === 0) return resource;
    resource.units = [...(resource.units ?? []), ...names.map((each) => ({ name: each }))];
    resource.capacity = resource.units.length;
    return resource;
  }

  set<Key extends "moveTime" | "moveCost">(resource: Editable, key: Key, value: Editable[Key], at: Place): void {
    if (!isDeepStrictEqual(resource[key] ?? value, value))
      fail(at, `${quote(resource.name)} has another move time or cost in an earlier row; give it one row`);
    resource[key] = value;
  }

  /** Another name for a listed resource. It is not given to two. */
  addAlias(resource: Editable, alias: string, at: Place): void {
    const [other = resource] = this.byName.get(spellingOf(alias)) ?? [];
    if (other !== resource)
      fail(at, `${quote(alias)} is a name of both ${quote(resource.name)} and ${quote(other.name)}; give it to one`);
    resource.aliases = [...new Set([...(resource.aliases ?? []), alias])];
    this.byName.set(spellingOf(alias), [resource]);
  }

  setWeek(resource: PlanResource, week: WorkingTime["week"], at: Place): void {
    if (!isDeepStrictEqual(this.weeks.get(resource) ?? week, week))
      fail(at, `${quote(resource.name)} has other working days or hours in an earlier row`);
    this.weeks.set(resource, week);
  }

  /** Call it once all tables of resources are read. */
  settlePeriods(): void {
    for (const resource of new Set([...this.byName.values()].flat())) {
      const { at, name, periods = [] } = resource;
      // Time away says nothing about the usual capacity. A resource that is only hired has none.
      if (periods.some(({ capacity }) => capacity > 0)) {
        const lacking = this.unstated.get(resource);
        if (lacking) fail(lacking, `${quote(name)} has periods, so each of its rows needs a capacity`);
        const isPartTime = periods.every(({ from, to, capacity }) => capacity < 1 && from && to);
        if (isPartTime && resource.capacity === undefined)
          fail(
            at,
            `${quote(name)} may work less than usual on these days, or only on them; add a row without dates that has the usual capacity, such as 1 or 0`,
          );
        resource.capacity ??= 0;
      }
      if (periods.length > 0) resource.periods = withTimeAwayLast(periods, resource.capacity);
      const [week, away] = [this.weeks.get(resource), daysAwayIn(periods)];
      if (week === undefined && away.length === 0) continue;
      const exceptions = new Map(away.map((day) => [day, []]));
      resource.workingTime = { at, name: `Working days of ${name}`, week: week ?? ALL_THE_TIME.week, exceptions };
    }
  }

  private add(resource: Editable): Editable {
    this.all.push(resource);
    this.byName.set(spellingOf(resource.name), [...(this.byName.get(spellingOf(resource.name)) ?? []), resource]);
    return resource;
  }
}
