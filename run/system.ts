// The clock and the log that agents are handed outside tests.
import { destination, pino } from "pino";
import type { Clock, Log } from "../protocol/roles/channel.ts";

export const systemClock: Clock = {
  now: () => performance.timeOrigin + performance.now(),
  after: (delayMs, action) => {
    const timer = setTimeout(action, delayMs);
    return () => clearTimeout(timer);
  },
};

/** An agent's own log, on standard error. */
export function logOf(agent: string, usualLevel = "warn"): Log {
  const level = process.env.ENTENTE_LOG_LEVEL?.toLowerCase() ?? "";
  const known = ["info", "warn", "error", "silent"].includes(level);
  return pino({ level: known ? level : usualLevel, base: { agent } }, destination({ dest: 2, sync: true }));
}
