export const DEFAULT_TIME_LIMIT_SECONDS = 10;

export interface SearchFlags {
  readonly timeLimit?: number;
  readonly rounds?: number;
}

/** Rounds alone mean no time limit. With both, the first to be reached ends the search. */
export function searchLimits({ timeLimit, rounds }: SearchFlags): { timeLimitMs?: number; rounds?: number } {
  const limit = timeLimit ?? (rounds === undefined ? DEFAULT_TIME_LIMIT_SECONDS : undefined);
  return { timeLimitMs: limit === undefined ? undefined : limit * 1000, rounds };
}
