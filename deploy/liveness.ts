// A file in the agent's folder that says until when it counts as healthy. A health check then needs no key and no bus.
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Runtime } from "../agents/runtime/runtime.ts";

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
