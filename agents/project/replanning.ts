// A project in one attempt: what is fixed, what is left to negotiate, and the schedule that results.

import { unlessEmpty } from "../../base/collections.ts";
import type { Profile } from "../../model/capacity/profile.ts";
import { placeProjects } from "../../model/capacity/usage.ts";
import { brokenLinksOf } from "../../model/check/running-work.ts";
import { actualTimesOf } from "../../model/plan/activity.ts";
import type { Project } from "../../model/plan/project.ts";
import { delayCostOf } from "../../model/plan/terms.ts";
import { EventError, type ProjectEvent, RepeatedEvent, reportsIn } from "../../model/progress/event.ts";
import { FixedWork } from "../../model/progress/fixed-work.ts";
import { knownProgress } from "../../model/progress/known-progress.ts";
import { type EarlierPlan, type Entries, finishingIn } from "../../model/progress/progress.ts";
import { keptOutOfWindow } from "../../model/progress/remainder.ts";
import { hasBegun, type Move, type ProjectSchedule, type ScheduledActivity } from "../../model/schedule/schedule.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import type { Slot } from "../../model/time/ticks.ts";
import type { Introduction } from "../../protocol/messages/opening.ts";
import { withNotesOnFixedWork } from "./explain/activity-notes.ts";
import { Pieces } from "./pieces/pieces.ts";
import { type StoredTerms, withTerms } from "./terms-in-force.ts";

/** The last revision, as far as it bears on this attempt. */
export interface Before extends EarlierPlan {
  /** Whether the project's description is the one with which that revision was made. */
  readonly samePlan: boolean;
}

export class Replanning {
  readonly fixed: FixedWork;
  /** Where the work was scheduled, with what the event reports. */
  readonly earlier: Entries;
  /** The plan with the terms in force. */
  readonly whole: Project;
  /** The same with its interruptible work in pieces, as `fixed` and `earlier` have it. */
  readonly project: Project;
  private readonly pieces: Pieces;
  /** `earlier` before that. */
  private readonly known: Entries;
  /** The schedule of a project that is out for good. */
  private readonly closed: ProjectSchedule | undefined;
  /** Whether it has been accepted for good. */
  readonly accepted: boolean;

  /** Whether this attempt's event reports something about the past. */
  readonly isLate: boolean;
  /** The end of the freeze window, once it binds. */
  frozenUntil: Slot | undefined;

  /** Throws `EventError` and `RepeatedEvent`. */
  constructor(
    private readonly plan: Project,
    terms: StoredTerms,
    private readonly before: Before,
    readonly now: Slot,
    event?: ProjectEvent,
  ) {
    const { schedule } = before;
    this.whole = withTerms(plan, terms);
    const begun = schedule?.activities.some((entry) => hasBegun(entry, now));
    const answered = schedule !== undefined && (!schedule.provisional || now > (this.whole.answerBy ?? 0) || !!begun);
    // A rejected project is heard again once it comes with another plan.
    const isOut = schedule?.withdrawn || (answered && !schedule.accepted && before.samePlan && event?.kind !== "terms");
    if (isOut && event !== undefined) {
      if (event.kind === "withdraw") throw new RepeatedEvent();
      throw new EventError(`the project ${schedule?.withdrawn ? "has withdrawn" : "is rejected"}`);
    }
    const { entries, isLate } = isOut
      ? { entries: new Map(), isLate: false }
      : knownProgress(plan, before, now, reportsIn(event));
    const withdraws = event?.kind === "withdraw";
    [this.known, this.isLate] = [entries, isLate];
    this.pieces = new Pieces(this.whole, withdraws ? new Map() : entries, now);
    [this.project, this.earlier] = [this.pieces.project, this.pieces.entries];
    this.fixed = new FixedWork(this.project, this.earlier, now);
    // After the clock has gone back, a withdrawn project may list work that is no longer past.
    const out = isOut ? { ...schedule, activities: this.endedNow(schedule.activities) } : undefined;
    this.closed = withdraws ? this.withdrawal() : out;
    this.accepted = (answered && schedule.accepted) || this.fixed.hasBegun();
  }

  /** What is to be negotiated, if anything. An accepted project has no value by which it could be dropped. */
  remainder(): Project | undefined {
    const { frozenUntil, earlier } = this;
    const rest = this.closed ? undefined : this.fixed.remainder();
    const remainder = rest && frozenUntil !== undefined ? keptOutOfWindow(rest, earlier, frozenUntil) : rest;
    return remainder && this.accepted ? { ...remainder, value: undefined } : remainder;
  }

  /** The fixed work, or what a project that has withdrawn had begun. */
  certainWork(): Entries {
    return this.closed ? new Map(this.closed.activities.map((entry) => [entry.id, entry])) : this.fixed.entries;
  }

  /** The same by whole activities, with the entries of the `rest`. Without those, work under way is as it was known. */
  certainActivities(rest: readonly ScheduledActivity[] = []): readonly ScheduledActivity[] {
    const entries = new Map([...rest.map((entry) => [entry.id, entry] as const), ...this.certainWork()]);
    return this.closed ? [...entries.values()] : this.pieces.join([...entries.values()]);
  }

  /** See `FixedWork.freeze`. */
  freeze(until: Slot, free: ReadonlyMap<string, Profile>, notBefore: Slot | undefined): void {
    this.fixed.freeze(until, free, notBefore);
    this.frozenUntil = until;
  }

  /** The projects that it still has to wait for. */
  leaders(): string[] {
    return this.closed || this.fixed.hasBegun() ? [] : [...this.project.after];
  }

  /** For a project without a remainder. */
  settlement(): Introduction["settled"] {
    if (this.closed) return { finish: null, delayCost: 0, withdrawn: this.closed.withdrawn };
    return { finish: this.fixed.finish, delayCost: delayCostOf(this.project, this.fixed.finish) };
  }

  /** The whole schedule, from that of the remainder if there is one. */
  scheduleWith(rest: ProjectSchedule | undefined): ProjectSchedule {
    const { project, fixed, pieces, now } = this;
    if (this.closed) return { ...this.closed, provisional: undefined };
    const provisional = (project.value !== undefined && !this.accepted && (project.answerBy ?? 0) > now) || undefined;
    const due = project.due === this.plan.due ? undefined : project.due;
    if (rest?.accepted === false) return { ...rest, provisional, due };

    const placed = new Map(
      rest?.activities.map((entry) => [
        entry.id,
        { ...entry, overrun: fixed.overrunOf(entry.id), ...(provisional && { firm: undefined }) },
      ]),
    );
    const entries = project.activities.flatMap(({ id }) => fixed.entries.get(id) ?? placed.get(id) ?? []);
    const activities = pieces.join(withNotesOnFixedWork(entries, this));
    const payments = activities.flatMap(({ payment }) => payment ?? []);
    const own = rest ?? { id: project.id, accepted: true, finish: fixed.finish };
    const whole = placeProjects({ resources: [], projects: [this.whole] }, { now, projects: [{ ...own, activities }] });
    return {
      ...own,
      ...(rest?.slowerModes && { slowerModes: [...new Set(rest.slowerModes.map((id) => pieces.wholeIdOf(id)))] }),
      provisional,
      due,
      activities,
      costs:
        payments.length === 0 ? rest?.costs : { ...rest?.costs, payment: payments.reduce((sum, each) => sum + each) },
      moved: this.before.schedule?.accepted ? this.movesIn(activities) : undefined,
      conflicts: unlessEmpty(fixed.conflicts.map((each) => ({ ...each, activity: pieces.wholeIdOf(each.activity) }))),
      brokenLinks: unlessEmpty(whole.flatMap((each) => brokenLinksOf(each, now))),
    };
  }

  /** A reported start is a fact, and no move. */
  private movesIn(activities: readonly ScheduledActivity[]): Move[] {
    const scheduled = new Map(this.before.schedule?.activities.map((entry) => [entry.id, entry]));
    const finished = new Set(this.project.activities.filter(actualTimesOf).map(({ id }) => id));
    return activities.flatMap(({ id, start, resume = start, mode, people, reportedStart }) => {
      const old = this.known.get(id) ?? scheduled.get(id);
      if (old === undefined || reportedStart || finished.has(id)) return [];
      const from = old.resume ?? old.start;
      return from === resume && old.mode === mode && String(old.people) === String(people)
        ? []
        : { activity: id, from, to: resume };
    });
  }

  private withdrawal(): ProjectSchedule {
    const { whole: project, fixed, known } = this;
    const entries = project.activities.flatMap(({ id }) => fixed.entries.get(id) ?? known.get(id) ?? []);
    const reason = `its owner withdrew it in slot ${this.now}`;
    return {
      id: project.id,
      accepted: false,
      withdrawn: true,
      reason,
      finish: null,
      activities: this.endedNow(entries),
    };
  }

  /** Running work ends now, and the rest is cancelled. */
  private endedNow(entries: readonly ScheduledActivity[]): ScheduledActivity[] {
    const [{ now }, clock] = [this, clockOf(this.project)];
    return entries
      .filter((entry) => hasBegun(entry, now))
      .map((entry) => ({
        ...entry,
        float: 0,
        critical: undefined,
        startSetBy: { kind: "date", date: "actual" },
        ...(entry.finish > now && { ...finishingIn(now, clock.timesOf(entry), clock), reportedFinish: true }),
      }));
  }
}
