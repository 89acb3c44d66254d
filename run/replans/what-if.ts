// Negotiates from the standing schedule with a change. Each answer comes with its schedule, so that it can be adopted.
import { itemAt } from "../../base/defined.ts";
import { InfeasibleError, InputError } from "../../base/errors.ts";
import { resourcesUsedBy } from "../../model/plan/activity.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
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
import type { Slot } from "../../model/time/ticks.ts";
import type { Solution } from "../local-market.ts";
import { requireSuited } from "../outcome.ts";
import { answerOf, delayCostBy, type Planned, withMovesFrom } from "./what-if-answer.ts";
import { type Change, type Decision, decisionsOf } from "./what-if-change.ts";
import { hireCostOf, hirePeriodsOf, isOnlyLarger, periodsBeyond } from "./what-if-hire.ts";
import { keep, searchAll, type Trial, type TrialOptions, type Variant } from "./what-if-trials.ts";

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
  readonly withFurther?: boolean;
}

export interface Answers {
  readonly result: WhatIfResult;
  /** By the answers' `adoption`. */
  readonly adoptables: readonly Adoptable[];
}

/** Throws `InputError` before any agent starts, and `InfeasibleError` for a change that leaves no schedule. */
export function whatIf(question: WhatIf, options: TrialOptions): Promise<Answers> {
  const inquiry = new Inquiry(question, options);
  return question.hasFurther || question.changes.length > 0 ? inquiry.tryChange() : inquiry.rankResources();
}

class Inquiry {
  private readonly original: Variant;
  private readonly standing: Planned;
  private readonly now: Slot;
  private readonly adoptables: Adoptable[] = [];
  private delayCost = 0;
  private unchanged: Answer | undefined;

  constructor(
    private readonly question: WhatIf,
    private readonly options: TrialOptions,
  ) {
    this.original = question.read([], false);
    const portfolio = withAgreedWeights(this.original);
    this.now = Math.max(options.now ?? 0, question.standing.now ?? 0, portfolio.reportedUntil ?? 0);
    const schedule = { ...question.standing, calendar: portfolio.calendar, now: this.now || undefined };
    this.standing = { portfolio, schedule };
  }

  async rankResources(): Promise<Answers> {
    const { resources, projects } = this.standing.portfolio;
    const used = resourcesUsedBy(projects.flatMap(({ activities }) => activities));
    const candidates = resources.filter(({ id }) => used.has(id));
    const found = await this.search(
      candidates.map(({ id, name = id }) => ({ subject: `one more of ${name}`, variant: this.hireOf(id).variant })),
    );
    const answers: UnitAnswer[] = [];
    for (const resource of resources) {
      const search = found[candidates.indexOf(resource)];
      // A mechanism that plans afresh may miss a constraint that the standing schedule keeps.
      if (search?.status === "rejected" && !(search.reason instanceof InfeasibleError)) throw search.reason;
      const hire = search?.status === "fulfilled" ? await this.shortestHire(resource, search.value) : undefined;
      answers.push({ resource: resource.id, name: resource.name, saving: 0, periods: [], projects: [], ...hire });
    }
    const profitOf = (answer: UnitAnswer) =>
      answer.hire?.price ? Math.max(0, this.ownSavingOf(answer) - costOfHire(answer.hire)) : 0;
    return this.answersWith({ resources: answers.sort((a, b) => profitOf(b) - profitOf(a) || b.saving - a.saving) });
  }

  async tryChange(): Promise<Answers> {
    const { standing, now } = this;
    const { read, changes, hasFurther: withFurther } = this.question;
    const whole = withFurther ? withAgreedWeights(read([], true)) : standing.portfolio;
    const parts = changes.map((each) => decisionsOf(each, each.kind === "priority" ? whole : standing.portfolio, now));
    const decisions = parts.flatMap((each) => each.decisions);
    const added = [...distinctNames(whole.projects)].filter(
      ([id]) => !standing.portfolio.projects.some((each) => each.id === id),
    );
    const description = [...added.map(([, name]) => `${name} is added`), ...parts.map(({ text }) => text)];
    const trial = outcomeOf(
      itemAt(await this.search([{ subject: "with the change", variant: this.variantWith(decisions) }]), 0),
    );

    const concerns = ({ id }: Resource) =>
      !withFurther && decisions.every((each) => each.of !== "project" && each.id === id);
    const resource = standing.portfolio.resources.find(concerns);
    const hire = resource && hireCostOf(resource, standing, trial, now);
    const change =
      resource && isOnlyLarger(resource, trial.portfolio) && !this.helps(resource, trial)
        ? { description, saving: 0, projects: [], hire: hire && { ...hire, moves: 0 } }
        : this.offer({ ...trial, answer: { ...answerOf(standing, trial), hire, description }, decisions, withFurther });
    return this.answersWith({ resources: [], change });
  }

  /** The files are sound, so a fault in them is now one of the change. */
  private variantWith(decisions: readonly Decision[]): Variant {
    try {
      return this.question.read(decisions, this.question.hasFurther);
    } catch (error) {
      throw error instanceof InputError
        ? new InfeasibleError(`the change leaves no feasible schedule: ${error.message}`)
        : error;
    }
  }

  /** A search without any change runs beside them, so that no change gets the credit for what search alone finds. */
  private async search(trials: readonly Trial[]) {
    const all = [{ subject: "without a change", variant: this.original }, ...trials];
    for (const { variant } of all) requireSuited(variant.portfolio, this.options.settings);
    const results = await searchAll(all, this.standing.schedule, this.options);
    const control = outcomeOf(itemAt(results, 0));
    this.delayCost = delayCostBy(control, this.standing.schedule);
    const answer = { ...answerOf(this.standing, control), description: ["Negotiated again, without a change"] };
    if (answer.saving > 0) this.unchanged = this.offer({ ...control, answer, decisions: [] });
    return results.slice(1);
  }

  /** One more unit for the shortest period in which it saves as much as it does throughout. */
  private async shortestHire(resource: Resource, found: Planned<Solution>) {
    const { standing, now } = this;
    if (!this.helps(resource, found)) return undefined;
    let [trial, hire] = [found, this.hireOf(resource.id)];
    for (const period of hirePeriodsOf(resource, found, now)) {
      const shorter = this.hireOf(resource.id, period);
      const kept = await keep(shorter.variant, found.schedule, this.options).catch((error: unknown) =>
        error instanceof InfeasibleError ? undefined : Promise.reject(error),
      );
      if (kept === undefined || kept.schedule.metrics.delayCost > found.schedule.metrics.delayCost) continue;
      [trial, hire] = [{ ...kept, schedule: withMovesFrom(standing.schedule, kept.schedule) }, shorter];
      break;
    }
    const answer = {
      ...answerOf(standing, trial),
      hire: hireCostOf(resource, standing, trial, now),
      description: [hire.text],
    };
    return {
      ...this.offer({ ...trial, answer, decisions: hire.decisions }),
      periods: periodsBeyond(resource, trial, now),
    };
  }

  private hireOf(resource: string, period?: { from: Slot; to: Slot }) {
    const hire = decisionsOf({ kind: "capacity", resource, change: 1, ...period }, this.standing.portfolio, this.now);
    return { ...hire, variant: this.question.read(hire.decisions, false) };
  }

  /** Further units get credit only for a schedule that books them, and beats what search alone has found. */
  private helps(resource: Resource, trial: Planned<Solution>): boolean {
    return this.ownSavingOf(answerOf(this.standing, trial)) > 0 && periodsBeyond(resource, trial, this.now).length > 0;
  }

  private ownSavingOf(answer: Answer): number {
    return ownSavingOf(answer, { unchanged: this.unchanged });
  }

  private offer(adoptable: Adoptable): ChangeAnswer {
    return { ...adoptable.answer, adoption: this.adoptables.push(adoptable) - 1 };
  }

  private answersWith(answers: Pick<WhatIfResult, "resources" | "change">): Answers {
    const { delayCost, unchanged, adoptables } = this;
    const standing = this.standing.schedule.projects.map(({ id, finish }) => ({ id, finish }));
    return { result: { delayCost, standingDelayCost: delayCost, standing, ...answers, unchanged }, adoptables };
  }
}

function outcomeOf<Value>(result: PromiseSettledResult<Value>): Value {
  if (result.status === "rejected") throw result.reason;
  return result.value;
}

function withAgreedWeights({ portfolio, agreed }: Variant): Portfolio {
  if (agreed === undefined) return portfolio;
  const projects = portfolio.projects.map((each) => ({ ...each, weight: priorityOf(agreed, each.id).weight }));
  return { ...portfolio, projects };
}
