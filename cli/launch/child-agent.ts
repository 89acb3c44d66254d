import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import type { Finding } from "../../agents/desk.ts";
import { SystemError } from "../../model/errors.ts";
import type { Errand, OnSchedule } from "./agent.ts";
import type { AgentOrder, AgentReport } from "./agent-process.ts";

const HEARTBEAT_MS = 1000;
const MISSED_HEARTBEATS = 20;

/** One agent's process, as its parent sees it. */
export class ChildAgent {
  private readonly child: ChildProcess;
  private readonly exited: Promise<void>;
  private onFinding = (_: Finding) => {};
  private watchdog: NodeJS.Timeout | undefined;

  /** The process loads its code at once, and waits for `start`. */
  constructor(
    private readonly address: string,
    env: NodeJS.ProcessEnv,
    private readonly onFailure: (error: SystemError) => void,
  ) {
    // Detached, so that Ctrl-C at the terminal reaches the command alone. The address shows in a process list.
    this.child = fork(createRequire(import.meta.url).resolve("#agent-process"), [address], {
      detached: true,
      env,
      execArgv: [],
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    this.exited = new Promise((resolve) => {
      this.child.once("error", ({ message }) => {
        this.fail(`could not be started (${message})`);
        resolve();
      });
      this.child.once("exit", (code, signal) => {
        this.fail(`died (${signal ? `killed by ${signal}` : `exit status ${code}`})`);
        resolve();
      });
    });
  }

  start(order: Omit<AgentOrder, "heartbeatMs">, onSchedule: OnSchedule): Promise<void> {
    // Counted in ticks, not by the clock, so that a command that was suspended does not blame its agents.
    let missed = 0;
    this.watchdog = setInterval(() => {
      if (++missed > MISSED_HEARTBEATS)
        this.fail(`has not responded for ${(MISSED_HEARTBEATS * HEARTBEAT_MS) / 1000} s`);
    }, HEARTBEAT_MS);
    this.child.send?.({ ...order, heartbeatMs: HEARTBEAT_MS } satisfies AgentOrder, () => {});
    return new Promise((resolve) => {
      this.child.on("message", (report: AgentReport) => {
        missed = 0;
        if (report.kind === "ready") resolve();
        else if (report.kind === "schedule") onSchedule(report.schedule, report.revision);
        else if (report.kind === "finding") this.onFinding(report.finding);
        else if (report.kind === "failed") this.fail(`failed: ${report.reason}`);
      });
    });
  }

  tell(errand: Errand): Promise<Finding> {
    this.child.send?.(errand, () => {});
    return new Promise((resolve) => {
      this.onFinding = resolve;
    });
  }

  /** An agent of `solve` holds nothing that a gentler end would save. */
  kill(): Promise<void> {
    clearInterval(this.watchdog);
    this.child.kill("SIGKILL");
    return this.exited;
  }

  private fail(what: string): void {
    this.onFailure(new SystemError(`the agent ${this.address} ${what}`));
  }
}
