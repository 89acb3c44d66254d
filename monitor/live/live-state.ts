import type { Portfolio } from "../../model/plan/portfolio.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { addressOf, addressOfIdentity, DIRECTOR, MEDIATOR } from "../../protocol/address.ts";
import type { Message } from "../../protocol/message.ts";
import { prepareResource } from "../../protocol/messages/commitment.ts";
import { register, type Status } from "../../protocol/messages/directory.ts";
import { type Agenda, negotiate, progress } from "../../protocol/messages/negotiation.ts";
import { quote } from "../../protocol/messages/opening.ts";
import { type Line, lineOf } from "../log/line.ts";
import type { Entry } from "../log/message-log.ts";
import { SearchHistoryRecorder } from "../report/search-history.ts";
import { Counts } from "./counts.ts";
import type { AgentHealth, Bookings, NegotiationResult, Sections, Update } from "./sections.ts";

const KEPT_LINES = 2000;
const KEPT_OUTCOMES = 100;

/** The state of a market, as far as its messages and its director tell it. */
export class LiveState {
  sections: Sections = { agents: [], outcomes: [], resources: [], search: { costs: [] } };
  counts = new Counts();
  readonly format: SlotFormat;
  private readonly lines: Line[] = [];
  private lineCount = 0;
  private readonly history = new SearchHistoryRecorder();
  private agenda: Agenda | undefined;
  private readonly ids = new Map<string, string>();
  /** By address: what the open attempt would commit. */
  private readonly proposed = new Map<string, Partial<Bookings>>();
  private readonly names: ReadonlyMap<string, string | undefined>;

  /** It takes the calendar, and the names of those sites that the monitor's owner knows. */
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
    if (this.history.take(entry))
      this.set({ search: { ...this.sections.search, costs: [...this.history.current.costs] } });
    if ("fault" in entry) this.counts.dropped++;
    else this.follow(entry);
  }

  /** Undefined if the director has not answered. `expected` are the addresses on the roster. */
  noteStatus(
    status: Status | undefined,
    expected: readonly { address: string; role: string; id: string }[] = [],
  ): void {
    const agents = new Map<string, AgentHealth>([
      [DIRECTOR, { address: DIRECTOR, role: DIRECTOR, present: status !== undefined, waiting: false }],
    ]);
    for (const each of [{ address: MEDIATOR, role: MEDIATOR }, ...expected])
      agents.set(each.address, { ...each, present: false, waiting: false });
    const placed = this.sections.outcomes.findLast(({ revision }) => revision)?.projects ?? [];
    for (const { identity, present, revision, fault, inDoubt, silentMs } of status?.agents ?? []) {
      const [address, id] = [addressOfIdentity(identity), "id" in identity ? identity.id : undefined];
      if (id !== undefined) this.ids.set(address, id);
      // An agent of `solve` registers once, so the revision that it reported is out of date.
      const held =
        revision ||
        (placed.some((each) => each.id === id && !each.leftOut) && identity.role === "project"
          ? status?.revision
          : undefined);
      const note =
        fault ??
        (present ? (inDoubt ? "awaits a decision" : undefined) : `silent for ${Math.round(silentMs / 1000)} s`);
      const waiting = identity.role === "project" && present && !held && Boolean(status?.revision);
      agents.set(address, {
        address,
        ...identity,
        present,
        revision: held,
        note,
        waiting,
        hasFault: fault !== undefined,
      });
    }
    const market = status && {
      revision: status.revision ?? 0,
      now: status.now ?? 0,
      negotiating: status.negotiation !== undefined,
    };
    if (JSON.stringify(market) !== JSON.stringify(this.sections.market)) this.set({ market });
    const named = [...agents.values()].map((agent) => ({ ...agent, name: this.names.get(agent.address) }));
    if (JSON.stringify(named) !== JSON.stringify(this.sections.agents)) this.set({ agents: named });
  }

  /** A function that gives what has changed since it was last called; at first, everything. */
  reader(): () => Update | undefined {
    let [seen, seenLines]: [Partial<Sections> | undefined, number] = [undefined, 0];
    return () => {
      const changed = Object.entries({ market: undefined, ...this.sections }).filter(
        ([key, value]) => seen === undefined || value !== seen[key as keyof Sections],
      );
      const fresh = Math.min(KEPT_LINES, this.lineCount - seenLines);
      [seen, seenLines] = [this.sections, this.lineCount];
      if (changed.length + fresh === 0) return undefined;
      return {
        ...Object.fromEntries(changed.map(([key, value]) => [key, value ?? null])),
        lines: fresh > 0 ? this.lines.slice(-fresh) : undefined,
      };
    };
  }

  private follow({
    ontology,
    performative,
    sender,
    receiver,
    conversationId,
    content,
    time,
  }: Message & { time: number }): void {
    const propose = (address: string, part: Partial<Bookings>) =>
      this.proposed.set(address, { ...this.proposed.get(address), ...part });
    if (ontology === register.ontology && performative === "request") {
      const identity = register.content.safeParse(content).data?.identity;
      if (identity && "id" in identity) this.ids.set(addressOfIdentity(identity), identity.id);
    } else if (ontology === progress.ontology && sender === MEDIATOR) {
      this.set({ search: { ...this.sections.search, progress: progress.content.safeParse(content).data } });
    } else if (ontology === quote.ontology && performative === "inform") {
      const { capacity, parts = 1 } = quote.answer.safeParse(content).data ?? {};
      if (capacity !== undefined) this.proposed.set(sender, { capacity, parts });
    } else if (ontology === prepareResource.ontology && sender === MEDIATOR) {
      propose(receiver, { uses: prepareResource.content.safeParse(content).data?.bookings });
    } else if (ontology === negotiate.ontology && performative === "request" && sender === DIRECTOR) {
      this.agenda = negotiate.content.safeParse(content).data;
      this.set({
        search: { ...this.sections.search, settings: this.agenda?.settings ?? this.sections.search.settings },
      });
    } else if (
      ontology === negotiate.ontology &&
      performative === "inform" &&
      (sender === MEDIATOR || sender === DIRECTOR)
    ) {
      this.noteResult(content, { time, conversationId });
    }
  }

  private noteResult(content: unknown, seen: Pick<NegotiationResult, "time" | "conversationId">): void {
    const { outcomes, search } = this.sections;
    const outcome = negotiate.answer.safeParse(content).data;
    if (outcome === undefined || outcomes.some(({ conversationId }) => conversationId === seen.conversationId)) return;
    this.counts.addNegotiation(outcome.status);
    const about = { ...seen, mechanism: search.settings?.mechanism, cause: this.agenda?.cause?.address };
    const result =
      outcome.status === "committed"
        ? {
            ...about,
            revision: outcome.revision,
            now: outcome.now,
            rounds: outcome.rounds,
            projects: outcome.projects,
            accounts: outcome.accounts,
          }
        : {
            ...about,
            projects: [],
            failure:
              "reason" in outcome
                ? outcome.reason
                : "obstacle" in outcome
                  ? `the mechanism cannot honour ${outcome.obstacle}`
                  : "it was stopped",
          };
    this.set({ outcomes: [...outcomes, result].slice(-KEPT_OUTCOMES), search: { ...search, progress: undefined } });
    if (outcome.status === "committed") {
      const resources = [...this.proposed].flatMap(([address, { parts = 1, capacity, uses }]) =>
        capacity && uses ? { id: this.ids.get(address) ?? address, parts, capacity, uses } : [],
      );
      this.set({ resources: resources.sort((a, b) => (a.id < b.id ? -1 : 1)) });
    }
    this.proposed.clear();
    this.agenda = undefined;
  }

  private set(changes: Partial<Sections>): void {
    this.sections = { ...this.sections, ...changes };
  }
}
