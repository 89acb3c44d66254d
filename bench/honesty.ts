// npm run bench:honesty -- [--portfolios N] [--rounds N] [--small N] [--time-limit SECONDS]: what a lie gains under each
// remedy, and what the remedies cost. A count or a time limit of 0 leaves that part out.
import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { formatTable } from "../cli/output/table.ts";
import { solvePortfolio } from "../run/solve-portfolio.ts";
import type { Trial } from "./honesty/lies.ts";
import { settleableCases } from "./honesty/oracle.ts";
import { examplePortfolio, weightedPortfolio } from "./honesty/portfolios.ts";
import type { Job } from "./honesty/worker.ts";
import { hasCpSat } from "./peers/cp-sat.ts";

const WORKERS = 2;
const ORACLE = { firstSeed: 2001, rounds: 1500 };

const option = (usual: number) => ({ type: "string", default: String(usual) }) as const;
const { values } = parseArgs({
  options: { portfolios: option(20), rounds: option(300), small: option(70), "time-limit": option(10) },
});
const count = (text: string) => Array.from({ length: Number(text) }, (_, index) => index);
const sum = (numbers: readonly number[]) => numbers.reduce((total, each) => total + each, 0);
const mean = (numbers: readonly number[]) => sum(numbers) / numbers.length;
const percent = (part: number, whole: number) => `${((100 * part) / whole).toFixed(1)}%`;

/** The jobs are bounded by rounds, so their results do not depend on which process runs them, or how fast. */
async function runAll<Result>(jobs: readonly Job[]): Promise<Result[]> {
  const results: Result[] = [];
  const waiting = [...jobs.entries()];
  const work = async () => {
    const child = fork(join(import.meta.dirname, "honesty/worker.ts"));
    const ended = new Promise<never>((_, reject) => child.once("exit", () => reject(new Error("a worker has failed"))));
    for (let next = waiting.shift(); next; next = waiting.shift()) {
      child.send(next[1]);
      results[next[0]] = (await Promise.race([once(child, "message"), ended]))[0];
      process.stderr.write(".");
    }
    child.removeAllListeners("exit").disconnect();
  };
  await Promise.all(Array.from({ length: Math.min(WORKERS, jobs.length) }, work));
  process.stderr.write("\n");
  return results;
}

async function showLies(): Promise<void> {
  const generated = count(values.portfolios).map((index) => weightedPortfolio(index + 1, 3 + (index % 2), 10));
  const rounds = Number(values.rounds);
  const trials = await runAll<Trial>([examplePortfolio(), ...generated].map((portfolio) => ({ portfolio, rounds })));
  const groups = Object.entries({ example: trials.slice(0, 1), generated: trials.slice(1), all: trials });
  const print = (columns: Record<string, (trials: Trial[]) => string>) => {
    const figures = Object.entries(columns).map(([title, cell]) => ({
      title,
      align: "right" as const,
      cell: ([, group]: [string, Trial[]]) => cell(group),
    }));
    console.log(
      `${formatTable(groups, [{ title: "portfolios", align: "left", cell: ([name]) => name }, ...figures])}\n`,
    );
  };
  const gainOf = (group: Trial[], rule: keyof Trial["gains"]) => mean(group.flatMap(({ gains }) => gains[rule]));
  const totalOf = (group: Trial[], field: "paid" | "returned" | "cut" | "runs") =>
    sum(group.map((each) => each[field]));
  const changeOf = (group: Trial[], field: "longestWait" | "total") => {
    const [before, after] = [mean(group.map((each) => each[field].delay)), mean(group.map((each) => each[field].fair))];
    return `${before.toFixed(1)} to ${after.toFixed(1)} (${percent(after - before, before)})`;
  };
  console.log("The mean gain from a project's best lie:");
  print({
    "no remedy": (group) => gainOf(group, "plain").toFixed(2),
    "--settle": (group) => gainOf(group, "settled").toFixed(2),
    "as a share": (group) => percent(gainOf(group, "settled"), gainOf(group, "plain")),
    "--agreed": (group) => gainOf(group, "agreed").toFixed(2),
    "payments returned": (group) => percent(totalOf(group, "returned"), totalOf(group, "paid")),
    "runs with rebates cut": (group) => `${totalOf(group, "cut")} of ${totalOf(group, "runs")}`,
  });
  console.log("From the objective delay to fair, as means:");
  print({
    "longest weighted wait": (group) => changeOf(group, "longestWait"),
    "total delay cost": (group) => changeOf(group, "total"),
  });
}

async function showOracle(): Promise<void> {
  if (!hasCpSat()) throw new Error("the oracle needs OR-Tools in ENTENTE_PYTHON; --small 0 leaves it out");
  const cases = await settleableCases(count(values.small).map((index) => ORACLE.firstSeed + index));
  const matches = await runAll<boolean[]>(cases.map((each) => ({ ...each, rounds: ORACLE.rounds })));
  const shareOf = (all: boolean[]) => {
    const exact = all.filter(Boolean).length;
    return `${exact} of ${all.length} (${percent(exact, all.length)})`;
  };
  const whole = matches.map((each) => each.every(Boolean));
  console.log(
    `Equal to the oracle's: ${shareOf(matches.flat())} payments; all those of ${shareOf(whole)} portfolios.\n`,
  );
}

async function showTime(): Promise<void> {
  const timeLimitMs = 1000 * Number(values["time-limit"]);
  let settlingSince: number | undefined;
  const { accounts = [], projects } = await solvePortfolio(weightedPortfolio(1, 20, 30), {
    bus: "nats",
    settings: { mechanism: "envelope", objective: "delay", seed: 1, timeLimitMs, settle: true, options: {} },
    onWarning: console.error,
    onProgress: ({ stage }) => {
      if (stage === "settlement") settlingSince ??= performance.now();
    },
  });
  const tookMs = performance.now() - settlingSince!;
  const [paid, returned] = [sum(accounts.map(({ pays }) => pays)), sum(accounts.map(({ receives }) => receives))];
  const unknown = projects.filter(({ settlement }) => settlement?.charge?.isUnknown).length;
  console.log(
    `20 projects: ${(tookMs / 1000).toFixed(1)} s from the settlement's first search to the end of the run, ` +
      `${(tookMs / timeLimitMs).toFixed(2)} times the limit. ${paid.toFixed(0)} is paid and ${returned.toFixed(0)} returned; ` +
      `${unknown} projects got no search.`,
  );
}

if (Number(values.portfolios) > 0) await showLies();
if (Number(values.small) > 0) await showOracle();
if (Number(values["time-limit"]) > 0) await showTime();
