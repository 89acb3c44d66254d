import type { Clock, Log } from "../protocol/roles/channel.ts";

const WINDOW_MS = 60_000;
const LINES_PER_WINDOW = 60;

/**
 * Writes at most 60 lines a minute about any one sender, and as many of any one text without a sender. So a site that
 * floods the bus cannot fill the disks of the others. The next line after a gap says how many were left out.
 */
export function limitedLog(log: Log, clock: Pick<Clock, "now">): Log {
  const counts = new Map<string, number>();
  let [windowEnd, omitted] = [0, 0];
  const limited = (level: keyof Log) => (fields: object, text: string) => {
    if (clock.now() >= windowEnd) {
      if (omitted > 0) log.warn({ omitted }, "left out log lines that came too often");
      counts.clear();
      [windowEnd, omitted] = [clock.now() + WINDOW_MS, 0];
    }
    const { sender, from } = fields as { sender?: string; from?: string };
    const key = sender ?? from ?? text;
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    if (count <= LINES_PER_WINDOW) log[level](fields, text);
    else omitted++;
  };
  return { info: limited("info"), warn: limited("warn"), error: limited("error") };
}
