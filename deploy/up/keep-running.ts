import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../base/text.ts";
import { warn } from "../../run/standard-error.ts";

const FIRST_DELAY_MS = 250;
const LONGEST_DELAY_MS = 30_000;

export interface Process {
  /** Settles with the cause if it ends by itself. */
  readonly died: Promise<Error>;
  stop(): Promise<void>;
}

/** Starts the process again whenever it ends, after ever longer delays if it does not last. Gives the function that stops it. */
export function keepRunning(name: string, start: () => Promise<Process>, first?: Process): () => Promise<void> {
  const controller = new AbortController();
  const { signal } = controller;
  const stopped = once(signal, "abort").then(() => undefined);
  const runOnce = async (given?: Process) => {
    const running = given ?? (await start());
    const cause = await Promise.race([running.died, stopped]);
    await running.stop();
    return cause;
  };
  const loop = (async () => {
    for (let [delayMs, given] = [FIRST_DELAY_MS, first]; !signal.aborted; given = undefined) {
      const startedAt = performance.now();
      const cause = await runOnce(given).catch((error: unknown) => error);
      if (signal.aborted) return;
      delayMs =
        performance.now() - startedAt > LONGEST_DELAY_MS ? FIRST_DELAY_MS : Math.min(2 * delayMs, LONGEST_DELAY_MS);
      warn(`${name}: ${messageOf(cause)}; starting it again in ${delayMs / 1000} s`);
      await sleep(delayMs, undefined, { signal }).catch(() => {});
    }
  })();
  return () => {
    controller.abort();
    return loop;
  };
}
