// Calendars and slots as the kernel's tables of periods. They grow when the kernel comes to their end.
import { cached } from "../../../base/collections.ts";
import type { WorkTable } from "../../../model/time/calendar/work-table.ts";
import type { ProjectClock } from "../../../model/time/clock/project-clock.ts";
import { NEVER } from "../layout.ts";
import type { Machine } from "../machine.ts";
import * as at from "./layout.ts";

const FIRST_SLOTS = 256;

export class Tables {
  private readonly calendars = new Map<WorkTable, number>();

  /** Each calendar's first table reaches to this tick. */
  constructor(
    private readonly machine: Machine,
    private readonly reach: number,
  ) {}

  addressOf(calendar: WorkTable): number {
    return cached(this.calendars, calendar, () => {
      let until = this.reach;
      return this.growing((address) => {
        if (calendar.isContinuous) return this.write(address, [-NEVER / 2], [NEVER]);
        calendar.periodAfter(until);
        this.write(address, calendar.starts, calendar.ends);
        until = 2 * calendar.ends.at(-1)! - this.reach;
      });
    });
  }

  slotsOf(clock: ProjectClock): number {
    let count = FIRST_SLOTS;
    return this.growing((address) => {
      const starts = Array.from({ length: count + 1 }, (_, slot) => clock.startOf(slot));
      this.write(address, starts.slice(0, -1), starts.slice(1));
      count *= 2;
    });
  }

  /** `calendars` is for cells. */
  write(table: number, starts: readonly number[], ends: readonly number[], calendars: readonly number[] = []): void {
    const { machine } = this;
    const count = starts.length;
    if (machine.get(table + at.TABLE_COUNT) === count) throw new Error("a plan runs beyond the last possible tick");
    const periods = machine.allocate(at.PERIOD_BYTES * (count + 1)) + at.PERIOD_BYTES;
    const indexes = machine.allocate(8 * at.INDEX_ENTRIES * count);
    const { words } = machine;
    // The pause before the first period has a start too.
    words[(periods - at.PERIOD_BYTES + at.PERIOD_END) / 4] = -NEVER;
    for (let index = 0, word = periods / 4; index < count; index++, word += at.PERIOD_BYTES / 4) {
      words[word + at.PERIOD_START / 4] = starts[index]!;
      words[word + at.PERIOD_END / 4] = ends[index]!;
      words[word + at.PERIOD_CALENDARS / 4] = calendars[index] ?? 0;
    }
    machine.routines.indexTable(table, periods, count, indexes);
  }

  private growing(write: (table: number) => void): number {
    const table = this.machine.allocate(at.TABLE_BYTES);
    this.machine.extenders.set(table, () => write(table));
    write(table);
    return table;
  }
}
