// npm run bench:peers -- DIR [options of entente bench]: Entente's mechanisms beside two solvers that see all the plans.
import { fork } from "node:child_process";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { SystemError } from "../../base/errors.ts";
import { benchCommand, type Peer } from "../../cli/commands/bench/command.ts";
import { measure } from "../../model/schedule/metrics.ts";
import type { Schedule } from "../../model/schedule/schedule.ts";
import type { Settings } from "../../protocol/messages/negotiation.ts";
import { solvePortfolio } from "../../run/solve-portfolio.ts";
import type { CentralJob } from "./centralised.ts";
import { hasCpSat, solveWithCpSat } from "./cp-sat.ts";

const CORES = availableParallelism();

function secondsOf({ timeLimitMs }: Settings): number {
  if (timeLimitMs === undefined) throw new SystemError("the peers need a time limit");
  return timeLimitMs / 1000;
}

/** It starts from the first plan of `envelope`, whose time is not counted. */
const cpSat: Peer = async (portfolio, settings, signal) => {
  if (!hasCpSat()) throw new SystemError("CP-SAT is missing: run `pip install ortools`, or set ENTENTE_PYTHON");
  const { objective, seed } = settings;
  const hinting = { mechanism: "envelope", objective, seed, rounds: 0, options: {} };
  const hint = { projects: (await solvePortfolio(portfolio, { settings: hinting, bus: "memory", signal })).projects };
  const job = { portfolio, objective, hint, seed, seconds: secondsOf(settings), workers: CORES };
  const [answer] = await solveWithCpSat([job], signal);
  return answer?.projects ? { projects: answer.projects } : hint;
};

/** Each core gets a process and a seed. */
const centralised: Peer = async (portfolio, settings, signal) => {
  const { objective, seed } = settings;
  const job = { portfolio, objective, seconds: secondsOf(settings) };
  const schedules = await Promise.all(
    Array.from({ length: CORES }, (_, core) => searchApart({ ...job, seed: seed * CORES + core }, signal)),
  );
  const costOf = (schedule: Schedule) => measure(portfolio, schedule)[objective === "makespan" ? "tms" : "delayCost"];
  return schedules.reduce((best, each) => (costOf(each) < costOf(best) ? each : best));
};

async function searchApart(job: CentralJob, signal: AbortSignal): Promise<Schedule> {
  const child = fork(join(import.meta.dirname, "centralised-process.ts"), { signal, killSignal: "SIGKILL" });
  child.send(job);
  let schedule: Schedule | undefined;
  child.once("message", (answer: Schedule) => {
    schedule = answer;
  });
  await new Promise((resolve) => child.once("close", resolve).on("error", resolve));
  if (schedule === undefined) throw new SystemError("the centralised search ended without a schedule");
  return schedule;
}

await benchCommand(
  new Map([
    ["cp-sat", cpSat],
    ["central-search", centralised],
  ]),
).parseAsync();
