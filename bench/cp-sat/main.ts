// npm run bench:cp-sat -- DIR [options of entente bench]: Entente's mechanisms beside a solver that sees all the plans.
import { execFileSync, fork } from "node:child_process";
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { benchCommand, type Peer } from "../../cli/commands/bench/command.ts";
import { SystemError } from "../../model/errors.ts";
import { measure } from "../../model/metrics.ts";
import type { Portfolio } from "../../model/portfolio.ts";
import type { Schedule } from "../../model/schedule.ts";
import { solvePortfolio } from "../../run/solve-portfolio.ts";
import type { Job } from "./solver-process.ts";

const folder = dirname(fileURLToPath(import.meta.url));

/** The model knows what the benchmark formats have: one mode, plain links and constant capacity. */
function isPlain({ resources, projects }: Portfolio): boolean {
  return (
    [...resources, ...projects.flatMap((project) => project.resources)].every(
      ({ capacity }) => capacity.length === 1,
    ) &&
    projects.every(({ value, weight }) => value === undefined && weight === 1) &&
    projects
      .flatMap(({ activities }) => activities)
      .every(({ modes, links }) => modes.length === 1 && links.every(({ type, lag }) => type === "FS" && lag === 0))
  );
}

const cpSat: Peer = async (portfolio, settings, signal) => {
  if (!isPlain(portfolio) || settings.timeLimitMs === undefined) {
    throw new SystemError("the CP-SAT peer needs a time limit, and an instance as plain as MPSPLIB's");
  }
  // The hint, loading the solver and building the model are not counted against its time.
  const hinting = { ...settings, mechanism: "combinatorial", options: {} };
  const { projects } = await solvePortfolio(portfolio, { settings: hinting, bus: "memory", signal });
  const job = { portfolio, hint: { projects }, seconds: settings.timeLimitMs / 1000 };
  // This build of CP-SAT runs one search whatever its number of workers, so each core gets a process and a seed.
  const cores = availableParallelism();
  const schedules = await Promise.all(
    Array.from({ length: cores }, (_, core) => solveApart({ ...job, seed: settings.seed * cores + core }, signal)),
  );
  return schedules.reduce((best, each) => (measure(portfolio, each).apd < measure(portfolio, best).apd ? each : best));
};

async function solveApart(job: Job, signal: AbortSignal): Promise<Schedule> {
  const child = fork(join(folder, "solver-process.ts"), { signal, killSignal: "SIGKILL" });
  child.send(job);
  let schedule: Schedule | undefined;
  child.once("message", (answer: Schedule) => {
    schedule = answer;
  });
  await new Promise((resolve) => child.once("close", resolve).on("error", resolve));
  if (schedule === undefined) throw new SystemError("CP-SAT ended without a schedule");
  return schedule;
}

if (!existsSync(join(folder, "node_modules/or-tools-wasm"))) {
  execFileSync("npm", ["install", "--no-package-lock", "--ignore-scripts"], { cwd: folder, stdio: ["ignore", 2, 2] });
}
await benchCommand(new Map([["cp-sat", cpSat]])).parseAsync();
