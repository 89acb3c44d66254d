import { quote } from "../../../base/text.ts";
import type { Moment } from "../../../model/time/calendar/dates.ts";
import { keyOf, type PlanResource } from "../../import/dated/plan.ts";
import { describePlace, fail, type Place } from "../../import/draft.ts";

type Editable = { -readonly [Key in keyof PlanResource]: PlanResource[Key] };

/** The resources of one workbook or CSV file: those that its tables list, and those that its tasks name. */
export class SheetResources {
  readonly all: PlanResource[] = [];
  readonly namesById = new Map<string, string>();
  /** Whether the file has a table of capacities. */
  isListed = false;
  private readonly byName = new Map<string, Editable[]>();
  private readonly materials = new Set<string>();

  has(name: string): boolean {
    return this.byName.has(keyOf(name)) || this.isMaterial(name);
  }

  isMaterial(name: string): boolean {
    return this.materials.has(keyOf(name));
  }

  addMaterial(name: string): void {
    this.materials.add(keyOf(name));
  }

  /** The resource that a task names, which is made if it is new. Undefined for a material. */
  get(name: string, at: Place, fields: Partial<PlanResource>): PlanResource | undefined {
    if (this.isMaterial(name)) return undefined;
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

  /** Enters a row of a table of resources: a new resource, or a period of a known one. */
  list(name: string, at: Place, capacity: number | undefined, period?: { from?: Moment; to?: Moment }): Editable {
    const [known] = this.byName.get(keyOf(name)) ?? [];
    const resource = known && (period || known.periods) ? known : this.add({ at, name, capacity: 0 });
    const lacking = capacity === undefined ? at : resource.capacity === undefined ? resource.at : undefined;
    if (lacking && (period || resource.periods))
      fail(lacking, `${quote(name)} has periods, so each of its rows needs a capacity`);
    if (period) resource.periods = [...(resource.periods ?? []), { ...period, capacity: capacity ?? 0 }];
    else resource.capacity = capacity;
    return resource;
  }

  private add(resource: Editable): Editable {
    this.all.push(resource);
    this.byName.set(keyOf(resource.name), [...(this.byName.get(keyOf(resource.name)) ?? []), resource]);
    return resource;
  }
}
