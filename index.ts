// The library: all that the package exports.

import { InputError } from "./base/errors.ts";
import { quote } from "./base/text.ts";
import type { PlanOptions } from "./formats/import/read-options.ts";
import { readPortfolio as readFiles } from "./formats/import/read-portfolio.ts";
import { prioritiesSchemaFor } from "./formats/native/agreed-file.ts";
import { checkSchedule as violationsOf } from "./model/check/check.ts";
import type { Portfolio } from "./model/plan/portfolio.ts";
import type { Metrics } from "./model/schedule/metrics.ts";
import type { Schedule } from "./model/schedule/schedule.ts";
import { describeMismatch } from "./protocol/codec.ts";
import { settingsSchema } from "./protocol/messages/negotiation.ts";
import { MECHANISM_NAMES, settingsFault, settingsFrom } from "./run/mechanisms.ts";
import { solvePortfolio } from "./run/solve-portfolio.ts";

export { InfeasibleError, InputError, SystemError } from "./base/errors.ts";
export type { Activity } from "./model/plan/activity.ts";
export type { Project } from "./model/plan/project.ts";
export type { Resource } from "./model/plan/resource.ts";
export type { ProjectSchedule, ScheduledActivity } from "./model/schedule/schedule.ts";
export { UnsuitedError } from "./run/unsuited-error.ts";
export type { Metrics, Portfolio, Schedule };

// A copy makes the compiler spell the names out in index.d.ts. Importing the table's type there would require zod.
const mechanismNames = [...MECHANISM_NAMES];

export interface ReadOptions extends PlanOptions {
  /** Called for anything that is rounded, assumed or not honoured. The default is `process.emitWarning`. */
  readonly onWarning?: (warning: string) => void;
}

export interface Progress {
  readonly stage: string;
  /** The share of the work that is done, from 0 to 1. */
  readonly done: number;
  readonly rounds: number;
  /** The cost of the best plan so far. */
  readonly cost?: number;
}

/** The same options as `entente solve`. */
export interface SolveOptions {
  readonly mechanism?: (typeof mechanismNames)[number];
  readonly objective?: "delay" | "makespan" | "cost" | "level" | "fair";
  /** Agreed priorities, which replace all the projects' own figures. `due` is a slot, or a date such as "2027-06-04". */
  readonly agreed?: readonly { readonly id: string; readonly weight?: number; readonly due?: number | string }[];
  /** Gives each project a `settlement`: what it pays for the cost that it puts on the others, and what it receives. */
  readonly settle?: boolean;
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

/** Reads files of any supported formats as one portfolio. Throws `InputError` on bad input. */
export function readPortfolio(paths: string | readonly string[], options: ReadOptions = {}): Portfolio {
  return readFiles([paths].flat(), { ...options, onWarning: options.onWarning ?? emitWarning });
}

/** Every violation of the portfolio's constraints, in words; none for a feasible schedule. */
export function checkSchedule(portfolio: Portfolio, schedule: Schedule): string[] {
  requireLinkEnds(portfolio);
  return violationsOf(portfolio, schedule);
}

/** A link without its ends would count from start to start. */
function requireLinkEnds({ projects }: Portfolio): void {
  for (const { id, activities } of projects) {
    const faulty = activities.find(({ links }) => links.some(({ fromEnd, toEnd }) => !fromEnd || !toEnd));
    if (faulty)
      throw new InputError(`project ${quote(id)}`, `activity ${quote(faulty.id)}`, "a link needs fromEnd and toEnd");
  }
}

/**
 * Starts the agents, lets them negotiate, checks the schedule, and leaves nothing running. It rejects with
 * `InputError`, `UnsuitedError`, `InfeasibleError` or `SystemError`.
 */
export async function solve(portfolio: Portfolio, options: SolveOptions = {}): Promise<Solution> {
  const { bus, processes, signal, onProgress, onWarning = emitWarning } = options;
  const { data: settings, error } = settingsSchema.safeParse(
    settingsFrom({ ...options, timeLimit: options.timeLimitSeconds }),
  );
  const isCount = processes === undefined || (Number.isInteger(processes) && processes > 0);
  const fault = error
    ? describeMismatch(error)
    : isCount
      ? settingsFault(settings, options.agreed !== undefined)
      : "processes must be a whole number above 0";
  if (settings === undefined || fault !== undefined) throw new InputError("the options", undefined, fault ?? "");
  const ids = portfolio.projects.map(({ id }) => id);
  const agreed = prioritiesSchemaFor(ids, portfolio.calendar).optional().safeParse(options.agreed);
  if (agreed.error) throw new InputError("the options", "agreed", describeMismatch(agreed.error));
  requireLinkEnds(portfolio);
  signal?.throwIfAborted();
  const { projects, metrics } = await solvePortfolio(portfolio, {
    settings,
    agreed: agreed.data,
    bus,
    processes,
    signal,
    onProgress,
    onWarning,
  }).catch((error: Error) => Promise.reject(error.name === "Interrupted" ? signal?.reason : error));
  return { projects, metrics };
}
