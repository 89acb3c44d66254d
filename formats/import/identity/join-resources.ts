// Which descriptions in the files are of one resource: by Primavera's id, by name, by alias, or by the user's answer.

import { cached } from "../../../base/collections.ts";
import { idOf, quote } from "../../../base/text.ts";
import { keyOf, type PlanFile, type PlanResource } from "../dated/plan.ts";
import { PooledResource } from "../dated/resources/pooled-resource.ts";
import { type DraftResource, describePlace, fail } from "../draft.ts";
import type { Decisions } from "../read-options.ts";
import { areToldApart, namesSameAs } from "./answers.ts";
import { ResourceNames } from "./resource-names.ts";
import { mayBeOne, spellingOf, wordingOf } from "./spelling.ts";

/** Primavera numbers new resources and so on in every database, so such an id proves nothing between two. */
export const isAutomatic = (code: string) => /^r[\d.]*$/.test(spellingOf(code));

/** The resources that one file has described so far, each with its description there. */
type Taken = Map<PooledResource, PlanResource>;

export class JoinedResources extends ResourceNames {
  readonly of = new Map<PlanResource, PooledResource>();
  /** Resources that are numbered because an earlier one has their name, each with that one. */
  readonly twins = new Map<PooledResource, PooledResource>();
  private readonly byCode = new Map<string, PooledResource[]>();

  constructor(
    files: readonly PlanFile[],
    given: readonly DraftResource[],
    private readonly decisions: Decisions,
  ) {
    super(given);
    // Resources files come first, as they decide what is shared. Then those that have several resources of one name.
    const rankOf = ({ projects, resources }: PlanFile) =>
      projects.length === 0 ? 0 : new Set(resources.map(({ name }) => name)).size < resources.length ? 1 : 2;
    for (const file of files.toSorted((a, b) => rankOf(a) - rankOf(b))) this.addFile(file);
    for (const { at, name, local } of files.flatMap(({ projects, resources }) =>
      projects.length > 0 ? [] : resources,
    ))
      if (local && this.named(name))
        fail(at, `a resources file lists what is shared; move ${quote(name)} to a table in its project's file`);
  }

  private addFile({ resources, projects }: PlanFile): void {
    const taken: Taken = new Map();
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

  /** The resource that goes by this name, or else a new one. If others have the name, it is numbered. */
  private withNameOf(written: PlanResource, taken: Taken, isRegister: boolean): PooledResource {
    const name = idOf(written.name);
    const holderOf = (id: string) =>
      written.local ? [...taken.keys()].find((each) => each.id === id) : this.withId(id);
    for (let count = 1; ; count++) {
      const id = count === 1 ? name : `${name} #${count}`;
      const told = isRegister ? undefined : this.answeredFor(id, written, taken);
      if (told !== undefined) return told;
      const known = count === 1 ? this.named(id) : this.withId(id);
      if (known !== undefined && !isAnother(taken.get(known), written, isRegister) && this.fits(known, id, written))
        return known;
      if (holderOf(id) !== undefined) continue;
      const resource = new PooledResource(id, written.at);
      const first = count === 1 ? undefined : (this.withId(name) ?? holderOf(name));
      if (first !== undefined) this.twins.set(resource, first);
      if (!written.local) this.addId(resource);
      return resource;
    }
  }

  /** The resource that the user has called the same, unless a resources file lists `id` itself. */
  private answeredFor(id: string, { name, local }: PlanResource, taken: Taken): PooledResource | undefined {
    const told = namesSameAs(id, this.decisions)
      .flatMap((each) => this.named(each) ?? [])
      .find((each) => idOf(taken.get(each)?.name ?? "") !== idOf(name));
    return this.withId(id)?.isListed || (local && !told?.isListed) ? undefined : told;
  }

  /** A resources file overrules what a plan says of its resource. The user may tell two spellings apart. */
  private fits(known: PooledResource, id: string, written: PlanResource): boolean {
    if (!known.isListed && (written.local || hasOtherCode(known, written))) return false;
    return known === this.withId(id) || !areToldApart([id], [known.id], this.decisions);
  }
}

/** Within one plan, only another spelling without an id of its own means the same resource. */
function isAnother(earlier: PlanResource | undefined, { name, code }: PlanResource, isRegister: boolean): boolean {
  return earlier !== undefined && (isRegister || idOf(earlier.name) === idOf(name) || earlier.code !== code);
}

function hasOtherCode({ descriptions }: PooledResource, { code }: PlanResource): boolean {
  const codes = descriptions.flatMap((each) => each.code ?? []);
  return code !== undefined && codes.some((other) => !isAutomatic(code) || !isAutomatic(other));
}
