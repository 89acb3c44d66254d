import { quote } from "../../../model/text.ts";
import { type Auctioneer, awardAll, type MechanismContext } from "../../auctioneer.ts";
import { explainConflict } from "../../conflicts/explanation.ts";
import { withExtendedCapacity, withoutExtension } from "../../conflicts/extended-capacity.ts";
import { type Proof, proveConflict } from "../../conflicts/proof.ts";
import { MISSES_CONSTRAINT, NoFeasibleBidError } from "../hard-constraints.ts";
import { EnvelopeSearch } from "./search.ts";

/** Envelope exchange. It gives up before its time is over only with a proof that there is no plan. */
export const envelopeAuctioneer: Auctioneer = async (context) => {
  const { problem } = context;
  let proving: Promise<Proof | undefined> | undefined;
  const prove = () => (proving ??= proveConflict(context));

  const { search, start } = await open(context, prove);
  const found = await search.improve(start, async () => (await prove()) !== undefined);
  const score = search.scorer.scoreOf(found);
  if (score.violation > 0) {
    const project = problem.projects.find((each) => found.bidOf(each)?.overrun);
    const cause = project
      ? `no feasible schedule was found for project ${quote(project.id)}: ${MISSES_CONSTRAINT}`
      : "no feasible schedule was found before the capacity of a resource ends";
    throw await explainConflict(search.context, await prove(), cause, found);
  }
  const best = await search.level(found);
  const allocation = search.context === context ? best : withoutExtension(problem, best);
  await awardAll(context, allocation);
  return { allocation, rounds: search.rounds, figures: search.scorer.figuresOf(score) };
};

/** A search with a plan to start from, in which every required project has a bid. The plan need not be feasible. */
async function open(context: MechanismContext, prove: () => Promise<Proof | undefined>) {
  let search = await EnvelopeSearch.open(context);
  let start = await search.start();
  const extended = start instanceof NoFeasibleBidError && withExtendedCapacity(context.problem);
  if (extended) {
    search = await EnvelopeSearch.open({ ...context, problem: extended });
    start = await search.start();
  }
  for (let retry = 1; start instanceof NoFeasibleBidError; retry++) {
    const proof = await prove();
    if (proof !== undefined || search.isOver(retry)) throw await explainConflict(context, proof, start.message);
    start = await search.start(retry);
  }
  return { search, start };
}
