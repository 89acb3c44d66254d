import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import type { EventStatus } from "../agents/runtime/event-stager.ts";
import { SystemError } from "../model/errors.ts";
import type { ControlMessage, OnSchedule } from "./agent.ts";
import type { AgentOrder, HostOrder, HostReport } from "./agent-process.ts";

const HEARTBEAT_MS = 1000;
const MISSED_HEARTBEATS = 20;
/** For each further agent: a host answers a call to all of them before it does anything else. */
const MISSED_FOR_AN_AGENT = 0.2;

interface Guest {
  readonly onReady: () => void;
  readonly onSchedule: OnSchedule;
  onFinding?: (finding: EventStatus) => void;
}

/** A process with one or more agents, as its parent sees it. */
export class Host {
  private readonly child: ChildProcess;
  private readonly exited: Promise<void>;
  private readonly guests = new Map<string, Guest>();
  private readonly name: string;
  private watchdog: NodeJS.Timeout | undefined;
  /** Counted in ticks, not by the clock, so that a command that was suspended does not blame its agents. */
  private missed = 0;

  /** The process loads its code at once, and waits for `start`. */
  constructor(
    addresses: readonly string[],
    env: NodeJS.ProcessEnv,
    private readonly onFailure: (error: SystemError) => void,
  ) {
    const [first = "", ...others] = addresses;
    this.name = others.length === 0 ? `the agent ${first}` : `the process of ${first} and ${others.length} more agents`;
    // Detached, so that Ctrl-C at the terminal reaches the command alone. The address shows in a process list.
    this.child = fork(createRequire(import.meta.url).resolve("#agent-process"), [first], {
      detached: true,
      env,
      execArgv: [],
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    this.child.on("message", (report: HostReport) => this.hear(report));
    this.exited = new Promise((resolve) => {
      this.child.once("error", ({ message }) => resolve(this.fail(`could not be started (${message})`)));
      this.child.once("exit", (code, signal) =>
        resolve(this.fail(`died (${signal ? `killed by ${signal}` : `exit status ${code}`})`)),
      );
    });
  }

  start(order: AgentOrder, onSchedule: OnSchedule): Promise<void> {
    if (this.watchdog === undefined) this.send({ heartbeatMs: HEARTBEAT_MS });
    this.watchdog ??= setInterval(() => {
      const most = MISSED_HEARTBEATS + Math.floor(MISSED_FOR_AN_AGENT * (this.guests.size - 1));
      if (++this.missed > most) this.fail(`has not responded for ${(most * HEARTBEAT_MS) / 1000} s`);
    }, HEARTBEAT_MS);
    this.send(order);
    return new Promise((onReady) => this.guests.set(order.spec.address, { onReady, onSchedule }));
  }

  tell(address: string, errand: ControlMessage): Promise<EventStatus> {
    this.send({ address, errand });
    return new Promise((onFinding) => Object.assign(this.guests.get(address) ?? {}, { onFinding }));
  }

  /** An agent of `solve` holds nothing that a gentler end would save. */
  kill(): Promise<void> {
    clearInterval(this.watchdog);
    this.child.kill("SIGKILL");
    return this.exited;
  }

  private hear(report: HostReport): void {
    this.missed = 0;
    if (report.kind === "heartbeat") return;
    const guest = this.guests.get(report.address);
    if (report.kind === "ready") guest?.onReady();
    else if (report.kind === "schedule") guest?.onSchedule(report.schedule, report.revision);
    else if (report.kind === "finding") guest?.onFinding?.(report.finding);
    else this.onFailure(new SystemError(`the agent ${report.address} failed: ${report.reason}`));
  }

  private send(order: HostOrder): void {
    this.child.send?.(order, () => {});
  }

  private fail(what: string): void {
    this.onFailure(new SystemError(`${this.name} ${what}`));
  }
}
