import { type Profile, periodsOf } from "../../model/capacity/profile.ts";
import { WorkTable } from "../../model/time/calendar/work-table.ts";
import type { Hold, Network } from "../network/network.ts";
import type { Range } from "../network/plan.ts";
import { FixedUse } from "./fixed-use.ts";
import { Pauses } from "./pauses.ts";
import { AFTER_ALL, BEFORE_ALL, Skyline } from "./skyline.ts";

/** One unbroken part of a demand, in ticks of working time from the start of its mode. */
interface Need extends Range {
  readonly row: number;
  readonly units: number;
  readonly pauses: Pauses;
}

/** A row has fewer than these units at this tick. */
export interface Shortage {
  readonly row: number;
  readonly units: number;
  readonly tick: number;
}

/** A number of units over time for each of a project's resources: what is free, or what is used. */
export class Capacity {
  readonly rows: readonly Skyline[];
  /** Shared resources are taken from the start of the first slot to the end of the last, pauses included. */
  inBlocks = false;
  private readonly loaded: readonly Skyline[];
  private readonly fixed: readonly FixedUse[];
  /** By mode. */
  private readonly needs: readonly (readonly Need[])[];
  private readonly pausesOf: (row: number, calendar: WorkTable) => Pauses;

  constructor(private readonly network: Network) {
    const { axis, modes, holds, sharedIds, localCapacities } = network;
    this.rows = [...sharedIds, ...localCapacities].map(() => new Skyline());
    this.loaded = this.rows.map(() => new Skyline());
    this.fixed = this.rows.map((_, row) => new FixedUse(network, row));
    const users = this.rows.map(() => new Set<WorkTable>());
    for (const { calendar, demands } of [...modes, ...holds]) for (const { row } of demands) users[row]!.add(calendar);
    const pauses = users.map((calendars, row) => {
      const market = row < sharedIds.length ? axis : undefined;
      const all = [...calendars];
      const othersOf = (own: WorkTable) => all.filter((other) => other !== own);
      return new Map(all.map((own) => [own, new Pauses(own, othersOf(own), this.fixed[row]!, market)]));
    });
    this.pausesOf = (row, calendar) => pauses[row]!.get(calendar)!;
    this.needs = modes.map(({ calendar, demands }) => {
      const needs: Need[] = [];
      for (const { row, units, parts } of demands)
        for (const { from, to } of parts) needs.push({ row, units, from, to, pauses: this.pausesOf(row, calendar) });
      return needs;
    });
  }

  /** One profile for each row. Before the first slot a local resource has its first capacity, and a shared one none. */
  load(profiles: readonly Profile[]): void {
    const { axis, sharedIds } = this.network;
    profiles.forEach((profile, row) => {
      const skyline = this.loaded[row]!;
      const periods = periodsOf(profile).filter(({ from, to }) => to > from);
      skyline.reset(row < sharedIds.length ? 0 : periods[0]!.value);
      for (const { from, value } of periods)
        if (axis.startOf(from) < AFTER_ALL) skyline.append(axis.startOf(from), value);
      if (!this.isBlock({ row })) this.fixed[row]!.applyTo(skyline, 1);
    });
    this.clear();
  }

  /** Starts each row from what fixed work adds to the project's use, or takes off it, so that bookings add up to use. */
  loadFixedUse(): void {
    this.fixed.forEach((fixed, row) => void fixed.applyTo(this.loaded[row]!, -1));
  }

  /** Undoes all bookings. */
  clear(): void {
    for (let row = 0; row < this.rows.length; row++) this.rows[row]!.copy(this.loaded[row]!);
  }

  /** The first start from `earliest` with room; undefined if the mode would not finish by `end`. */
  firstFit(mode: number, earliest: number, end: number): number | undefined {
    const { calendar, duration } = this.network.modes[mode]!;
    const needs = this.needs[mode]!;
    let worked = calendar.workedBy(earliest);
    for (let index = 0, passed = 0; passed < needs.length; index = (index + 1) % needs.length) {
      const need = needs[index]!;
      const isBlock = this.isBlock(need);
      const from = isBlock ? this.blockStartOf(calendar, worked) : calendar.startAt(worked + need.from);
      const to = isBlock ? this.blockEndOf(mode, worked) : calendar.finishAt(worked + need.to);
      if (to > end) return undefined;
      const blockedUntil = this.rows[need.row]!.endOfLastShortage(
        from,
        to,
        need.units,
        isBlock ? WorkTable.CONTINUOUS : calendar,
      );
      passed++;
      if (blockedUntil === BEFORE_ALL) continue;
      if (blockedUntil >= end) return undefined;
      worked = calendar.workedBy(blockedUntil) - (isBlock ? 0 : need.from);
      passed = 0;
    }
    return duration > 0 && calendar.finishAt(worked + duration) > end ? undefined : calendar.startAt(worked);
  }

  /** The last start up to `latest`, itself a start, with room; undefined if there is none from `earliest` on. */
  lastFit(mode: number, earliest: number, latest: number): number | undefined {
    const { calendar } = this.network.modes[mode]!;
    const needs = this.needs[mode]!;
    const least = calendar.workedBy(earliest);
    if (latest < earliest) return undefined;
    let worked = calendar.workedBy(latest);
    for (let index = 0, passed = 0; passed < needs.length; index = (index + 1) % needs.length) {
      const { row, units, from, to } = needs[index]!;
      const [start, finish] = [calendar.startAt(worked + from), calendar.finishAt(worked + to)];
      const blockedFrom = this.rows[row]!.startOfFirstShortage(start, finish, units, calendar);
      passed++;
      if (blockedFrom === AFTER_ALL) continue;
      worked = calendar.workedBy(blockedFrom) - to;
      if (worked < least) return undefined;
      passed = 0;
    }
    return calendar.startAt(worked);
  }

  /** What the mode lacks at this start, at the last working tick in which it does. */
  shortageAt(mode: number, start: number): Shortage | undefined {
    const { calendar } = this.network.modes[mode]!;
    const worked = calendar.workedBy(start);
    for (const { row, units, from, to } of this.needs[mode]!) {
      const finish = calendar.finishAt(worked + to);
      const until = this.rows[row]!.endOfLastShortage(calendar.startAt(worked + from), finish, units, calendar);
      if (until !== BEFORE_ALL)
        return { row, units, tick: calendar.startAt(calendar.workedBy(Math.min(until, finish)) - 1) };
    }
    return undefined;
  }

  /** Adds the mode's demands `times` times; -1 books them. */
  add(mode: number, start: number, times: number): void {
    const { calendar, demands } = this.network.modes[mode]!;
    if (demands.length === 0) return;
    const worked = calendar.workedBy(start);
    for (const need of this.needs[mode]!) {
      if (this.isBlock(need)) continue;
      const from = calendar.startAt(worked + need.from);
      need.pauses.add(this.rows[need.row]!, from, calendar.finishAt(worked + need.to), times * need.units);
    }
    if (!this.inBlocks) return;
    for (const demand of demands) {
      if (!this.isBlock(demand)) continue;
      this.rows[demand.row]!.add(
        this.blockStartOf(calendar, worked),
        this.blockEndOf(mode, worked),
        times * demand.units,
      );
    }
  }

  addHold({ calendar, demands }: Hold, { from, to }: Range, times: number): void {
    if (calendar.workedBy(to) <= calendar.workedBy(from)) return;
    const finish = calendar.finishAt(calendar.workedBy(to));
    for (const { row, units } of demands)
      this.pausesOf(row, calendar).add(this.rows[row]!, from, finish, times * units);
  }

  /** The end of the last shortage that a level of effort meets in this span; `BEFORE_ALL` if it meets none. */
  endOfLastShortage({ calendar, demands }: Hold, { from, to }: Range): number {
    return demands.reduce(
      (tick, { row, units }) => Math.max(tick, this.rows[row]!.endOfLastShortage(from, to, units, calendar)),
      BEFORE_ALL,
    );
  }

  /** The start of the first such shortage; `AFTER_ALL` if it meets none. */
  startOfFirstShortage({ calendar, demands }: Hold, { from, to }: Range): number {
    return demands.reduce(
      (tick, { row, units }) => Math.min(tick, this.rows[row]!.startOfFirstShortage(from, to, units, calendar)),
      AFTER_ALL,
    );
  }

  private isBlock({ row }: Pick<Need, "row">): boolean {
    return this.inBlocks && row < this.network.sharedIds.length;
  }

  private blockStartOf(calendar: WorkTable, worked: number): number {
    const { axis } = this.network;
    return axis.startOf(axis.slotOf(calendar.startAt(worked)));
  }

  private blockEndOf(mode: number, worked: number): number {
    const { axis, modes } = this.network;
    const { calendar, duration } = modes[mode]!;
    return axis.startOf(axis.slotAfter(calendar.finishAt(worked + duration)));
  }
}
