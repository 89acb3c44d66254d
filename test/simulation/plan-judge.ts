// What each revision must be, judged by the events that were given and not by what the agents made of them.
import { isDeepStrictEqual } from "node:util";
import type { ProjectDescription, ProjectSiteEvent, ProjectState } from "../../agents/project/project-state.ts";
import type { ResourceEvent, ResourceState } from "../../agents/resource/resource-agent.ts";
import { amendedCapacity } from "../../model/capacity/amendment.ts";
import { bookingsOfWork } from "../../model/capacity/bookings.ts";
import { fromSlot, isNeverNegative, NOTHING, type Profile, subtract } from "../../model/capacity/profile.ts";
import { useOf } from "../../model/capacity/usage.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { MAX_UNITS } from "../../model/limits.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Resource } from "../../model/plan/resource.ts";
import type { Replacement } from "../../model/progress/event.ts";
import { isReported, type ProjectSchedule, type ScheduledActivity } from "../../model/schedule/schedule.ts";
import { modeOfEntry } from "../../model/schedule/scheduled-mode.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import { resumeOf } from "../../model/time/ticks.ts";
import { addressOf } from "../../protocol/address.ts";

export type SiteEvent = ProjectSiteEvent | ResourceEvent | Replacement<ProjectDescription>;
/** Each participant's part of a revision, by address. */
export type Parts = ReadonlyMap<string, unknown>;

export class PlanJudge {
  /** All events submitted at any site, by id. */
  readonly events = new Map<string, SiteEvent>();
  /** The ids of the events in force, by address and in order. A site that is restored cannot make it forget them. */
  private readonly applied = new Map<string, string[]>();
  /** The slot in which each of them came into force. */
  private readonly slots = new Map<string, number>();

  constructor(
    private readonly portfolio: Portfolio,
    private readonly report: (fault: string) => void,
  ) {}

  isApplied(address: string, id: string): boolean {
    return this.applied.get(address)?.includes(id) ?? false;
  }

  /** The last plan that was saved and committed. A refused one never counts. */
  planOf(project: Project): Project {
    const events = (this.applied.get(addressOf("project", project.id)) ?? []).map((id) => this.events.get(id)!);
    const descriptions = events.flatMap((event) => ("description" in event ? event.description : []));
    return (descriptions.at(-1) as ProjectDescription | undefined)?.project ?? project;
  }

  /** A resource agrees to nothing that overbooks it, even in an attempt that is never committed. */
  checkPromise(address: string, part: unknown): void {
    const resource = this.portfolio.resources.find(({ id }) => addressOf("resource", id) === address);
    if (resource === undefined) return;
    const state = part as ResourceState;
    const capacity = this.capacityOf(resource, this.newEventsOf(address, state), state.now);
    if (!isNeverNegative(state.ledger.reduce((free, { profile }) => subtract(free, profile), capacity)))
      this.report(`${resource.id} is overbooked`);
  }

  /** The schedules are feasible together, and the ledgers book exactly what they use from the current slot on. */
  checkRevision(parts: Parts, before: Parts, now: number, released: readonly string[], stale: Set<string>): void {
    const causes = new Map<string, SiteEvent>();
    for (const [address, part] of parts) {
      const { journal } = part as ProjectState;
      if (new Set(journal.map(({ id }) => id)).size < journal.length) this.report(`${address} applied an event twice`);
      for (const id of this.newEventsOf(address, part as ProjectState)) {
        this.applied.set(address, [...(this.applied.get(address) ?? []), id]);
        this.slots.set(id, now);
        causes.set(address, this.events.get(id)!);
      }
    }
    const stateOf = (id: string, from = parts) => from.get(addressOf("project", id)) as ProjectState | undefined;
    const isMember = (id: string) => stateOf(id) !== undefined || !released.includes(addressOf("project", id));
    const projects = this.portfolio.projects
      .filter(({ id }) => stateOf(id) !== undefined)
      .map((each) => ({ ...this.planOf(each), after: each.after.filter(isMember) }));
    // The users of a revoked resource keep schedules that name it.
    const resources = this.portfolio.resources.map((each) => ({
      ...each,
      capacity: parts.has(addressOf("resource", each.id)) ? this.capacityOf(each) : [MAX_UNITS],
    }));
    // A withdrawn project that was away when the clock went back still lists work that it will never do.
    const scheduleOf = (id: string) => {
      const { schedule } = stateOf(id)!;
      return schedule.withdrawn && stateOf(id) === stateOf(id, before) ? { ...schedule, activities: [] } : schedule;
    };
    const schedule = { now, projects: projects.map(({ id }) => scheduleOf(id)) };
    for (const violation of checkSchedule({ resources, projects }, schedule)) this.report(violation);

    for (const project of projects) {
      const [state, old] = [stateOf(project.id)!, stateOf(project.id, before)];
      const address = addressOf("project", project.id);
      if (!state.schedule.withdrawn && state.description?.project.activities !== project.activities)
        this.report(`${project.id} is scheduled by a plan that was never committed`);
      const uses = usesOf(project, scheduleOf(project.id));
      for (const { id } of resources) {
        const resource = parts.get(addressOf("resource", id)) as ResourceState | undefined;
        const booked = resource?.ledger.find((each) => each.project === project.id)?.profile ?? NOTHING;
        const spare = fromSlot(subtract(booked, uses.get(id) ?? NOTHING), now);
        // A resource that took no part still books what a project has given up meanwhile.
        const tookPart = resource !== before.get(addressOf("resource", id));
        if (resource && !(tookPart ? isDeepStrictEqual(spare, NOTHING) : isNeverNegative(spare)))
          this.report(`${id} books other slots for ${project.id} than its schedule uses`);
      }
      // A stale project that withdraws lists the past that it knows.
      if (state !== old && !(stale.has(address) && state.schedule.withdrawn))
        this.checkPast(project, old?.schedule, state.schedule, causes.get(address), now);
    }
  }

  /** What has begun changes only by its owner's report or for want of capacity, and a reported fact is kept. */
  private checkPast(
    project: Project,
    before: ProjectSchedule | undefined,
    { id, activities, conflicts = [], accepted, withdrawn }: ProjectSchedule,
    event: SiteEvent | undefined,
    now: number,
  ): void {
    // An owner who confirms an old state without a later schedule accepts that its past is the old one.
    if (event?.kind === "confirm" && !("schedule" in event && event.schedule)) return;
    if (before?.accepted && !accepted && !withdrawn) this.report(`${id} was accepted, and is dropped`);
    const entryOf = (activity: string) => activities.find((each) => each.id === activity);
    const restarts = (activity: string) => conflicts.some((each) => each.activity === activity);
    const fact = factOf(event, project, this.portfolio.projects.find((each) => each.id === id)!);
    if (fact && !restarts(fact.activity) && !fact.isIn(entryOf(fact.activity)))
      this.report(
        `${id} has reported a fact that its schedule lacks: ${JSON.stringify([event?.kind, fact.activity, entryOf(fact.activity)])}`,
      );

    const planned = (activity: string) => project.activities.find((each) => each.id === activity)!;
    const followers = followersOf(project, fact?.activity);
    const mayChange = (old: ScheduledActivity) =>
      old.id === fact?.activity ||
      (followers.has(old.id) && !isReported(old)) ||
      planned(old.id).levelOfEffort !== undefined ||
      (old.finish >= now && (withdrawn || restarts(old.id)));
    // The rest of work under way is past only once it has resumed.
    const isPast = ({ start, resume = start }: ScheduledActivity) => resume < now;
    const past = (before?.activities ?? []).filter(isPast);
    for (const old of past.filter((each) => !mayChange(each))) {
      const entry = entryOf(old.id);
      if (!isDeepStrictEqual(entry && placeOf(entry), placeOf(old)))
        this.report(`the past of ${id} has changed: ${JSON.stringify([old, entry, now, event?.kind])}`);
    }
    const isGiven = ({ id }: ScheduledActivity) =>
      id === fact?.activity || planned(id).actualStart !== undefined || planned(id).levelOfEffort !== undefined;
    const added = activities.find(
      (entry) => isPast(entry) && !isGiven(entry) && !past.some((old) => old.id === entry.id),
    );
    if (added) this.report(`${id} has work put into the past: ${JSON.stringify([added, now, event?.kind])}`);
  }

  private newEventsOf(address: string, { journal }: Pick<ProjectState, "journal">): string[] {
    return journal.flatMap(({ id }) => (this.isApplied(address, id) ? [] : id));
  }

  private capacityOf(resource: Resource, pending: readonly string[] = [], now = 0): Profile {
    const ids = [...(this.applied.get(addressOf("resource", resource.id)) ?? []), ...pending];
    const amendments = ids.flatMap((id) => {
      const event = this.events.get(id)!;
      // A change counts from the slot of its revision at the earliest.
      return event.kind === "capacity" ? { ...event, from: Math.max(event.from ?? 0, this.slots.get(id) ?? now) } : [];
    });
    return amendedCapacity(resource, amendments);
  }
}

const placeOf = ({ start, finish, mode, times }: ScheduledActivity) => [
  start,
  finish,
  mode,
  times?.start,
  times?.finish,
];

interface Fact {
  readonly activity: string;
  isIn(entry: ScheduledActivity | undefined): boolean;
}

/** What an event reports of one activity. `plan` is in force after it, and `first` is the plan that nobody has edited. */
function factOf(event: SiteEvent | undefined, plan: Project, first: Project): Fact | undefined {
  // The reports of one change are all about one activity here, and the first has the slot.
  if (event?.kind === "reports") return factOf(event.reports[0], plan, first);
  const clock = clockOf(plan);
  if (event?.kind === "replace") {
    const edited = plan.activities.find((each, index) => each !== first.activities[index]);
    if (edited === undefined) return undefined;
    const { id, pinnedStart, actualStart = pinnedStart } = edited;
    return { activity: id, isIn: (entry) => entry !== undefined && clock.timesOf(entry).start === actualStart };
  }
  if (event?.kind !== "start" && event?.kind !== "finish" && event?.kind !== "overrun") return undefined;
  const activity = plan.activities.find(({ id }) => id === event.activity)!;
  const isIn = (entry: ScheduledActivity | undefined) => {
    if (event.kind === "overrun" || event.slot === undefined) return true;
    if (entry === undefined || event.kind === "finish") return entry?.finish === event.slot;
    // Work starts when its calendar first works in that slot, or after it.
    const calendar = clock.calendarOf(activity.modes[(entry.mode ?? 1) - 1]!, activity);
    return resumeOf(clock.timesOf(entry)) === calendar.nextStart(clock.startOf(event.slot));
  };
  return { activity: activity.id, isIn };
}

/** Direct or not. A random plan lists each activity after its predecessors. */
function followersOf({ activities }: Project, activity: string | undefined): Set<string> {
  const followers = new Set<string>();
  for (const { id, links } of activities)
    if (links.some(({ predecessor }) => predecessor === activity || followers.has(predecessor))) followers.add(id);
  return followers;
}

/** What the schedule books of each resource, by the checker's count. */
function usesOf(project: Project, { activities }: ProjectSchedule): Map<string, Profile> {
  const work = activities.map((scheduled) => {
    const activity = project.activities.find(({ id }) => id === scheduled.id)!;
    return { activity, scheduled, mode: modeOfEntry(activity, scheduled, clockOf(project)) };
  });
  return new Map([...bookingsOfWork(project, work)].map(([resource, bookings]) => [resource, useOf(bookings)]));
}
