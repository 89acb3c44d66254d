import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { ROOT } from "./files.ts";

interface Result {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** Without the machine's extra certificates, which slow each start of Node. Only npm needs them. */
export function environmentWith(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env };
}

/** Starts the built command as a real process. */
export function start(
  args: readonly string[],
  env: NodeJS.ProcessEnv = {},
): { child: ChildProcess; result: Promise<Result> } {
  const child = spawn(process.execPath, [join(ROOT, "dist/entente.js"), ...args], { env: environmentWith(env) });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text: string) => {
      output[name] += text;
    });
  }
  return { child, result: new Promise((resolve) => child.on("close", (status) => resolve({ status, ...output }))) };
}

export function entente(args: readonly string[], env: NodeJS.ProcessEnv = {}): Promise<Result> {
  return start(args, env).result;
}

interface ProcessEntry {
  readonly pid: number;
  readonly parent: number;
  readonly command: string;
}

/** Zombies are left out: they have ended, and only wait for a parent to notice. */
function liveProcesses(): ProcessEntry[] {
  return execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,stat=,command="], { encoding: "utf8" })
    .split("\n")
    .flatMap((line) => {
      const [, pid, parent, state, command] = /^\s*(\d+)\s+(\d+)\s+(\S+)\s+(.*)$/.exec(line) ?? [];
      return command === undefined || state!.startsWith("Z")
        ? []
        : { pid: Number(pid), parent: Number(parent), command };
    });
}

export function descendantsOf(pid: number, all = liveProcesses()): ProcessEntry[] {
  return all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...descendantsOf(child.pid, all)]);
}

export function stillAlive(entries: readonly ProcessEntry[]): ProcessEntry[] {
  return liveProcesses().filter(({ pid, command }) =>
    entries.some((entry) => entry.pid === pid && entry.command === command),
  );
}
