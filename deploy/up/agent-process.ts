// One agent under `entente up`: a process of `entente agent`, whose log is shown as plain lines.
import type { ChildProcess } from "node:child_process";
import { createInterface } from "node:readline";
import { printable } from "../../base/text.ts";
import { warn } from "../../run/standard-error.ts";
import type { Process } from "./keep-running.ts";

const STOP_MS = 5000;

/** The child's standard error must be a pipe. */
export function agentProcessOf(name: string, child: ChildProcess): Process {
  // The agent repeats the warnings about its plan each time that it reads it.
  const shown = new Set<string>();
  const show = (line: string) => {
    const record = logRecordOf(line);
    if (record === undefined && shown.size === shown.add(line).size) return;
    warn(`${name}: ${printable(record ?? line.replace(/^entente: /, ""))}`);
  };
  if (child.stderr !== null) createInterface({ input: child.stderr }).on("line", show);
  const died = new Promise<Error>((resolve) => {
    child.once("error", resolve);
    child.once("exit", (status, signal) =>
      resolve(new Error(signal ? `it was killed by ${signal}` : `it ended with status ${status}`)),
    );
  });
  const stop = async () => {
    child.kill("SIGTERM");
    const timer = setTimeout(() => child.kill("SIGKILL"), STOP_MS);
    await died;
    clearTimeout(timer);
  };
  return { died, stop };
}

/** Undefined for a line that is not of the agent's log. */
function logRecordOf(line: string): string | undefined {
  try {
    const { msg, reason, err } = JSON.parse(line) as { msg: string; reason?: string; err?: { message: string } };
    return [msg, reason ?? err?.message].filter(Boolean).join(": ");
  } catch {
    return undefined;
  }
}
