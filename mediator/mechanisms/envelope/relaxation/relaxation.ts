// The relaxation: projects may overload the resources, at prices that rise until they hardly do. Unlike bids, relaxed
// plans can pass through each other, so the projects find their order and their overlap together.
import { defined, itemAt } from "../../../../base/defined.ts";
import type { RelaxedUse } from "../../../../protocol/mechanisms/relaxation.ts";
import { Refusal } from "../../../../protocol/roles/interaction.ts";
import type { Allocation } from "../../../allocation.ts";
import type { MechanismContext } from "../../../auctioneer.ts";
import type { BiddingProject } from "../../../problem.ts";
import { rebuildRelaxed } from "../bands/rebuilding.ts";
import type { BidRequester } from "../bid-requester.ts";
import { PARAMETERS } from "../parameters.ts";
import type { ParallelAnnealer } from "../search/annealer.ts";
import { compareScores, type Scorer } from "../search/scorer.ts";
import type { SoloBidSummary } from "../solo-bids.ts";
import { RelaxedCalls } from "./relaxed-calls.ts";
import { RelaxedLoad } from "./relaxed-load.ts";
import { type RelaxedScale, relaxedScaleOf } from "./relaxed-scale.ts";
import { bandWidthWithin } from "./relaxed-time.ts";

const { relaxation } = PARAMETERS;

interface SearchParts {
  readonly context: MechanismContext;
  readonly requester: BidRequester;
  readonly annealer: ParallelAnnealer;
  readonly solo: SoloBidSummary;
  readonly scorer: Scorer;
}

/** A feasible plan that is better than `first`. Undefined if it finds none, or if a relaxation is not worth its time. */
export async function relax(parts: SearchParts, first: Allocation): Promise<Allocation | undefined> {
  const { context, requester, annealer, solo, scorer } = parts;
  const score = scorer.scoreOf(first);
  // Its prices weigh a sum of costs, and these two objectives are a maximum.
  if (scorer.objective === "makespan" || scorer.objective === "fair" || scorer.isUnbeatable(score)) return undefined;
  const began = annealer.timeShare();
  const mostRounds = Math.min(
    relaxation.rounds.most,
    Math.floor(relaxation.budgetShare * (context.settings.rounds ?? Infinity)),
  );
  if (began >= 1 || mostRounds < relaxation.rounds.least) return undefined;
  const scale = relaxedScaleOf(solo, first);
  if (scale === undefined) return undefined;
  const size = { projectCount: scale.members.length, passCalls: scale.passCalls };
  const bandBuckets = bandWidthWithin(annealer.leftMs(), context.roundTripMs, size);
  if (bandBuckets === undefined) return undefined;

  const opening = await open(requester, scale, first);
  if (opening.size < relaxation.leastProjects) return undefined;
  const load = new RelaxedLoad(solo, scale, first, opening);
  const calls = new RelaxedCalls(requester, load);
  const spent = () => (annealer.timeShare() - began) / (1 - began);
  for (let round = 0; ; round++) {
    const progress = Math.max(round / mostRounds, spent() / relaxation.budgetShare);
    if (progress >= 1) break;
    await calls.round(progress);
    annealer.countRound("relaxation", score);
  }
  await calls.finish();

  const { from, slots } = scale.buckets;
  const { memoryBuckets, budgetShare, doublingShare } = relaxation.pass;
  const firstUses = new Map([...load.plans].map(([project, plan]) => [project, from + slots * plan.from]));
  const rebuilt = await rebuildRelaxed(requester, solo, first, firstUses, {
    width: bandBuckets * slots,
    memory: memoryBuckets * slots,
    widening: () => 2 ** Math.max(0, (spent() - relaxation.budgetShare - budgetShare) / doublingShare),
  });
  return compareScores(scorer.scoreOf(rebuilt), score) < 0 ? rebuilt : undefined;
}

/** The first relaxed plans of the members that take part. */
async function open(
  requester: BidRequester,
  { members, buckets, grains, urgency }: RelaxedScale,
  first: Allocation,
): Promise<Map<BiddingProject, RelaxedUse>> {
  const answers = await Promise.all(
    members.map(async (project) => {
      const answer = await requester.openRelaxation(project, {
        basis: defined(first.bidOf(project), "a member's bid").bid,
        notBefore: first.notBefore(project),
        buckets,
        grains: project.resources.map(({ id, index }) => ({ resource: id, units: itemAt(grains, index) })),
        urgency,
      });
      return answer === undefined || answer instanceof Refusal ? [] : [[project, answer] as const];
    }),
  );
  return new Map(answers.flat());
}
