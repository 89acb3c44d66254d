// The chart at one width and zoom.
import { type Day, dayOfText, weekdayOf } from "../../../../model/time/calendar/dates.ts";
import { shiftsOn } from "../../../../model/time/calendar/working-time.ts";
import type { ReportedProject } from "../../../../monitor/report/data.ts";
import type { Positions, Span } from "./positions.ts";
import { tiersOf } from "./ticks.ts";

export const ROW_PIXELS = 24;
/** Narrower shading would only be noise. */
const LEAST_SHADE_PIXELS = 3;

export class View {
  /** Of one day or slot. */
  readonly unitPixels: number;
  /** The pixels at which grid lines stand. */
  readonly grid: readonly number[];
  private readonly shades = new Map<ReportedProject["days"], Span[]>();

  constructor(
    readonly positions: Positions,
    readonly span: Span,
    readonly width: number,
  ) {
    this.unitPixels = width / (span[1] - span[0]);
    const [tier] = tiersOf(positions, this.unitPixels);
    this.grid = (tier?.(span) ?? []).map(({ from }) => this.pixelOf(from)).filter((x) => x > 0);
  }

  /** The middle of a pixel, where a thin line is sharp. */
  pixelOf(position: number): number {
    return Math.floor((position - this.span[0]) * this.unitPixels) + 0.5;
  }

  /** The style that puts a mark at a position, or over the span to another. It has shares, as paper has its own width. */
  placeOf(from: number, to?: number): string {
    const percent = (length: number) => `${((100 * length) / (this.span[1] - this.span[0])).toFixed(5)}%`;
    return `left:${percent(from - this.span[0])}${to === undefined ? "" : `;width:${percent(Math.max(0, to - from))}`}`;
  }

  /** Whether the shading of days off already tells that the project rests all through the span. */
  isShaded(project: ReportedProject, [from, to]: Span): boolean {
    return this.shadesOf(project).some(([left, right]) => left <= this.pixelOf(from) && this.pixelOf(to) <= right);
  }

  /** The runs of days off, in pixels: those of the project's usual calendar, or else the market's. */
  shadesOf({ days }: ReportedProject): readonly Span[] {
    const { timeline } = this.positions;
    if (timeline === undefined) return [];
    const known = this.shades.get(days);
    if (known !== undefined) return known;
    const [holidays, extraDays] = [days?.holidays, days?.extraDays].map((dates) => new Set(dates?.map(dayOfText)));
    const isWorked = (day: Day) =>
      days
        ? extraDays?.has(day) || (days.workingDays.includes(weekdayOf(day)) && !holidays?.has(day))
        : shiftsOn(timeline.time, day).length > 0;
    const shades: Span[] = [];
    for (let day = Math.floor(this.span[0]); day < this.span[1]; day++) {
      const first = day;
      while (day < this.span[1] && !isWorked(day)) day++;
      if ((day - first) * this.unitPixels >= LEAST_SHADE_PIXELS) shades.push([this.pixelOf(first), this.pixelOf(day)]);
    }
    this.shades.set(days, shades);
    return shades;
  }
}
