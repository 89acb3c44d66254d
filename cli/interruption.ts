import { constants } from "node:os";
import { warn } from "../run/standard-error.ts";

/** npm and `timeout` pass a signal on that the terminal has sent already. A repeat this soon is the same request. */
const REPEAT_MS = 500;

/** Aborts at the first Ctrl-C or SIGTERM. A second one ends the process at once, and its agents follow. */
export function interruptionSignal(): AbortSignal {
  const controller = new AbortController();
  let firstAt = 0;
  for (const name of ["SIGINT", "SIGTERM"] as const) {
    process.on(name, () => {
      if (controller.signal.aborted) {
        if (performance.now() - firstAt > REPEAT_MS) process.exit(128 + constants.signals[name]);
        return;
      }
      firstAt = performance.now();
      warn("stopping; interrupt again to quit at once");
      controller.abort();
    });
  }
  return controller.signal;
}
