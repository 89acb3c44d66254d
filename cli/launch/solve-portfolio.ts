import { Runtime } from "../../agents/runtime.ts";
import { findBroker, NoBrokerError } from "../../bus/broker/binary.ts";
import type { Receiver } from "../../bus/transport.ts";
import { InfeasibleError, SystemError } from "../../model/errors.ts";
import { checkSchedule } from "../../model/feasibility/check.ts";
import { type Metrics, measure } from "../../model/metrics.ts";
import type { Portfolio } from "../../model/portfolio.ts";
import type { ProjectSchedule, Schedule } from "../../model/schedule.ts";
import { requestNegotiation, type Watch } from "../../monitor/operator.ts";
import { MONITOR } from "../../protocol/address.ts";
import type { Settings } from "../../protocol/negotiation.ts";
import { Interrupted, requireCommitted, requireSuited } from "../outcome.ts";
import { logOf, systemClock } from "../system.ts";
import { agentsOf } from "./agent.ts";
import type { Cluster } from "./cluster.ts";
import { memoryCluster } from "./memory-cluster.ts";
import { processCluster } from "./process-cluster.ts";

export interface SolveOptions extends Watch {
  readonly settings: Settings;
  /** By default NATS, or memory where no broker can be had. */
  readonly bus?: "nats" | "memory";
  /** A server to use instead of a private one. */
  readonly natsUrls?: readonly string[];
  /** Added to every message of an agent, to measure what distance costs. */
  readonly latencyMs?: number;
  readonly observer?: { readonly receive: Receiver; readonly includeTentative: boolean };
  readonly onWarning?: (warning: string) => void;
}

export interface Solution extends Schedule {
  readonly bus: "nats" | "memory";
  readonly rounds: number;
  readonly metrics: Metrics;
  readonly figures?: Readonly<Record<string, number>>;
}

/** Starts the agents, lets them negotiate, collects and checks their schedules, and leaves nothing running. */
export async function solvePortfolio(portfolio: Portfolio, options: SolveOptions): Promise<Solution> {
  requireSuited(portfolio, options.settings);
  const { bus, cluster } = await chooseCluster(portfolio, options);
  let monitor: Runtime | undefined;
  const run = async () => {
    const transport = await cluster.open();
    monitor = new Runtime(transport, systemClock, logOf(MONITOR));
    if (options.observer) await transport.observe(options.observer.receive, options.observer.includeTentative);
    await monitor.listen();
    return negotiateSchedule(portfolio, cluster, monitor, options);
  };
  try {
    const { projects, rounds, figures } = await Promise.race([run(), cluster.failed]);
    const violations = checkSchedule(portfolio, { projects });
    if (violations.length > 0)
      throw new InfeasibleError(`the negotiated schedule fails its check:\n${violations.join("\n")}`);
    return { bus, rounds, figures, metrics: measure(portfolio, { projects }), projects };
  } finally {
    await monitor?.close();
    await cluster.close();
  }
}

async function chooseCluster(
  portfolio: Portfolio,
  { bus, natsUrls, latencyMs = 0, signal, onWarning = () => {} }: SolveOptions,
): Promise<{ bus: Solution["bus"]; cluster: Cluster }> {
  if (bus === "memory") return { bus, cluster: memoryCluster(latencyMs) };
  const addresses = agentsOf(portfolio).map(({ address }) => address);
  try {
    const broker = natsUrls === undefined ? { binary: await findBroker(onWarning, signal) } : { urls: natsUrls };
    return { bus: "nats", cluster: processCluster(addresses, broker, latencyMs) };
  } catch (error) {
    if (signal?.aborted) throw new Interrupted();
    if (bus !== undefined || !(error instanceof NoBrokerError)) throw error;
    onWarning(`${error.message}. This run uses the in-memory bus, with all agents in one process.`);
    return { bus: "memory", cluster: memoryCluster(latencyMs) };
  }
}

async function negotiateSchedule(portfolio: Portfolio, cluster: Cluster, monitor: Runtime, options: SolveOptions) {
  const [director, ...others] = agentsOf(portfolio);
  const schedules: Promise<ProjectSchedule>[] = [];
  await cluster.start(director, () => {});
  const starts = others.map((spec) => {
    if (spec.role !== "project") return cluster.start(spec, () => {});
    let started = Promise.resolve();
    schedules.push(
      new Promise((resolve) => {
        started = cluster.start(spec, resolve);
      }),
    );
    return started;
  });

  const agenda = {
    settings: options.settings,
    projects: portfolio.projects.map(({ id }) => id),
    resources: portfolio.resources.map(({ id }) => id),
  };
  const negotiation = requestNegotiation(monitor, agenda, "negotiation-1", options);
  const outcome = requireCommitted(
    await Promise.race([negotiation, Promise.all(starts).then(() => negotiation)]),
    options.settings,
  );
  if (outcome.untold.length > 0) throw new SystemError(`${outcome.untold.join(", ")} did not commit`);
  return { projects: await Promise.all(schedules), rounds: outcome.rounds, figures: outcome.figures };
}
