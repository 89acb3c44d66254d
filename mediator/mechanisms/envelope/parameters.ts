/**
 * Activity placements for one call. A call costs about as much in messages and cold caches as 50,000 placements, so
 * lighter calls gain little time, and much heavier ones leave too few rounds.
 */
export const EFFORT = {
  /** For the solo bids and the first plan. */
  opening: 30_000,
  /** For the order search and the closing pass, which make many bids that need not be the best. */
  rough: 8000,
  bid: 45_000,
  /** For one round in twenty. Projects that are bound by their own resources need long searches. */
  deepBid: 400_000,
  yield: 27_000,
  level: 100_000,
  /** A lone project's searches double in length, up to about a fifth of a second. */
  soloFirst: 250_000,
  soloMost: 8_000_000,
} as const;
