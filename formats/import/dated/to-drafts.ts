// Planners' files become drafts together, as they share one market calendar and their resources.

import { isDeepStrictEqual } from "node:util";
import { OFFICE_WEEK } from "../../../model/time/calendar/calendar.ts";
import type { Draft, DraftResource } from "../draft.ts";
import { JoinedResources } from "../identity/join-resources.ts";
import { resourceQuestionsOf } from "../identity/resource-questions.ts";
import { withUnitsJoined } from "../identity/unit-names.ts";
import { requireNoQuestions } from "../question.ts";
import type { ReadOptions } from "../read-options.ts";
import { convertPlans } from "./convert-plans.ts";
import { fromDataDate, latestDataDateOf, statusOf } from "./data-date.ts";
import { calendarWithoutPlans } from "./market-plan.ts";
import type { Notes } from "./notes.ts";
import type { PlanFile } from "./plan.ts";
import { listedCalendarOf, type PreparedProject, prepareProjects } from "./prepare.ts";
import { checkLevelNames } from "./resources/levelling.ts";
import { ResourcePool } from "./resources/pool.ts";
import { describeSlot } from "./slot-converter.ts";

export const isPlanFile = (file: Draft | PlanFile): file is PlanFile => "counts" in file;

/** One draft for each file, in order. */
export function toDrafts(read: readonly (Draft | PlanFile)[], options: ReadOptions, notes: Notes): Draft[] {
  const files = withUnitsJoined(read, options, notes);
  const drafts = files.flatMap((file) => (isPlanFile(file) ? [] : file));
  const planFiles = files.filter(isPlanFile);
  const [first] = planFiles;
  if (first === undefined) return drafts;
  const given = drafts.flatMap(({ resources }) => resources);
  const others = drafts.flatMap(({ projects }) => projects);
  const takenIds = others.flatMap(({ id }) => id ?? []);
  const poolOf = (plans: readonly PreparedProject[]) => {
    const joined = new JoinedResources(planFiles, given, options);
    return { plans, joined, pool: new ResourcePool(joined, plans, notes) };
  };
  const written = poolOf(prepareProjects(planFiles, takenIds, notes));
  requireNoQuestions(resourceQuestionsOf(written.joined, options));
  const latest = latestDataDateOf([
    ...written.plans.map(statusOf),
    ...drafts.map(({ reportedUntil }) => ({ statusDate: reportedUntil })),
  ]);
  const current = options.standing ? written.plans : fromDataDate(latest, written.plans, written.pool, options, notes);
  const { plans, joined, pool } = current.every((plan) => written.plans.includes(plan)) ? written : poolOf(current);
  const level = options.level?.flatMap((name) => [name, joined.named(name)?.id ?? name]);
  if (options.level !== undefined && plans.length > 0) checkLevelNames(options.level, planFiles, pool.resources);

  const { at = first.counts.at, ...statedFields } = drafts.find(({ calendar }) => calendar)?.calendar ?? {};
  const stated = "slotsPerDay" in statedFields ? statedFields : undefined;
  const settled = {
    calendar: plans.length > 0 ? stated : calendarWithoutPlans(stated, listedCalendarOf(planFiles), options),
    hasSlots: others.length > 0 || given.some(countsSlots),
    hasProjects: others.length > 0,
  };
  const { calendar, projects } = convertPlans(plans, pool, settled, { ...options, level }, notes);
  const shared = pool.resources
    .filter(({ isShared, given }) => isShared && !given)
    .map(({ draft, aliases }) => ({ ...draft, aliases }));
  if (stated === undefined && calendar.slotsPerDay > 1)
    notes.routine.add(at, `a slot is ${describeSlot(calendar)}; --slot sets another length`);

  const isDefault = stated === undefined && isDeepStrictEqual(JSON.parse(JSON.stringify(calendar)), OFFICE_WEEK);
  return files.map((file) =>
    isPlanFile(file)
      ? {
          calendar: file === first && !isDefault ? { at, ...calendar } : undefined,
          bookableFrom: file.projects.length > 0 ? latest(undefined) : undefined,
          resources: file === first ? shared : [],
          projects: plans.flatMap((plan) => (plan.file === file && projects.get(plan)) || []),
        }
      : { ...file, calendar: file.calendar?.start === undefined ? undefined : file.calendar },
  );
}

/** Whether a figure of the resource would change its meaning with the length of a slot. */
function countsSlots({ exceptions, price, moveTime = [], units = [] }: DraftResource): boolean {
  const moves = Array.isArray(moveTime) ? moveTime.map(({ value }) => value) : [moveTime];
  const away = units.flatMap(({ away = [] }) => away.flatMap(({ from, to }) => [from, to]));
  return Boolean(exceptions?.length || price) || [...moves, ...away].some((each) => typeof each === "number");
}
