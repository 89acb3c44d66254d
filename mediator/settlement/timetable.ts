// Shares the time or the rounds of a settlement among its searches.
import type { MechanismContext } from "../auctioneer.ts";

/** As multiples of the limit: what all searches together aim at, and after how long no further one begins. */
const AIM = 0.9;
const CUT_OFF = 1.8;
/** A very short time limit still leaves this long, in which each project can get the shortest search. */
const LEAST_CUT_OFF_MS = 1000;
/** Under a limit of rounds, a search gets at least this many of them, if the limit has as many. */
const LEAST_ROUNDS = 10;

export class Timetable {
  private readonly openedAt: number;
  private sizeDone = 0;
  private searches = 0;
  /** A search ends with calls that its limit does not bound. Later searches leave room for as many. */
  private overrunMs = 0;

  /** `size` is the sum of the sizes of all searches to come. */
  constructor(
    private readonly context: MechanismContext,
    private readonly size: number,
  ) {
    this.openedAt = context.clock.now();
  }

  /** Gives the search a context with its share of the time that is left. Undefined if the time is over. */
  async run<Result>(size: number, search: (context: MechanismContext) => Promise<Result>): Promise<Result | undefined> {
    const { context } = this;
    const { clock, settings } = context;
    const { timeLimitMs: limitMs = Infinity } = settings;
    const openedAt = clock.now();
    const spentMs = openedAt - this.openedAt;
    if (spentMs > Math.max(LEAST_CUT_OFF_MS, CUT_OFF * limitMs)) return undefined;
    context.report({ stage: "settlement", done: this.sizeDone / this.size, rounds: this.searches });

    const shareMs = ((AIM * limitMs - spentMs) * size) / (this.size - this.sizeDone);
    const ownMs = Math.max(0, shareMs - this.overrunMs / Math.max(1, this.searches));
    const timeLimitMs = limitMs === Infinity ? undefined : ownMs;
    const rounds =
      settings.rounds &&
      Math.max(Math.min(LEAST_ROUNDS, settings.rounds), Math.round((AIM * settings.rounds * size) / this.size));
    const result = await search({
      ...context,
      openedAt,
      settings: { ...settings, timeLimitMs, rounds },
      report: () => {},
    });
    this.overrunMs += Math.max(0, clock.now() - openedAt - ownMs);
    this.sizeDone += size;
    this.searches++;
    return result;
  }
}
