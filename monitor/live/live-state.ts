import type { Portfolio } from "../../model/plan/portfolio.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { addressOf, addressOfIdentity, DIRECTOR, MEDIATOR } from "../../protocol/address.ts";
import type { Message } from "../../protocol/message.ts";
import { prepareResource } from "../../protocol/messages/commitment.ts";
import type { Status } from "../../protocol/messages/directory.ts";
import { type Agenda, negotiate, type Outcome, progress } from "../../protocol/messages/negotiation.ts";
import { quote } from "../../protocol/messages/opening.ts";
import { type Line, lineOf } from "../log/line.ts";
import type { Entry } from "../log/message-log.ts";
import { SearchHistoryRecorder } from "../report/search-history.ts";
import { Counts } from "./counts.ts";
import type { AgentHealth, Bookings, NegotiationResult, Sections } from "./sections.ts";
import { NO_SECTIONS } from "./sections.ts";

const KEPT_LINES = 2000;
const KEPT_OUTCOMES = 100;

/** The state of a market, as far as its messages and its director tell it. */
export class LiveState {
  /** A section that changes is replaced. */
  sections = NO_SECTIONS;
  counts = new Counts();
  readonly format: SlotFormat;
  private readonly lines: Line[] = [];
  private lineCount = 0;
  private readonly history = new SearchHistoryRecorder();
  private agenda: Agenda | undefined;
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
    if (this.history.take(entry)) this.setSearch({ costs: [...this.history.current.costs] });
    if ("fault" in entry) this.counts.dropped++;
    else this.follow(entry);
  }

  /** Undefined if the director has not answered. `expected` are the addresses on the roster. */
  noteStatus(status: Status | undefined, expected: readonly Pick<AgentHealth, "address" | "role" | "id">[] = []): void {
    const agents = new Map<string, AgentHealth>([
      [DIRECTOR, { address: DIRECTOR, role: DIRECTOR, present: status !== undefined, waiting: false }],
    ]);
    for (const each of [{ address: MEDIATOR, role: MEDIATOR }, ...expected])
      agents.set(each.address, { ...each, present: false, waiting: false });
    const placed = this.sections.outcomes.findLast(({ revision }) => revision)?.projects ?? [];
    for (const { identity, present, revision, fault, inDoubt, silentMs } of status?.agents ?? []) {
      const [address, id] = [addressOfIdentity(identity), "id" in identity ? identity.id : undefined];
      if (id !== undefined) this.history.ids.set(address, id);
      // An agent of `solve` registers once, so the revision that it reported is out of date.
      const isPlaced = identity.role === "project" && placed.some((each) => each.id === id && !each.leftOut);
      const held = revision || (isPlaced ? status?.revision : undefined);
      const note =
        fault ??
        (present ? (inDoubt ? "awaits a decision" : undefined) : `silent for ${Math.round(silentMs / 1000)} s`);
      const waiting = identity.role === "project" && present && !held && Boolean(status?.revision);
      const hasFault = fault !== undefined;
      agents.set(address, { address, ...identity, present, revision: held, note, waiting, hasFault });
    }
    const { revision = 0, now = 0, negotiation } = status ?? {};
    this.setIfChanged("market", status ? { revision, now, negotiating: negotiation !== undefined } : null);
    const named = [...agents.values()].map((agent) => ({ ...agent, name: this.names.get(agent.address) }));
    this.setIfChanged("agents", named);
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

  private follow(message: Message & { time: number }): void {
    const { ontology, performative, sender, receiver, conversationId, content, time } = message;
    if (ontology === progress.ontology && sender === MEDIATOR) {
      this.setSearch({ progress: progress.content.safeParse(content).data });
    } else if (ontology === quote.ontology && performative === "inform") {
      const { capacity, parts = 1 } = quote.answer.safeParse(content).data ?? {};
      if (capacity !== undefined) this.proposed.set(sender, { capacity, parts });
    } else if (ontology === prepareResource.ontology && sender === MEDIATOR) {
      const uses = prepareResource.content.safeParse(content).data?.bookings;
      this.proposed.set(receiver, { ...this.proposed.get(receiver), uses });
    } else if (ontology === negotiate.ontology && performative === "request" && sender === DIRECTOR) {
      this.agenda = negotiate.content.safeParse(content).data;
      if (this.agenda?.settings) this.setSearch({ settings: this.agenda.settings });
    } else if (ontology === negotiate.ontology && performative === "inform" && [MEDIATOR, DIRECTOR].includes(sender)) {
      this.noteResult(content, { time, conversationId });
    }
  }

  private noteResult(content: unknown, seen: Pick<NegotiationResult, "time" | "conversationId">): void {
    const { outcomes, search } = this.sections;
    const outcome = negotiate.answer.safeParse(content).data;
    if (outcome === undefined || outcomes.some(({ conversationId }) => conversationId === seen.conversationId)) return;
    this.counts.addNegotiation(outcome.status);
    const about = { ...seen, mechanism: search.settings?.mechanism, cause: this.agenda?.cause?.address };
    const result = { ...about, ...resultOf(outcome) };
    this.set({ outcomes: [...outcomes, result].slice(-KEPT_OUTCOMES), search: { ...search, progress: undefined } });
    if (outcome.status === "committed") {
      const resources = [...this.proposed].flatMap(([address, { parts = 1, capacity, uses }]) =>
        capacity && uses ? { id: this.history.ids.get(address) ?? address, parts, capacity, uses } : [],
      );
      this.set({ resources: resources.sort((a, b) => (a.id < b.id ? -1 : 1)) });
    }
    this.proposed.clear();
    this.agenda = undefined;
  }

  private set(changes: Partial<Sections>): void {
    this.sections = { ...this.sections, ...changes };
  }

  private setSearch(changes: Partial<Sections["search"]>): void {
    this.set({ search: { ...this.sections.search, ...changes } });
  }

  private setIfChanged<Key extends keyof Sections>(key: Key, section: Sections[Key]): void {
    if (JSON.stringify(section) !== JSON.stringify(this.sections[key])) this.set({ [key]: section });
  }
}

function resultOf(outcome: Outcome) {
  if ("reason" in outcome) return { projects: [], failure: outcome.reason };
  if ("obstacle" in outcome) return { projects: [], failure: `the mechanism cannot honour ${outcome.obstacle}` };
  if (outcome.status !== "committed") return { projects: [], failure: "it was stopped" };
  const { revision, now, rounds, projects, accounts } = outcome;
  return { revision, now, rounds, projects, accounts };
}
