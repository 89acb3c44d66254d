/** Below this, the way costs less than the work in a call, and the search runs as it was tuned. */
const NEAR_MS = 8;
/** Each multiple of this on the way pays for one more usual effort. */
const MS_AN_EFFORT = 5;
const MOST_WEIGHT = 20;
/** On a near bus, more lanes keep two cores busier, but leave each lane too few rounds. */
const NEAR_LANES = 2;
const MOST_LANES = 8;

/** How the search fits itself to the latency of the bus: fewer and heavier calls, and more of them in flight. */
interface Pace {
  /** Each call asks for this many times the usual effort. The stages count their calls as worth as many. */
  readonly weight: number;
  readonly lanes: number;
  /** The time that one call takes beyond its work, where that matters. */
  readonly latencyMs: number;
}

export function paceFor(roundTripMs: number): Pace {
  if (roundTripMs < NEAR_MS) return { weight: 1, lanes: NEAR_LANES, latencyMs: 0 };
  const weight = Math.min(MOST_WEIGHT, Math.round(roundTripMs / MS_AN_EFFORT));
  return { weight, lanes: Math.min(MOST_LANES, 1 + weight), latencyMs: roundTripMs };
}
