// Reads a project's durations, lags and dates in ticks, whether it counts in slots or keeps its own time.
import type { Activity, Link, Mode } from "../../model/plan/activity.ts";
import type { Project } from "../../model/plan/project.ts";
import { dayOf } from "../../model/time/calendar/dates.ts";
import { WorkClock } from "../../model/time/calendar/work-clock.ts";
import { WorkTable } from "../../model/time/calendar/work-table.ts";
import { ProjectClocks, workOf } from "../../model/time/clock/minute-clock.ts";
import { Axis } from "../../model/time/clock/project-clock.ts";
import type { ActivityDates, Wait, Work } from "../../model/time/own-time.ts";
import type { Lag } from "./network.ts";

/** Tables begin this long before the first date that matters, which leaves room for leads and backward passes. */
const MARGIN_DAYS = 3 * 366;

export class Ticks {
  readonly axis: Axis;
  readonly release: number;
  private readonly clocks: ProjectClocks | undefined;
  private readonly tables = new Map([[WorkClock.ELAPSED, WorkTable.CONTINUOUS]]);
  private readonly firstDay: number;

  constructor(project: Project) {
    this.clocks = ProjectClocks.of(project);
    this.axis = this.clocks ? new Axis(this.clocks.grid) : Axis.SLOTS;
    this.release = project.time?.release ?? project.release;
    const first = project.activities.reduce(
      (tick, { dates }) => Math.min(tick, dates?.actualStart ?? tick, dates?.actualFinish ?? tick),
      this.release,
    );
    this.firstDay = dayOf(first) - MARGIN_DAYS;
  }

  datesOf(activity: Activity): ActivityDates {
    if (this.clocks !== undefined) return activity.dates ?? {};
    const { earliestStart, pinnedStart, due, deadline } = activity;
    return { earliestStart, pinnedStart, due, deadline };
  }

  workOf(activity: Activity, mode: Mode): Pick<Work, "gaps"> & { duration: number; calendar: WorkTable } {
    if (this.clocks === undefined) return { duration: mode.duration, calendar: WorkTable.CONTINUOUS };
    const { minutes, gaps } = workOf(mode);
    return { duration: minutes, gaps, calendar: this.tableOf(this.clocks.ofMode(mode, activity)) };
  }

  lagOf({ lag, wait }: Pick<Link, "lag" | "wait">): Lag {
    return this.clocks === undefined ? { lag, calendar: WorkTable.CONTINUOUS } : this.lagOfWait(wait);
  }

  lagOfWait(wait: Wait | undefined): Lag {
    return { lag: wait?.minutes ?? 0, calendar: this.tableOf(this.clocks?.ofWait(wait) ?? WorkClock.ELAPSED) };
  }

  /** The actual date from which a link or an anchor counts, if that end of the activity is a fact. */
  actualEndOf(activity: Activity, ofFinish: boolean, wait: Wait | undefined): number | undefined {
    const { actualFinish, actualStart = actualFinish } = this.datesOf(activity);
    if (ofFinish) return actualFinish;
    return wait?.fromResume && actualFinish === undefined ? undefined : actualStart;
  }

  private tableOf(clock: WorkClock): WorkTable {
    const table = this.tables.get(clock) ?? new WorkTable(clock, this.firstDay);
    this.tables.set(clock, table);
    return table;
  }
}
