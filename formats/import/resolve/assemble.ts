// Drafts of any number of files become one checked portfolio.

import { isDeepStrictEqual } from "node:util";
import { unlessEmpty } from "../../../base/collections.ts";
import { itemAt } from "../../../base/defined.ts";
import { quote } from "../../../base/text.ts";
import type { Demand } from "../../../model/plan/activity.ts";
import { possibleDemandsOf } from "../../../model/plan/activity.ts";
import type { Portfolio } from "../../../model/plan/portfolio.ts";
import type { Project } from "../../../model/plan/project.ts";
import type { Resource } from "../../../model/plan/resource.ts";
import type { Calendar } from "../../../model/time/calendar/calendar.ts";
import { clockOf } from "../../../model/time/clock/clock-of.ts";
import { unhinderedSchedules } from "../../../model/time/linked-dates.ts";
import { Timeline } from "../../../model/time/slots/timeline.ts";
import { withoutTimeAway } from "../../../model/time/time-away.ts";
import { withPeriods } from "../../settings/periods.ts";
import { withCorrectedTasks } from "../../settings/tasks.ts";
import { type Draft, type DraftMode, type DraftResource, describePlace, fail, type Place } from "../draft.ts";
import { respellingBy } from "../identity/native-names.ts";
import { spellingOf } from "../identity/spelling.ts";
import type { ReadOptions } from "../read-options.ts";
import { checkBudgets } from "./budgets.ts";
import { notBefore } from "./data-date.ts";
import { inFieldOrder } from "./field-order.ts";
import { withHandOvers } from "./hand-overs.ts";
import { requireConsistentLags } from "./max-lags.ts";
import { resolveModes } from "./modes.ts";
import { checkNetwork, checkProjectOrder, indexById, type NamedProject, subjectOf } from "./references.ts";
import { withResourceCalendars } from "./resource-calendars.ts";
import { type Amount, scaleResource } from "./scaling.ts";
import { withoutIdleTeams } from "./skills.ts";
import { checkMoves, withUnits } from "./units.ts";
import { checkedFinishOf, requireWorkingTime } from "./working-time.ts";

export function assemble(drafts: readonly Draft[], options: ReadOptions): Portfolio {
  const shared = new Map<string, DraftResource>();
  for (const { resources } of drafts) {
    const earlier = new Map([...shared.keys()].map((id) => [spellingOf(id), id]));
    for (const [written, resource] of indexById(resources, "resource")) {
      const id = shared.has(written) ? written : (earlier.get(spellingOf(written)) ?? written);
      shared.set(id, agreed(shared.get(id), { ...resource, id }, `the shared resource ${quote(id)}`));
    }
  }
  const respell = respellingBy(shared, options);
  const calendars = drafts.flatMap(({ calendar }) => calendar ?? []);
  const calendar =
    calendars.length === 0 ? undefined : withoutPlace(calendars.reduce((a, b) => agreed(a, b, "the calendar")));
  for (const [id, resource] of shared) shared.set(id, withPeriods(resource, [], calendar, options));
  const named: NamedProject[] = [];
  for (const draft of drafts) {
    const dated = draft.projects.map((each) => respell({ ...each, ...each.timedBy?.(calendar) }));
    const siblings = dated.map(({ id }, index) => id ?? `p${named.length + index + 1}`);
    named.push(...dated.map((each, index) => ({ ...each, id: itemAt(siblings, index), siblings })));
  }
  checkProjectOrder(named, options.partial);
  for (const { id, at, allowed = [] } of options.partial ? [] : shared.values()) {
    const stranger = allowed.find((each) => !named.some((project) => project.id === each));
    if (stranger !== undefined)
      options.onWarning?.(`${at.file}: line ${at.line}: ${quote(id)} allows the unknown project ${quote(stranger)}`);
  }
  const now = drafts.find(({ bookableFrom }) => bookableFrom !== undefined)?.bookableFrom;
  const resolved = withCorrectedTasks(named, calendar, options)
    .map((project) => resolve(project, shared, calendar, options))
    .map((project) => (now === undefined || options.standing ? project : notBefore(now, project, shared, calendar)));
  const projects = withHandOvers(resolved, options);
  const demands = demandsByResource(projects);
  const resources = [...shared.values()].map((resource) =>
    withUnits(scaleResource(resource, demands.get(resource.id) ?? [], options.defaultParts), resource, calendar),
  );
  checkMoves([...shared.values()], projects, options);
  for (const { id, due } of projects) if (due === undefined) options.onImplicitDue?.(id);

  const dueTimes = projects.flatMap(({ id, dueTime }) => (dueTime === undefined ? [] : [[id, dueTime]]));
  const defaultDue = projects.flatMap(({ id, due }) => (due === undefined ? id : []));
  const timeline = options.standing && Timeline.of(calendar);
  const reportedUntil = now === undefined ? undefined : timeline && Math.floor(timeline.slotAt(now) + 1e-6);
  const plans = projects.map((draft) => ({ draft, plan: planOf(draft, resources, calendar) }));
  for (const { draft, plan } of plans) {
    requireWorkingTime(draft, plan);
    requireConsistentLags(draft, plan);
  }
  const usual = plans.map(({ plan }) => withoutTimeAway(plan));
  const early = unhinderedSchedules(usual);
  const completed = plans.map(({ draft, plan }, index): Project => {
    const unhindered = checkedFinishOf(draft, itemAt(usual, index), [...(early.get(plan.id)?.values() ?? [])]);
    return { ...plan, due: plan.due ?? unhindered };
  });
  return {
    name: drafts.find(({ name }) => name !== undefined)?.name,
    calendar,
    resources,
    projects: completed,
    defaultDue,
    dueTimes: dueTimes.length === 0 ? undefined : Object.fromEntries(dueTimes),
    reportedUntil,
  };
}

/** Several files may describe the same thing, as long as they say the same. */
function agreed<Item extends { at: Place }>(first: Item | undefined, second: Item, what: string): Item {
  if (first === undefined || isDeepStrictEqual(withoutPlace(first), withoutPlace(second))) return first ?? second;
  return fail(second.at, `${what} differs from the one at ${describePlace(first.at, second.at)}; keep it in one file`);
}

function withoutPlace<Item extends { at?: Place }>({ at: _, ...rest }: Item): Omit<Item, "at"> {
  return rest;
}

function resolve(
  project: NamedProject,
  shared: ReadonlyMap<string, DraftResource>,
  market: Calendar | undefined,
  options: ReadOptions,
): NamedProject {
  checkNetwork(project);
  for (const { id, at } of project.resources) {
    const twin = shared.get(id);
    if (twin !== undefined)
      fail(at, `the local resource ${quote(id)} has the id of the shared one at ${describePlace(twin.at, at)}`);
  }
  const resources = [
    ...project.resources,
    ...(project.fallbackResources ?? []).filter(({ id }) => !shared.has(id)),
  ].map((resource) => withPeriods(resource, [project.id], market, options));
  const usable = new Map([...shared, ...indexById(resources, "resource")]);
  const clock = clockOf(project);
  const activities = project.activities.map((activity) => {
    const subject = subjectOf(project, activity);
    const { pinnedStart = Infinity, earliestStart = 0 } = activity;
    const floor = Math.max(earliestStart, project.release ?? 0);
    // With actual dates, a data date may have passed the pin.
    if (pinnedStart < floor && clock.shareReportOf(activity))
      fail(activity.at, `${subject} is pinned to ${pinnedStart}, but may not start before ${floor}`);
    return { ...activity, modes: resolveModes(activity, usable, project, options) };
  });
  checkBudgets({ ...project, activities });
  return withoutIdleTeams(withResourceCalendars({ ...project, resources, activities }, usable, market));
}

/** The first demand of each size. A large portfolio has millions of demands, but few different ones. */
function demandsByResource(projects: readonly NamedProject[]): Map<string, Amount[]> {
  const firsts = new Map<string, Map<number, Amount>>();
  const note = (mode: DraftMode) => {
    const { at } = mode;
    for (const { resource, units } of possibleDemandsOf(mode)) {
      const sizes = firsts.get(resource) ?? new Map<number, Amount>();
      if (!sizes.has(units)) firsts.set(resource, sizes.set(units, { at, units }));
    }
  };
  for (const { activities } of projects) for (const { modes } of activities) modes.forEach(note);
  return new Map([...firsts].map(([resource, sizes]) => [resource, [...sizes.values()]]));
}

/** The project, which may still lack its due date. */
function planOf(draft: NamedProject, shared: readonly Resource[], calendar: Calendar | undefined) {
  const demands = demandsByResource([draft]);
  const resources = draft.resources.map((resource) =>
    withUnits(scaleResource(resource, demands.get(resource.id) ?? []), resource, calendar),
  );
  const scales = new Map([...shared, ...resources].map((resource) => [resource.id, resource.scale]));
  const inParts = ({ resource, units, during }: Demand) => ({
    resource,
    units: Math.round(units * (scales.get(resource) ?? 1)),
    during,
  });
  const { id, name, release = 0, due, weight = 1, delayCost = "linear", deadline, value, answerBy } = draft;
  return {
    id,
    name,
    release,
    due,
    weight,
    delayCost,
    deadline,
    value,
    answerBy,
    tardinessCost: draft.tardinessCost,
    after: [...new Set(draft.after)],
    resources,
    budgets: unlessEmpty((draft.budgets ?? []).map(withoutPlace)),
    groups: (draft.groups ?? []).map(withoutPlace),
    activities: draft.activities.map((each) => inFieldOrder(each, inParts)),
    dataDate: draft.dataDate,
    ownTime: draft.ownTime,
  };
}
