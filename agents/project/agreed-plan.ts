import type { Project } from "../../model/plan/project.ts";
import type { AgreedTerms } from "../../model/plan/terms.ts";
import { withoutTimeAway } from "../../model/time/time-away.ts";
import { finishBoundOf } from "../../scheduling/network/critical-path.ts";
import { networkOf } from "../../scheduling/network/network-of.ts";

/**
 * The plan under agreed priorities. It has none of the figures by which its owner says what matters to it, so that they
 * cannot steer its own search either. Its work and its hard constraints stay.
 */
export function agreedPlanOf(plan: Project, { weight, due }: AgreedTerms): Project {
  return {
    ...plan,
    weight,
    due,
    delayCost: "linear",
    tardinessCost: undefined,
    value: undefined,
    answerBy: undefined,
    resources: plan.resources.map((resource) => ({ ...resource, price: 0 })),
    activities: plan.activities.map((activity) => ({ ...activity, due: undefined, priority: undefined })),
  };
}

/** The plan under a priority that the operator has given. The due dates of its tasks stay too. */
export function weighedPlanOf(plan: Project, terms: AgreedTerms): Project {
  const activities = plan.activities.map((activity) => ({ ...activity, priority: undefined }));
  return { ...agreedPlanOf(plan, terms), activities };
}

/** The due date of a project for which none is agreed. */
export function criticalPathEndOf(plan: Project): number {
  return finishBoundOf(networkOf(withoutTimeAway(plan)));
}
