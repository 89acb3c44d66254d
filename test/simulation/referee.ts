// Sees every disk and the record at once, which no agent does, and throws at the first thing that must never be.
import { isDeepStrictEqual } from "node:util";
import type { Ledger } from "../../agents/resource/resource-agent.ts";
import type { Commitment, Promises } from "../../agents/two-phase.ts";
import type { MarketRecord } from "../../mediator/record.ts";
import { checkSchedule } from "../../model/feasibility/check.ts";
import type { Portfolio } from "../../model/portfolio.ts";
import { add, isNeverNegative, NOTHING, type Profile, subtract } from "../../model/profile.ts";
import type { ProjectSchedule } from "../../model/schedule.ts";
import { addressOf } from "../../protocol/address.ts";

export class Violation extends Error {}

export class Referee {
  readonly disks = new Map<string, Promises<unknown>>();
  readonly published = new Map<string, Commitment<unknown>>();
  /** For each revision, what each party holds in it. */
  readonly history: ReadonlyMap<string, unknown>[] = [new Map()];
  /** Found in the middle of a step, where the agents would catch an exception. */
  private readonly faults: string[] = [];
  private changed = false;

  constructor(private readonly portfolio: Portfolio) {}

  get revision(): number {
    return this.history.length - 1;
  }

  report(fault: string): void {
    this.faults.push(fault);
  }

  saved(address: string, promises: Promises<unknown>): void {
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
    if (this.faults.length === 0) this.checkRevision(parts);
  }

  /** For the end of every step. */
  check(): void {
    if (this.changed) {
      this.checkLedgers();
      this.checkParties();
    }
    this.changed = false;
    if (this.faults.length > 0) throw new Violation(this.faults[0]);
  }

  /** Whether all who hold something have it as the latest revision, and nobody is in doubt. */
  isSettled(): boolean {
    const holders = [...this.history.at(-1)!.keys()];
    return (
      holders.every((address) => this.published.get(address)?.revision === this.revision) &&
      [...this.disks.values()].every(({ prepared }) => prepared === undefined)
    );
  }

  /** The schedules are feasible together, and the ledgers book exactly what they use. */
  private checkRevision(parts: ReadonlyMap<string, unknown>): void {
    const scheduleOf = (id: string) => parts.get(addressOf("project", id)) as ProjectSchedule | undefined;
    const projects = this.portfolio.projects.filter(({ id }) => scheduleOf(id)?.accepted);
    const schedule = { projects: projects.map(({ id }) => scheduleOf(id)!) };
    for (const violation of checkSchedule({ ...this.portfolio, projects }, schedule)) this.report(violation);
    for (const { id: resource } of this.portfolio.resources) {
      const ledger = parts.get(addressOf("resource", resource)) as Ledger;
      for (const { id, activities } of this.portfolio.projects) {
        const uses = (scheduleOf(id)?.activities ?? []).map(({ start, finish, mode = 1 }, index): Profile => {
          const demand = activities[index]!.modes[mode - 1]!.demands.find((each) => each.resource === resource);
          return [start, 0, finish - start, demand?.units ?? 0, 0];
        });
        const booked = ledger.find(({ project }) => project === id)?.profile ?? NOTHING;
        if (!isDeepStrictEqual(subtract(booked, uses.reduce(add, NOTHING)), NOTHING))
          this.report(`${resource} books other slots for ${id} than its schedule uses`);
      }
    }
  }

  private checkLedgers(): void {
    for (const { id, capacity } of this.portfolio.resources) {
      for (const held of Object.values(this.disks.get(addressOf("resource", id)) ?? {})) {
        const ledger: Ledger = held?.part ?? [];
        if (!isNeverNegative(ledger.reduce((free, { profile }) => subtract(free, profile), capacity)))
          this.report(`${id} is overbooked`);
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
