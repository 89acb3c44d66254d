// With `--bus memory` the whole search runs in the command's process. That runs as a child, so that a full heap gets a message.
// So does any command that needs other options of Node for the kernel.
import { type ChildProcess, fork } from "node:child_process";
import { WriteStream } from "node:tty";
import { LACK_OF_MEMORY } from "../base/lack-of-memory.ts";
import { kernelOptions } from "../run/processes/address-space.ts";
import { relayStandardError } from "../run/processes/crash-report.ts";
import { warn } from "../run/standard-error.ts";

/** Set in the child. It is `terminal` if the parent's standard error is one, which the child then has as `TERMINAL`. */
const MARK = "ENTENTE_SUPERVISED";
const TERMINAL = 4;
/** Windows sends Ctrl-C to both processes, and can pass on no signal without ending the child. */
const SIGNALS = process.platform === "win32" ? [] : (["SIGINT", "SIGTERM", "SIGHUP"] as const);

export function needsSupervisor(args: readonly string[]): boolean {
  const isMemoryBus = args.some(
    (arg, index) => arg === "--bus=memory" || (arg === "--bus" && args[index + 1] === "memory"),
  );
  // A debugger or a profiler is meant for the search itself.
  const isExamined = process.execArgv.some((option) => /^--(inspect|(cpu-|heap-)?prof)/.test(option));
  return (isMemoryBus || kernelOptions().length > 0) && !isExamined && process.env[MARK] === undefined;
}

/** Runs the program again as a child, and ends as that does. */
export function supervise(program: URL, args: readonly string[]): void {
  const child = fork(program, args, {
    execArgv: [...process.execArgv, ...kernelOptions()],
    env: { ...process.env, [MARK]: process.stderr.isTTY ? "terminal" : "pipe" },
    stdio: ["inherit", "inherit", "pipe", "ipc", process.stderr.isTTY ? 2 : "ignore"],
  });
  const ranOutOfMemory = relayStandardError(child.stderr);
  // A reader such as `head` may close the pipe early.
  process.stderr.on("error", () => {});
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  if (SIGNALS.length === 0) process.on("SIGINT", () => {});

  const fail = (reason: string) => {
    warn(reason);
    process.exitCode = 3;
  };
  child.once("error", ({ message }) => fail(`the command could not be started (${message})`));
  child.once("close", (status, signal) => {
    if (ranOutOfMemory()) fail(LACK_OF_MEMORY);
    else if (signal === "SIGKILL") fail("the command was killed by SIGKILL, perhaps for lack of memory");
    else if (signal !== null) process.removeAllListeners(signal).kill(process.pid, signal);
    else process.exitCode ??= status ?? 3;
  });
}

/** Runs another command of this program as a child that cannot outlive it. Ctrl-C at the terminal does not reach it. */
export function forkCommand(args: readonly string[]): ChildProcess {
  return fork(new URL("entente.js", import.meta.url), args, {
    execArgv: kernelOptions(),
    env: { ENTENTE_LOG_LEVEL: "warn", ...process.env, [MARK]: "pipe" },
    stdio: ["ignore", "inherit", "pipe", "ipc"],
    detached: process.platform !== "win32",
  });
}

/** In the child: it ends with its parent, and keeps the terminal for its status line and its questions. */
export function followSupervisor(): void {
  const mark = process.env[MARK];
  if (mark === undefined) return;
  if (process.connected === false) process.exit(3);
  process.on("disconnect", () => process.exit(3)).channel?.unref();
  if (mark === "terminal") Object.defineProperty(process, "stderr", { value: new WriteStream(TERMINAL) });
}
