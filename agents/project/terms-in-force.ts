// A project's due date and weight: those of its plan, unless a baseline, an event or the operator says otherwise.

import type { Project } from "../../model/plan/project.ts";
import type { AgreedTerms } from "../../model/plan/terms.ts";
import { type ProjectEvent, RepeatedEvent } from "../../model/progress/event.ts";
import { agreedPlanOf, weighedPlanOf } from "./agreed-plan.ts";

/** Terms set by events. Each holds for as long as the plan's own value is still the one that it replaced. */
export type Overrides = { readonly [Term in "weight" | "due"]?: { readonly was: number; readonly is: number } };

export interface StoredTerms {
  readonly overrides?: Overrides;
  /** Of a plan that gives no due date: the one that its critical path gave when it was first committed. */
  readonly baseline?: number;
  /** Those of the last attempt in a market with agreed priorities. They replace all others. */
  readonly agreed?: AgreedTerms;
  /** Where no due date is agreed: the end of its critical path when it was first committed under agreed priorities. */
  readonly agreedBaseline?: number;
  /** The priority that the operator has given it on admission. */
  readonly givenWeight?: number;
}

/** Throws `RepeatedEvent`. */
export function termsAfter(
  plan: Project,
  hasImplicitDue: boolean,
  before: StoredTerms,
  event: ProjectEvent | undefined,
): StoredTerms {
  const { baseline: kept = plan.due, overrides: earlier = {} } = before;
  const isReset = event?.kind === "baseline";
  const baseline = hasImplicitDue ? (isReset ? plan.due : kept) : undefined;
  if (isReset && (!hasImplicitDue || kept === plan.due) && earlier.due === undefined) throw new RepeatedEvent();
  const own = { weight: plan.weight, due: baseline ?? plan.due };
  const terms = (["weight", "due"] as const).map((term) => {
    const stands = earlier[term]?.was === own[term] && !(isReset && term === "due");
    const old = (stands ? earlier[term]?.is : undefined) ?? own[term];
    return { term, old, value: (event?.kind === "terms" ? event[term] : undefined) ?? old };
  });
  if (event?.kind === "terms" && terms.every(({ old, value }) => old === value)) throw new RepeatedEvent();
  const changed = terms.flatMap(({ term, value }) =>
    value === own[term] ? [] : [[term, { was: own[term], is: value }]],
  );
  return { baseline, overrides: Object.fromEntries(changed) };
}

/** The plan itself, if the terms change nothing. */
export function withTerms(plan: Project, { overrides, baseline, agreed, givenWeight }: StoredTerms): Project {
  if (agreed !== undefined) return agreedPlanOf(plan, agreed);
  const [weight, due] = [overrides?.weight?.is ?? plan.weight, overrides?.due?.is ?? baseline ?? plan.due];
  if (givenWeight !== undefined) return weighedPlanOf(plan, { weight: givenWeight, due });
  return weight === plan.weight && due === plan.due ? plan : { ...plan, weight, due };
}
