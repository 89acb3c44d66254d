// The negotiations of one what-if, one after the other, within one budget of time.
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { AgreedPriority } from "../../model/plan/terms.ts";
import type { Schedule } from "../../model/schedule/schedule.ts";
import type { Progress, Settings } from "../../protocol/messages/negotiation.ts";
import type { Solution } from "../local-market.ts";
import { Interrupted } from "../outcome.ts";
import { type SolveOptions, solvePortfolio } from "../solve-portfolio.ts";
import type { Planned } from "./what-if-answer.ts";

/** In time limits. What is left of two is for reading and for the last agents' end. */
const BUDGET = 1.8;
/** The least share of the time limit that a search gets, however many there are. */
const LEAST_SHARE = 0.05;

export interface TrialOptions extends Omit<SolveOptions, "earlier" | "agreed"> {
  /** When the budget began, by `performance.now()`. By default now. */
  readonly startedAt?: number;
}

/** A portfolio as it is read with some decisions. */
export interface Variant {
  readonly portfolio: Portfolio;
  readonly agreed?: AgreedPriority[];
}

export class Trials {
  private readonly endsAt: number;
  private finished = 0;
  /** What a negotiation takes besides its search, as last measured. */
  private overheadMs = 0;

  constructor(
    private readonly options: TrialOptions,
    private readonly searches: number,
  ) {
    const { startedAt = performance.now(), settings } = options;
    this.endsAt = startedAt + BUDGET * (settings.timeLimitMs ?? Infinity);
  }

  /** It has an equal share of the time that is left. Throws `Interrupted` if it is stopped. */
  async search(subject: string, variant: Variant, earlier: Schedule): Promise<Planned<Solution>> {
    const { timeLimitMs: limit } = this.options.settings;
    const startedAt = performance.now();
    // One more negotiation without a search may follow.
    const share = (this.endsAt - startedAt - this.overheadMs) / (this.searches - this.finished) - this.overheadMs;
    const timeLimitMs = limit && Math.round(Math.min(limit, Math.max(LEAST_SHARE * limit, share)));
    const trial = await this.negotiate(subject, variant, earlier, { timeLimitMs });
    this.overheadMs = Math.max(0, performance.now() - startedAt - (timeLimitMs ?? Infinity));
    this.finished++;
    return trial;
  }

  /** The schedule as it is, or mended where the variant needs that. */
  keep(subject: string, variant: Variant, earlier: Schedule): Promise<Planned<Solution>> {
    const { stability: _, ...options } = this.options.settings.options;
    return this.negotiate(subject, variant, earlier, { rounds: 0, options });
  }

  private async negotiate(stage: string, { portfolio, agreed }: Variant, earlier: Schedule, limits: Partial<Settings>) {
    const { options } = this;
    const onProgress = (progress: Progress) =>
      options.onProgress?.({ ...progress, stage, done: Math.min(1, (this.finished + progress.done) / this.searches) });
    onProgress({ stage, done: 0, rounds: 0 });
    const settings = { ...options.settings, ...limits };
    const schedule = await solvePortfolio(portfolio, { ...options, settings, agreed, earlier, onProgress });
    // A search that is cut short would understate what a change saves.
    if (options.signal?.aborted) throw new Interrupted();
    return { portfolio, schedule: { ...schedule, settings: options.settings } };
  }
}
