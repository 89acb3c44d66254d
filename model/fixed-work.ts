import type { Activity, Mode } from "./activity.ts";
import { orderByPrecedence } from "./precedence.ts";
import { isNeverNegative, NOTHING, type Profile, subtract } from "./profile.ts";
import { type Entries, startAllowedBy } from "./progress.ts";
import type { Project } from "./project.ts";
import { type Conflict, hasBegun, type ScheduledActivity } from "./schedule.ts";
import { useOf } from "./usage.ts";

/** It stands for the end of the fixed work in a remainder. No user's id is empty. */
const END_OF_FIXED_WORK = "";

/** The work that a negotiation may not move: what has begun, and what is under a firm contract. */
export class FixedWork {
  readonly entries = new Map<string, ScheduledActivity>();
  /** Running work that has lost its capacity, and so starts again. */
  readonly conflicts: Conflict[] = [];
  private readonly activities: ReadonlyMap<string, Activity>;

  constructor(
    private readonly project: Project,
    earlier: Entries,
    private readonly now: number,
  ) {
    this.activities = new Map(project.activities.map((activity) => [activity.id, activity]));
    const ordering = orderByPrecedence(project.activities, ({ links }) =>
      links.flatMap(({ predecessor }) => this.activities.get(predecessor) ?? []),
    );
    for (const activity of "order" in ordering ? ordering.order : []) {
      const entry = earlier.get(activity.id);
      if (entry && (hasBegun(entry, now) || (entry.firm && this.canKeep(activity, entry))))
        this.entries.set(entry.id, entry);
    }
    const local = new Map(project.resources.map(({ id, capacity }) => [id, capacity]));
    if (project.resources.some(({ id, capacity }) => !isNeverNegative(subtract(capacity, this.useOf(id))))) {
      this.releaseContracts();
      this.fitInto(local);
    }
  }

  get finish(): number {
    return [...this.entries.values()].reduce((last, { finish }) => Math.max(last, finish), 0);
  }

  /** What it takes of each shared resource, from the current slot on. */
  envelope(): { resource: string; profile: Profile }[] {
    const ids = [...this.entries.values()].flatMap((entry) =>
      entry.finish > this.now ? this.modeOf(entry).demands.map(({ resource }) => resource) : [],
    );
    return [...new Set(ids)]
      .filter((id) => !this.project.resources.some((local) => local.id === id))
      .sort()
      .map((resource) => ({ resource, profile: this.useOf(resource) }));
  }

  releaseContracts(): void {
    for (const entry of this.entries.values()) if (!hasBegun(entry, this.now)) this.entries.delete(entry.id);
  }

  /** Keeps the running work that fits, the longest under way first. The rest starts again. */
  fitInto(capacities: ReadonlyMap<string, Profile>): void {
    const left = new Map(capacities);
    const running = [...this.entries.values()].filter(({ finish }) => finish > this.now);
    for (const entry of running.sort((a, b) => a.start - b.start)) {
      const after = this.modeOf(entry).demands.flatMap(({ resource, units }) => {
        const free = left.get(resource);
        return free ? { resource, free: subtract(free, [this.now, 0, entry.finish - this.now, units, 0]) } : [];
      });
      const lacking = after.find(({ free }) => !isNeverNegative(free));
      if (lacking === undefined) for (const { resource, free } of after) left.set(resource, free);
      else {
        this.entries.delete(entry.id);
        this.conflicts.push({ activity: entry.id, resource: lacking.resource, began: entry.start });
      }
    }
  }

  /** The other work as a project of its own, released in the current slot; undefined if there is none. */
  remainder(): Project | undefined {
    const { project, now, entries } = this;
    if (now === 0 && entries.size === 0) return project;
    const release = Math.max(now, project.release);
    const activities = project.activities
      .filter(({ id }) => !entries.has(id))
      .map((activity): Activity => {
        const shortest = activity.modes.reduce((least, { duration }) => Math.min(least, duration), Infinity);
        const earliestStart = activity.links.reduce((slot, link) => {
          const before = entries.get(link.predecessor);
          return before === undefined ? slot : Math.max(slot, startAllowedBy(link, before, shortest));
        }, activity.earliestStart ?? 0);
        const links = activity.links.filter(({ predecessor }) => !entries.has(predecessor));
        // A pin that has passed, as that of work which starts again, cannot bind any more.
        const pinnedStart = (activity.pinnedStart ?? now) < now ? undefined : activity.pinnedStart;
        return { ...activity, links, earliestStart, pinnedStart };
      });
    if (activities.length === 0) return undefined;
    const { finish } = this;
    if (finish > release && activities.every(({ earliestStart = 0 }) => earliestStart < finish))
      activities.push({
        id: END_OF_FIXED_WORK,
        modes: [{ duration: 0, demands: [] }],
        links: [],
        earliestStart: finish,
      });
    return {
      ...project,
      release,
      activities,
      after: this.hasBegun() ? [] : project.after,
      resources: project.resources.map((each) => ({ ...each, capacity: subtract(each.capacity, this.useOf(each.id)) })),
    };
  }

  hasBegun(): boolean {
    return this.conflicts.length > 0 || [...this.entries.values()].some((entry) => hasBegun(entry, this.now));
  }

  private canKeep({ links, earliestStart = 0, pinnedStart }: Activity, { start, finish }: ScheduledActivity): boolean {
    const linked = links.every((link) => {
      const before = this.entries.get(link.predecessor);
      return before !== undefined && startAllowedBy(link, before, finish - start) <= start;
    });
    // Until a follower has begun, its leaders may still be late.
    const { release, after, deadline = Infinity } = this.project;
    const free = after.length === 0 || this.hasBegun();
    return (
      linked &&
      free &&
      start >= Math.max(release, earliestStart) &&
      start === (pinnedStart ?? start) &&
      finish <= deadline
    );
  }

  private modeOf({ id, mode = 1 }: ScheduledActivity): Mode {
    return this.activities.get(id)?.modes[mode - 1] ?? { duration: 0, demands: [] };
  }

  private useOf(resource: string): Profile {
    const periods = [...this.entries.values()].flatMap((entry) => {
      const demand =
        entry.finish > this.now ? this.modeOf(entry).demands.find((each) => each.resource === resource) : undefined;
      return demand ? { from: Math.max(this.now, entry.start), to: entry.finish, value: demand.units } : [];
    });
    return periods.length === 0 ? NOTHING : useOf(periods);
  }
}
