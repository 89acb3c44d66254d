import type { Workspace } from "../workspace.ts";

/** Up to this duration, checking a start costs no more than remembering it. */
const SHORT = 32;

/**
 * A `firstFit` for trying each start of one mode in turn, up to `last`, while the bookings stay as they are. Checking
 * every start in full would take the duration times the number of starts. But if two starts fit and lie at most a
 * duration apart, so do all between them.
 */
export function fitScanOf(workspace: Workspace, mode: number, last: number): (earliest: number) => number {
  const { clock, modes } = workspace.network;
  const duration = clock.slotsFilledBy(modes[mode]!.duration) ?? 0;
  if (duration <= SHORT) return (earliest) => workspace.firstFit(mode, earliest);
  const fits = (start: number) => start <= last && workspace.firstFit(mode, start) === start;
  let [from, to] = [0, -1];
  return (earliest) => {
    if (earliest >= from && earliest <= to) return earliest;
    from = workspace.firstFit(mode, earliest);
    to = from;
    for (let step = duration; step >= 1; step >>= 1) while (fits(to + step)) to += step;
    return from;
  };
}
