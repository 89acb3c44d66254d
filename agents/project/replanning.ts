// A project's course through one attempt: what is fixed, what is left to negotiate, and the schedule that results.
import { EventError, type ProjectEvent, RepeatedEvent } from "../../model/event.ts";
import { FixedWork } from "../../model/fixed-work.ts";
import { type Entries, entriesOf, withReport } from "../../model/progress.ts";
import type { Project } from "../../model/project.ts";
import { hasBegun, type Move, type ProjectSchedule, type ScheduledActivity } from "../../model/schedule.ts";
import { delayCostOf } from "../../model/terms.ts";
import type { Introduction } from "../../protocol/opening.ts";

/** Terms set by events. Each holds for as long as the plan's own value is still the one that it replaced. */
export type Overrides = { readonly [Term in "weight" | "due"]?: { readonly was: number; readonly is: number } };

export class Replanning {
  readonly overrides: Overrides;
  readonly fixed: FixedWork;
  /** Where the work was scheduled, with what the event reports. */
  readonly earlier: Entries;
  private readonly project: Project;
  /** The schedule of a project that is out for good. */
  private readonly closed: ProjectSchedule | undefined;
  /** Whether it has been accepted for good. */
  private readonly accepted: boolean;

  /** Throws `EventError` and `RepeatedEvent`. */
  constructor(
    plan: Project,
    private readonly before: { schedule?: ProjectSchedule; overrides?: Overrides; samePlan: boolean },
    private readonly now: number,
    event?: ProjectEvent,
  ) {
    const { schedule } = before;
    this.overrides = overridesFor(plan, before.overrides ?? {}, event);
    const { weight, due } = this.overrides;
    const project = weight || due ? { ...plan, weight: weight?.is ?? plan.weight, due: due?.is ?? plan.due } : plan;
    this.project = project;
    const begun = schedule?.activities.some((entry) => hasBegun(entry, now));
    const answered = schedule !== undefined && (!schedule.provisional || now > (plan.answerBy ?? 0) || !!begun);
    // A rejected project is heard again once it comes with another plan.
    const isOut = schedule?.withdrawn || (answered && !schedule.accepted && before.samePlan && event?.kind !== "terms");
    if (isOut && event !== undefined) {
      if (event.kind === "withdraw") throw new RepeatedEvent();
      throw new EventError(`the project ${schedule?.withdrawn ? "has withdrawn" : "is rejected"}`);
    }
    const entries = isOut ? new Map() : entriesOf(project, schedule, now);
    this.earlier = event !== undefined && "activity" in event ? withReport(project, entries, event, now) : entries;
    this.closed = event?.kind === "withdraw" ? this.withdrawal() : isOut ? schedule : undefined;
    this.fixed = new FixedWork(project, this.closed ? new Map() : this.earlier, now);
    this.accepted = (answered && schedule.accepted) || this.fixed.hasBegun();
  }

  /** What is to be negotiated, if anything. An accepted project has no value by which it could be dropped. */
  remainder(): Project | undefined {
    const remainder = this.closed ? undefined : this.fixed.remainder();
    return remainder && this.accepted ? { ...remainder, value: undefined } : remainder;
  }

  /** The fixed work, or what a project that has withdrawn had begun. */
  certainWork(): Entries {
    return this.closed ? new Map(this.closed.activities.map((entry) => [entry.id, entry])) : this.fixed.entries;
  }

  /** For a project without a remainder. */
  settlement(): Introduction["settled"] {
    if (this.closed) return { finish: null, delayCost: 0, withdrawn: this.closed.withdrawn };
    return { finish: this.fixed.finish, delayCost: delayCostOf(this.project, this.fixed.finish) };
  }

  /** The whole schedule, from that of the remainder if there is one. */
  scheduleWith(rest: ProjectSchedule | undefined): ProjectSchedule {
    const { project, fixed, now } = this;
    if (this.closed) return { ...this.closed, provisional: undefined };
    const provisional = (project.value !== undefined && !this.accepted && (project.answerBy ?? 0) > now) || undefined;
    const due = this.overrides.due?.is;
    if (rest?.accepted === false) return { ...rest, provisional, due };

    const placed = new Map(
      rest?.activities.map((entry) => [entry.id, provisional ? { ...entry, firm: undefined } : entry]),
    );
    const activities = project.activities.flatMap(({ id }) => fixed.entries.get(id) ?? placed.get(id) ?? []);
    const payments = activities.flatMap(({ payment }) => payment ?? []);
    return {
      ...(rest ?? { id: project.id, accepted: true, finish: fixed.finish }),
      ...{ provisional, due, activities },
      costs:
        payments.length === 0 ? rest?.costs : { ...rest?.costs, payment: payments.reduce((sum, each) => sum + each) },
      moved: this.before.schedule?.accepted ? this.movesIn(activities) : undefined,
      conflicts: fixed.conflicts.length === 0 ? undefined : fixed.conflicts,
    };
  }

  private movesIn(activities: readonly ScheduledActivity[]): Move[] {
    return activities.flatMap(({ id, start, mode }) => {
      const old = this.earlier.get(id);
      return old === undefined || (old.start === start && old.mode === mode)
        ? []
        : { activity: id, from: old.start, to: start };
    });
  }

  /** Running work ends now, and the rest is cancelled. */
  private withdrawal(): ProjectSchedule {
    const activities = [...this.earlier.values()]
      .filter((entry) => hasBegun(entry, this.now))
      .map((entry) => (entry.finish > this.now ? { ...entry, finish: this.now, reportedFinish: true } : entry));
    const reason = `its owner withdrew it in slot ${this.now}`;
    return { id: this.project.id, accepted: false, withdrawn: true, reason, finish: null, activities };
  }
}

function overridesFor(plan: Project, earlier: Overrides, event: ProjectEvent | undefined): Overrides {
  const terms = (["weight", "due"] as const).map((term) => {
    const standing = earlier[term]?.was === plan[term] ? earlier[term]?.is : undefined;
    const old = standing ?? plan[term];
    return { term, old, value: (event?.kind === "terms" ? event[term] : undefined) ?? old };
  });
  if (event?.kind === "terms" && terms.every(({ old, value }) => old === value)) throw new RepeatedEvent();
  return Object.fromEntries(
    terms.flatMap(({ term, value }) => (value === plan[term] ? [] : [[term, { was: plan[term], is: value }]])),
  );
}
