// Corrections of resources, whatever the format: which ones apply, and whether they have had their effect.

import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { periodsOf } from "../../model/capacity/profile.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { areToldApart, namesSameAs } from "../import/identity/answers.ts";
import { spellingOf } from "../import/identity/spelling.ts";
import type { ReadOptions } from "../import/read-options.ts";
import type { ResourceCorrection } from "./schema.ts";

type Named = Pick<Resource, "id" | "aliases">;

/** The readers round amounts to four decimals, or to fewer if they are large. */
const TOLERANCE = 0.01;

/** A resource's id depends on which file names it first, so any of its names counts. "Crane #2" is not "Crane 2". */
export function isCalled({ id, aliases = [] }: Named, name: string, options: ReadOptions): boolean {
  const keyOf = (text: string) => `${spellingOf(text)}${/ #\d+$/.test(text) ? "#" : ""}`;
  const keys = [name, ...namesSameAs(name, options)].map(keyOf);
  return (
    id === name || ([id, ...aliases].some((each) => keys.includes(keyOf(each))) && !areToldApart([id], [name], options))
  );
}

/**
 * The entries for a resource under any of its names, as one. `owners` are the projects that may have it as a local one.
 * Periods add up. Otherwise an entry for its project overrules the others, and then one that has its id.
 */
export function correctionFor(
  resource: Named,
  owners: readonly string[],
  options: ReadOptions,
): ResourceCorrection | undefined {
  const rankOf = ({ id, project }: ResourceCorrection) =>
    2 * Number(project !== undefined) + Number(id === resource.id);
  const entries = (options.settings?.settings.resources ?? [])
    .filter(({ id, project }) => (project === undefined || owners.includes(project)) && isCalled(resource, id, options))
    .sort((a, b) => rankOf(a) - rankOf(b));
  if (entries.length === 0) return undefined;
  const merged: ResourceCorrection = Object.assign({}, ...entries);
  return {
    ...merged,
    capacity: merged.capacity ?? (merged.units?.length || undefined),
    away: entries.flatMap(({ away = [] }) => away),
    exceptions: entries.flatMap(({ exceptions = [] }) => exceptions),
    hires: entries.flatMap(({ hires = [] }) => hires),
  };
}

/** A correction without effect must not pass for one that holds. */
export function checkResourceCorrections(portfolio: Portfolio, options: ReadOptions): void {
  const { settings: file, onWarning } = options;
  if (file === undefined) return;
  const resources = [
    ...portfolio.resources.map((resource) => ({ resource, owners: [] as string[] })),
    ...portfolio.projects.flatMap(({ id, resources }) => resources.map((resource) => ({ resource, owners: [id] }))),
  ];
  for (const { id, project, shared, away = [], exceptions = [], hires = [] } of file.settings.resources) {
    const all = resources.filter(({ resource }) => isCalled(resource, id, options));
    const place = `resource ${quote(id)}`;
    const refuse = (cause: string) => new InputError(file.path, place, cause);
    const warn = (cause: string) => onWarning?.(`${file.path}: ${place}: ${cause}, so this changes nothing`);
    const hasDates = [...away, ...exceptions, ...hires].some(({ from, to }) =>
      [typeof from, typeof to].includes("string"),
    );
    if (hasDates && portfolio.calendar?.start === undefined && all.length > 0)
      throw refuse("a period has dates, and no plan has any; --start gives them");
    // A resource whose units are booked one by one is their skill.
    const isSplit = resources.some(
      ({ resource }) => resource.units && resource.skills.some(({ name }) => isCalled({ id: name }, id, options)),
    );
    if (all.length === 0) {
      if (!isSplit) warn("no task needs it");
    } else if (project !== undefined && !all.some(({ owners }) => owners.includes(project)))
      warn(`it is no local resource of ${quote(project)}`);
    else if (shared === false && all.some(({ owners }) => owners.length === 0))
      throw refuse("it stays shared, because several projects of one file use it");
    else if (shared === true && all.some(({ owners }) => owners.length > 0))
      throw refuse("it stays local, because its file declares it so; list it among that file's shared resources");
    for (const { resource, owners } of all) {
      const { capacity, exceptions, hires } = correctionFor(resource, owners, options) ?? {};
      // The readers raise a capacity that is too low for one task, or do not level its resource.
      if (capacity !== undefined && !exceptions?.length && !hires?.length && isAlwaysAbove(resource, capacity))
        throw refuse(`one task alone needs more than ${capacity}`);
    }
  }
  for (const names of file.settings.reading.same ?? []) {
    const [first, second] = portfolio.resources.filter(({ id }) => names.includes(id));
    if (first && second) {
      const cause = "they stay two, because a resources file lists both; remove one there";
      throw new InputError(file.path, `resources ${quote(first.id)} and ${quote(second.id)}`, cause);
    }
  }
}

function isAlwaysAbove({ capacity, scale }: Resource, units: number): boolean {
  const present = periodsOf(capacity).filter(({ value }) => value > 0);
  return present.length > 0 && present.every(({ value }) => value / scale > units + TOLERANCE);
}
