// Which descriptions in the files are of one resource: by Primavera's id, by name, by alias, or by the user's answer.

import { cached } from "../../../base/collections.ts";
import { idOf, quote } from "../../../base/text.ts";
import { keyOf, type PlanFile, type PlanResource } from "../dated/plan.ts";
import { PooledResource } from "../dated/resources/pooled-resource.ts";
import { type DraftResource, describePlace, fail, type Place } from "../draft.ts";
import type { Decisions } from "../read-options.ts";
import { areToldApart, namesSameAs } from "./answers.ts";
import { mayBeOne, spellingOf, wordingOf } from "./spelling.ts";

/** Primavera numbers new resources and so on in every database, so such an id proves nothing between two. */
export const isAutomatic = (code: string) => /^r[\d.]*$/.test(spellingOf(code));

export class JoinedResources {
  readonly of = new Map<PlanResource, PooledResource>();
  /** The shared resources of native files. */
  readonly given: readonly PooledResource[];
  /** Resources that are numbered because an earlier one has their name, each with that one. */
  readonly twins = new Map<PooledResource, PooledResource>();
  private readonly byId = new Map<string, PooledResource>();
  private readonly byKey = new Map<string, PooledResource>();
  private readonly bySpelling = new Map<string, PooledResource>();
  private readonly byCode = new Map<string, PooledResource[]>();

  constructor(
    files: readonly PlanFile[],
    given: readonly DraftResource[],
    private readonly decisions: Decisions,
  ) {
    this.given = given.map((resource) => new PooledResource(resource.id, resource.at, resource));
    for (const each of this.given) this.byId.set(each.id, each);
    for (const each of this.given) this.addName(each.id, each);
    for (const each of this.given) this.addAliases(each.given?.aliases, each, each.at);
    for (const each of this.given) if (each.given?.name) this.addName(each.given.name, each);
    // Resources files come first, as they decide what is shared. Then those that have several resources of one name.
    const rankOf = ({ projects, resources }: PlanFile) =>
      projects.length === 0 ? 0 : new Set(resources.map(({ name }) => name)).size < resources.length ? 1 : 2;
    for (const file of files.toSorted((a, b) => rankOf(a) - rankOf(b))) this.addFile(file);
  }

  named(name: string): PooledResource | undefined {
    return this.byId.get(name) ?? this.byKey.get(keyOf(name)) ?? this.bySpelling.get(spellingOf(name));
  }

  private addFile({ resources, projects }: PlanFile): void {
    const taken = new Map<PooledResource, PlanResource>();
    const isRegister = projects.length === 0;
    const take = (written: PlanResource, resource: PooledResource) => {
      taken.set(resource, written);
      this.of.set(written, resource);
      resource.descriptions.push(written);
    };
    // An id goes before a name, whatever the order of the rows.
    const matches = new Map(resources.map((written) => [written, this.withCodeOf(written)]));
    for (const [written, resource] of matches) if (resource) taken.set(resource, written);
    for (const written of resources) {
      const resource = matches.get(written) ?? this.withNameOf(written, taken, isRegister);
      take(written, resource);
      if (!written.local && !this.twins.has(resource)) this.addName(written.name, resource);
      if (!written.local && written.code) cached(this.byCode, keyOf(written.code), () => []).push(resource);
      if (!isRegister) continue;
      // A further table may give only time away or working days.
      if (resource.listed !== undefined && written.capacity === undefined) continue;
      const other = resource.given?.at ?? (resource.listed?.capacity === undefined ? undefined : resource.listed.at);
      if (other !== undefined) {
        const cause = `the shared resource ${quote(written.name)} is also at ${describePlace(other, written.at)}`;
        fail(written.at, `${cause}; keep it in one file`);
      }
      resource.listed = written;
    }
    for (const [resource, { aliases, at, local }] of taken) if (!local) this.addAliases(aliases, resource, at);
  }

  private withCodeOf({ name, code, local, at }: PlanResource): PooledResource | undefined {
    if (code === undefined || local) return undefined;
    const listed = this.named(code);
    if (listed?.isListed && !(isAutomatic(code) && this.named(name)?.isListed)) return listed;
    return this.byCode.get(keyOf(code))?.find(({ id, descriptions }) => {
      const names = descriptions.map((each) => each.name);
      if (descriptions.some((each) => each.at.file === at.file)) return false;
      if (names.some((each) => spellingOf(each) === spellingOf(name))) return true;
      return (
        !areToldApart([name], [id, ...names], this.decisions) &&
        (!isAutomatic(code) || names.some((each) => mayBeOne(wordingOf(each), wordingOf(name))))
      );
    });
  }

  /** The resource that goes by this name, or else a new one. */
  private withNameOf(written: PlanResource, taken: Map<PooledResource, PlanResource>, isRegister: boolean) {
    const name = idOf(written.name);
    const isAnother = (resource: PooledResource) => {
      const own = taken.get(resource);
      return own !== undefined && (isRegister || idOf(own.name) === name || own.code !== written.code);
    };
    let first: PooledResource | undefined;
    for (let count = 1; ; count++) {
      const id = count === 1 ? name : `${name} #${count}`;
      const exact = this.byId.get(id) ?? this.byKey.get(keyOf(id));
      const answered = namesSameAs(id, this.decisions).flatMap((each) => this.named(each) ?? []);
      const told = answered.find((each) => idOf(taken.get(each)?.name ?? "") !== name);
      if (told && !isRegister && !exact?.isListed && (told.isListed || !written.local)) return told;
      const known = count === 1 ? this.named(id) : exact;
      const isFit =
        known !== undefined &&
        !isAnother(known) &&
        (known.isListed || (!written.local && !hasOtherCode(known, written))) &&
        (known === exact || !areToldApart([id], [known.id], this.decisions));
      if (isFit) return known;
      first ??= exact ?? [...taken.keys()].find((each) => written.local && each.id === id);
      if (written.local ? [...taken.keys()].some((each) => each.id === id) : exact !== undefined) continue;
      const resource = new PooledResource(id, written.at);
      if (count > 1 && first) this.twins.set(resource, first);
      if (!written.local) this.byKey.set(keyOf(id), resource);
      return resource;
    }
  }

  private addName(name: string, resource: PooledResource): void {
    cached(this.byKey, keyOf(name), () => resource);
    cached(this.bySpelling, spellingOf(name), () => resource);
  }

  private addAliases(aliases: readonly string[] = [], resource: PooledResource, at: Place): void {
    for (const alias of aliases) {
      const other = this.named(alias);
      if (other?.isListed && other.id !== resource.id)
        fail(at, `${quote(alias)} is a name of both ${quote(resource.id)} and ${quote(other.id)}; give it to one`);
      this.addName(alias, resource);
    }
  }
}

function hasOtherCode({ descriptions }: PooledResource, { code }: PlanResource): boolean {
  const codes = descriptions.flatMap((each) => each.code ?? []);
  return code !== undefined && codes.some((other) => !isAutomatic(code) || !isAutomatic(other));
}
