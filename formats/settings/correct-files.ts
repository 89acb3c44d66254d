// Corrects the resources that the files describe, before they are joined into a portfolio.

import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { usualCapacityOf } from "../../model/capacity/outages.ts";
import { combine, profileOf } from "../../model/capacity/profile.ts";
import { workingTimeIn } from "../../model/time/own-time.ts";
import { calendarIdOf, TABLE_CALENDAR } from "../../model/time/time-away.ts";
import { assignedIn, type PlanFile, type PlanResource, withResources } from "../import/dated/plan.ts";
import type { PooledResource } from "../import/dated/resources/pooled-resource.ts";
import { isPlanFile } from "../import/dated/to-drafts.ts";
import { type Draft, type DraftResource, type DraftUnit, statedCapacityOf } from "../import/draft.ts";
import { JoinedResources } from "../import/identity/join-resources.ts";
import type { ReadOptions } from "../import/read-options.ts";
import { workCalendarOf } from "../import/resolve/slots-in-minutes.ts";
import { readMoves } from "../native/units.ts";
import { workingTimeWith } from "./periods.ts";
import { correctionFor, isCalled } from "./resources.ts";
import type { ResourceCorrection, SettingsFile } from "./schema.ts";

type Content = Draft | PlanFile;
type Limit = Pick<PlanResource, "capacity" | "periods">;
type Correct = (resource: PlanResource, pooled: PooledResource, correction: ResourceCorrection) => PlanResource;

/**
 * The same files in order. If the settings share a resource that neither they nor the `given` drafts list, a resources
 * file follows them. A resource whose capacity the settings give is levelled, also if `level` leaves it out.
 */
export function correctFiles(
  written: readonly Content[],
  given: readonly Draft[],
  file: SettingsFile,
  options: ReadOptions,
): { files: readonly Content[]; level?: readonly string[] } {
  if (file.settings.resources.length === 0) return { files: written, level: options.level };
  const drafts = [...given, ...written].flatMap((each) => (isPlanFile(each) ? [] : each));
  const join = (files: readonly Content[]) =>
    new JoinedResources(
      files.filter(isPlanFile),
      drafts.flatMap(({ resources }) => resources),
      options,
    );
  const correctPlans = (files: readonly Content[], { of }: JoinedResources, correct: Correct) =>
    files.map((each) => {
      if (!isPlanFile(each)) return each;
      const owners = each.projects.map(({ id }) => id);
      const replacements = new Map(
        each.resources.map((resource) => {
          const pooled = of.get(resource);
          const correction = pooled && correctionFor(pooled, owners, options);
          return [resource, correction ? correct(resource, pooled, correction) : resource];
        }),
      );
      return withResources(each, [...replacements.values()], (resource) => replacements.get(resource) ?? resource);
    });

  // Sharing comes first, as it decides which descriptions are of one resource.
  const joined = join(written);
  const sharing = [
    ...correctPlans(written, joined, (each, _, { shared }) =>
      shared === undefined ? each : { ...each, local: !shared },
    ),
    ...registerOf(joined, drafts, file, options),
  ];
  const used = new Set(sharing.filter(isPlanFile).flatMap((each) => [...assignedIn(each)]));
  const limited: string[] = [];
  const files = correctPlans(sharing, join(sharing), (resource, { id, descriptions }, correction) => {
    const { capacity } = correction;
    // Plans must agree on a resource that they share, so all take the periods of the first.
    const limit = (used.has(resource) && descriptions.find((each) => used.has(each))) || resource;
    if (capacity !== undefined) limited.push(id);
    const isFirst = resource === descriptions[0];
    const facts = factsOf(correction, resource.units);
    const changed = {
      ...resource,
      ...(isFirst ? facts : Object.fromEntries(Object.keys(facts).map((field) => [field, undefined]))),
      ...(capacity !== undefined && { ...withUsualCapacity(limit, capacity), isNotLevelled: false }),
    };
    const time =
      isFirst || resource.workingTime ? workingTimeWith(correction, resource.workingTime, changed) : undefined;
    return { ...changed, workingTime: time && { ...time, at: resource.at, name: TABLE_CALENDAR + resource.name } };
  });
  const corrected = files.map((each, index) => {
    const earlierProjects = files.slice(0, index).reduce((sum, { projects }) => sum + projects.length, 0);
    return isPlanFile(each) ? each : correctDraft(each, earlierProjects, options);
  });
  return { files: corrected, level: options.level && [...options.level, ...limited] };
}

/** A resources file of what only the settings share: resources of the plans, and new ones that they describe. */
function registerOf(
  joined: JoinedResources,
  drafts: readonly Draft[],
  { path, settings }: SettingsFile,
  options: ReadOptions,
): PlanFile[] {
  const at = { file: path, line: 1 };
  const locals = drafts.flatMap(({ projects }) => projects.flatMap(({ resources }) => resources));
  const known = [...new Set([...joined.given, ...joined.of.values()])];
  const names = settings.resources.flatMap(({ id, shared, capacity, units, skills }) => {
    const described = known.filter((each) => isCalled(each, id, options));
    const isListed = described.some((each) => each.isListed);
    if (shared === false && isListed)
      throw new InputError(path, `resource ${quote(id)}`, "it stays shared, because a resources file lists it");
    const isNew = (capacity ?? units ?? skills) !== undefined && !locals.some((each) => isCalled(each, id, options));
    return shared && !isListed ? (described[0]?.id ?? (isNew ? id : [])) : [];
  });
  const resources = [...new Set(names)].map((name) => ({ at, name }));
  const counts = { at, format: "settings", projects: 0, tasks: 0, summaries: 0, links: 0, assignments: 0 };
  return resources.length === 0
    ? []
    : [{ counts: { ...counts, resources: resources.length }, projects: [], resources }];
}

/** The fields that are alike in all formats. A unit that keeps its name keeps its time away. */
export function factsOf({ units, skills, moveTime, moveCost }: ResourceCorrection, old: readonly DraftUnit[] = []) {
  const unitOf = (name: string) => old.find((each) => each.name === name) ?? { name };
  return {
    ...(units && { units: units.length === 0 ? undefined : units.map(unitOf) }),
    ...(skills && { skills: Object.entries(skills).map(([name, efficiency]) => ({ name, efficiency })) }),
    ...readMoves({ moveTime, moveCost }),
  };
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
function correctDraft(draft: Draft, earlierProjects: number, options: ReadOptions): Draft {
  const correct = (owners: readonly string[]) => (resource: DraftResource) => {
    const correction = correctionFor(resource, owners, options);
    if (correction === undefined) return resource;
    const { id, capacity, exceptions, calendar, units, hired } = resource;
    const stated = profileOf(capacity, exceptions);
    const usual = usualCapacityOf(stated);
    // A file with hires in it has been written with the corrected capacity.
    const profile = combine(stated, stated, (each) =>
      each === usual && !hired ? (correction.capacity ?? each) : each,
    );
    const changed = { ...resource, ...statedCapacityOf(profile), ...factsOf(correction, units) };
    const time = workingTimeWith(correction, calendar && workingTimeIn(calendar), changed);
    return { ...changed, calendar: time && workCalendarOf(calendarIdOf(id), time) };
  };
  const projects = draft.projects.map((project, index) => {
    const correctOwn = correct([project.id ?? `p${earlierProjects + index + 1}`]);
    const { resources, fallbackResources } = project;
    return { ...project, resources: resources.map(correctOwn), fallbackResources: fallbackResources?.map(correctOwn) };
  });
  return { ...draft, resources: draft.resources.map(correct([])), projects };
}
