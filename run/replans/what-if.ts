// Negotiates again from the standing plan, once for each question. Nothing of it is kept.
import { itemAt } from "../../base/defined.ts";
import { InfeasibleError } from "../../base/errors.ts";
import { periodsAbove } from "../../model/capacity/profile.ts";
import { bookingsOf, placeProjects, useOf } from "../../model/capacity/usage.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { type AgreedPriority, priorityOf } from "../../model/plan/terms.ts";
import { measure } from "../../model/schedule/metrics.ts";
import type { Schedule } from "../../model/schedule/schedule.ts";
import type { Answer, UnitAnswer, WhatIfResult } from "../../model/schedule/what-if.ts";
import type { Progress } from "../../protocol/messages/negotiation.ts";
import { Interrupted } from "../outcome.ts";
import { type SolveOptions, solvePortfolio } from "../solve-portfolio.ts";
import { type Change, withChanges } from "./what-if-change.ts";

/** `units` asks about one more unit of each shared resource in turn. All other questions are one change together. */
export type Question = { readonly kind: "units" } | Change;

/** Throws `InputError` before any agent starts, and `InfeasibleError` for a change that leaves no plan. */
export async function whatIf(
  plans: Portfolio,
  standing: Schedule,
  questions: readonly Question[],
  options: Omit<SolveOptions, "earlier">,
): Promise<WhatIfResult> {
  const { now = standing.now ?? 0, signal, onProgress, agreed } = options;
  const portfolio = withAgreedWeights(plans, agreed);
  const changes = questions
    .filter((question) => question.kind !== "units")
    .map((each) =>
      each.kind === "projects" ? { ...each, portfolio: withAgreedWeights(each.portfolio, agreed) } : each,
    );
  const named = changes.length === 0 ? undefined : withChanges(portfolio, changes, now);
  const resources = changes.length < questions.length ? portfolio.resources : [];
  // Unless the user sets a cost for moves, the answer is what the change allows at best.
  const settings = { ...options.settings, settle: undefined, options: { stability: 0, ...options.settings.options } };
  const count = 1 + resources.length + Number(named !== undefined);
  let finished = 0;
  const negotiate = async (subject: string, changed: Portfolio, earlier: Schedule) => {
    const report = (progress: Progress) =>
      onProgress?.({ ...progress, stage: subject, done: (finished + progress.done) / count });
    report({ stage: subject, done: 0, rounds: 0 });
    const terms = agreed && changed.projects.map(({ id, weight }) => ({ ...priorityOf(agreed, id), weight }));
    const asked = { ...options, settings, agreed: terms, earlier, now, onProgress: report };
    const solution = await solvePortfolio(changed, asked);
    if (signal?.aborted) throw new Interrupted();
    finished++;
    return solution;
  };

  // More search alone may improve the plan. That gain must not count as the saving of a change.
  const unchanged = await negotiate("without a change", portfolio, standing);
  const standingDelayCost = delayCostOf(portfolio, standing, unchanged);
  const base = unchanged.metrics.delayCost < standingDelayCost || now > (standing.now ?? 0) ? unchanged : standing;
  const delayCost = delayCostOf(portfolio, base, unchanged);

  const unitAnswerOf = async (resource: Resource, index: number): Promise<UnitAnswer> => {
    const { id, name } = resource;
    const nothing = { resource: id, name, saving: 0, periods: [], projects: [] };
    if (delayCost === 0 || !isUsable(portfolio, resource)) return nothing;
    const larger = withChanges(portfolio, [{ kind: "capacity", resource: id, change: 1 }], now).portfolio;
    const schedule = await negotiate(`one more of ${name ?? id}`, larger, base).catch((error: unknown) =>
      // A mechanism that plans afresh may miss a constraint that the standing plan keeps.
      error instanceof InfeasibleError ? base : Promise.reject(error),
    );
    const use = useOf(bookingsOf(larger, placeProjects(larger, schedule)).get(itemAt(larger.resources, index)) ?? []);
    const periods = periodsAbove(use, resource.capacity, now);
    const answer = answerOf(larger, base, schedule);
    return answer.saving > 0 && periods.length > 0 ? { ...nothing, ...answer, periods } : nothing;
  };
  const answers: UnitAnswer[] = [];
  for (const [index, resource] of resources.entries()) answers.push(await unitAnswerOf(resource, index));
  const change = named && {
    description: named.description,
    ...answerOf(named.portfolio, base, await negotiate("with the change", named.portfolio, base)),
  };
  const finishes = standing.projects.map(({ id, finish }) => ({ id, finish }));
  answers.sort((a, b) => b.saving - a.saving);
  return { delayCost, standingDelayCost, standing: finishes, resources: answers, change };
}

function withAgreedWeights(portfolio: Portfolio, agreed: readonly AgreedPriority[] | undefined): Portfolio {
  if (agreed === undefined) return portfolio;
  return {
    ...portfolio,
    projects: portfolio.projects.map((each) => ({ ...each, weight: priorityOf(agreed, each.id).weight })),
  };
}

/** By the agreed terms that `negotiated` has, if it has any. */
function delayCostOf(portfolio: Portfolio, schedule: Schedule, negotiated: Schedule): number {
  const terms = new Map(negotiated.projects.map(({ id, agreed }) => [id, agreed]));
  const projects = schedule.projects.map((each) => ({ ...each, agreed: terms.get(each.id) }));
  return measure(portfolio, { ...schedule, projects }).delayCost;
}

function isUsable({ projects }: Portfolio, { id }: Resource): boolean {
  return projects.some(({ activities }) =>
    activities.some(({ modes }) => modes.some(({ demands }) => demands.some(({ resource }) => resource === id))),
  );
}

/** Both plans are costed by the changed portfolio, so that a new priority compares like with like. */
function answerOf(changed: Portfolio, before: Schedule, after: Schedule): Answer {
  const finishIn = ({ projects }: Schedule, id: string) => projects.find((each) => each.id === id)?.finish;
  const projects = changed.projects
    .map(({ id, name }) => ({ id, name, before: finishIn(before, id), after: finishIn(after, id) ?? null }))
    .filter((project) => project.before !== project.after);
  const saving = delayCostOf(changed, before, after) - delayCostOf(changed, after, after);
  return { saving: Number(saving.toPrecision(12)), projects };
}
