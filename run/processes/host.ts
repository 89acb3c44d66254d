import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import { SystemError } from "../../base/errors.ts";
import { LACK_OF_MEMORY } from "../../base/lack-of-memory.ts";
import type { ControlAnswer, ControlMessage, OnSchedule } from "../agent.ts";
import { kernelOptions } from "./address-space.ts";
import type { HostReport, HostRequest, StartRequest } from "./agent-process.ts";
import { relayStandardError } from "./crash-report.ts";

const HEARTBEAT_MS = 1000;
const MISSED_HEARTBEATS = 20;
/** Extra missed heartbeats allowed for each further agent: a host answers a call for all its agents before its next heartbeat. */
const MISSED_FOR_AN_AGENT = 0.2;

interface HostedAgent {
  readonly onReady: () => void;
  readonly onSchedule: OnSchedule;
  onAnswer?: (answer: ControlAnswer) => void;
}

/** A process with one or more agents, as its parent sees it. */
export class Host {
  private readonly child: ChildProcess;
  private readonly exited: Promise<void>;
  private readonly agents = new Map<string, HostedAgent>();
  private readonly name: string;
  private watchdog: NodeJS.Timeout | undefined;
  /** Counted in timer ticks, not in elapsed time, so that agents do not time out while the command is suspended. */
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
      execArgv: kernelOptions(),
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    this.child.on("message", (report: HostReport) => this.receive(report));
    const ranOutOfMemory = relayStandardError(this.child.stderr);
    this.exited = new Promise((resolve) => {
      this.child.once("error", ({ message }) => resolve(this.fail(`could not be started (${message})`)));
      this.child.once("close", (code, signal) => {
        const how = signal ? `killed by ${signal}` : `exit status ${code}`;
        const hint = signal === "SIGKILL" ? ", perhaps for lack of memory" : "";
        resolve(this.fail(ranOutOfMemory() ? `died: ${LACK_OF_MEMORY}` : `died (${how})${hint}`));
      });
    });
  }

  start(request: StartRequest, onSchedule: OnSchedule): Promise<void> {
    if (this.watchdog === undefined) this.send({ heartbeatMs: HEARTBEAT_MS });
    this.watchdog ??= setInterval(() => {
      const most = MISSED_HEARTBEATS + Math.floor(MISSED_FOR_AN_AGENT * (this.agents.size - 1));
      if (++this.missed > most) this.fail(`has not responded for ${(most * HEARTBEAT_MS) / 1000} s`);
    }, HEARTBEAT_MS);
    this.send(request);
    return new Promise((onReady) => this.agents.set(request.spec.address, { onReady, onSchedule }));
  }

  tell(address: string, control: ControlMessage): Promise<ControlAnswer> {
    this.send({ address, control });
    return new Promise((onAnswer) => Object.assign(this.agents.get(address) ?? {}, { onAnswer }));
  }

  /** An agent of `solve` stores nothing, so SIGKILL loses nothing. */
  kill(): Promise<void> {
    clearInterval(this.watchdog);
    this.child.kill("SIGKILL");
    return this.exited;
  }

  private receive(report: HostReport): void {
    this.missed = 0;
    if (report.kind === "heartbeat") return;
    const agent = this.agents.get(report.address);
    if (report.kind === "ready") agent?.onReady();
    else if (report.kind === "schedule") agent?.onSchedule(report.schedule, report.revision);
    else if (report.kind === "answer") agent?.onAnswer?.(report.answer);
    else this.onFailure(new SystemError(`the agent ${report.address} failed: ${report.reason}`));
  }

  private send(request: HostRequest): void {
    this.child.send?.(request, () => {});
  }

  private fail(what: string): void {
    this.onFailure(new SystemError(`${this.name} ${what}`));
  }
}
