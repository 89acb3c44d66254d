// The entry of the process that does the slow work of the planner's page, so that its server always answers at once.
import { rmSync } from "node:fs";
import { messageOf } from "../../../../base/text.ts";
import type { Progress } from "../../../../protocol/messages/negotiation.ts";
import type { MarketOptions } from "../../../../run/local-market.ts";
import type { RunOptions } from "../inputs.ts";
import { matchJob } from "./match-job.ts";
import { adoptJob, negotiateJob } from "./negotiate-job.ts";
import { readJob } from "./read-job.ts";
import { whatIfJob } from "./what-if-job.ts";

const JOBS = { match: matchJob, read: readJob, negotiate: negotiateJob, whatIf: whatIfJob, adopt: adoptJob };

export type JobKind = keyof typeof JOBS;
export type JobInput<Kind extends JobKind> = Parameters<(typeof JOBS)[Kind]>[0];
export type JobOutcome<Kind extends JobKind> = Awaited<ReturnType<(typeof JOBS)[Kind]>>;

export type JobRequest =
  { readonly kind: JobKind; readonly input: unknown; readonly bus: MarketOptions["bus"] } | "stop";
export type JobReport =
  | { readonly progress: Progress }
  | { readonly outcome: unknown }
  | { readonly failure: string; readonly name?: string };

const [temporaryFolder] = process.argv.slice(2);
let stopper = new AbortController();

function report(message: JobReport): void {
  process.send?.(message, () => {});
}

// The pipe closes when the command ends, however it ends. The agents and the broker then follow this process.
process.on("disconnect", () => {
  if (temporaryFolder !== undefined) rmSync(temporaryFolder, { recursive: true, force: true });
  process.exit();
});
process.on("message", async (request: JobRequest) => {
  if (request === "stop") return stopper.abort();
  stopper = new AbortController();
  const job = JOBS[request.kind] as (input: unknown, options: RunOptions) => unknown;
  const onProgress = (progress: Progress) => report({ progress });
  try {
    report({ outcome: await job(request.input, { bus: request.bus, signal: stopper.signal, onProgress }) });
  } catch (error) {
    report({ failure: messageOf(error), name: error instanceof Error ? error.name : undefined });
  }
});
