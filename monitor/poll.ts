import type { Runtime } from "../agents/runtime/runtime.ts";

/** Starts the action on each heartbeat at which it is not still at work. Returns a function that cancels this. */
export function poll(runtime: Runtime, action: () => Promise<unknown>): () => void {
  let isRunning = false;
  return runtime.everyHeartbeat(() => {
    if (isRunning) return;
    void action().finally(() => {
      isRunning = false;
    });
    isRunning = true;
  });
}
