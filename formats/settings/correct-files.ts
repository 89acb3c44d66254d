// Corrects the resources that the files describe, before they are joined into a portfolio.
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { combine, profileOf } from "../../model/capacity/profile.ts";
import { assignedIn, keyOf, type PlanFile, type PlanResource, withResources } from "../import/dated/plan.ts";
import { isPlanFile } from "../import/dated/to-drafts.ts";
import { type Draft, type DraftResource, statedCapacityOf } from "../import/draft.ts";
import { JoinedResources } from "../import/identity/join-resources.ts";
import type { PlanOptions } from "../import/read-options.ts";
import { correctedCapacityOf, usualCapacityOf } from "./resources.ts";
import type { ResourceCorrection, SettingsFile } from "./schema.ts";

type Content = Draft | PlanFile;
type Limit = Pick<PlanResource, "capacity" | "periods">;

/**
 * The same files in order. If the settings share a resource that neither they nor the `given` drafts list, a resources
 * file follows them. A resource whose capacity the settings give is levelled, also if `level` leaves it out.
 */
export function correctFiles(
  files: readonly Content[],
  given: readonly Draft[],
  { path, settings }: SettingsFile,
  options: PlanOptions,
): { files: readonly Content[]; level?: readonly string[] } {
  const { resources: corrections } = settings;
  if (corrections.length === 0) return { files, level: options.level };
  const native = [...given, ...files].flatMap((file) => (isPlanFile(file) ? [] : file.resources));
  const joined = new JoinedResources(files.filter(isPlanFile), native, options);
  const namesIn = ({ resources }: PlanFile) => resources.map((each) => keyOf(joined.of.get(each)?.id ?? each.name));
  const listed = [...joined.given, ...joined.of.values()].filter(({ isListed }) => isListed).map(({ id }) => keyOf(id));
  const kept = corrections.find(({ id, shared }) => shared === false && listed.includes(keyOf(id)));
  if (kept !== undefined)
    throw new InputError(path, `resource ${quote(kept.id)}`, "it stays shared, because a resources file lists it");
  const limits = new Map<string, Limit>();
  const corrected = files.map((file, index) => {
    if (isPlanFile(file)) return correctPlanFile(file, namesIn(file), corrections, limits);
    const earlierProjects = files.slice(0, index).reduce((sum, { projects }) => sum + projects.length, 0);
    return correctDraft(file, corrections, earlierProjects);
  });
  const described = files.filter(isPlanFile).flatMap(namesIn);
  const at = { file: path, line: 1 };
  const resources = corrections
    .filter(({ id, shared }) => shared && described.includes(keyOf(id)) && !listed.includes(keyOf(id)))
    .map(({ id }) => ({ at, name: id }));
  const counts = { at, format: "settings", projects: 0, tasks: 0, summaries: 0, links: 0, assignments: 0 };
  const register = { counts: { ...counts, resources: resources.length }, projects: [], resources };
  const limited = corrections.filter(({ id, capacity }) => capacity !== undefined && described.includes(keyOf(id)));
  return {
    files: resources.length === 0 ? corrected : [...corrected, register],
    level: options.level && [...options.level, ...limited.map(({ id }) => id)],
  };
}

/** Plans must agree on a resource that they share. So `limits` keeps the first plan's periods for the later plans. */
function correctPlanFile(
  file: PlanFile,
  names: readonly string[],
  corrections: readonly ResourceCorrection[],
  limits: Map<string, Limit>,
): PlanFile {
  const owners = file.projects.map(({ id }) => id);
  const used = assignedIn(file);
  const replacements = new Map(
    file.resources.map((resource, index): [PlanResource, PlanResource] => {
      const name = names[index] ?? "";
      const { shared } = corrections.find((each) => each.shared !== undefined && keyOf(each.id) === name) ?? {};
      const local = shared === undefined ? resource.local : !shared;
      const capacity = correctedCapacityOf(corrections, name, owners);
      if (capacity === undefined) return [resource, { ...resource, local }];
      const key = JSON.stringify([name, capacity, local || !used.has(resource) ? resource.at.file : null]);
      const limit = limits.get(key) ?? withUsualCapacity(resource, capacity);
      limits.set(key, limit);
      return [resource, { ...resource, ...limit, local, isNotLevelled: false }];
    }),
  );
  return withResources(file, [...replacements.values()], (each) => replacements.get(each) ?? each);
}

/** Periods with another capacity, such as an outage, keep it. */
function withUsualCapacity({ capacity, periods = [] }: Limit, corrected: number): Limit {
  if (capacity === undefined) return { capacity: corrected, periods };
  const last = periods.findLast(({ to }) => to === undefined)?.capacity ?? capacity;
  const usual = last || periods.reduce((most, period) => Math.max(most, period.capacity), capacity);
  const correct = (units: number) => (units === usual ? corrected : units);
  return {
    capacity: correct(capacity),
    periods: periods.map((each) => ({ ...each, capacity: correct(each.capacity) })),
  };
}

/** A project without an id goes by its number in the portfolio. */
function correctDraft(draft: Draft, corrections: readonly ResourceCorrection[], earlierProjects: number): Draft {
  const correct = (owners: readonly string[]) => (resource: DraftResource) => {
    const corrected = correctedCapacityOf(corrections, resource.id, owners);
    if (corrected === undefined) return resource;
    const stated = profileOf(resource.capacity, resource.exceptions);
    const profile = combine(stated, stated, (units) => (units === usualCapacityOf(stated) ? corrected : units));
    return { ...resource, ...statedCapacityOf(profile) };
  };
  const projects = draft.projects.map((project, index) => {
    const correctOwn = correct([project.id ?? `p${earlierProjects + index + 1}`]);
    const { resources, fallbackResources } = project;
    return { ...project, resources: resources.map(correctOwn), fallbackResources: fallbackResources?.map(correctOwn) };
  });
  return { ...draft, resources: draft.resources.map(correct([])), projects };
}
