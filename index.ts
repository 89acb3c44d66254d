// The library: all that the package exports.

import type { PlanOptions } from "./formats/draft.ts";
import { readPortfolio as readFiles } from "./formats/read-portfolio.ts";
import { InputError } from "./model/errors.ts";
import type { Metrics } from "./model/metrics.ts";
import type { Portfolio } from "./model/portfolio.ts";
import type { Schedule } from "./model/schedule.ts";
import { describeMismatch } from "./protocol/codec.ts";
import { settingsSchema } from "./protocol/negotiation.ts";
import { DEFAULT_MECHANISM, objectiveFault } from "./run/mechanisms.ts";
import { searchLimits } from "./run/search-limits.ts";
import { solvePortfolio } from "./run/solve-portfolio.ts";

export type { Activity } from "./model/activity.ts";
export { checkSchedule } from "./model/feasibility/check.ts";
export type { Project } from "./model/project.ts";
export type { Resource } from "./model/resource.ts";
export type { ProjectSchedule, ScheduledActivity } from "./model/schedule.ts";
export type { Metrics, Portfolio, Schedule };

export interface ReadOptions extends PlanOptions {
  /** Hears of whatever is rounded, assumed or not honoured. By default it becomes a warning of the process. */
  readonly onWarning?: (warning: string) => void;
}

export interface Progress {
  readonly stage: string;
  /** The share of the work that is done, from 0 to 1. */
  readonly done: number;
  readonly rounds: number;
  /** Of the best plan so far. */
  readonly cost?: number;
}

/** As the options of `entente solve`. */
export interface SolveOptions {
  readonly mechanism?: "envelope" | "combinatorial" | "activity-auction" | "contract-net" | "market" | "learning";
  readonly objective?: "delay" | "makespan" | "cost" | "level";
  readonly timeLimitSeconds?: number;
  readonly rounds?: number;
  readonly seed?: number;
  readonly bus?: "nats" | "memory";
  readonly processes?: number;
  /** Aborting ends the search, and gives the best plan so far. Without one, `solve` rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onWarning?: (warning: string) => void;
}

export interface Solution extends Schedule {
  readonly metrics: Metrics;
}

const emitWarning = (warning: string) => process.emitWarning(warning, "EntenteWarning");

/** Reads files of any known formats as one portfolio. A fault is thrown as an error named `InputError`. */
export function readPortfolio(paths: string | readonly string[], options: ReadOptions = {}): Portfolio {
  return readFiles([paths].flat(), { ...options, onWarning: options.onWarning ?? emitWarning });
}

/**
 * Starts the agents, lets them negotiate, checks the schedule, and leaves nothing running. It rejects with an error
 * named `InputError`, `UnsuitedError`, `InfeasibleError` or `SystemError`.
 */
export async function solve(portfolio: Portfolio, options: SolveOptions = {}): Promise<Solution> {
  const { mechanism = DEFAULT_MECHANISM, objective = "delay", seed = 1, timeLimitSeconds: timeLimit, rounds } = options;
  const { bus, processes, signal, onProgress, onWarning = emitWarning } = options;
  const { data: settings, error } = settingsSchema.safeParse({
    mechanism,
    objective,
    seed,
    ...searchLimits({ timeLimit, rounds }),
    options: {},
  });
  const isCount = processes === undefined || (Number.isInteger(processes) && processes > 0);
  const fault = error
    ? describeMismatch(error)
    : isCount
      ? objectiveFault(mechanism, objective)
      : "processes must be a whole number above 0";
  if (settings === undefined || fault !== undefined) throw new InputError("the options", undefined, fault ?? "");
  signal?.throwIfAborted();
  const { projects, metrics } = await solvePortfolio(portfolio, {
    settings,
    bus,
    processes,
    signal,
    onProgress,
    onWarning,
  }).catch((error: Error) => Promise.reject(error.name === "Interrupted" ? signal?.reason : error));
  return { projects, metrics };
}
