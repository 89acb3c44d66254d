// The real agents of a standing market in a simulated world.

import { runDirector } from "../../agents/director/director.ts";
import type { ProjectPart } from "../../agents/project/bidder.ts";
import { runProjectAgent } from "../../agents/project/project-agent.ts";
import { runResourceAgent } from "../../agents/resource/resource-agent.ts";
import type { ParticipantState, Storage } from "../../agents/runtime/commit-participant.ts";
import type { EventStager, Journal } from "../../agents/runtime/event-stager.ts";
import { type EventResult, submit } from "../../agents/runtime/event-submission.ts";
import { Runtime } from "../../agents/runtime/runtime.ts";
import { memoryRecordStore, type RecordStore } from "../../bus/record-store.ts";
import type { MarketRecord } from "../../mediator/commit/record.ts";
import { runMediator } from "../../mediator/mediator.ts";
import type { CapacityEvent, ProjectEvent } from "../../model/event.ts";
import type { Portfolio } from "../../model/portfolio.ts";
import { Random } from "../../model/random.ts";
import { requestNegotiation } from "../../monitor/operator.ts";
import { MONITOR } from "../../protocol/address.ts";
import type { Outcome, Settings } from "../../protocol/negotiation.ts";
import { type AgentSpec, agentsOf } from "../../run/agent.ts";
import { AUCTIONEERS, MECHANISMS, SUPPLIERS } from "../../run/mechanisms.ts";
import { Referee, Violation } from "./referee.ts";
import { type Process, World } from "./world.ts";

const TIMING = { heartbeatMs: 1000, timeoutMs: 6000 };
const WAIT_MS = 8000;
const NEGOTIATION_LIMIT_MS = 3_600_000;

/** Breaks a guarantee on which the protocol rests, to show that the referee notices. */
export type Sabotage = "disks forget promises" | "the store does not compare";

interface Letter {
  readonly id: string;
  readonly event: ProjectEvent | CapacityEvent;
  result?: EventResult;
}

export class SimulatedMarket {
  readonly referee: Referee;
  readonly world: World;
  readonly specs: readonly AgentSpec[];
  /** The texts of all warnings. */
  readonly warnings: string[] = [];
  /** Called before and after each write to a disk. */
  onSave: (process: Process) => void = () => {};
  private readonly store = memoryRecordStore();
  private readonly operator: Runtime;
  private readonly inboxes = new Map<string, Letter>();
  private count = 0;

  constructor(
    private readonly portfolio: Portfolio,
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
      if (spec.role === "project")
        this.attend(runtime, await runProjectAgent(runtime, { project: spec.project }, parts, this.diskOf(process)));
      else if (spec.role === "resource")
        this.attend(
          runtime,
          await runResourceAgent(runtime, { resource: spec.resource }, SUPPLIERS, this.diskOf(process)),
        );
      else if (spec.role === "director") await runDirector(runtime);
      else await runMediator(runtime, AUCTIONEERS, this.world.reach(this.refereedStore(), process));
    };
    run().catch((error: Error) => this.referee.report(`${spec.address} failed: ${error.stack}`));
    return process;
  }

  async negotiate(settings: Partial<Settings> = {}, signal?: AbortSignal, now?: number): Promise<Outcome> {
    const agenda = {
      now,
      settings: { mechanism: "envelope", objective: "delay" as const, seed: 1, rounds: 20, options: {}, ...settings },
      projects: this.portfolio.projects.map(({ id }) => id),
      resources: this.portfolio.resources.map(({ id }) => id),
      open: { waitMs: WAIT_MS, released: [] },
    };
    let outcome: Outcome | undefined;
    void requestNegotiation(this.operator, agenda, `negotiation-${++this.count}`, { signal }).then((result) => {
      outcome = result;
    });
    await this.world.runUntil(() => outcome !== undefined, NEGOTIATION_LIMIT_MS);
    if (outcome === undefined) throw new Violation("the negotiation never ends");
    if (outcome.status === "committed" && outcome.revision > this.referee.revision)
      throw new Violation(`the operator was told of revision ${outcome.revision}, which is not in the record`);
    return outcome;
  }

  /** The event waits in the site's inbox, across crashes, until its agent has a result. */
  async report(address: string, event: ProjectEvent | CapacityEvent): Promise<EventResult> {
    const letter: Letter = { id: `e${++this.count}`, event };
    this.referee.events.set(letter.id, event);
    this.inboxes.set(address, letter);
    await this.world.runUntil(() => letter.result !== undefined, NEGOTIATION_LIMIT_MS);
    if (letter.result === undefined) throw new Violation("an event gets no result");
    const { journal = [] } = (this.referee.history.at(-1)!.get(address) ?? {}) as { journal?: Journal };
    const isApplied = journal.some(({ id }) => id === letter.id);
    if (letter.result.status === "applied" ? !isApplied : isApplied && letter.result.status !== "failed")
      throw new Violation(`an event is said to be ${letter.result.status}, and the revision says otherwise`);
    return letter.result;
  }

  private attend<Event extends { kind: string }, Description>(
    runtime: Runtime,
    stager: EventStager<Event, Description>,
  ): void {
    let taken: Letter | undefined;
    runtime.everyHeartbeat(() => {
      const letter = this.inboxes.get(runtime.address);
      if (letter === undefined || letter === taken || letter.result !== undefined || !runtime.serving) return;
      taken = letter;
      void submit(runtime, stager, letter.id, letter.event as never).then((result) => {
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
        if (process.alive && !text.includes("cannot be reached"))
          this.referee.report(`${address}: ${text} ${err?.stack}`);
      },
    };
    return { process, runtime: new Runtime(transport, clock, log, { instance: `i${++this.count}`, timing: TIMING }) };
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
        if (process.alive) referee.saved(address, promises);
        this.onSave(process);
      },
      publish: (commitment) => process.alive && referee.handedOver(address, commitment),
    };
  }

  private refereedStore(): RecordStore {
    const { store, referee, sabotage } = this;
    return {
      read: () => store.read(),
      write: async (value, expected) => {
        const before = await store.read();
        const sequence = await store.write(
          value,
          sabotage === "the store does not compare" ? before.sequence : expected,
        );
        if (sequence !== undefined) referee.recorded(before.value as MarketRecord | undefined, value as MarketRecord);
        return sequence;
      },
    };
  }
}
