import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InfeasibleError, SystemError } from "../../../../base/errors.ts";
import { LACK_OF_MEMORY } from "../../../../base/lack-of-memory.ts";
import type { MarketOptions } from "../../../../run/local-market.ts";
import { kernelOptions } from "../../../../run/processes/address-space.ts";
import { relayStandardError } from "../../../../run/processes/crash-report.ts";
import type { PlannerState } from "../../state.ts";
import type { JobInput, JobKind, JobOutcome, JobReport, JobRequest } from "./job-process.ts";

const SEARCHES = ["negotiate", "whatIf"] as const;
/** Those that give a command an exit status of their own. */
const FAILURES: Readonly<Record<string, new (message: string) => Error>> = { InfeasibleError, SystemError };

/** The job process, as the server sees it. It takes one job at a time, and is started anew if it has died. */
export class JobRunner {
  job: PlannerState["job"] = null;
  private child: ChildProcess | undefined;
  private isClosed = false;
  private onReport: (report: JobReport) => void = () => {};

  constructor(private readonly bus: MarketOptions["bus"]) {}

  run<Kind extends JobKind>(kind: Kind, input: JobInput<Kind>): Promise<JobOutcome<Kind>> {
    const shown = SEARCHES.find((each) => each === kind) ?? "read";
    return new Promise<JobOutcome<Kind>>((resolve, reject) => {
      if (this.isClosed) throw new Error("Entente is stopping");
      this.job = { kind: shown };
      this.onReport = (report) => {
        if ("progress" in report) this.job &&= { ...this.job, progress: report.progress };
        else if ("outcome" in report) resolve(report.outcome as JobOutcome<Kind>);
        else reject(new (FAILURES[report.name ?? ""] ?? Error)(report.failure));
      };
      this.child ??= this.start();
      this.send({ kind, input, bus: this.bus });
    }).finally(() => {
      this.job = null;
    });
  }

  /** A search ends, and gives its best plan so far. */
  stop(): void {
    if (this.job === null || this.job.kind === "read") return;
    this.job = { ...this.job, isStopping: true };
    this.send("stop");
  }

  async close(): Promise<void> {
    const { child } = this;
    this.isClosed = true;
    if (child?.pid === undefined) return;
    const closed = once(child, "close");
    // Its process group also has any conversion by MPXJ.
    if (child.exitCode === null && child.signalCode === null)
      process.kill(process.platform === "win32" ? child.pid : -child.pid, "SIGKILL");
    await closed;
  }

  private send(request: JobRequest): void {
    this.child?.send(request, () => {});
  }

  private start(): ChildProcess {
    // Whatever the process and its children put aside goes into this folder, which ends with it.
    const folder = mkdtempSync(join(tmpdir(), "entente-open-"));
    const child = fork(new URL("planner-process.js", import.meta.url), [folder], {
      detached: true,
      env: { ...process.env, TMPDIR: folder, TEMP: folder, TMP: folder },
      execArgv: kernelOptions(),
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    const ranOutOfMemory = relayStandardError(child.stderr);
    const end = (cause: string) => {
      this.child = undefined;
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
      this.onReport({ failure: ranOutOfMemory() ? LACK_OF_MEMORY : `the process that does the work ${cause}` });
    };
    return child
      .on("message", (report: JobReport) => this.onReport(report))
      .once("error", ({ message }) => end(`could not be started (${message})`))
      .once("close", (status, signal) => end(`has ended (${signal ?? `status ${status}`}); try again`));
  }
}
