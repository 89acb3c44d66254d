import { Runtime } from "../agents/runtime/runtime.ts";
import { InfeasibleError, SystemError } from "../base/errors.ts";
import { printable, quote } from "../base/text.ts";
import { findBroker, NoBrokerError } from "../bus/broker/binary.ts";
import type { Receiver } from "../bus/transport.ts";
import { checkSchedule } from "../model/check/check.ts";
import type { Portfolio } from "../model/plan/portfolio.ts";
import { type AgreedPriority, DEFAULT_WEIGHT } from "../model/plan/terms.ts";
import { agreedWithBaselineDues, withBaselines } from "../model/schedule/baseline.ts";
import { type Metrics, measure } from "../model/schedule/metrics.ts";
import type { ProjectSchedule, Schedule } from "../model/schedule/schedule.ts";
import { SlotFormat } from "../model/time/slots/slot-format.ts";
import { type ProgressWatch, requestNegotiation } from "../monitor/operator.ts";
import { addressOf, MONITOR } from "../protocol/address.ts";
import type { Agenda, Outcome, Settings } from "../protocol/messages/negotiation.ts";
import type { AgentSpec, ControlAnswer, ControlMessage } from "./agent.ts";
import type { Committed } from "./outcome.ts";
import { Interrupted, requireCommitted } from "./outcome.ts";
import type { Cluster } from "./processes/cluster.ts";
import { groupAgents } from "./processes/grouping.ts";
import { memoryCluster } from "./processes/memory-cluster.ts";
import { processCluster } from "./processes/process-cluster.ts";
import type { Replan } from "./replans/earlier-schedule.ts";
import { logOf, systemClock } from "./system.ts";

export interface MarketOptions extends ProgressWatch, Replan {
  readonly settings: Settings;
  /** If given, these replace all the projects' own figures. */
  readonly agreed?: AgreedPriority[];
  /** In a replan, work that starts within so many slots stays in place unless that is impossible. */
  readonly freezeSlots?: number;
  /** By default NATS, or memory where no broker is available. */
  readonly bus?: "nats" | "memory";
  /** A server to use instead of a private one. */
  readonly natsUrls?: readonly string[];
  /** How many processes host the agents. By default one each, up to `MOST_SINGLE_PROCESSES`. */
  readonly processes?: number;
  /** Added to every message of an agent, to measure the cost of network latency. */
  readonly latencyMs?: number;
  readonly observer?: { readonly receive: Receiver; readonly includeTentative: boolean };
  readonly onWarning?: (warning: string) => void;
}

export interface Solution extends Schedule, Pick<Committed, "revision" | "rounds" | "figures" | "tables" | "accounts"> {
  readonly bus: "nats" | "memory";
  readonly settings: Settings;
  readonly metrics: Metrics;
}

/** A market whose agents are all started by this process. */
export class LocalMarket {
  private readonly members: AgentSpec[] = [];
  private readonly starts: Promise<void>[] = [];
  private readonly schedules = new Map<string, { schedule: ProjectSchedule; revision: number }>();
  private onSchedule = () => {};
  private negotiations = 0;
  private settings: Settings;
  /** The last schedule, which has the baselines. */
  private standing: Schedule | undefined;

  private constructor(
    private readonly cluster: Cluster,
    readonly monitor: Runtime,
    private readonly bus: Solution["bus"],
    private readonly options: MarketOptions,
  ) {
    this.settings = options.settings;
    this.standing = options.earlier;
  }

  /** Brings the bus up for these agents, and leaves nothing running after the action. */
  static async run<Result>(
    specs: readonly AgentSpec[],
    options: MarketOptions,
    action: (market: LocalMarket) => Promise<Result>,
  ): Promise<Result> {
    warnOfUnlisted(specs, options);
    const { bus, cluster } = await chooseCluster(specs, options);
    let monitor: Runtime | undefined;
    const run = async () => {
      const transport = await cluster.open();
      monitor = new Runtime(transport, systemClock, logOf(MONITOR));
      if (options.observer) await transport.observe(options.observer.receive, options.observer.includeTentative);
      await monitor.listen();
      return action(new LocalMarket(cluster, monitor, bus, options));
    };
    try {
      return await Promise.race([run(), cluster.failed]);
    } finally {
      await monitor?.close();
      await cluster.close();
    }
  }

  /** It waits for the director alone. The next negotiation waits for the others. */
  async start(specs: readonly AgentSpec[]): Promise<void> {
    for (const spec of specs) {
      const started = this.cluster.start(spec, (schedule, revision) => {
        this.schedules.set(spec.address, { schedule, revision });
        this.onSchedule();
      });
      this.members.push(spec);
      if (spec.role === "director") await started;
      else this.starts.push(started);
    }
  }

  /** Resolves once all agents have registered. */
  async started(): Promise<void> {
    await Promise.all(this.starts);
  }

  async tell(address: string, control: ControlMessage): Promise<ControlAnswer> {
    await this.started();
    return this.cluster.tell(address, control);
  }

  negotiate(request: Pick<Agenda, "now" | "cause" | "settings"> = {}): Promise<Outcome> {
    this.settings = request.settings ?? this.options.settings;
    const agenda = {
      ...request,
      settings: this.settings,
      policy: this.options.freezeSlots ? { freezeSlots: this.options.freezeSlots } : undefined,
      agreed: this.options.agreed && agreedWithBaselineDues(this.options.agreed, this.options.earlier),
      projects: this.members.flatMap((spec) => (spec.role === "project" ? spec.project.id : [])),
      resources: this.members.flatMap((spec) => (spec.role === "resource" ? spec.resource.id : [])),
    };
    const negotiation = requestNegotiation(this.monitor, agenda, `negotiation-${++this.negotiations}`, this.options);
    return Promise.race([negotiation, this.started().then(() => negotiation)]);
  }

  /** Collects each project's schedule from its own agent, and checks the whole. Throws unless the outcome is a revision. */
  async solutionOf(outcome: Outcome, portfolio: Portfolio): Promise<Solution> {
    if (outcome.status === "infeasible") throw await this.conflictOf(outcome.reason, portfolio);
    const { bus, settings } = this;
    const { revision, now, rounds, figures, tables, accounts, untold, notes } = requireCommitted(outcome, settings);
    for (const note of notes ?? []) this.options.onWarning?.(note);
    if (untold.length > 0) throw new SystemError(`${untold.join(", ")} did not commit`);
    const addresses = portfolio.projects.map(({ id }) => addressOf("project", id));
    const latest = () => addresses.map((address) => this.schedules.get(address));
    while (latest().some((each) => each?.revision !== revision))
      await new Promise<void>((resolve) => {
        this.onSchedule = resolve;
      });
    const negotiated = latest().flatMap((each) => each?.schedule ?? []);
    const projects = withBaselines(portfolio, negotiated, this.standing, this.options.agreed);
    const schedule = { calendar: portfolio.calendar, now: now || undefined, projects };
    const violations = checkSchedule(portfolio, schedule);
    if (violations.length > 0)
      throw new InfeasibleError(`the negotiated schedule fails its check:\n${violations.join("\n")}`);
    this.standing = schedule;
    const metrics = measure(portfolio, schedule);
    return { bus, settings, revision, rounds, figures, tables, accounts, metrics, ...schedule };
  }

  /** The mediator's reason names no activity. This command has all the plans, so it adds what each agent knows. */
  private async conflictOf(reason: string, { projects, calendar }: Portfolio): Promise<InfeasibleError> {
    const notes = await Promise.all(
      projects.map(async ({ id }) => {
        const { conflictNotes = [] } = await this.tell(addressOf("project", id), { explain: true });
        return conflictNotes.map((note) => `- project ${quote(id)}: ${note}`);
      }),
    );
    const format = new SlotFormat(calendar);
    return new InfeasibleError([reason, ...notes.flat()].map((line) => printable(format.withDates(line))).join("\n"));
  }
}

function warnOfUnlisted(specs: readonly AgentSpec[], { agreed, onWarning }: MarketOptions): void {
  const ids = specs.flatMap((spec) => (spec.role === "project" ? spec.project.id : []));
  const unlisted = agreed ? ids.filter((id) => !agreed.some((each) => each.id === id)) : [];
  if (unlisted.length > 0)
    onWarning?.(`no priority is agreed for ${unlisted.map(quote).join(", ")}, so the weight is ${DEFAULT_WEIGHT}`);
}

async function chooseCluster(
  specs: readonly AgentSpec[],
  { bus, natsUrls, processes, latencyMs = 0, signal, onWarning = () => {} }: MarketOptions,
): Promise<{ bus: Solution["bus"]; cluster: Cluster }> {
  if (bus === "memory") return { bus, cluster: memoryCluster(latencyMs) };
  const addresses = specs.map(({ address }) => address);
  try {
    const broker = natsUrls === undefined ? { binary: await findBroker(onWarning, signal) } : { urls: natsUrls };
    return { bus: "nats", cluster: processCluster(groupAgents(addresses, processes, onWarning), broker, latencyMs) };
  } catch (error) {
    if (signal?.aborted) throw new Interrupted();
    if (bus !== undefined || !(error instanceof NoBrokerError)) throw error;
    onWarning(`${error.message}. This run uses the in-memory bus, with all agents in one process.`);
    return { bus: "memory", cluster: memoryCluster(latencyMs) };
  }
}
