// A project whose interruptible work is cut into pieces for one attempt, and its schedule put together again.
import { unlessEmpty } from "../../../base/collections.ts";
import { itemAt } from "../../../base/defined.ts";
import type { Activity, Anchor } from "../../../model/plan/activity.ts";
import type { Lag } from "../../../model/plan/link.ts";
import type { Project } from "../../../model/plan/project.ts";
import type { Entries } from "../../../model/progress/progress.ts";
import { hasBegun, type ScheduledActivity } from "../../../model/schedule/schedule.ts";
import { modeOfEntry, withOverrun } from "../../../model/schedule/scheduled-mode.ts";
import { clockOf } from "../../../model/time/clock/clock-of.ts";
import type { ProjectClock } from "../../../model/time/clock/project-clock.ts";
import { resumeOf, type Slot, type Tick } from "../../../model/time/ticks.ts";
import { cuttingOf, pieceIdOf, piecesOf } from "./cut-activity.ts";

interface CutActivity {
  readonly whole: Activity;
  readonly pieces: readonly Activity[];
  /** What the joined entry keeps of the earlier one. */
  readonly kept: Partial<ScheduledActivity>;
}

export class Pieces {
  /** The plan and the earlier entries themselves, if nothing is cut. */
  readonly project: Project;
  readonly entries: Entries;
  private readonly clock: ProjectClock;
  private readonly cut = new Map<string, CutActivity>();
  private readonly wholeIds = new Map<string, string>();

  constructor(
    whole: Project,
    private readonly earlier: Entries,
    now: Slot,
  ) {
    this.clock = clockOf(whole);
    [this.project, this.entries] = [whole, earlier];
    const entries = whole.activities
      .filter(
        ({ interruptible, levelOfEffort, actualFinish }) =>
          interruptible && !levelOfEffort && actualFinish === undefined,
      )
      .flatMap((activity) => this.cutUp(activity, earlier.get(activity.id), now));
    if (this.cut.size === 0) return;
    const activities = whole.activities.flatMap((each) => this.cut.get(each.id)?.pieces ?? each);
    this.project = { ...whole, activities: activities.map((each) => this.relinked(each)) };
    this.entries = new Map([...earlier, ...entries.map((entry) => [entry.id, entry] as const)]);
  }

  /** The id of the activity that this is a piece of, or its own. */
  wholeIdOf(id: string): string {
    return this.wholeIds.get(id) ?? id;
  }

  /** An activity of which some pieces have no entry keeps its earlier one. */
  join(entries: readonly ScheduledActivity[]): readonly ScheduledActivity[] {
    if (this.cut.size === 0) return entries;
    const byId = new Map(entries.map((entry) => [entry.id, entry]));
    return entries.flatMap((entry) => {
      if (this.wholeIdOf(entry.id) !== entry.id) return [];
      const cut = this.cut.get(entry.id);
      const parts = cut?.pieces.flatMap(({ id }) => byId.get(id) ?? []) ?? [];
      if (cut && parts.length < cut.pieces.length) return this.earlier.get(entry.id) ?? [];
      const joined = cut ? this.joined(cut, parts) : entry;
      const { startSetBy: cause } = joined;
      if (cause === undefined || !("activity" in cause) || cause.activity === undefined) return joined;
      return { ...joined, startSetBy: { ...cause, activity: this.wholeIdOf(cause.activity) } };
    });
  }

  /** Gives the entries of the pieces. Of work that has begun, what is done by now is the first piece. */
  private cutUp(whole: Activity, entry: ScheduledActivity | undefined, now: Slot): ScheduledActivity[] {
    const { clock } = this;
    const isBegun = entry !== undefined && (hasBegun(entry, now) || entry.reportedStart === true);
    const planned = entry && modeOfEntry(whole, { ...entry, interruptions: undefined }, clock);
    const calendar = planned && clock.calendarOf(planned, whole);
    const { interruptions = [] } = entry ?? {};
    const times = entry && clock.timesOf(entry);
    /** The work that is done by this tick. */
    const doneBy = (tick: Tick) =>
      interruptions.reduce(
        (work, pause) => Math.max(Math.min(work, pause.after), work - pause.for),
        times && calendar ? Math.max(0, calendar.between(resumeOf(times), tick)) : 0,
      );
    const extra = entry?.reportedFinish && planned && times ? doneBy(times.finish) - planned.duration : 0;
    if (entry && (extra < 0 || entry.finish <= now)) return [];
    const overrun = (entry?.overrun ?? 0) + extra / clock.workPerSlot || undefined;
    const modes =
      isBegun && planned
        ? [{ ...planned, duration: planned.duration + extra, pools: undefined, team: undefined }]
        : whole.modes.map((mode) => withOverrun(mode, overrun, clock));
    const cutting = cuttingOf(modes, clock.workPerSlot, isBegun ? doneBy(clock.startOf(now)) : undefined);
    if (cutting === undefined) return [];
    const pieces = piecesOf({ ...whole, modes }, cutting);
    const way = entry && { mode: entry.mode, modeName: entry.modeName, people: entry.people };
    this.cut.set(whole.id, { whole, pieces, kept: { ...(isBegun && way), overrun } });
    for (const { id } of pieces) this.wholeIds.set(id, whole.id);
    if (!(entry && planned && calendar && times)) return [];
    const tickOf = (work: Tick, pausesUntil: Tick) =>
      calendar.add(
        resumeOf(times),
        interruptions.reduce((ticks, pause) => ticks + (pause.after < pausesUntil ? pause.for : 0), work),
      );
    return pieces.map(({ id, name }, index) => {
      const { from, to } = itemAt(cutting, index)(planned.duration + extra);
      const start = calendar.nextStart(tickOf(from, from + 1));
      const finish = Math.max(start, tickOf(to, to));
      const own = index === 0 && {
        reportedStart: entry.reportedStart,
        interruptions: unlessEmpty(interruptions.filter(({ after }) => after < to)),
      };
      return {
        id,
        name,
        ...clock.positionAt(index === 0 ? { ...times, finish } : { start, finish }),
        ...(!isBegun && way),
        ...own,
      };
    });
  }

  /** Links from the finish of cut work count from its last piece. */
  private relinked(activity: Activity): Activity {
    const sourceOf = (id: string, { fromEnd }: Lag) => {
      const count = fromEnd === "finish" && id !== activity.piece?.of ? this.cut.get(id)?.pieces.length : undefined;
      return count === undefined ? id : pieceIdOf(id, count - 1);
    };
    const anchorOf = (anchor: Anchor) => ({ ...anchor, activity: sourceOf(anchor.activity, anchor) });
    const level = activity.levelOfEffort;
    return {
      ...activity,
      links: activity.links.map((link) => ({ ...link, predecessor: sourceOf(link.predecessor, link) })),
      levelOfEffort: level && { starts: level.starts.map(anchorOf), finishes: level.finishes.map(anchorOf) },
    };
  }

  private joined({ whole, kept }: CutActivity, parts: readonly ScheduledActivity[]): ScheduledActivity {
    const { clock } = this;
    const [first, last] = [{ ...itemAt(parts, 0), ...kept }, itemAt(parts, parts.length - 1)];
    const calendar = clock.calendarOf(modeOfEntry(whole, first, clock), whole);
    const interruptions = [...(first.interruptions ?? [])];
    let [after, until] = [
      -interruptions.reduce((ticks, pause) => ticks + pause.for, 0),
      resumeOf(clock.timesOf(first)),
    ];
    for (const times of parts.map((part) => clock.timesOf(part))) {
      const [pause, work] = [calendar.between(until, resumeOf(times)), calendar.between(resumeOf(times), times.finish)];
      if (work === 0) continue;
      if (pause > 0) interruptions.push({ after, for: pause });
      [after, until] = [after + work, times.finish];
    }
    return {
      ...first,
      ...clock.positionAt({ ...clock.timesOf(first), finish: until }),
      interruptions: unlessEmpty(interruptions),
      critical: first.critical ?? last.critical,
    };
  }
}
