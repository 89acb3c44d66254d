// Serial generation with calendars, minute by minute. It shares no code with the kernel.
import { type Profile, periodsOf } from "../../model/capacity/profile.ts";
import { finishFrom, startAfter, startFrom } from "../../model/time/link-rule.ts";
import type { Network, NumberedMode } from "../../scheduling/network/network.ts";

const MINUTES = 1000 * 1440;

export class PlainMinutes {
  /** By row and minute from the release. */
  private readonly used: Int8Array[];
  private readonly capacities: Int8Array[];

  constructor(
    private readonly network: Network,
    shared: readonly Profile[],
  ) {
    const { clock, release, localCapacities } = network;
    this.capacities = [...shared, ...localCapacities].map((profile, row) => {
      const minutes = new Int8Array(MINUTES);
      const placeOf = (slot: number) => (slot === Infinity ? MINUTES : Math.max(0, clock.startOf(slot) - release));
      for (const { from, to, value } of periodsOf(profile))
        minutes.fill(value, from === 0 && row >= shared.length ? 0 : placeOf(from), placeOf(to));
      return minutes;
    });
    this.used = this.capacities.map(() => new Int8Array(MINUTES));
  }

  /** Each node's start. */
  generate(list: Iterable<number>, modes: ArrayLike<number>): number[] {
    const { nodes, release } = this.network;
    const [starts, finishes]: [number[], number[]] = [[], []];
    for (const minutes of this.used) minutes.fill(0);
    for (const node of list) {
      const mode = this.network.modes[modes[node]!]!;
      let start = nodes[node]!.predecessors.reduce(
        (tick, edge) => Math.max(tick, startAfter(edge, starts[edge.other]!, finishes[edge.other]!, mode)),
        startFrom(mode, mode.earliestStart),
      );
      for (let skipped = this.lackAt(mode, start); skipped > 0; skipped = this.lackAt(mode, start))
        start = startFrom(mode, mode.calendar.add(start, skipped));
      this.forEachMinute(mode, start, (row, minute, units) => {
        this.used[row]![minute - release]! += units;
      });
      [starts[node], finishes[node]] = [start, finishFrom(mode, start)];
    }
    return starts;
  }

  /** The most units of the row that the last generation uses at once in the slot. */
  peakIn(row: number, slot: number): number {
    const { clock, release } = this.network;
    const [from, to] = [clock.startOf(slot), clock.startOf(slot + 1)].map((tick) => Math.max(0, tick - release));
    return this.used[row]!.subarray(from, to).reduce((most, units) => Math.max(most, units), 0);
  }

  /** The working minutes by which the mode must start later to pass all shortages that it meets; 0 if it meets none. */
  private lackAt(mode: NumberedMode, start: number): number {
    let skipped = 0;
    this.forEachMinute(mode, start, (row, minute, units, done) => {
      const index = minute - this.network.release;
      if (index >= MINUTES) throw new Error("the plan is too long");
      if (this.used[row]![index]! + units > this.capacities[row]![index]!) skipped = Math.max(skipped, done + 1);
    });
    return skipped;
  }

  private forEachMinute(
    { calendar, demands }: NumberedMode,
    start: number,
    visit: (row: number, minute: number, units: number, done: number) => void,
  ): void {
    const worked = calendar.workedBy(start);
    for (const { row, units, parts } of demands)
      for (const { from, to } of parts)
        for (let done = 0; done < to - from; done++) visit(row, calendar.startAt(worked + from + done), units, done);
  }
}
