/** The last slot that a schedule can reach. Solvers hold one number for each resource and slot. */
export const MAX_SLOT = 1_000_000;

/** The largest capacity or demand, in whole units. */
export const MAX_UNITS = 1_000_000_000;

/** The most whole units that one of the user's units is divided into. */
export const FINEST_SCALE = 10_000;
