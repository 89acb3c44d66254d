// One agent under `entente up`: a process of `entente agent`, whose log is shown as plain lines.
import type { ChildProcess } from "node:child_process";
import { createInterface } from "node:readline";
import { printable } from "../../base/text.ts";
import { warn } from "../../run/standard-error.ts";
import type { Process } from "./keep-running.ts";

const STOP_MS = 5000;

/** The child's standard error must be a pipe. */
export function agentProcessOf(name: string, child: ChildProcess): Process {
  if (child.stderr !== null)
    createInterface({ input: child.stderr }).on("line", (line) => warn(`${name}: ${printable(plainLineOf(line))}`));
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

function plainLineOf(line: string): string {
  try {
    const { msg, reason, err } = JSON.parse(line) as { msg: string; reason?: string; err?: { message: string } };
    return [msg, reason ?? err?.message].filter(Boolean).join(": ");
  } catch {
    return line.replace(/^entente: /, "");
  }
}
