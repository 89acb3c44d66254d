import type { Allocation, NumberedBid } from "../../allocation.ts";
import { type Floor, rejectAllBut } from "../../auctioneer.ts";
import type { Buyer } from "../../parties.ts";
import { compareScores, isAcceptable, type Score } from "./objective.ts";
import { Halted, type Trader } from "./trader.ts";

const REPORT_INTERVAL_MS = 200;
/** Giving up without any feasible plan takes this many times longer than giving up on a better one. */
const INFEASIBLE_PATIENCE = 10;

export interface Holder {
  readonly allocation: Allocation;
}

/** A part of the search: one kind of round, repeated. */
export interface Stage<State extends Holder> {
  readonly name: string;
  /** It ends when this share of the time limit has passed, or after this many rounds. */
  readonly untilShare: number;
  readonly rounds: number;
  /** It also ends after this many calls without a better state, if that is more than it took to find the best one. */
  readonly patienceCalls: number;
  /** The calls that each lane makes before the lanes meet. */
  readonly epochCalls: number;
  /** It falls to nothing by the end of the stage. */
  readonly temperature: number;
  round(trader: Trader, state: State): Promise<State>;
  scoreOf(allocation: Allocation): Score;
  isUnbeatable(score: Score): boolean;
}

interface Scored<State> {
  readonly state: State;
  readonly score: Score;
}

/**
 * Anneals in several lanes at once, so that one project computes while another's answer travels. The lanes meet only
 * between epochs, where the worse half takes over the best's state. Which answer comes first thus never affects the result.
 */
export class Lanes {
  /** Of all stages so far. */
  rounds = 0;
  private reportedAt = 0;
  /** The best of any lane, for progress alone: the search must not depend on it between epochs. */
  private leading: Score | undefined;

  constructor(
    private readonly floor: Floor,
    /** The bids to which any round may go back. */
    private readonly basesOf: (buyer: Buyer) => (NumberedBid | undefined)[],
    private readonly traders: readonly Trader[],
    /** The part of the time limit that is kept for what follows the search. */
    private readonly closingMs: number,
  ) {}

  async run<State extends Holder>(stage: Stage<State>, start: State): Promise<State> {
    const { floor, traders } = this;
    const isHalted = () => floor.signal.aborted || this.timeShare() >= stage.untilShare;
    let best: Scored<State> = { state: start, score: stage.scoreOf(start.allocation) };
    let currents = traders.map(() => best);
    let [calls, callsToBest] = [0, 0];
    const roundsBefore = this.rounds;
    const roundsLeft = () => stage.rounds - (this.rounds - roundsBefore);
    const patience = () => stage.patienceCalls * (best.score.overrun > 0 ? INFEASIBLE_PATIENCE : 1);
    const isStale = () => calls - callsToBest >= Math.max(patience(), callsToBest);

    while (roundsLeft() > 0 && !isHalted() && !isStale() && !stage.isUnbeatable(best.score)) {
      if (calls === 0) this.report(stage.name, best.score);
      const left =
        floor.settings.rounds === undefined ? 1 - this.timeShare() / stage.untilShare : roundsLeft() / stage.rounds;
      const quotas = traders.map((_, lane) => Math.floor((roundsLeft() + lane) / traders.length));
      const results = await Promise.all(
        traders.map((trader, lane) => {
          trader.isHalted = isHalted;
          return this.runEpoch(stage, trader, currents[lane] ?? best, stage.temperature * left, quotas[lane] ?? 0);
        }),
      );
      for (const result of results) {
        if (compareScores(result.best.score, best.score) < 0) callsToBest = calls + traders.length * result.callsToBest;
        if (compareScores(result.best.score, best.score) <= 0) best = result.best;
      }
      for (const result of results) calls += result.calls;
      currents = results.map(({ current }) => current).sort((a, b) => compareScores(a.score, b.score));
      currents.fill(currents[0] ?? best, Math.ceil(currents.length / 2));
      rejectAllBut(floor, (buyer) => [
        ...this.basesOf(buyer),
        ...[best, ...currents].map(({ state }) => state.allocation.bidOf(buyer)),
      ]);
    }
    if (calls > 0) this.report(stage.name, best.score);
    return best.state;
  }

  report(stage: string, score: Score): void {
    const { floor, rounds } = this;
    const done = Math.min(1, Math.max(this.timeShare(), rounds / (floor.settings.rounds || Infinity)));
    this.reportedAt = floor.clock.now();
    this.leading = score;
    floor.report({ stage, done, rounds, cost: score.overrun === 0 ? score.cost : undefined });
  }

  private async runEpoch<State extends Holder>(
    stage: Stage<State>,
    trader: Trader,
    start: Scored<State>,
    temperature: number,
    roundQuota: number,
  ) {
    const result = { current: start, best: start, calls: 0, callsToBest: 0 };
    for (let round = 0; round < roundQuota && result.calls < stage.epochCalls; round++) {
      const callsBefore = trader.calls;
      const state = await stage.round(trader, result.current.state).catch((error: unknown) => {
        if (error instanceof Halted) return undefined;
        throw error;
      });
      if (state === undefined) break;
      const next = { state, score: stage.scoreOf(state.allocation) };
      this.rounds++;
      result.calls += Math.max(1, trader.calls - callsBefore);
      const tolerance = -temperature * Math.log(1 - trader.random.fraction());
      if (isAcceptable(next.score, result.current.score, tolerance)) result.current = next;
      if (compareScores(next.score, result.best.score) < 0) result.callsToBest = result.calls;
      if (compareScores(next.score, result.best.score) <= 0) result.best = next;
      if (this.leading === undefined || compareScores(next.score, this.leading) < 0) this.leading = next.score;
      if (this.floor.clock.now() - this.reportedAt >= REPORT_INTERVAL_MS) this.report(stage.name, this.leading);
      if (stage.isUnbeatable(next.score)) break;
    }
    return result;
  }

  private timeShare(): number {
    const { clock, openedAt, settings } = this.floor;
    const limitMs = (settings.timeLimitMs ?? Infinity) - this.closingMs;
    return limitMs <= 0 ? 1 : (clock.now() - openedAt) / limitMs;
  }
}
