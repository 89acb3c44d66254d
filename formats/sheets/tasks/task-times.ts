// When the tasks of a list take place, and how long they last.

import { DAY_MINUTES, dayOf, dayOfText, type Moment } from "../../../model/time/calendar/dates.ts";
import { type Constraint, type PlanCalendar, type PlanTask, type Span, scaleSpan } from "../../import/dated/plan.ts";
import { fail } from "../../import/draft.ts";
import { isMilestoneType, isYes } from "../cells/cell-words.ts";
import { type FittedPeriod, fitPeriods } from "../dates/dated-periods.ts";
import { daysIn, SEVEN_DAYS, workingDaysIn } from "../dates/day-count.ts";
import { type NumberedPeriod, numberedPeriods } from "../dates/numbered-periods.ts";
import { paintedPeriods } from "../dates/painted-chart.ts";
import { statedStartOf } from "../dates/stated-start.ts";
import { endDaysOf, type Period } from "../dates/working-time.ts";
import { plainText, type Row } from "../tables/table.ts";
import { handoverPairs, sameDayOverlaps, shareHandoverDays } from "./handovers.ts";
import { constraintsOf, isAsLateAsPossible } from "./task-constraints.ts";
import { holdsPeriods, TaskDates } from "./task-dates.ts";
import { TaskDurations } from "./task-durations.ts";
import type { RowLink, RowLinks } from "./task-links.ts";
import type { TaskList } from "./task-list.ts";
import { TaskProgress } from "./task-progress.ts";

type Timing = Pick<
  PlanTask,
  "duration" | "offset" | "constraints" | "progress" | "stored" | "calendar" | "asLateAsPossible" | "sharesEffort"
>;

export class TaskTimes {
  readonly dates: TaskDates;
  readonly durations: TaskDurations;
  /** The start that the table gives above its header, if its tasks have none. */
  readonly statedStart: Moment | undefined;
  /** What the dates show, once `fit` has run. */
  calendar: PlanCalendar | undefined;
  /** The tasks that were over when the plan starts, and so wait for nothing. Known once `fit` has run. */
  done = new Set<Row>();
  private readonly progress: TaskProgress;
  private readonly numbered: ReadonlyMap<Row, NumberedPeriod>;
  /** From when numbered days and weeks count. */
  private readonly origin: Moment | undefined;
  /** In a file that Entente wrote, the start and the finish are its results. */
  private readonly isResult: boolean;
  private staffOf = (_: Row) => 1;
  private fitted = new Map<Row, FittedPeriod>();
  private overlaps = new Map<RowLink, number>();

  constructor(private readonly list: TaskList) {
    const { start } = list.options;
    this.durations = new TaskDurations(list);
    this.dates = new TaskDates(list, this.durations);
    this.progress = new TaskProgress(list, this.dates, this.durations);
    this.isResult = list.hasHeader("startslot");
    const isPainted = list.has("period") && list.values("duration", "start", "finish").length === 0;
    this.statedStart = this.dates.has("start") ? undefined : statedStartOf(list);
    this.origin = this.statedStart ?? (start === undefined ? undefined : dayOfText(start) * DAY_MINUTES);
    this.numbered = holdsPeriods(list, "start")
      ? numberedPeriods(list, list.has("duration") ? this.durations.unit : undefined, this.origin)
      : isPainted
        ? paintedPeriods(list, this.origin)
        : new Map();
  }

  /** Whether the row says anything about when it is or how long it takes. */
  isTimed(row: Row): boolean {
    const { start, finish, duration } = this.written(row);
    return (start ?? finish ?? duration) !== undefined || this.isMilestone(row);
  }

  /** Whether the dates allow the first row to come before the second. */
  isBefore(first: Row, second: Row): boolean {
    const [finish, start] = [this.dates.moment(first, "finish"), this.dates.moment(second, "start")];
    return finish === undefined || start === undefined ? first.at.line < second.at.line : dayOf(finish) <= dayOf(start);
  }

  /** Whether the first row has dates, and they enclose those of the second. */
  covers(outer: Row, inner: Row): boolean {
    const [from, to] = [this.dates.moment(outer, "start"), this.dates.moment(outer, "finish")];
    return (
      from !== undefined &&
      to !== undefined &&
      from <= (this.dates.moment(inner, "start") ?? from) &&
      (this.dates.moment(inner, "finish") ?? to) <= to
    );
  }

  /** A table with a calendar of its own keeps that. `staffOf` gives the units that share a row's effort. */
  fit(leaves: readonly Row[], links: RowLinks, hasCalendar: boolean, staffOf: (row: Row) => number): void {
    this.staffOf = staffOf;
    const { list, dates } = this;
    const { notes } = list;
    const pairs = handoverPairs(list, leaves, links, dates);
    this.done = this.doneBeforePlan(leaves, links);
    this.fitted = new Map(leaves.map((row) => [row, this.done.has(row) ? { duration: {} } : this.periodOf(row)]));
    for (const row of this.done)
      notes.add(
        row.at,
        "a task that is done and has no dates is taken to be over when the plan starts, so it takes no time and books nothing",
        this.list.quotedName(row),
      );
    if (!hasCalendar) {
      const { calendar, periods } = fitPeriods(this.fitted, pairs, dates.hasTimes, list);
      [this.calendar, this.fitted] = [calendar, periods];
    }
    if (dates.hasTimes) return;
    for (const row of shareHandoverDays(this.fitted, pairs))
      notes.routine.add(
        row.at,
        "a task that starts on the last day of the one before it takes over at midday",
        this.list.quotedName(row),
      );
    this.overlaps = sameDayOverlaps(this.fitted, links);
  }

  /** The lag of one of a row's links, which is negative where the dates share a day. */
  lagOf(row: Row, link: RowLink): RowLink["lag"] {
    const overlap = this.overlaps.get(link);
    if (overlap === undefined) return link.lag;
    this.list.notes.add(
      row.at,
      "a task that is dated to start on its predecessor's last day is taken to overlap it on that day, also if they move",
      this.list.quotedName(row),
    );
    return { days: -overlap };
  }

  of(row: Row): Timing {
    const { list } = this;
    const { notes } = list;
    const period = this.fitted.get(row);
    const { start, finish, duration, calendar, isOverruled }: FittedPeriod = period ?? this.written(row);
    const constraints: Constraint[] = constraintsOf(list, row, this.dates);
    const offset = this.numbered.get(row)?.offset;
    if (start !== undefined) constraints.unshift({ kind: "typed", of: "start", moment: start });
    else if (finish !== undefined && (this.dates.has("start") || list.column("finish")?.source === "option"))
      constraints.unshift({ kind: "typed", of: "finish", moment: finish });
    else if (offset !== undefined && this.origin !== undefined)
      constraints.unshift({ kind: "earliest", of: "start", moment: this.origin, lag: offset });
    const stored = this.isResult ? undefined : { start, finish };
    if (period === undefined) return { duration, stored, constraints };
    if (start !== undefined) notes.routine.add(row.at, "the start column is taken as each task's earliest start");
    if (calendar !== undefined)
      notes.routine.add(row.at, "a task that is dated on a day off works on such days", this.list.quotedName(row));
    if (isOverruled)
      notes.add(
        row.at,
        "where the duration does not fit the start and the finish, the task lasts as these dates say",
        this.list.quotedName(row),
      );
    return {
      duration,
      offset: this.origin === undefined ? offset : undefined,
      stored,
      constraints,
      calendar,
      asLateAsPossible: isAsLateAsPossible(list, row) || undefined,
      sharesEffort: (this.durations.isEffortIn(row) && (start === undefined || finish === undefined)) || undefined,
      progress: this.progressOf(row, period),
    };
  }

  /** Finished tasks that get no date from their row, from the table's stated start, or from a finished predecessor. */
  private doneBeforePlan(leaves: readonly Row[], links: RowLinks): Set<Row> {
    if (this.isResult || this.statedStart !== undefined) return new Set();
    const finished = leaves.filter((row) => this.progress.of(row)?.share === 1);
    const returnedStart = this.list.columns.find(({ title }) => title.endsWith("Entente start"))?.index;
    const dated = new Set(
      finished.filter(
        (row) =>
          this.numbered.has(row) ||
          plainText(row, returnedStart) !== "" ||
          (["start", "finish", "actualStart", "actualFinish", "fixedStart", "earliestStart"] as const).some(
            (role) => this.dates.moment(row, role) !== undefined,
          ),
      ),
    );
    const followers = new Map(finished.map((row): [Row, Row[]] => [row, []]));
    for (const row of finished) for (const { source } of links.get(row) ?? []) followers.get(source)?.push(row);
    for (const row of dated) for (const next of followers.get(row) ?? []) dated.add(next);
    return new Set(finished.filter((row) => !dated.has(row)));
  }

  private written(row: Row): Period {
    const numbered = this.numbered.get(row);
    const start = this.isResult ? undefined : (numbered?.start ?? this.dates.moment(row, "start"));
    const finish = this.isResult ? undefined : (numbered?.finish ?? this.dates.moment(row, "finish", true));
    const isSpanned = numbered?.duration !== undefined || (start !== undefined && finish !== undefined);
    const { durations } = this;
    const duration = isSpanned && (durations.isEstimate || durations.isEffortIn(row)) ? undefined : durations.of(row);
    return { start, finish, duration: duration ? this.shared(duration, row) : numbered?.duration };
  }

  private shared(written: Span, row: Row): Span {
    const staff = this.durations.isEffortIn(row) ? this.staffOf(row) : 1;
    if (staff === 1) return written;
    this.list.notes.routine.add(
      row.at,
      "a task lasts its effort divided by the units of its people",
      this.list.quotedName(row),
    );
    return scaleSpan(written, 1 / staff);
  }

  private progressOf(
    row: Row,
    { start, finish, duration, calendar = this.calendar }: FittedPeriod,
  ): PlanTask["progress"] {
    const progress = this.progress.of(row);
    if (progress === undefined || progress.share === 1) return progress;
    const { remaining, share } = progress;
    if (remaining !== undefined)
      return this.list.column("remaining")?.headerKey.includes("dur")
        ? progress
        : { ...progress, remaining: this.shared(remaining, row) };
    const weekdays = SEVEN_DAYS.filter((day) => (calendar ? calendar.week[day - 1]?.length : day <= 5));
    const [first = 0, last = -1] = endDaysOf({ start, finish });
    const days = duration ? daysIn(duration, weekdays) : workingDaysIn(first, last, weekdays);
    // A percentage is rounded: 14% of seven days is one day, and leaves no minutes for an eighth.
    const done = Math.round(share * days);
    const isRounded = Number.isInteger(days) && done > 0 && done < days && Math.abs(done / days - share) < 0.0099;
    return isRounded && done / days !== share
      ? { ...progress, remaining: duration ? scaleSpan(duration, 1 - done / days) : { days: days - done } }
      : progress;
  }

  /** Of a task that is not a summary, with what its row leaves open filled in. */
  private periodOf(row: Row): Period {
    const { start, finish, duration } = this.written(row);
    const [first, last = first] = endDaysOf({ start, finish });
    if (duration !== undefined) return { start, finish, duration };
    if (start !== undefined && finish !== undefined && (finish < start || (finish === start && !this.dates.hasTimes)))
      fail(row.at, `${this.list.quotedName(row)} finishes before it starts`);
    if (first === last && (first === undefined || this.isMilestone(row)))
      return { start: start ?? finish, finish: finish ?? start, duration: {} };
    if (first === undefined || (start !== undefined && finish !== undefined)) return { start, finish };
    if (this.list.values("duration").length > 0 && !this.list.has("finish"))
      fail(row.at, `${this.list.quotedName(row)} has no duration`);
    this.list.notes.add(
      row.at,
      "a task with one date and no duration is taken to last that day",
      this.list.quotedName(row),
    );
    return { start: start ?? first * DAY_MINUTES, finish: finish ?? (first + 1) * DAY_MINUTES };
  }

  private isMilestone(row: Row): boolean {
    return this.list.hasLabel(row, isMilestoneType) || isYes(this.list.text(row, "milestone"));
  }
}
