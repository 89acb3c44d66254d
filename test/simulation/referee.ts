// Checks the invariants. Unlike any agent, it sees all disks and the record at once. It throws at the first violation.
import { isDeepStrictEqual } from "node:util";
import type { ProjectState } from "../../agents/project/project-agent.ts";
import type { ResourceState } from "../../agents/resource/resource-agent.ts";
import type { Commitment, ParticipantState } from "../../agents/runtime/commit-participant.ts";
import type { MarketRecord } from "../../mediator/commit/record.ts";
import { type Amendment, amendedCapacity } from "../../model/amendment.ts";
import type { CapacityEvent, ProjectEvent } from "../../model/event.ts";
import { checkSchedule } from "../../model/feasibility/check.ts";
import type { Portfolio } from "../../model/portfolio.ts";
import { add, fromSlot, isNeverNegative, NOTHING, type Profile, subtract } from "../../model/profile.ts";
import type { Resource } from "../../model/resource.ts";
import { addressOf } from "../../protocol/address.ts";

export class Violation extends Error {}

export class Referee {
  readonly disks = new Map<string, ParticipantState<unknown>>();
  readonly published = new Map<string, Commitment<unknown>>();
  /** All events submitted at any site, by id. */
  readonly events = new Map<string, ProjectEvent | CapacityEvent>();
  /** The slot of the latest revision. */
  now = 0;
  /** For each revision, each participant's part. */
  readonly history: ReadonlyMap<string, unknown>[] = [new Map()];
  /** A violation found during a step is kept here, because the agents would catch an exception. */
  private readonly faults: string[] = [];
  private changed = false;

  constructor(private readonly portfolio: Portfolio) {}

  get revision(): number {
    return this.history.length - 1;
  }

  report(fault: string): void {
    this.faults.push(fault);
  }

  saved(address: string, promises: ParticipantState<unknown>): void {
    this.disks.set(address, promises);
    this.changed = true;
  }

  handedOver(address: string, commitment: Commitment<unknown>): void {
    this.published.set(address, commitment);
    this.changed = true;
  }

  recorded(before: MarketRecord | undefined, record: MarketRecord): void {
    if (record.attempt === (before?.attempt ?? 0)) return;
    if (record.revision !== this.revision + 1) this.report(`revision ${record.revision} follows ${this.revision}`);
    const parts = new Map<string, unknown>();
    const takePromise = (address: string) => {
      const { prepared } = this.disks.get(address) ?? {};
      if (prepared?.attempt === record.attempt) parts.set(address, prepared.part);
      else this.report(`revision ${record.revision} was decided without the stored promise of ${address}`);
    };
    for (const { id } of this.portfolio.resources) takePromise(addressOf("resource", id));
    for (const { id } of this.portfolio.projects) {
      const address = addressOf("project", id);
      const held = this.history.at(-1)!.get(address);
      if (record.projects.some((each) => each.id === id && each.agreedIn === record.attempt)) takePromise(address);
      else if (held !== undefined) parts.set(address, held);
    }
    this.history.push(parts);
    this.changed = true;
    if (record.now < this.now) this.report("the clock has gone back");
    this.now = record.now;
    if (this.faults.length === 0) this.checkRevision(parts, record.now);
  }

  /** Call this after every step. */
  check(): void {
    if (this.changed) {
      this.checkLedgers();
      this.checkParties();
    }
    this.changed = false;
    if (this.faults.length > 0) throw new Violation(this.faults[0]);
  }

  /** Whether every participant has committed the latest revision, and none is in doubt. */
  isSettled(): boolean {
    const holders = [...this.history.at(-1)!.keys()];
    return (
      holders.every((address) => this.published.get(address)?.revision === this.revision) &&
      [...this.disks.values()].every(({ prepared }) => prepared === undefined)
    );
  }

  /** The schedules are feasible together, and the ledgers book exactly what they use from the current slot on. */
  private checkRevision(parts: ReadonlyMap<string, unknown>, now: number): void {
    const stateOf = (id: string) => parts.get(addressOf("project", id)) as ProjectState | undefined;
    const projects = this.portfolio.projects.filter(({ id }) => stateOf(id) !== undefined);
    const resources = this.portfolio.resources.map((each) =>
      this.asAmended(each, parts.get(addressOf("resource", each.id)) as ResourceState),
    );
    const schedule = { now, projects: projects.map(({ id }) => stateOf(id)!.schedule) };
    for (const violation of checkSchedule({ resources, projects }, schedule)) this.report(violation);
    for (const { id: resource } of resources) {
      const { ledger } = parts.get(addressOf("resource", resource)) as ResourceState;
      for (const { id, activities } of this.portfolio.projects) {
        const uses = (stateOf(id)?.schedule.activities ?? []).map(
          ({ id: activity, start, finish, mode = 1 }): Profile => {
            const { demands } = activities.find((each) => each.id === activity)!.modes[mode - 1]!;
            return [start, 0, finish - start, demands.find((each) => each.resource === resource)?.units ?? 0, 0];
          },
        );
        const booked = ledger.find(({ project }) => project === id)?.profile ?? NOTHING;
        if (!isDeepStrictEqual(subtract(booked, fromSlot(uses.reduce(add, NOTHING), now)), NOTHING))
          this.report(`${resource} books other slots for ${id} than its schedule uses`);
      }
    }
    for (const { id } of projects)
      this.checkPast(this.history.at(-2)!.get(addressOf("project", id)) as ProjectState | undefined, stateOf(id)!, now);
  }

  /** Running work changes only by its owner's event or a reported conflict. Finished work never changes. */
  private checkPast(before: ProjectState | undefined, after: ProjectState, now: number): void {
    if (before === after) return;
    const { id, activities, conflicts = [], accepted, withdrawn } = after.schedule;
    const event =
      after.journal.length > (before?.journal.length ?? 0) ? this.events.get(after.journal.at(-1)!.id) : undefined;
    if (new Set(after.journal.map((each) => each.id)).size < after.journal.length)
      this.report(`${id} has applied an event twice`);
    if (before?.schedule.accepted && !accepted && !withdrawn) this.report(`${id} was accepted, and is dropped`);
    const past = (before?.schedule.activities ?? []).filter(({ start }) => start < now);
    for (const old of past) {
      const entry = activities.find((each) => each.id === old.id);
      const isNamed =
        event !== undefined && ("activity" in event ? event.activity === old.id : event.kind === "withdraw");
      const mayChange = old.finish >= now && (isNamed || conflicts.some(({ activity }) => activity === old.id));
      if (!mayChange && (entry?.start !== old.start || entry.finish !== old.finish || entry.mode !== old.mode))
        this.report(`the past of ${id} has changed: ${JSON.stringify([old, entry, now])}`);
    }
    if (activities.some((entry) => entry.start < now && !past.some((old) => old.id === entry.id)))
      this.report(`${id} has work put into the past`);
  }

  /** Derived from the events in the agent's journal, independently of the agent's own result. */
  private asAmended(resource: Resource, { journal }: ResourceState): Resource {
    return {
      ...resource,
      capacity: amendedCapacity(
        resource,
        journal.map(({ id }) => this.events.get(id) as Amendment),
      ),
    };
  }

  private checkLedgers(): void {
    for (const resource of this.portfolio.resources) {
      for (const held of Object.values(this.disks.get(addressOf("resource", resource.id)) ?? {})) {
        const state: ResourceState | undefined = held?.part;
        if (
          state &&
          !isNeverNegative(
            state.ledger.reduce(
              (free, { profile }) => subtract(free, profile),
              this.asAmended(resource, state).capacity,
            ),
          )
        )
          this.report(`${resource.id} is overbooked`);
      }
    }
  }

  private checkParties(): void {
    for (const [address, { committed, prepared }] of this.disks) {
      const due = this.history.at(-1)!.get(address);
      if (due !== undefined && due !== committed?.part && due !== prepared?.part)
        this.report(`${address} has lost its part of revision ${this.revision}`);
      for (const held of [committed, this.published.get(address)]) {
        if (held !== undefined && held.part !== this.history[held.revision]?.get(address))
          this.report(`${address} has split off: its revision ${held.revision} is not the record's`);
      }
    }
  }
}
