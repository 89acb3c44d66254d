import { quote } from "../../../base/text.ts";
import type { Progress } from "../../../protocol/messages/negotiation.ts";
import { type Auctioneer, awardAll, type MechanismContext, type MechanismResult } from "../../auctioneer.ts";
import { explainConflict } from "../../conflicts/explanation.ts";
import { withExtendedCapacity, withoutExtension } from "../../conflicts/extended-capacity.ts";
import { type Proof, proveConflict } from "../../conflicts/proof.ts";
import { MISSES_CONSTRAINT, NoFeasibleBidError } from "../hard-constraints.ts";
import { longestWaitIn, surveyAlone } from "./alone.ts";
import { PARAMETERS } from "./parameters.ts";
import { withRestarts } from "./search/restarts.ts";
import type { Fairness } from "./search/scorer.ts";
import { EnvelopeSearch } from "./search/search.ts";

/** Envelope exchange. It gives up before its time is over only with a proof that there is no plan. */
export const envelopeAuctioneer: Auctioneer = async (context) => {
  const { objective, settle } = context.settings;
  const first = await (objective === "fair" ? searchFairly(context) : searchBest(context));
  // Under a settlement a lie gains what it makes the search find and the truth does not, so every miss is a reason to lie.
  // Interruptible work, whose bids count their pauses as `ties`, gives a search many more plans at which to stall.
  const hasPauses = context.problem.projects.some((project) => first.allocation.bidOf(project)?.ties !== undefined);
  const result =
    settle || (hasPauses && objective !== "fair" && objective !== "level") ? await withRestarts(context, first) : first;
  await awardAll(context, result.allocation);
  return result;
};

/** First the longest weighted wait, and then the total without a longer one. Each part has all the rounds. */
async function searchFairly(context: MechanismContext): Promise<MechanismResult> {
  const { problem, settings, openedAt, clock } = context;
  const { timeLimitMs } = settings;
  const { waitShare } = PARAMETERS.fairness;
  const alone = await surveyAlone(context);
  const part = (from: number, to: number, limitMs: number | undefined, roundsBefore: number): MechanismContext => ({
    ...context,
    settings: { ...settings, timeLimitMs: limitMs },
    report: ({ stage, done, rounds, cost }) =>
      context.report({ stage, done: from + done * (to - from), rounds: roundsBefore + rounds, cost }),
  });
  const waits = part(0, waitShare, timeLimitMs && waitShare * timeLimitMs, 0);
  const first = await withRestarts(waits, await searchBest(waits, { alone }), { alone });

  const limit = longestWaitIn(first.allocation, problem.projects, alone);
  const leftMs = timeLimitMs && Math.max(0, openedAt + timeLimitMs - clock.now());
  const rest = part(waitShare, 1, leftMs, first.rounds);
  // The progress keeps showing the objective's first aim.
  const report = (progress: Progress) => rest.report({ ...progress, cost: limit });
  const search = await EnvelopeSearch.open({ ...rest, openedAt: clock.now(), report }, { alone, limit });
  const allocation = await search.resume(first.allocation);
  const figures = { "longest weighted wait": longestWaitIn(allocation, problem.projects, alone) };
  return { allocation, rounds: first.rounds + search.rounds, figures };
}

async function searchBest(context: MechanismContext, fairness?: Fairness): Promise<MechanismResult> {
  const { problem } = context;
  let proving: Promise<Proof | undefined> | undefined;
  const prove = () => (proving ??= proveConflict(context));

  const { search, start } = await open(context, prove, fairness);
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
  return { allocation, rounds: search.rounds, figures: search.scorer.figuresOf(score) };
}

/** A search with a plan to start from, in which every required project has a bid. The plan need not be feasible. */
async function open(context: MechanismContext, prove: () => Promise<Proof | undefined>, fairness?: Fairness) {
  let search = await EnvelopeSearch.open(context, fairness);
  let start = await search.start();
  const extended = start instanceof NoFeasibleBidError && withExtendedCapacity(context.problem);
  if (extended) {
    search = await EnvelopeSearch.open({ ...context, problem: extended }, fairness);
    start = await search.start();
  }
  for (let retry = 1; start instanceof NoFeasibleBidError; retry++) {
    const proof = await prove();
    if (proof !== undefined || search.isOver(retry)) throw await explainConflict(context, proof, start.message);
    start = await search.start(retry);
  }
  return { search, start };
}
