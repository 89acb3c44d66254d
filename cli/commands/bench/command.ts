import { join } from "node:path";
import { Command, Option } from "commander";
import { InfeasibleError, SystemError } from "../../../base/errors.ts";
import { printable } from "../../../base/text.ts";
import { formatScheduleFile } from "../../../formats/results/schedule-writer.ts";
import { checkSchedule } from "../../../model/check/check.ts";
import type { Portfolio } from "../../../model/plan/portfolio.ts";
import { measure } from "../../../model/schedule/metrics.ts";
import type { Schedule } from "../../../model/schedule/schedule.ts";
import type { Settings } from "../../../protocol/messages/negotiation.ts";
import type { Solution } from "../../../run/local-market.ts";
import { MECHANISMS, objectiveFault, settingsFrom } from "../../../run/mechanisms.ts";
import { Interrupted } from "../../../run/outcome.ts";
import { OutputFolder } from "../../../run/output/output-folder.ts";
import type { SearchFlags } from "../../../run/search-limits.ts";
import { solvePortfolio } from "../../../run/solve-portfolio.ts";
import { warn } from "../../../run/standard-error.ts";
import { UnsuitedError } from "../../../run/unsuited-error.ts";
import { formatPage } from "../../../web/server/page.ts";
import { interruptionSignal } from "../../interruption.ts";
import { addMechanismOptions, mechanismOptions } from "../../options/mechanism.ts";
import { busOption, listOf, oneOf, roundsOption, timeLimitOption, wholeNumber } from "../../options/values.ts";
import { print } from "../../output/terminal.ts";
import { formatBounds, readBounds } from "./bounds.ts";
import { compare, formatComparison, type Run } from "./comparison.ts";
import { companionOf, type Instance, type InstanceFlags, readInstances, readPublished } from "./instances.ts";
import { Results, type RunResult } from "./results.ts";

/** A solver other than Entente's own mechanisms, to run beside them. */
export type Peer = (portfolio: Portfolio, settings: Settings, signal: AbortSignal) => Promise<Schedule>;

type Peers = ReadonlyMap<string, Peer>;

interface BenchFlags extends SearchFlags, InstanceFlags {
  readonly mechanism?: string[];
  readonly objective: "delay" | "makespan";
  readonly seed?: number[];
  readonly bus?: "nats" | "memory";
  readonly latency?: number;
  readonly out: string;
}

export function benchCommand(peers: Peers = new Map()): Command {
  const names = [...MECHANISMS.keys(), ...peers.keys()];
  const command = new Command("bench")
    .description("run mechanisms side by side over a folder of instances, and compare their mean delay")
    .argument("<dir>", "each file in it is one portfolio")
    .option("--mechanism <names>", `apart by commas (default: ${names.join(",")})`, listOf(oneOf(names)))
    .addOption(new Option("--objective <name>", "what to minimise").choices(["delay", "makespan"]).default("delay"))
    .addOption(timeLimitOption())
    .addOption(roundsOption())
    .option("--seed <numbers>", "apart by commas; each makes one run (default: 1)", listOf(wholeNumber))
    .addOption(busOption())
    .option("--latency <ms>", "hold every message of an agent back for this long", wholeNumber)
    .option(
      "--out <dir>",
      "for results.csv, comparison.html and the schedules; runs that it has already are not made again",
      "out/bench",
    )
    .option("--quick", "only the instances that the reference file marks as quick")
    .option("--only <starts>", "only the files whose names start so, apart by commas", listOf(String))
    .option("--bounds <csv>", "each instance's best known result and other bounds (default: DIR-bounds.csv)")
    .option("--reference <csv>", "each instance's subset and reference figures (default: DIR-reference.csv)")
    .option("--published <csv>", "each subset's published figures (default: DIR-published.csv)")
    .addHelpText("after", "\nExample:\n  entente bench data/mpsplib --quick --time-limit 1 --seed 1,2,3")
    .action((folder: string, flags: BenchFlags) => {
      const faultOf = (name: string) => (peers.has(name) ? undefined : objectiveFault(name, flags.objective));
      const { mechanism = names.filter((name) => faultOf(name) === undefined) } = flags;
      const [fault] = mechanism.flatMap((name) => faultOf(name) ?? []);
      if (fault !== undefined) command.error(`error: ${fault}`);
      return bench(folder, { ...flags, mechanism }, command, peers);
    });
  return addMechanismOptions(command);
}

async function bench(folder: string, flags: BenchFlags, command: Command, peers: Peers): Promise<void> {
  const { mechanism: mechanisms = [], seed: seeds = [1], bus = "nats" } = flags;
  const optionsOf = mechanismOptions(command, mechanisms);
  const instances = readInstances(folder, flags);
  const published = readPublished(folder, flags);
  const boundsPath = companionOf(folder, "bounds", flags);
  const bounds = boundsPath === undefined ? undefined : readBounds(boundsPath);
  const out = new OutputFolder(flags.out, []);
  const results = new Results(out.pathOf("results.csv"));
  const signal = interruptionSignal();

  const run = async (instance: Instance, settings: Settings, label: string): Promise<RunResult> => {
    const { portfolio } = instance;
    const { mechanism, objective, seed } = settings;
    const startedAt = performance.now();
    const options = { settings, bus, latencyMs: flags.latency, signal, onWarning: warn };
    const solving = peers.get(mechanism)?.(portfolio, settings, signal) ?? solvePortfolio(portfolio, options);
    const schedule: Schedule & Partial<Solution> = await solving;
    const seconds = (performance.now() - startedAt) / 1000;
    const [violation] = checkSchedule(portfolio, schedule);
    if (violation !== undefined) throw new InfeasibleError(violation);
    const metrics = measure(portfolio, schedule);
    const { rounds = 0, figures, tables } = schedule;
    out.replace(
      join(`${mechanism} ${label} seed=${seed}`.replaceAll(" ", "_"), `${instance.name}.json`),
      formatScheduleFile(portfolio, schedule, metrics, { mechanism, objective, bus, seed, rounds, figures, tables }),
    );
    return { status: "feasible", apd: metrics.apd, tms: metrics.tms, dpd: metrics.dpd, rounds, seconds };
  };

  // Instance by instance, so that all mechanisms meet the machine in the same state.
  const plan = instances.flatMap((instance) =>
    seeds.flatMap((seed) => mechanisms.map((mechanism) => ({ instance, seed, mechanism }))),
  );
  const runs: Run[] = [];
  for (const { instance, seed, mechanism } of plan) {
    const settings = settingsFrom({ ...flags, mechanism, seed }, optionsOf(mechanism));
    const label = labelOf(settings, bus, flags.latency);
    const { name, digest } = instance;
    const key = { instance: name.trim(), digest, mechanism, seed: String(seed), settings: label };
    if (results.get(key) === undefined && !signal.aborted) {
      const result = await run(instance, settings, label).catch(resultOfError);
      // A search that was cut short is no measurement.
      if (!signal.aborted) {
        results.add(key, instance.subset, result);
        const figure = flags.objective === "delay" ? `APD ${result.apd?.toFixed(2)}` : `TMS ${result.tms}`;
        const outcome = result.apd === undefined ? `${result.status}: ${result.detail}` : figure;
        warn(printable(`[${runs.length + 1}/${plan.length}] ${name}, ${mechanism}, seed ${seed}: ${outcome}`));
      }
    }
    runs.push({ instance, mechanism, seed, result: results.get(key) });
  }
  const comparison = compare(runs, published);
  print(formatComparison(comparison));
  if (bounds?.objective === flags.objective) print(`\n${formatBounds(runs, bounds)}`);
  else if (bounds !== undefined) warn(`${boundsPath} is shown only with --objective ${bounds.objective}`);
  out.replace("comparison.html", formatPage("comparison", comparison));
  const statuses = runs.map(({ result }) => result?.status);
  if (signal.aborted) warn("interrupted; the same command goes on from here");
  process.exitCode = signal.aborted ? 130 : statuses.includes("failed") ? 3 : statuses.includes("infeasible") ? 1 : 0;
}

function labelOf({ objective, timeLimitMs, rounds, options }: Settings, bus: string, latency?: number): string {
  const limits = { "time-limit": timeLimitMs && timeLimitMs / 1000, rounds };
  return Object.entries({
    bus,
    latency,
    objective: objective === "delay" ? undefined : objective,
    ...limits,
    ...options,
  })
    .flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`))
    .join(" ");
}

function resultOfError(error: unknown): RunResult {
  if (error instanceof UnsuitedError) return { status: "unsuited", detail: error.message };
  if (error instanceof InfeasibleError) return { status: "infeasible", detail: error.message };
  if (error instanceof SystemError || error instanceof Interrupted) return { status: "failed", detail: error.message };
  throw error;
}
