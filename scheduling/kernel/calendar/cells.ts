// Cuts the time in which resources are used into cells, so that a project with calendars can search on lanes.
import type { WorkTable } from "../../../model/time/calendar/work-table.ts";
import type { Network, NumberedMode } from "../../network/network.ts";
import { NEVER } from "../layout.ts";
import { MEAN_STEPS } from "../loop.ts";
import { holdsResources } from "./records.ts";

/** One bit for each calendar, and about 2 MB of tables. */
const MOST = { calendars: 31, cells: 20_000 };
/** So many slots from the project's release show where the market's slots begin in its working time. */
const SAMPLED_SLOTS = 64;

export class Cells {
  /** The last one is not a cell. It stands for all later time. */
  readonly starts = [NEVER - 1];
  readonly ends = [NEVER];
  /** For each cell, one bit for each calendar that works in it. */
  readonly workers = [0];
  /** The tick up to which the cells go. */
  private reach: number;
  private isComplete = false;

  /** `step` is the working time of a cell. */
  private constructor(
    readonly calendars: readonly WorkTable[],
    private readonly step: number,
    release: number,
  ) {
    this.reach = release;
  }

  /** Undefined if no cells of a useful length hold the work that needs resources, from the release to `finish`. */
  static of(network: Network, finish: number): Cells | undefined {
    const { clock, nodes, release } = network;
    const modes = network.modes.filter(({ demands }) => demands.length > 0);
    const calendars = [...new Set(modes.map(({ calendar }) => calendar))];
    const [first] = calendars;
    if (first === undefined || calendars.length > MOST.calendars || holdsResources(network) || !modes.every(isUnbroken))
      return undefined;
    const workedBy = (calendar: WorkTable, tick: number) => calendar.workedBy(tick) - calendar.workedBy(release);
    const ofDurations = modes.reduce((step, { duration }) => divisorOf(step, duration), 0);
    const ofPlan = modes
      .flatMap(({ node, calendar, earliestStart }) => [
        workedBy(calendar, earliestStart),
        ...nodes[node]!.predecessors.map(({ lag }) => lag),
      ])
      .reduce(divisorOf, ofDurations);
    const slot = clock.slotAfter(release);
    const ofMarket = Array.from({ length: SAMPLED_SLOTS }, (_, index) =>
      workedBy(first, clock.startOf(slot + index)),
    ).reduce(divisorOf, ofPlan);
    const meanDuration = modes.reduce((sum, { duration }) => sum + duration, 0) / modes.length;
    // A longer step is as exact, as a search leaves the cells when it meets a time between them.
    const step = [ofMarket, ofPlan].find((each) => meanDuration / each <= MEAN_STEPS.quick) ?? ofDurations;
    const cells = meanDuration / step <= MEAN_STEPS.most ? new Cells(calendars, step, release) : undefined;
    cells?.extendTo(finish);
    return cells?.isComplete ? undefined : cells;
  }

  stepsOf({ duration, demands }: NumberedMode): number {
    return demands.length > 0 ? duration / this.step : 0;
  }

  /** Adds cells up to the tick, or to where the calendars stop agreeing on them. Gives whether there are new ones. */
  extendTo(tick: number): boolean {
    const { calendars, starts, ends, workers, step } = this;
    const count = starts.length;
    // Half as much again keeps the kernel's table from being written at every call.
    const until = tick < this.reach ? tick : tick + (tick - Math.min(tick, starts[0]!)) / 2;
    while (this.reach <= until && !this.isComplete) {
      const worked = calendars.map((calendar) => calendar.workedBy(this.reach));
      const nextStarts = calendars.map((calendar, index) => calendar.startAt(worked[index]!));
      const start = Math.min(...nextStarts);
      const leader = nextStarts.indexOf(start);
      const end = calendars[leader]!.finishAt(worked[leader]! + step);
      let bits = 0;
      calendars.forEach((calendar, index) => {
        if (nextStarts[index]! >= end) return;
        bits |= 1 << index;
        this.isComplete ||= nextStarts[index] !== start || calendar.finishAt(worked[index]! + step) !== end;
      });
      this.isComplete ||= starts.length > MOST.cells;
      if (this.isComplete) break;
      starts.splice(-1, 0, start);
      ends.splice(-1, 0, end);
      workers.splice(-1, 0, bits);
      this.reach = end;
    }
    return starts.length > count;
  }
}

function isUnbroken({ duration, demands }: NumberedMode): boolean {
  return demands.every(({ parts: [part] }) => part!.from === 0 && part!.to === duration);
}

/** The greatest common divisor. */
function divisorOf(first: number, second: number): number {
  return second === 0 ? Math.abs(first) : divisorOf(second, first % second);
}
