// What one site reads of its own files.

import { createHash } from "node:crypto";
import { InputError } from "../../base/errors.ts";
import { counted } from "../../base/text.ts";
import type { ReadOptions } from "../../formats/import/read-options.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import type { Resource } from "../../model/plan/resource.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";

export function readProjectSite(files: readonly string[], options: ReadOptions = {}) {
  let hasImplicitDue = false;
  const onImplicitDue = () => {
    hasImplicitDue = true;
  };
  const portfolio = readPortfolio(files, { ...options, onImplicitDue, partial: true, market: true });
  const { projects, resources, calendar } = portfolio;
  const editions = new Map(resources.map((resource) => [resource.id, editionOf(resource, calendar)]));
  return { project: theOnly(projects, "project", files), portfolio, editions, hasImplicitDue };
}

export function readResourceSite(files: readonly string[], options: ReadOptions = {}) {
  const { resources, calendar } = readPortfolio(files, { ...options, partial: true, market: true });
  const resource = theOnly(resources, "resource", files);
  return { resource, calendar, edition: editionOf(resource, calendar) };
}

/** Two sites that agree on this mean the same by a slot, a unit and a skill of the resource. */
function editionOf({ scale, skills, calendar: own }: Resource, calendar: Calendar | undefined): string {
  const days = calendar && [
    calendar.start,
    calendar.slotsPerDay,
    calendar.workingDays,
    calendar.holidays,
    ...(calendar.otherHours ? [calendar.hours, calendar.otherHours] : []),
  ];
  const meaning = JSON.stringify([
    scale,
    skills.map(({ name, efficiency }) => [name, efficiency]),
    days,
    ...(own ? [own] : []),
  ]);
  return createHash("sha256").update(meaning).digest("hex").slice(0, 16);
}

export function theOnly<Item>(items: readonly Item[], role: string, files: readonly string[]): Item {
  const [only] = items;
  if (only !== undefined && items.length === 1) return only;
  throw new InputError(
    files.join(", "),
    undefined,
    `a ${role} agent needs exactly one ${role}, and here are ${counted(items.length, role)}`,
  );
}
