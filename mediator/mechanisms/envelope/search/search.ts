// The envelope search from its first bids to its last stage. docs/mechanisms.md describes the stages.
import { Random } from "../../../../base/random.ts";
import { bandOutlook } from "../../../../protocol/mechanisms/bands.ts";
import { stabilityOf } from "../../../../protocol/mechanisms/repair.ts";
import { ifUnderstood } from "../../../../protocol/roles/initiator.ts";
import { Refusal } from "../../../../protocol/roles/interaction.ts";
import { Allocation } from "../../../allocation.ts";
import { type MechanismContext, shareSpent } from "../../../auctioneer.ts";
import type { BiddingProject } from "../../../problem.ts";
import { NoFeasibleBidError } from "../../hard-constraints.ts";
import { Repairer } from "../../repair.ts";
import { interleave } from "../bands/rebuilding.ts";
import { BidRequester, NO_PRICING, SearchStopped, unlessStopped } from "../bid-requester.ts";
import { compact } from "../moves/compaction.ts";
import { pressureOn } from "../moves/hand-overs.ts";
import { bestRepairedPlan, staysClose } from "../moves/repair.ts";
import { PARAMETERS } from "../parameters.ts";
import { relax } from "../relaxation/relaxation.ts";
import { SoloBidSummary } from "../solo-bids.ts";
import { ParallelAnnealer, type SearchState } from "./annealer.ts";
import { type Candidate, firstPlan } from "./order-search.ts";
import { openingEffortFor, paceFor, reservesFor } from "./pace.ts";
import { compareScores, type Fairness, Scorer } from "./scorer.ts";
import { levellingStage, stagesOf } from "./stages.ts";

/** At least one of the two is given. */
interface Start {
  readonly fresh: Candidate | undefined;
  readonly repaired: Allocation | undefined;
}

export class EnvelopeSearch {
  readonly scorer: Scorer;
  private annealer: ParallelAnnealer | undefined;
  private firstPlanMs = 0;

  private constructor(
    readonly context: MechanismContext,
    private readonly random: Random,
    private readonly openingRandom: Random,
    private readonly solo: SoloBidSummary,
    private readonly soloMs: number,
    private readonly repairer: Repairer,
    fairness: Fairness | undefined,
  ) {
    this.scorer = new Scorer(solo, context.settings.objective, stabilityOf(context.settings), fairness);
  }

  /** Every project bids for the whole capacity, as if it were alone. */
  static async open(context: MechanismContext, fairness?: Fairness): Promise<EnvelopeSearch> {
    const { problem, manager, settings } = context;
    const random = new Random(settings.seed);
    const { effortFactor } = paceFor(context.roundTripMs);
    const requester = new BidRequester(context, random, { tentative: false, timeScale: 1, effortFactor });
    const empty = Allocation.open(problem);
    const steps = [{ move: "bid", effort: openingEffortFor(problem.projects.length) } as const];
    const startedAt = context.clock.now();
    const [bids, outlooks] = await Promise.all([
      Promise.all(
        problem.projects.map((project) => requester.requestBid(empty, project, undefined, steps, NO_PRICING)),
      ),
      Promise.all(problem.projects.map(({ address }) => ifUnderstood(manager.ask(address, bandOutlook, {})))),
    ]);
    const solo = new SoloBidSummary(
      problem,
      bids.map((bid) => (bid instanceof Refusal ? undefined : bid)),
      outlooks,
    );
    return new EnvelopeSearch(
      context,
      random,
      random.fork(),
      solo,
      context.clock.now() - startedAt,
      await new Repairer(context).survey(random),
      fairness,
    );
  }

  get rounds(): number {
    return this.annealer?.rounds ?? 0;
  }

  isOver(rounds: number): boolean {
    return shareSpent(this.context, rounds) >= 1;
  }

  /** Gives the error if a required project finds no room at all. Each `retry` takes another order and more effort. */
  async start(retry = 0): Promise<Start | NoFeasibleBidError> {
    const { context, solo, scorer, repairer } = this;
    const repairs = repairer.minimalRepairBids.size > 0 && retry === 0;
    const repaired = repairs
      ? await bestRepairedPlan(repairer, context.problem, scorer, this.random.fork())
      : undefined;
    try {
      const opener = this.newRequester(retry > 0, 0, this.openingRandom).until(() => context.signal.aborted);
      const startedAt = context.clock.now();
      const fresh = await firstPlan(opener, solo, scorer, retry);
      this.firstPlanMs = context.clock.now() - startedAt;
      return { fresh, repaired };
    } catch (error) {
      if (error instanceof NoFeasibleBidError) return repaired === undefined ? error : { fresh: undefined, repaired };
      throw error instanceof SearchStopped ? context.signal.reason : error;
    }
  }

  /** The best plan that the stages find. While that is infeasible they go on, unless the problem `isHopeless`. */
  async improve({ fresh, repaired }: Start, isHopeless: () => Promise<boolean>): Promise<Allocation> {
    const { context, solo, scorer } = this;
    const annealer = this.newAnnealer(repaired);
    this.annealer = annealer;
    const { problem } = context;
    const isClose = scorer.stability > 0 && solo.isLarge && staysClose(problem, repaired, fresh?.allocation);
    const stages = stagesOf(solo, scorer, context, this.repairer, isClose);
    const better = (a: Allocation, b: Allocation) => (compareScores(scorer.scoreOf(b), scorer.scoreOf(a)) < 0 ? b : a);

    const bestOf = (allocation: Allocation) => ({ allocation: repaired ? better(repaired, allocation) : allocation });
    let starts: SearchState[] = repaired === undefined ? [] : [{ allocation: repaired }];
    if (fresh !== undefined && !isClose) {
      annealer.report("first plan", scorer.scoreOf(fresh.allocation));
      const relaxed = repaired ? undefined : await this.relaxed(annealer, fresh.allocation);
      const together = await this.interleaved(fresh.allocation);
      if (relaxed !== undefined) starts = [{ allocation: relaxed }];
      else if (better(fresh.allocation, together) !== fresh.allocation)
        starts = [bestOf((await annealer.run(stages.interleaving, { allocation: together })).allocation)];
      else {
        const { best, reached } = await annealer.runFrom(stages.orderAfter(annealer), [fresh]);
        starts = stages.keepsAllReplicas ? reached : [bestOf(best.allocation)];
      }
    }
    const { best: exchanged } = await annealer.runFrom(stages.exchange, starts);
    const isInfeasible = scorer.scoreOf(exchanged.allocation).violation > 0;
    const persists = isInfeasible && !(await isHopeless());
    const rebuilds = isInfeasible || solo.runCount <= PARAMETERS.rebuilding.mostRunCount;
    const rebuilt = rebuilds ? await annealer.run({ ...stages.rebuilding, persists }, exchanged) : exchanged;
    const { allocation } = await annealer.run(stages.ties, rebuilt);
    return isClose ? allocation : this.compacted(allocation);
  }

  /** A whole search that neither persists nor explains a failure. Undefined without a feasible plan, or if it is stopped. */
  async tryAfresh(retry = 0): Promise<Allocation | undefined> {
    const { signal } = this.context;
    const start = await this.start(retry).catch((error: unknown) =>
      signal.aborted && error === signal.reason ? undefined : Promise.reject(error),
    );
    if (start === undefined || start instanceof NoFeasibleBidError) return undefined;
    const found = await this.improve(start, async () => true);
    return this.scorer.scoreOf(found).violation > 0 ? undefined : found;
  }

  /** Goes on from a feasible plan of another search. The projects first move into any room that has come free. */
  async resume(allocation: Allocation): Promise<Allocation> {
    return this.improve({ fresh: undefined, repaired: await this.compacted(allocation) }, async () => true);
  }

  /** The last stage under the objective `level`. */
  async level(allocation: Allocation): Promise<Allocation> {
    const { problem, settings } = this.context;
    if (settings.objective !== "level" || this.annealer === undefined) return allocation;
    return (await this.annealer.run(levellingStage(problem, this.scorer, settings), { allocation })).allocation;
  }

  private compacted(allocation: Allocation): Promise<Allocation> {
    const { clock, openedAt, settings, problem } = this.context;
    const lateAt = openedAt + (settings.timeLimitMs ?? Infinity) - this.reserves.compactionMs;
    return compact(this.newRequester(false), problem, this.scorer, allocation, () => clock.now() > lateAt);
  }

  private relaxed(annealer: ParallelAnnealer, first: Allocation): Promise<Allocation | undefined> {
    const { context, solo, scorer } = this;
    const shouldStop = () => context.signal.aborted || annealer.timeShare() >= 1;
    const requester = this.newRequester(true, 0, this.openingRandom).until(shouldStop);
    return unlessStopped(relax({ context, requester, annealer, solo, scorer }, first));
  }

  /** Only the last finish counts under `makespan`, so projects may as well run side by side. */
  private async interleaved(allocation: Allocation): Promise<Allocation> {
    if (this.scorer.objective !== "makespan" || this.solo.rebuilders.length < 2) return allocation;
    const requester = this.newRequester(true).until(() => this.isOver(0));
    return (await unlessStopped(interleave(requester, this.solo, allocation))) ?? allocation;
  }

  private get reserves() {
    const { problem, roundTripMs } = this.context;
    return reservesFor(problem.projects.length, roundTripMs, this.soloMs + this.firstPlanMs);
  }

  private newAnnealer(repaired: Allocation | undefined): ParallelAnnealer {
    const { context, solo, repairer } = this;
    const { replicas } = paceFor(context.roundTripMs);
    const count = context.problem.projects.length;
    const basesOf = (project: BiddingProject) => [
      solo.soloBidOf(project),
      repairer.minimalRepairBids.get(project),
      repaired?.bidOf(project),
    ];
    const requesters = Array.from({ length: count === 1 ? 1 : replicas }, (_, lane) => this.newRequester(true, lane));
    return new ParallelAnnealer(context, basesOf, requesters, this.reserves.searchMs);
  }

  /** The opening and closing calls are not tentative, so that the message log shows them by default. */
  private newRequester(tentative: boolean, lane = 0, random = this.random.fork()): BidRequester {
    const { context, solo } = this;
    return new BidRequester(context, random, {
      tentative,
      lane,
      timeScale: solo.timeScale,
      effortFactor: paceFor(context.roundTripMs).effortFactor,
      pressureOn: (giver) => pressureOn(giver, solo),
    });
  }
}
