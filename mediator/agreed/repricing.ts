// Replaces every cost that a project states with one that the mediator works out from the finish and the envelope.
import { defined } from "../../base/defined.ts";
import { profileIn } from "../../model/capacity/envelope.ts";
import { areaOf } from "../../model/capacity/profile.ts";
import { type AgreedTerms, agreedCostOf } from "../../model/plan/terms.ts";
import { REVENUE_SLOTS } from "../../protocol/mechanisms/combinatorial.ts";
import type { EnvelopeBid } from "../../protocol/mechanisms/envelope.ts";
import type { Manager } from "../../protocol/roles/contract-net.ts";
import type { Bid } from "../../protocol/values.ts";
import type { AllocationProblem, BiddingProject } from "../problem.ts";

/** A bid of any mechanism, with the further figures that some of them have. */
type AnyBid = EnvelopeBid & { readonly valuation?: number };

const isBid = (answer: object): answer is AnyBid => "envelope" in answer && "delayCost" in answer;
const hasWholeBid = (answer: object): answer is { whole: Bid } => "whole" in answer && answer.whole !== undefined;

/** The same conversation, in which every bid comes with the costs that `termsOf` gives it. */
export function withRepricing(
  manager: Manager,
  { projects }: AllocationProblem,
  termsOf: (project: BiddingProject) => AgreedTerms,
): Manager {
  const byAddress = new Map(projects.map((project) => [project.address, project]));
  return manager.under({
    reviseProposal: (address, proposal) => {
      const project = defined(byAddress.get(address), "the project that has bid");
      if (isBid(proposal)) return repriced(proposal, project, termsOf(project));
      return hasWholeBid(proposal) ? { whole: repriced(proposal.whole, project, termsOf(project)) } : {};
    },
  });
}

function repriced(bid: AnyBid, { resources }: BiddingProject, terms: AgreedTerms): AnyBid {
  const { envelope, finish, outlook, valuation } = bid;
  const delayCost = agreedCostOf(terms, finish);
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
