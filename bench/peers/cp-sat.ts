// Native OR-Tools CP-SAT, which sees all the plans. It is a peer in benchmarks, and the exact oracle in tests.

import { execFile, spawnSync } from "node:child_process";
import { join } from "node:path";
import { SystemError } from "../../base/errors.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { hasHandOvers } from "../../model/plan/project.ts";
import type { ProjectSchedule, Schedule } from "../../model/schedule/schedule.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import type { Objective } from "../../protocol/messages/negotiation.ts";

const PYTHON = process.env.ENTENTE_PYTHON ?? "python3";

export interface Job {
  readonly portfolio: Portfolio;
  readonly objective: Objective;
  /** For the solver alone. Loading it and building the model are not counted. */
  readonly seconds: number;
  readonly workers: number;
  readonly seed: number;
  /** A feasible schedule to start from. It also sets the horizon. */
  readonly hint?: Schedule;
}

export interface Answer {
  readonly status: "OPTIMAL" | "FEASIBLE" | "INFEASIBLE" | "UNKNOWN";
  readonly projects: ProjectSchedule[] | null;
}

export function hasCpSat(): boolean {
  return spawnSync(PYTHON, ["-c", "import ortools"], { stdio: "ignore" }).status === 0;
}

export async function solveWithCpSat(jobs: readonly Job[], signal?: AbortSignal): Promise<Answer[]> {
  if (
    jobs.some(({ portfolio }) =>
      portfolio.projects.some((project) => clockOf(project).sharesSlots || hasHandOvers(project)),
    )
  )
    throw new SystemError("the CP-SAT model knows no calendars and no links between projects");
  return askCpSat("cp_sat.py", jobs, signal);
}

/** Runs a model of this folder, which answers each job with one line. */
export async function askCpSat<Reply>(script: string, jobs: readonly object[], signal?: AbortSignal): Promise<Reply[]> {
  const output = await new Promise<string>((resolve, reject) => {
    const options = { signal, maxBuffer: 2 ** 28 };
    const child = execFile(PYTHON, [join(import.meta.dirname, script)], options, (error, stdout) =>
      error ? reject(new SystemError(`CP-SAT failed: ${error.message}`)) : resolve(stdout),
    );
    child.stdin!.on("error", () => {}).end(jobs.map((job) => `${JSON.stringify(job)}\n`).join(""));
  });
  return output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line) as Reply);
}
