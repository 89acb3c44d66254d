import { defined, itemAt } from "../../../../base/defined.ts";
import type { Allocation, NumberedBid } from "../../../allocation.ts";
import { type MechanismContext, rejectAllBut } from "../../../auctioneer.ts";
import type { BiddingProject } from "../../../problem.ts";
import { type BidRequester, unlessStopped } from "../bid-requester.ts";
import { compareScores, isAcceptable, type Score } from "./scorer.ts";

const REPORT_INTERVAL_MS = 200;

export interface SearchState {
  readonly allocation: Allocation;
}

/** A part of the search: one kind of round, repeated. */
export interface SearchStage<State extends SearchState> {
  readonly name: string;
  /** It ends when this share of the time limit has passed, or when all stages together have had this many rounds. */
  readonly untilShare: number;
  readonly untilRound: number;
  /**
   * It also ends after this many calls without improvement, but not before as many as it took to find the best state.
   */
  readonly patienceCalls: number;
  /** The calls that each replica makes between two synchronisations. */
  readonly epochCalls: number;
  /** The shares of the stage after which the worse replicas copy the best one. By default they do after every epoch. */
  readonly selections?: readonly number[];
  /** The starting temperature. It falls linearly to 0 at the end of the stage. */
  readonly temperature: number;
  round(requester: BidRequester, state: State): Promise<State>;
  scoreOf(allocation: Allocation): Score;
  /** In place of `isAcceptable`. `calls` are those that the replica has made in this stage. */
  accepts?(next: Score, current: Score, tolerance: number, calls: number): boolean;
  /** It does not lose patience while a hard constraint is violated. */
  readonly persists?: boolean;
  isUnbeatable(score: Score): boolean;
}

interface Scored<State> {
  readonly state: State;
  readonly score: Score;
}

/**
 * Runs several replicas of simulated annealing at once, so that one project computes while another's answer is in
 * transit. The replicas synchronise only between epochs, when the worse half may copy the best one's state. So the
 * order in which answers arrive never affects the result.
 */
export class ParallelAnnealer {
  /** The rounds of all stages so far. */
  rounds = 0;
  private reportedAt = 0;
  /** The best score of any replica. It depends on timing, so it may be used only for progress reports. */
  private leading: Score | undefined;

  constructor(
    private readonly context: MechanismContext,
    /** The bids that any later round may use as its basis. The projects must keep them. */
    private readonly basesOf: (project: BiddingProject) => (NumberedBid | undefined)[],
    /** One for each replica. */
    private requesters: readonly BidRequester[],
    /** The part of the time limit that is kept for what follows the search. */
    private readonly closingMs: number,
  ) {}

  async run<State extends SearchState>(stage: SearchStage<State>, start: State): Promise<State> {
    return (await this.runFrom(stage, [start])).best;
  }

  /** The replicas share the `starts` out among them. `reached` has the state in which each of them ends. */
  async runFrom<State extends SearchState>(
    stage: SearchStage<State>,
    starts: readonly State[],
  ): Promise<{ best: State; reached: State[] }> {
    const { context } = this;
    const shouldStop = () => context.signal.aborted || this.timeShare() >= stage.untilShare;
    this.requesters = this.requesters.map((requester) => requester.until(shouldStop));
    const { requesters } = this;
    const byScore = (a: Scored<State>, b: Scored<State>) => compareScores(a.score, b.score);
    const scored = starts.map((state) => ({ state, score: stage.scoreOf(state.allocation) })).sort(byScore);
    let best = itemAt(scored, 0);
    let currents = requesters.map((_, replica) => itemAt(scored, replica % scored.length));
    let [calls, callsToBest] = [0, 0];
    const roundsLeft = () => stage.untilRound - this.rounds;
    const allRounds = roundsLeft();
    const shareLeft = () =>
      context.settings.rounds === undefined ? 1 - this.timeShare() / stage.untilShare : roundsLeft() / allRounds;
    const isStale = () =>
      !(stage.persists && best.score.violation > 0) &&
      calls - callsToBest >= Math.max(stage.patienceCalls, callsToBest);

    while (roundsLeft() > 0 && !shouldStop() && !isStale() && !stage.isUnbeatable(best.score)) {
      if (calls === 0) this.report(stage.name, best.score);
      const left = shareLeft();
      // Independent replicas under a time limit need not wait: the faster ones go on until the slowest has made its calls.
      const waits = stage.selections === undefined || context.settings.rounds !== undefined;
      const busy = new Set(requesters);
      const results = await Promise.all(
        requesters.map((requester, replica) => {
          const current = defined(currents[replica], "a replica's state");
          const quota = Math.floor((roundsLeft() + replica) / requesters.length);
          const goesOn = (rounds: number, calls: number) => {
            if (rounds >= quota || calls >= stage.epochCalls) busy.delete(requester);
            return waits ? busy.has(requester) : busy.size > 0;
          };
          return this.runEpoch(stage, requester, current, stage.temperature * left, goesOn).finally(() =>
            busy.delete(requester),
          );
        }),
      );
      for (const result of results) {
        if (compareScores(result.best.score, best.score) < 0)
          callsToBest = calls + requesters.length * result.callsToBest;
        if (compareScores(result.best.score, best.score) <= 0) best = result.best;
      }
      for (const result of results) calls += result.calls;
      currents = results.map(({ current }) => current).sort(byScore);
      const selects = stage.selections?.some((share) => left > 1 - share && shareLeft() <= 1 - share) ?? true;
      if (selects) currents.fill(itemAt(currents, 0), Math.ceil(currents.length / 2));
      rejectAllBut(context, (project) => [
        ...this.basesOf(project),
        ...[best, ...currents].map(({ state }) => state.allocation.bidOf(project)),
      ]);
    }
    if (calls > 0) this.report(stage.name, best.score);
    return { best: best.state, reached: currents.map(({ state }) => state) };
  }

  /** Counts a round, also one of a search that runs outside this class. `score` is the best so far. */
  countRound(stage: string, score: Score): void {
    this.rounds++;
    if (this.context.clock.now() - this.reportedAt >= REPORT_INTERVAL_MS) this.report(stage, score);
  }

  report(stage: string, score: Score): void {
    const { context, rounds } = this;
    const done = Math.min(1, Math.max(this.timeShare(), rounds / (context.settings.rounds || Infinity)));
    this.reportedAt = context.clock.now();
    this.leading = score;
    context.report({ stage, done, rounds, cost: score.violation === 0 ? score.cost : undefined });
  }

  private async runEpoch<State extends SearchState>(
    stage: SearchStage<State>,
    requester: BidRequester,
    start: Scored<State>,
    temperature: number,
    goesOn: (rounds: number, calls: number) => boolean,
  ) {
    const result = { current: start, best: start, calls: 0, callsToBest: 0 };
    for (let round = 0; goesOn(round, result.calls); round++) {
      const callsBefore = requester.calls;
      const state = await unlessStopped(stage.round(requester, result.current.state));
      if (state === undefined) break;
      const next = { state, score: stage.scoreOf(state.allocation) };
      result.calls += Math.max(1, requester.calls - callsBefore);
      const tolerance = -temperature * Math.log(1 - requester.random.fraction());
      if ((stage.accepts ?? isAcceptable)(next.score, result.current.score, tolerance, requester.calls))
        result.current = next;
      if (compareScores(next.score, result.best.score) < 0) result.callsToBest = result.calls;
      if (compareScores(next.score, result.best.score) <= 0) result.best = next;
      if (this.leading === undefined || compareScores(next.score, this.leading) < 0) this.leading = next.score;
      this.countRound(stage.name, this.leading);
      if (stage.isUnbeatable(next.score)) break;
    }
    return result;
  }

  leftMs(): number {
    const { clock, openedAt, settings } = this.context;
    return openedAt + (settings.timeLimitMs ?? Infinity) - this.closingMs - clock.now();
  }

  /** The share of the time for the search that has passed. */
  timeShare(): number {
    const { clock, openedAt, settings } = this.context;
    const limitMs = (settings.timeLimitMs ?? Infinity) - this.closingMs;
    return limitMs <= 0 ? 1 : (clock.now() - openedAt) / limitMs;
  }
}
