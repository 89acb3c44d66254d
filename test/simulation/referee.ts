// Checks the invariants of the commit. Unlike any agent, it sees all disks and the record at once.
import { isDeepStrictEqual } from "node:util";
import type { Commitment, ParticipantState } from "../../agents/runtime/commit-participant.ts";
import { decisionsOf, EMPTY_RECORD, type MarketRecord } from "../../mediator/commit/record.ts";
import { profileIn } from "../../model/capacity/envelope.ts";
import { fromSlot, NOTHING, subtract } from "../../model/capacity/profile.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { addressOf } from "../../protocol/address.ts";
import { type Parts, PlanJudge } from "./plan-judge.ts";

export class Violation extends Error {}

export class Referee {
  readonly disks = new Map<string, ParticipantState<unknown>>();
  readonly published = new Map<string, Commitment<unknown>>();
  readonly judge: PlanJudge;
  /** The addresses that the operator has revoked. */
  readonly released: string[] = [];
  /** The sites that may lack what the record says they hold, because one of the two was restored. */
  readonly mayBeStale = new Set<string>();
  /** By address, the revision that gave a stale site a part again. */
  private readonly renewedIn = new Map<string, number>();
  /** The latest decision, which a restored record may lack. */
  record = EMPTY_RECORD;
  /** The earliest slot that the operator has set the clock back to. */
  earliestClock = Infinity;
  /** Set once a site lies. What it has stored no longer tells what the record must say, so only this checks each write. */
  judgeInstead: ((record: MarketRecord) => void) | undefined;
  readonly history: Parts[] = [new Map()];
  /** Promises that a restore has wiped from a disk. */
  private readonly wiped: { address: string; promise: Commitment<unknown> }[] = [];
  /** A violation found during a step is kept here, because the agents would catch an exception. */
  private readonly faults: string[] = [];
  /** The last record that `entente recover` wrote. */
  private rebuiltRecord: MarketRecord | undefined;
  private changed = false;

  constructor(portfolio: Portfolio) {
    this.judge = new PlanJudge(portfolio, (fault) => this.report(fault));
  }

  get revision(): number {
    return this.history.length - 1;
  }

  /** The slot of the latest revision. */
  get now(): number {
    return this.record.now;
  }

  report(fault: string): void {
    this.faults.push(fault);
  }

  saved(address: string, promises: ParticipantState<unknown>): void {
    const { prepared } = promises;
    if (prepared && !this.judgeInstead && prepared !== this.disks.get(address)?.prepared)
      this.judge.checkPromise(address, prepared.part);
    this.disks.set(address, promises);
    this.changed = true;
  }

  restored(address: string, promises: ParticipantState<unknown>): void {
    const promise = this.disks.get(address)?.prepared;
    if (promise !== undefined) this.wiped.push({ address, promise });
    this.disks.set(address, promises);
    this.mayBeStale.add(address);
  }

  /** Until it hears of the revision that renewed its part, a late message of an older one can still show it stale. */
  maySeemStale(address: string): boolean {
    const held = this.disks.get(address)?.committed?.revision ?? 0;
    return this.mayBeStale.has(address) || held < (this.renewedIn.get(address) ?? 0);
  }

  handedOver(address: string, commitment: Commitment<unknown>): void {
    this.published.set(address, commitment);
    this.changed = true;
  }

  recorded(before: MarketRecord = EMPTY_RECORD, record: MarketRecord): void {
    if (this.judgeInstead) this.judgeInstead(record);
    else if (record.attempt !== before.attempt && record.open === record.attempt + 1) this.decided(record);
    else if (record.open !== before.open + 1 && record.attempt === this.record.attempt) this.rebuilt(record);
  }

  /** Call this after every step. It throws at the first violation. */
  check(): void {
    if (this.changed && !this.judgeInstead) this.checkParties();
    this.changed = false;
    if (this.faults.length > 0) throw new Violation(this.faults[0]);
  }

  /** Whether every participant that can has committed the latest revision, and none is in doubt. */
  isSettled(): boolean {
    const isExempt = (address: string) => this.released.includes(address) || this.mayBeStale.has(address);
    const holders = [...this.history.at(-1)!.keys()];
    return (
      holders.every((address) => isExempt(address) || this.published.get(address)?.revision === this.revision) &&
      [...this.disks].every(([address, { prepared }]) => prepared === undefined || this.released.includes(address))
    );
  }

  private decided(record: MarketRecord): void {
    if (record.revision !== this.revision + 1) this.report(`revision ${record.revision} follows ${this.revision}`);
    if (record.now < Math.min(this.now, this.earliestClock)) this.report("the clock has gone back");
    const before = this.history.at(-1)!;
    const stale = new Set(this.mayBeStale);
    const parts = new Map<string, unknown>();
    for (const { address, agreedIn } of membersOf(record)) {
      const { prepared } = this.disks.get(address) ?? {};
      const wiped = this.wiped.find((each) => each.address === address && each.promise.attempt === record.attempt);
      if (agreedIn !== record.attempt) {
        if (before.has(address)) parts.set(address, before.get(address));
      } else if (prepared?.attempt === record.attempt) {
        parts.set(address, prepared.part);
        if (this.mayBeStale.delete(address)) this.renewedIn.set(address, record.revision);
      } else if (wiped !== undefined) parts.set(address, wiped.promise.part);
      else this.report(`revision ${record.revision} was decided without the stored promise of ${address}`);
    }
    for (const address of before.keys())
      if (!parts.has(address) && !this.released.includes(address)) this.report(`${address} has lost its commitment`);
    this.history.push(parts);
    [this.record, this.changed] = [record, true];
    if (this.faults.length === 0) this.judge.checkRevision(parts, before, record.now, this.released, stale);
  }

  /** A record that is rebuilt from the sites books what the lost one did. It may skip a revision's number. */
  private rebuilt(record: MarketRecord): void {
    const [was, is] = [decisionsOf(this.record), decisionsOf(record)];
    for (const { address } of membersOf(this.record))
      if (was(address).agreedIn !== is(address).agreedIn) this.mayBeStale.add(address);
    while (this.revision < record.revision) this.history.push(this.history.at(-1)!);
    this.rebuiltRecord = record;
  }

  /** Call this once a recovery has heard every site. */
  checkRecovery(): void {
    const { rebuiltRecord, record, released } = this;
    if (rebuiltRecord?.attempt !== record.attempt || rebuiltRecord.now !== record.now)
      throw new Violation("the recovered record is not at the last decision");
    for (const { id, envelope } of record.projects.filter(({ id }) => !released.includes(addressOf("project", id)))) {
      const rebuilt = rebuiltRecord.projects.find((each) => each.id === id)?.envelope ?? [];
      for (const { id: resource } of rebuiltRecord.resources) {
        const difference = subtract(profileIn(envelope, resource), profileIn(rebuilt, resource));
        if (!isDeepStrictEqual(fromSlot(difference, record.now), NOTHING))
          throw new Violation(`the recovered record books other slots of ${resource} for ${id}`);
      }
    }
  }

  private checkParties(): void {
    for (const [address, { committed, prepared }] of this.disks) {
      const due = this.history.at(-1)!.get(address);
      if (due !== undefined && due !== committed?.part && due !== prepared?.part && !this.mayBeStale.has(address))
        this.report(`${address} has lost its part of revision ${this.revision}`);
      for (const held of [committed, this.published.get(address)]) {
        if (held !== undefined && held.part !== this.history[held.revision]?.get(address))
          this.report(`${address} has split off: its revision ${held.revision} is not the record's`);
      }
    }
  }
}

export function membersOf({ resources, projects }: MarketRecord) {
  return [
    ...resources.map(({ id, agreedIn }) => ({ address: addressOf("resource", id), agreedIn })),
    ...projects.map(({ id, agreedIn }) => ({ address: addressOf("project", id), agreedIn })),
  ];
}
