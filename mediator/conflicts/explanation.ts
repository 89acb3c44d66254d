// Says why there is no plan and what would help, in terms that name no activity.
import { InfeasibleError } from "../../base/errors.ts";
import { counted, quote } from "../../base/text.ts";
import { describeOverload } from "../../model/capacity/overload-text.ts";
import { endOf } from "../../model/capacity/profile.ts";
import { noteConflict } from "../../protocol/messages/conflicts.ts";
import { ifUnderstood } from "../../protocol/roles/initiator.ts";
import type { Allocation } from "../allocation.ts";
import type { MechanismContext } from "../auctioneer.ts";
import { NoFeasibleBidError } from "../mechanisms/hard-constraints.ts";
import type { BiddingProject } from "../problem.ts";
import { borrowedIn } from "./extended-capacity.ts";
import { type Proof, proveConflict } from "./proof.ts";

const MOST_NAMED = 5;

/** `cause` is what the search met last, and `closest` the plan with the least violation, if it had any plan. */
export async function explainConflict(
  { problem, manager }: MechanismContext,
  proof: Proof | undefined,
  cause: string,
  closest?: Allocation,
): Promise<InfeasibleError> {
  const overloaded = proof && "overload" in proof ? proof : undefined;
  const overload = overloaded && {
    resource: overloaded.resource.id,
    from: overloaded.overload.from,
    to: overloaded.overload.to,
  };
  const misses = await Promise.all(
    problem.projects.map(async (project) => {
      const held = closest?.bidOf(project);
      const bid = held?.overrun ? held : undefined;
      const terms = { overload: overloaded?.projects.includes(project) ? overload : undefined, bid: bid?.bid };
      const answer = await ifUnderstood(manager.ask(project.address, noteConflict, terms));
      if (bid === undefined) return [];
      const pastDeadline = answer?.pastDeadline ?? 0;
      const what = answer ? "pinned starts, tasks' deadlines or maximum lags" : "its deadline or pinned starts";
      const parts = [
        pastDeadline > 0 && `can finish by slot ${bid.finish}, ${counted(pastDeadline, "slot")} after its deadline`,
        bid.overrun > pastDeadline && `misses ${what} by ${counted(bid.overrun - pastDeadline, "slot")} in all`,
      ];
      return `${quote(project.id)} ${parts.filter(Boolean).join(", and ")}`;
    }),
  );
  const longer = problem.resources.flatMap((resource) => {
    const until = closest ? endOf(borrowedIn(closest, resource)) : 0;
    return until > 0 ? `${quote(resource.id)} is needed until slot ${until}` : [];
  });
  const relaxations = firstFew([...misses.flat(), ...longer]).join("; ");
  const verdict = proof
    ? `no feasible schedule exists: ${describeProof(proof)}`
    : `${cause}. The search ran out, and has not proven that there is none`;
  return new InfeasibleError(relaxations ? `${verdict}. In the closest plan that was found, ${relaxations}` : verdict);
}

/** For a mechanism that has given up without a proof of its own. Other errors pass unchanged. */
export async function withExplanation(context: MechanismContext, error: unknown): Promise<unknown> {
  return error instanceof NoFeasibleBidError
    ? explainConflict(context, await proveConflict(context), error.message)
    : error;
}

function describeProof(proof: Proof): string {
  if ("overload" in proof) {
    const { resource, overload, projects } = proof;
    const capacity = resource.capacity;
    return describeOverload(namesOf(projects), resource.id, capacity, overload);
  }
  const project = `project ${quote(proof.project.id)}`;
  const alone = "even with all the free capacity to itself";
  if (proof.obstacle === "deadline")
    return `${alone}, ${project} cannot finish until slot ${proof.finish}, after its deadline`;
  if (proof.obstacle === "date") return `${alone}, ${project} cannot keep a pinned start or a task's deadline`;
  return `${alone}, ${project} finds no room for some of its work`;
}

function namesOf(projects: readonly BiddingProject[]): string {
  return `${projects.length === 1 ? "project" : "projects"} ${firstFew(projects.map(({ id }) => quote(id))).join(", ")}`;
}

function firstFew(items: readonly string[]): string[] {
  const more = items.length - MOST_NAMED;
  return [...items.slice(0, MOST_NAMED), ...(more > 0 ? [`and ${more} more`] : [])];
}
