// Finds a shared resource by any of its names, however that is spelt.

import { cached } from "../../../base/collections.ts";
import { quote } from "../../../base/text.ts";
import { keyOf } from "../dated/plan.ts";
import { PooledResource } from "../dated/resources/pooled-resource.ts";
import { type DraftResource, fail, type Place } from "../draft.ts";
import { spellingOf } from "./spelling.ts";

export class ResourceNames {
  /** The shared resources of native files. */
  readonly given: readonly PooledResource[];
  private readonly byId = new Map<string, PooledResource>();
  private readonly byKey = new Map<string, PooledResource>();
  private readonly bySpelling = new Map<string, PooledResource>();

  constructor(given: readonly DraftResource[]) {
    this.given = given.map((resource) => new PooledResource(resource.id, resource.at, resource));
    for (const each of this.given) this.byId.set(each.id, each);
    for (const each of this.given) this.addName(each.id, each);
    for (const each of this.given) this.addAliases(each.given?.aliases, each, each.at);
    for (const each of this.given) if (each.given?.name) this.addName(each.given.name, each);
  }

  named(name: string): PooledResource | undefined {
    return this.withId(name) ?? this.bySpelling.get(spellingOf(name));
  }

  /** Only case and spacing may differ. */
  protected withId(id: string): PooledResource | undefined {
    return this.byId.get(id) ?? this.byKey.get(keyOf(id));
  }

  protected addId(resource: PooledResource): void {
    this.byKey.set(keyOf(resource.id), resource);
  }

  protected addName(name: string, resource: PooledResource): void {
    cached(this.byKey, keyOf(name), () => resource);
    cached(this.bySpelling, spellingOf(name), () => resource);
  }

  protected addAliases(aliases: readonly string[] = [], resource: PooledResource, at: Place): void {
    for (const alias of aliases) {
      const other = this.named(alias);
      if (other?.isListed && other.id !== resource.id)
        fail(at, `${quote(alias)} is a name of both ${quote(resource.id)} and ${quote(other.id)}; give it to one`);
      this.addName(alias, resource);
    }
  }
}
