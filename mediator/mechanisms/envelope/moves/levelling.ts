import { profileIn } from "../../../../model/capacity/envelope.ts";
import { peakOf, periodsOf, subtract } from "../../../../model/capacity/profile.ts";
import type { Allocation } from "../../../allocation.ts";
import type { AllocationProblem, SharedResource } from "../../../problem.ts";
import type { BidRequester } from "../bid-requester.ts";
import { PARAMETERS } from "../parameters.ts";

const weightOf = ({ capacity }: SharedResource) => 1 / Math.max(1, peakOf(capacity)) ** 2;

/** The sum over resources and slots of the squared share of peak capacity in use. For the same work, lower is smoother. */
export function roughnessOf({ resources }: AllocationProblem, allocation: Allocation): number {
  return resources.reduce((total, resource) => {
    const use = periodsOf(subtract(resource.capacity, allocation.freeOf(resource))).slice(0, -1);
    return total + weightOf(resource) * use.reduce((sum, { from, to, value }) => sum + (to - from) * value * value, 0);
  }, 0);
}

/** One project smooths its use on top of the others', without delaying its finish. */
export async function levelOne(
  requester: BidRequester,
  { resources, projects }: AllocationProblem,
  allocation: Allocation,
): Promise<Allocation> {
  const project = requester.random.pick(projects);
  if (project === undefined) return allocation;
  const offer = allocation.offerTo(project);
  const load = project.resources.map(({ id, capacity }) => ({
    resource: id,
    profile: subtract(capacity, profileIn(offer, id)),
  }));
  const pricing = { prices: resources.map(weightOf), toll: 0 };
  return requester.rework(allocation, project, [{ move: "level", effort: PARAMETERS.effort.level, load }], pricing);
}
