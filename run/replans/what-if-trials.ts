// The negotiations of one what-if, side by side, within one budget of time.
import { availableParallelism } from "node:os";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { AgreedPriority } from "../../model/plan/terms.ts";
import type { Schedule } from "../../model/schedule/schedule.ts";
import type { Progress, Settings } from "../../protocol/messages/negotiation.ts";
import type { Solution } from "../local-market.ts";
import { Interrupted } from "../outcome.ts";
import { type SolveOptions, solvePortfolio } from "../solve-portfolio.ts";
import type { Planned } from "./what-if-answer.ts";

/** In time limits. What is left of two is for the last agents' start and end, and for fitting a hire to its need. */
const BUDGET = 1.3;
/** Each negotiation has agents of its own, and they take memory. */
const MOST_AT_ONCE = 4;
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

export interface Trial {
  /** For the progress. */
  readonly subject: string;
  readonly variant: Variant;
}

/** Each wave of searches has an equal share of the time that is left. Throws `Interrupted` if they are stopped. */
export async function searchAll(
  trials: readonly Trial[],
  earlier: Schedule,
  options: TrialOptions,
): Promise<PromiseSettledResult<Planned<Solution>>[]> {
  const { startedAt = performance.now(), settings, onProgress } = options;
  const { timeLimitMs: limit } = settings;
  const size = Math.min(MOST_AT_ONCE, availableParallelism());
  const shares = trials.map(() => 0);
  const results: PromiseSettledResult<Planned<Solution>>[] = [];
  for (let first = 0; first < trials.length; first += size) {
    const wave = trials.slice(first, first + size);
    const stage = wave.map(({ subject }) => subject).join(", ");
    const leftMs = startedAt + BUDGET * (limit ?? 0) - performance.now();
    const share = leftMs / Math.ceil((trials.length - first) / size);
    const timeLimitMs = limit && Math.round(Math.min(limit, Math.max(LEAST_SHARE * limit, share)));
    const searches = wave.map(({ variant }, index) => {
      const report = ({ done, rounds }: Progress) => {
        shares[first + index] = done;
        onProgress?.({ stage, rounds, done: shares.reduce((sum, each) => sum + each) / trials.length });
      };
      return negotiate(variant, earlier, { ...options, onProgress: report }, { timeLimitMs });
    });
    results.push(...(await Promise.allSettled(searches)));
    if (options.signal?.aborted) throw new Interrupted();
  }
  return results;
}

/** The schedule as it is, or mended where the variant needs that. */
export function keep(variant: Variant, earlier: Schedule, options: TrialOptions): Promise<Planned<Solution>> {
  const { stability: _, ...others } = options.settings.options;
  return negotiate(variant, earlier, { ...options, onProgress: undefined }, { rounds: 0, options: others });
}

async function negotiate(
  { portfolio, agreed }: Variant,
  earlier: Schedule,
  options: TrialOptions,
  limits: Partial<Settings>,
) {
  const settings = { ...options.settings, ...limits };
  // The current slot goes with the schedule, as a further project can give the calendar another start.
  const schedule = await solvePortfolio(portfolio, { ...options, settings, agreed, earlier, now: undefined });
  // A search that is cut short would understate what a change saves.
  if (options.signal?.aborted) throw new Interrupted();
  return { portfolio, schedule: { ...schedule, settings: options.settings } };
}
