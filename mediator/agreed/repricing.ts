// Replaces every cost that a project states with one that the mediator works out from the finish and the envelope.
import { profileIn } from "../../model/capacity/envelope.ts";
import { areaOf } from "../../model/capacity/profile.ts";
import { type AgreedTerms, agreedCostOf } from "../../model/plan/terms.ts";
import { REVENUE_SLOTS } from "../../protocol/mechanisms/combinatorial.ts";
import type { EnvelopeBid } from "../../protocol/mechanisms/envelope.ts";
import type { Manager } from "../../protocol/roles/contract-net.ts";
import type { Bid } from "../../protocol/values.ts";
import type { AllocationProblem, BiddingProject } from "../problem.ts";

/** The terms that the operator has fixed for a project. With `firstDue`, the due dates of its tasks count from then on. */
export type GivenTerms = AgreedTerms & { readonly firstDue?: number };

/** The mediator cannot check what late tasks cost. They add at most what the project would cost if it were due with the first. */
export function allowedCostOf(terms: GivenTerms, finish: number, stated: number): number {
  const most = agreedCostOf({ ...terms, due: terms.firstDue ?? terms.due }, finish);
  return Math.max(agreedCostOf(terms, finish), Math.min(stated, most));
}

/** A bid of any mechanism, with the further figures that some of them have. */
type AnyBid = EnvelopeBid & { readonly valuation?: number };

const isBid = (answer: object): answer is AnyBid => "envelope" in answer && "delayCost" in answer;
const hasWholeBid = (answer: object): answer is { whole: Bid } => "whole" in answer && answer.whole !== undefined;

/** The same conversation, in which every bid comes with the costs that `termsOf` gives it. */
export function withRepricing(
  manager: Manager,
  { projects }: AllocationProblem,
  termsOf: (project: BiddingProject) => GivenTerms | undefined,
): Manager {
  const byAddress = new Map(projects.map((project) => [project.address, project]));
  return manager.under({
    reviseAnswer: (address, answer) => {
      const project = byAddress.get(address);
      const terms = project && termsOf(project);
      if (project === undefined || terms === undefined) return answer;
      if (isBid(answer)) return repriced(answer, project, terms);
      if (hasWholeBid(answer)) return { ...answer, whole: repriced(answer.whole, project, terms) };
      return "weight" in answer ? { ...answer, weight: terms.weight } : answer;
    },
  });
}

function repriced(bid: AnyBid, { resources }: BiddingProject, terms: GivenTerms): AnyBid {
  const { envelope, finish, outlook, valuation } = bid;
  const delayCost = allowedCostOf(terms, finish, bid.delayCost);
  const soonest = outlook?.bound.finish;
  return {
    ...bid,
    delayCost,
    resourceCost: resources.reduce((sum, { id, price }) => sum + price * areaOf(profileIn(envelope, id)), 0),
    ...(soonest !== undefined && {
      outlook: {
        bound: { finish: soonest, delayCost: agreedCostOf(terms, soonest), resourceCost: 0 },
        urgency: terms.weight,
      },
    }),
    ...(valuation !== undefined && { valuation: terms.weight * REVENUE_SLOTS - delayCost }),
  };
}
