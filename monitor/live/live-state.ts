import type { Runtime } from "../../agents/runtime/runtime.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { addressOf, MEDIATOR } from "../../protocol/address.ts";
import { negotiate, progress } from "../../protocol/messages/negotiation.ts";
import { setPolicy } from "../../protocol/messages/policy.ts";
import { recover } from "../../protocol/messages/recovery.ts";
import { type Line, lineOf } from "../log/line.ts";
import type { Entry } from "../log/message-log.ts";
import { requestStandingPlan, requestStatus } from "../operator.ts";
import { SearchHistoryRecorder } from "../report/search-history.ts";
import { agentHealthOf, type KnownSites } from "./agent-health.ts";
import { Counts } from "./counts.ts";
import { planSectionsOf } from "./plan-sections.ts";
import { ResultRecorder } from "./result-recorder.ts";
import { NO_SECTIONS, type Sections } from "./sections.ts";

const KEPT_LINES = 2000;
const KEPT_OUTCOMES = 100;
/** When the mediator answers one of these, its record may have changed. */
const RECORD_CHANGES = [negotiate.ontology, setPolicy.ontology, recover.ontology];

/** The state of a market. The plan comes from the mediator's record, and the history from the messages. */
export class LiveState {
  /** A section that changes is replaced. */
  sections = NO_SECTIONS;
  counts = new Counts();
  readonly format: SlotFormat;
  private readonly lines: Line[] = [];
  private lineCount = 0;
  private readonly history = new SearchHistoryRecorder();
  private readonly results = new ResultRecorder();
  private readonly names: KnownSites["names"];
  private isPlanOld = true;

  /** It takes the calendar, and under `solve` the names of the sites. */
  constructor({ calendar, projects = [], resources = [] }: Partial<Portfolio> = {}) {
    this.format = new SlotFormat(calendar);
    this.names = new Map([
      ...projects.map(({ id, name }) => [addressOf("project", id), name] as const),
      ...resources.map(({ id, name }) => [addressOf("resource", id), name] as const),
    ]);
  }

  take(entry: Entry): void {
    this.lineCount++;
    this.counts.messages++;
    if (this.lines.push(lineOf(entry, this.format)) > 2 * KEPT_LINES) this.lines.splice(0, KEPT_LINES);
    if (this.history.take(entry)) this.setSearch({ costs: [...this.history.current.costs] });
    if ("fault" in entry) return void this.counts.dropped++;
    const { ontology, sender, content, time } = entry;
    if (sender === MEDIATOR && ontology === progress.ontology)
      this.setSearch({ progress: progress.content.safeParse(content).data });
    if (sender === MEDIATOR && RECORD_CHANGES.includes(ontology)) this.isPlanOld = true;
    const result = this.results.take(entry);
    if (result === undefined) return;
    if (result.status !== "declined") this.counts.addNegotiation(result.status);
    this.set({ outcomes: [...this.sections.outcomes, { ...result, time }].slice(-KEPT_OUTCOMES) });
    this.setSearch({ progress: undefined });
  }

  /** Asks the director who is there, and for the plan if that may have changed. Without a connection, nothing is known. */
  async refresh(runtime: Runtime | undefined, sites: KnownSites = { sites: [], released: [], names: this.names }) {
    const status = runtime?.isConnected()
      ? await requestStatus(runtime, runtime.timing.timeoutMs, "page").catch(() => undefined)
      : undefined;
    const canAnswer = status?.agents.some(
      ({ identity, present }) => identity.role === MEDIATOR && present && status.revision !== undefined,
    );
    if (!canAnswer) this.isPlanOld = true;
    else if (runtime && (this.isPlanOld || status?.revision !== this.sections.plan?.revision)) {
      this.isPlanOld = false;
      const answer = await requestStandingPlan(runtime).catch(() => undefined);
      if (answer === undefined) this.isPlanOld = true;
      else this.set(planSectionsOf(answer));
    }
    const { revision = 0, now = 0, negotiation, held = [] } = status ?? {};
    const market = status ? { revision, now, negotiating: negotiation !== undefined } : null;
    this.set({ market, held, agents: agentHealthOf(status, this.sections.plan, sites) });
  }

  /** A section that is equal to its new value stays, so that it is not sent again. */
  set(changes: Partial<Sections>): void {
    const isNew = ([key, section]: [string, unknown]) => {
      const before = this.sections[key as keyof Sections];
      return section !== before && JSON.stringify(section) !== JSON.stringify(before);
    };
    this.sections = { ...this.sections, ...Object.fromEntries(Object.entries(changes).filter(isNew)) };
  }

  /** A function that gives the lines that are new since it was last called; at first, all that are kept. */
  lineReader(): () => Line[] {
    let seen = 0;
    return () => {
      const fresh = Math.min(KEPT_LINES, this.lineCount - seen);
      seen = this.lineCount;
      return this.lines.slice(this.lines.length - fresh);
    };
  }

  private setSearch(changes: Partial<Sections["search"]>): void {
    this.sections = { ...this.sections, search: { ...this.sections.search, ...changes } };
  }
}
