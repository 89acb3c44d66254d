// A serving agent keeps a file in its folder with the time until which it counts as healthy.
// A health check reads only this file, so it needs no key and no connection.
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Runtime } from "../../agents/runtime/runtime.ts";

const FILE = "alive";
const VALID_HEARTBEATS = 5;

export function showLiveness(runtime: Runtime, folder: string): void {
  const path = join(folder, FILE);
  const stop = runtime.everyHeartbeat(() => {
    if (!runtime.serving || !runtime.isConnected()) return;
    writeFileSync(`${path}.tmp`, new Date(Date.now() + VALID_HEARTBEATS * runtime.timing.heartbeatMs).toISOString());
    renameSync(`${path}.tmp`, path);
  });
  runtime.beforeClosing(() => {
    stop();
    if (runtime.serving) rmSync(path, { force: true });
  });
}

export function isAlive(folder: string): boolean {
  try {
    return Date.parse(readFileSync(join(folder, FILE), "utf8")) > Date.now();
  } catch {
    return false;
  }
}
