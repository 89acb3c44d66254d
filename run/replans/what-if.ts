// Negotiates from the standing schedule with a change. Each answer comes with its schedule, so that it can be adopted.
import { InfeasibleError } from "../../base/errors.ts";
import { isNeverNegative, subtract } from "../../model/capacity/profile.ts";
import { resourcesUsedBy } from "../../model/plan/activity.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { priorityOf } from "../../model/plan/terms.ts";
import { distinctNames } from "../../model/schedule/names.ts";
import type { Schedule } from "../../model/schedule/schedule.ts";
import {
  type Answer,
  type ChangeAnswer,
  costOfHire,
  ownSavingOf,
  type UnitAnswer,
  type WhatIfResult,
} from "../../model/schedule/what-if.ts";
import type { Solution } from "../local-market.ts";
import { requireSuited } from "../outcome.ts";
import { answerOf, delayCostBy, hireCostOf, type Planned, periodsBeyond, withMovesFrom } from "./what-if-answer.ts";
import { type Change, type Decision, decisionsOf } from "./what-if-change.ts";
import { type TrialOptions, Trials, type Variant } from "./what-if-trials.ts";

export interface WhatIf {
  /** Reads the standing schedule's files with these decisions, and perhaps with the further files. */
  readonly read: (decisions: readonly Decision[], withFurther: boolean) => Variant;
  readonly standing: Schedule;
  /** They count as one change together. With none and no further files, each shared resource gets one more unit in turn. */
  readonly changes: readonly Change[];
  readonly hasFurther: boolean;
}

export interface Adoptable extends Planned<Solution> {
  readonly answer: ChangeAnswer;
  readonly decisions: readonly Decision[];
  readonly withFurther: boolean;
}

export interface Answers {
  readonly result: WhatIfResult;
  /** By the answers' `adoption`. */
  readonly adoptables: readonly Adoptable[];
}

/** Throws `InputError` before any agent starts, and `InfeasibleError` for a change that leaves no schedule. */
export async function whatIf(question: WhatIf, options: TrialOptions): Promise<Answers> {
  const { read, changes, hasFurther } = question;
  const original = read([], false);
  const standing = { portfolio: withAgreedWeights(original), schedule: question.standing };
  const now = Math.max(options.now ?? 0, standing.schedule.now ?? 0, standing.portfolio.reportedUntil ?? 0);
  const further = hasFurther ? withAgreedWeights(read([], true)) : standing.portfolio;
  const named = changes.map((change) =>
    decisionsOf(change, change.kind === "priority" ? further : standing.portfolio, now),
  );
  const decisions = named.flatMap((each) => each.decisions);
  const changed = hasFurther || changes.length > 0 ? read(decisions, hasFurther) : undefined;
  requireSuited((changed ?? original).portfolio, options.settings);

  const used = resourcesUsedBy(standing.portfolio.projects.flatMap(({ activities }) => activities));
  const ranked = changed ? [] : standing.portfolio.resources;
  // The current slot goes with the schedule, as a further project can give the calendar another start.
  const earlier = { ...standing.schedule, calendar: standing.portfolio.calendar, now: now || undefined };
  const trials = new Trials(
    { ...options, now: undefined },
    1 + (changed ? 1 : ranked.filter(({ id }) => used.has(id)).length),
  );
  const adoptables: Adoptable[] = [];
  const offered = <Kind extends Answer>(
    answer: Kind,
    trial: Planned<Solution>,
    description: string[],
    made: Decision[] = [],
  ) => {
    const withFurther = hasFurther && trial.portfolio === changed?.portfolio;
    adoptables.push({ ...trial, answer: { ...answer, description }, decisions: made, withFurther });
    return { ...answer, adoption: adoptables.length - 1 };
  };

  const control = await trials.search("without a change", original, earlier);
  const delayCost = delayCostBy(control, standing.schedule);
  const gain = answerOf(standing, control);
  const unchanged = gain.saving > 0 ? offered(gain, control, ["Negotiated again, without a change"]) : undefined;
  /** Further units get credit only for a schedule that books them, and beats what search alone has found. */
  const helps = (resource: Resource, trial: Planned<Solution>) =>
    ownSavingOf(answerOf(standing, trial), { unchanged }) > 0 && periodsBeyond(resource, trial, now).length > 0;

  const oneMoreOf = async (resource: Resource): Promise<UnitAnswer> => {
    const { id, name } = resource;
    const nothing = { resource: id, name, saving: 0, periods: [], projects: [] };
    if (!used.has(id) || control.schedule.metrics.delayCost === 0) return nothing;
    const subject = `one more of ${name ?? id}`;
    const hireFor = (period?: { from?: number; to?: number }) =>
      decisionsOf({ kind: "capacity", resource: id, change: 1, ...period }, standing.portfolio, now);
    const found = await trials.search(subject, read(hireFor().decisions, false), earlier).catch(unlessInfeasible);
    if (found === undefined || !helps(resource, found)) return nothing;
    const needed = periodsBeyond(resource, found, now, true);
    const hire = hireFor({ from: needed[0]?.from, to: needed.at(-1)?.to });
    const kept = await trials.keep(subject, read(hire.decisions, false), found.schedule);
    const trial = { ...kept, schedule: withMovesFrom(standing.schedule, kept.schedule) };
    if (!helps(resource, trial)) return nothing;
    const answer = { ...answerOf(standing, trial), hire: hireCostOf(resource, standing, trial, now) };
    return {
      ...nothing,
      ...offered(answer, trial, [hire.text], hire.decisions),
      periods: periodsBeyond(resource, trial, now),
    };
  };

  const withChange = async (variant: Variant): Promise<ChangeAnswer> => {
    const names = distinctNames(further.projects);
    const added = further.projects.filter(({ id }) => !standing.portfolio.projects.some((each) => each.id === id));
    const description = [...added.map(({ id }) => `${names.get(id)} is added`), ...named.map(({ text }) => text)];
    const trial = await trials.search("with the change", variant, earlier);
    const ids = new Set(decisions.map(({ id, of }) => of !== "project" && id));
    const resource =
      ids.size === 1 && !hasFurther ? standing.portfolio.resources.find(({ id }) => ids.has(id)) : undefined;
    const hire = resource && hireCostOf(resource, standing, trial, now);
    const isOnlyMore = resource && hire && isNeverLess(resource, trial);
    if (isOnlyMore && !helps(resource, trial))
      return { description, saving: 0, projects: [], hire: { ...hire, moves: 0 } };
    return offered({ ...answerOf(standing, trial), hire, description }, trial, description, decisions);
  };

  const resources: UnitAnswer[] = [];
  for (const resource of ranked) resources.push(await oneMoreOf(resource));
  const profitOf = (answer: UnitAnswer) =>
    answer.hire?.price ? Math.max(0, ownSavingOf(answer, { unchanged }) - costOfHire(answer.hire)) : 0;
  resources.sort((a, b) => profitOf(b) - profitOf(a) || b.saving - a.saving);
  const change = changed && (await withChange(changed));
  const finishes = standing.schedule.projects.map(({ id, finish }) => ({ id, finish }));
  return {
    result: { delayCost, standingDelayCost: delayCost, standing: finishes, resources, change, unchanged },
    adoptables,
  };
}

/** A mechanism that plans afresh may miss a constraint that the standing schedule keeps. */
const unlessInfeasible = (error: unknown) => (error instanceof InfeasibleError ? undefined : Promise.reject(error));

function isNeverLess({ id, capacity }: Resource, { portfolio }: Planned): boolean {
  return portfolio.resources.some((each) => each.id === id && isNeverNegative(subtract(each.capacity, capacity)));
}

function withAgreedWeights({ portfolio, agreed }: Variant) {
  if (agreed === undefined) return portfolio;
  const projects = portfolio.projects.map((each) => ({ ...each, weight: priorityOf(agreed, each.id).weight }));
  return { ...portfolio, projects };
}
