// The real agents of a standing market in a simulated world.

import { runDirector } from "../../agents/director/director.ts";
import type { ProjectPart } from "../../agents/project/bidder.ts";
import { runProjectAgent } from "../../agents/project/project-agent.ts";
import type { ProjectDescription } from "../../agents/project/project-state.ts";
import { runResourceAgent } from "../../agents/resource/resource-agent.ts";
import { type ParticipantState, STALE, type Storage } from "../../agents/runtime/commit-participant.ts";
import type { EventStager } from "../../agents/runtime/event-stager.ts";
import { type EventResult, type PreviewResult, submit } from "../../agents/runtime/event-submission.ts";
import { Runtime } from "../../agents/runtime/runtime.ts";
import { Random } from "../../base/random.ts";
import type { RecordStore } from "../../bus/record-store.ts";
import type { MarketRecord } from "../../mediator/commit/record.ts";
import { runMediator } from "../../mediator/mediator.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { askDirector, requestNegotiation } from "../../monitor/operator.ts";
import { addressOf, MONITOR } from "../../protocol/address.ts";
import type { Agenda, Outcome, Settings } from "../../protocol/messages/negotiation.ts";
import { type RecoveryReport, recover } from "../../protocol/messages/recovery.ts";
import type { Interaction } from "../../protocol/roles/interaction.ts";
import { type AgentSpec, agentsOf } from "../../run/agent.ts";
import { AUCTIONEERS, MECHANISMS, SUPPLIERS } from "../../run/mechanisms.ts";
import type { Lie } from "./liar.ts";
import type { SiteEvent } from "./plan-judge.ts";
import { Referee, Violation } from "./referee.ts";
import { type Process, World } from "./world.ts";

const TIMING = { heartbeatMs: 1000, timeoutMs: 6000 };
export const SETTINGS: Settings = { mechanism: "envelope", objective: "delay", seed: 1, rounds: 20, options: {} };
const EXPECTED_ERROR = /cannot be reached|the record has gone back|the plan no longer has/;
const WAIT_MS = 8000;
const NEGOTIATION_LIMIT_MS = 3_600_000;

/** Breaks a guarantee on which the protocol rests, to show that the referee notices. */
export type Sabotage = "disks forget promises" | "the store does not compare" | "two sites tell the same lie";

interface Letter {
  readonly id: string;
  readonly event: SiteEvent;
  readonly preview: boolean;
  /** The token of the preview that this letter commits. */
  readonly previewed?: string;
  result?: EventResult | PreviewResult;
}

interface StoreContents {
  readonly value: MarketRecord | undefined;
  readonly sequence: number;
}

export class SimulatedMarket {
  readonly referee: Referee;
  readonly world: World;
  readonly specs: readonly AgentSpec[];
  /** The texts of all warnings. */
  readonly warnings: string[] = [];
  /** Called before and after each write to a disk. */
  onSave: (process: Process) => void = () => {};
  /** What each project's owner has last saved, in force or not. An agent starts with it. */
  readonly files = new Map<string, ProjectDescription>();
  /** Of the latest process of each site. */
  readonly stagers = new Map<
    string,
    { readonly needsConfirmation: boolean; previewed: unknown; previewToken?: string }
  >();
  /** By address. */
  readonly lies = new Map<string, Lie>();
  /** Everything that was ever on a disk, or in the store. */
  readonly diskBackups: { readonly address: string; readonly promises: ParticipantState<unknown> }[] = [];
  readonly recordBackups: StoreContents[] = [];
  /** The mediator's own copy of the record. */
  recordCopy: MarketRecord | undefined;
  private contents: StoreContents = { value: undefined, sequence: 0 };
  private readonly operator: Runtime;
  private readonly inboxes = new Map<string, Letter>();
  private count = 0;

  constructor(
    readonly portfolio: Portfolio,
    seed: number,
    private readonly sabotage?: Sabotage,
  ) {
    this.referee = new Referee(portfolio);
    this.world = new World(new Random(seed), () => this.referee.check());
    this.specs = agentsOf(portfolio);
    this.operator = this.runtimeOf(MONITOR).runtime;
    void this.operator.listen();
  }

  start(spec: AgentSpec, parts: ReadonlyMap<string, ProjectPart> = MECHANISMS): Process {
    const { runtime, process } = this.runtimeOf(spec.address);
    const run = async () => {
      if (this.referee.released.includes(spec.address)) this.world.kill(process);
      else if (spec.role === "project") {
        const description = this.files.get(spec.address) ?? { project: spec.project };
        this.attend(runtime, await runProjectAgent(runtime, description, parts, this.diskOf(process)));
      } else if (spec.role === "resource")
        this.attend(
          runtime,
          await runResourceAgent(runtime, { resource: spec.resource }, SUPPLIERS, this.diskOf(process)),
        );
      else if (spec.role === "director") await runDirector(runtime);
      else {
        const save = (record: MarketRecord) => {
          if (process.alive) this.recordCopy = record;
        };
        const copy = { load: () => this.recordCopy, save };
        await runMediator(runtime, AUCTIONEERS, this.world.reach(this.refereedStore(), process), { copy });
      }
    };
    run().catch((error: Error) => this.referee.report(`${spec.address} failed: ${error.stack}`));
    return process;
  }

  /** Returns how many processes it had. */
  stop(address: string): number {
    const processes = [...this.world.processes].filter((each) => each.address === address);
    for (const process of processes) this.world.kill(process);
    return processes.length;
  }

  negotiate(settings: Partial<Settings> = {}, signal?: AbortSignal, now?: number): Promise<Outcome> {
    return this.open({ now, settings: { ...SETTINGS, ...settings } }, signal);
  }

  async open(request: Partial<Agenda>, signal?: AbortSignal): Promise<Outcome> {
    const { released, ...sites } = this.roster();
    const agenda = { ...request, ...sites, open: { waitMs: WAIT_MS, released } };
    const outcome = await this.until(
      requestNegotiation(this.operator, agenda, `negotiation-${++this.count}`, { signal }),
      "the negotiation never ends",
    );
    if (outcome.status === "committed" && outcome.revision > this.referee.revision && this.lies.size === 0)
      throw new Violation(`the operator was told of revision ${outcome.revision}, which is not in the record`);
    return outcome;
  }

  /** Asks the director anything else, as the operator. */
  ask<Content, Answer>(interaction: Interaction<Content, Answer>, content: Content): Promise<Answer> {
    return this.until(askDirector(this.operator, interaction, content, `request-${++this.count}`), "no answer comes");
  }

  /** Undefined if it fails. */
  recover(): Promise<RecoveryReport | undefined> {
    const request = { ...this.roster(), waitMs: WAIT_MS, settings: { ...SETTINGS, rounds: 1 } };
    const report = askDirector(this.operator, recover, request, `recovery-${++this.count}`).catch(() => undefined);
    return this.until(report, "the recovery never ends");
  }

  /** The event waits in the site's inbox, across crashes, until its agent has a result. */
  post(address: string, event: SiteEvent, preview = false, previewed?: string): Letter {
    const letter: Letter = { id: previewed?.split(".")[0] ?? `e${++this.count}`, event, preview, previewed };
    this.referee.judge.events.set(letter.id, event);
    this.inboxes.set(address, letter);
    return letter;
  }

  async report(
    address: string,
    event: SiteEvent,
    preview = false,
    previewed?: string,
  ): Promise<EventResult | PreviewResult> {
    const { judge } = this.referee;
    const letter = this.post(address, event, preview, previewed);
    await this.world.runUntil(() => letter.result !== undefined, NEGOTIATION_LIMIT_MS);
    if (letter.result === undefined) throw new Violation("an event gets no result");
    const [{ status }, isApplied] = [letter.result, judge.isApplied(address, letter.id)];
    if (status === "applied" ? !isApplied || preview : isApplied && (status !== "failed" || preview))
      throw new Violation(`an event is said to be ${status}, and the revision says otherwise`);
    return letter.result;
  }

  /** Puts back the store as it was after an earlier write, or empties it. */
  restoreRecord(backup: StoreContents | undefined): void {
    this.contents = backup ?? { value: undefined, sequence: 0 };
  }

  private roster() {
    const released = [...this.referee.released];
    const idsOf = (role: "project" | "resource", sites: readonly { id: string }[]) =>
      sites.flatMap(({ id }) => (released.includes(addressOf(role, id)) ? [] : id));
    const { projects, resources } = this.portfolio;
    return { projects: idsOf("project", projects), resources: idsOf("resource", resources), released };
  }

  private async until<Result>(promise: Promise<Result>, fault: string): Promise<Result> {
    let isOver = false;
    void Promise.allSettled([promise]).then(() => {
      isOver = true;
    });
    if (!(await this.world.runUntil(() => isOver, NEGOTIATION_LIMIT_MS))) throw new Violation(fault);
    return promise;
  }

  private attend<Event extends { kind: string }, Description extends object>(
    runtime: Runtime,
    stager: EventStager<Event, Description>,
  ): void {
    let taken: Letter | undefined;
    this.stagers.set(runtime.address, stager);
    runtime.everyHeartbeat(() => {
      const letter = this.inboxes.get(runtime.address);
      if (letter === undefined || letter === taken || letter.result !== undefined || !runtime.serving) return;
      taken = letter;
      void submit(runtime, stager, letter.id, letter.event as never, letter).then((result) => {
        letter.result = result;
      });
    });
  }

  private runtimeOf(address: string) {
    const { process, clock, transport } = this.world.spawn(address);
    const log = {
      info: () => {},
      warn: (_: object, text: string) => void this.warnings.push(text),
      error: ({ err }: { err?: Error }, text: string) => {
        const isExpected =
          text === STALE || text.includes("no longer holds its commitment")
            ? this.referee.maySeemStale(address)
            : EXPECTED_ERROR.test(text);
        if (process.alive && !isExpected && !this.lies.has(address))
          this.referee.report(`${address}: ${text} ${err?.stack}`);
      },
    };
    const runtime = new Runtime(transport, clock, log, { instance: `i${++this.count}`, timing: TIMING });
    const send = runtime.send.bind(runtime);
    runtime.send = (message, tentative) => {
      const falsehood = this.lies.get(address)?.(message, message.content as never, this.world.random);
      send(falsehood ? { ...message, ...falsehood } : message, tentative);
    };
    return { process, runtime };
  }

  private diskOf<Part>(process: Process): Storage<Part> {
    const { referee, sabotage } = this;
    const { address } = process;
    return {
      load: () => {
        const promises = (referee.disks.get(address) ?? {}) as ParticipantState<Part>;
        return sabotage === "disks forget promises" ? { committed: promises.committed } : promises;
      },
      save: (promises) => {
        this.onSave(process);
        if (process.alive) {
          referee.saved(address, promises);
          this.diskBackups.push({ address, promises });
        }
        this.onSave(process);
      },
      publish: (commitment) => process.alive && referee.handedOver(address, commitment),
    };
  }

  private refereedStore(): RecordStore {
    return {
      read: async () => this.contents,
      write: async (value, expected) => {
        const before = this.contents;
        if (expected !== before.sequence && this.sabotage !== "the store does not compare") return undefined;
        this.contents = { value: value as MarketRecord, sequence: before.sequence + 1 };
        this.recordBackups.push(this.contents);
        this.referee.recorded(before.value, value as MarketRecord);
        return this.contents.sequence;
      },
    };
  }
}
