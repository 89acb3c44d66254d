// One project's tasks in slots, each as early as its links, its constraints and its progress allow.
import type { Link } from "../../model/activity.ts";
import { MAX_SLOT } from "../../model/limits.ts";
import { orderByPrecedence } from "../../model/precedence.ts";
import { startAllowedBy } from "../../model/progress.ts";
import { type DraftActivity, fail } from "../draft.ts";
import { describeTask, type Notes } from "./notes.ts";
import type { Leaf } from "./outline.ts";
import type { Pins } from "./pins.ts";
import type { Constraint, PlanProject, Progress } from "./plan.ts";
import type { ResourcePool } from "./pool.ts";
import type { SlotConverter } from "./slot-converter.ts";
import { TaskRuler } from "./task-ruler.ts";

export interface Timed {
  readonly leaf: Leaf;
  readonly id: string;
  /** With unlimited resources. */
  readonly start: number;
  readonly finish: number;
  readonly activity: DraftActivity;
  /** Why it may not be where the file has it, as words that can follow "as". */
  readonly cause?: string;
  /** The slots that it had run before, if the activity is only what remains of it. */
  readonly head?: number;
}

export interface Surroundings {
  readonly ruler: SlotConverter;
  readonly pool: ResourcePool;
  readonly pins: Pins;
  readonly notes: Notes;
}

export class Timing {
  readonly timed = new Map<string, Timed>();

  /** No work begins before `release`, and no work that is still to do before `floor`. */
  constructor(
    private readonly project: PlanProject,
    leaves: readonly Leaf[],
    private readonly bounds: { readonly release: number; readonly floor: number },
    private readonly surroundings: Surroundings,
  ) {
    const byId = new Map(leaves.map((leaf) => [leaf.id, leaf]));
    const ordering = orderByPrecedence(leaves, ({ links }) =>
      links.flatMap(({ predecessor }) => byId.get(predecessor) ?? []),
    );
    if ("cycle" in ordering) {
      const cycle = [...ordering.cycle, ...ordering.cycle.slice(0, 1)];
      fail(cycle[0]?.at ?? project.at, `these tasks form a cycle: ${cycle.map(describeTask).join(" -> ")}`);
    }
    for (const leaf of ordering.order) {
      const task = new TaskRuler(leaf, project, surroundings.ruler, surroundings.notes);
      const timed = leaf.progress ? this.timeBegun(task, leaf.progress) : this.timeAhead(task);
      if (!(timed.finish <= MAX_SLOT))
        fail(
          leaf.at,
          `${describeTask(leaf)} runs until slot ${timed.finish}, and the limit is ${MAX_SLOT}; a longer --slot makes fewer`,
        );
      this.timed.set(leaf.id, timed);
    }
  }

  private timeAhead(task: TaskRuler): Timed {
    const { leaf } = task;
    const { floor, release } = this.bounds;
    const duration = task.duration();
    const links = this.linksOf(task);
    const linked = this.allowedBy(links, duration);
    const startsOf = (...kinds: Constraint["kind"][]) => task.startsOf(duration, kinds);
    const typed = Math.max(...startsOf("typed"));
    const [fixed] = startsOf("fixed");
    // A date that the planner has set may lie before the project's start, but not in the past.
    const least = this.project.statusDate === undefined ? Math.min(floor, fixed ?? floor, Math.abs(typed)) : floor;
    if ((this.project.statusDate ?? 0) > (this.project.start ?? 0) && least > linked)
      task.cause ??= "work that is not done cannot lie before the status date";
    let earliest = Math.max(0, ...startsOf("earliest"), ...[typed, least].filter((slot) => slot > linked));
    if (fixed !== undefined) {
      const fault =
        fixed < Math.max(linked, earliest, release)
          ? "its links or another date allow no such start"
          : this.pin(leaf, fixed, duration);
      if (fault === undefined) return this.place(task, fixed, duration, links, { pinnedStart: fixed });
      task.note(`a fixed date counts as an earliest one, as ${fault}`, "a fixed date cannot be kept");
      earliest = Math.max(earliest, fixed);
    }
    return this.place(task, Math.max(release, linked, earliest), duration, links, {
      earliestStart: earliest > release ? earliest : undefined,
    });
  }

  private timeBegun(task: TaskRuler, progress: Progress): Timed {
    const { leaf } = task;
    const { notes } = this.surroundings;
    const { floor, release } = this.bounds;
    const planned = task.duration();
    const links = this.linksOf(task);
    const start = Math.max(
      release,
      task.nearestSlot(progress.start ?? leaf.stored?.start) ?? this.allowedBy(links, planned),
    );
    const done = progress.share;
    const keptBy = (link: Link, duration: number) =>
      this.timed.get(link.predecessor)?.activity.done !== undefined &&
      this.timed.get(link.predecessor)?.head === undefined &&
      this.allowedBy([link], duration) <= start;
    const drop = (kept: Link[]) => {
      if (kept.length < links.length) notes.task(leaf, "a link that the reported progress has overtaken is left out");
      return kept;
    };
    if (done >= 1) {
      const duration = Math.max(0, (task.nearestSlot(progress.finish) ?? start + planned) - start);
      task.note(
        "finished work stays at its dates, and books no resources",
        "the work is finished, and has its actual dates",
      );
      const kept = drop(links.filter((link) => keptBy(link, duration)));
      return this.place(task, start, duration, kept, { pinnedStart: start, done });
    }

    const left = progress.remaining ? task.slotsOf(progress.remaining) : Math.ceil(planned * (1 - done) - 1e-9);
    const isUndated = progress.resume === undefined && this.project.statusDate === undefined;
    const resume = Math.max(
      start,
      task.nearestSlot(progress.resume) ?? (isUndated ? start + planned - left : 0),
      this.project.statusDate === undefined ? 0 : floor,
    );
    const whole = resume + left - start;
    const kept = drop(
      links.filter((link) => keptBy(link, whole) || this.timed.get(link.predecessor)?.activity.done !== 1),
    );
    const fault = kept.every((link) => keptBy(link, whole))
      ? this.pin(leaf, start, whole)
      : "it waits for a task that is not finished";
    if (fault === undefined) {
      task.note("work under way keeps its start, and runs on without a break", "the work is under way");
      return this.place(task, start, whole, kept, { pinnedStart: start, done });
    }
    task.note(`of work under way, only the rest is scheduled, as ${fault}`, "only the rest of the work is scheduled");
    const earliestStart = resume > release ? resume : undefined;
    return {
      ...this.place(task, Math.max(resume, this.allowedBy(kept, left)), left, kept, { earliestStart }),
      head: resume - start,
    };
  }

  private place(
    task: TaskRuler,
    start: number,
    duration: number,
    links: readonly Link[],
    dates: Partial<DraftActivity>,
  ): Timed {
    const { leaf } = task;
    const { at, id, name, parent } = leaf;
    const demands = (dates.done === 1 ? [] : this.surroundings.pool.demandsOf(leaf)).map(({ resource, units }) => ({
      resource,
      units,
    }));
    const latest = Math.min(...task.startsOf(duration, ["latest"]));
    const due = latest === Infinity ? undefined : Math.max(0, latest + duration);
    const activity = { at, id, name, parent, modes: [{ at, duration, demands }], links, ...dates, due };
    return { leaf, id, start, finish: start + duration, activity, cause: task.cause };
  }

  private pin(leaf: Leaf, start: number, duration: number): string | undefined {
    const { pins, pool } = this.surroundings;
    return pins.book(pool.demandsOf(leaf), start, start + duration);
  }

  private linksOf(task: TaskRuler): Link[] {
    const { leaf } = task;
    return leaf.links.map(({ predecessor, type, lag }) => {
      const head = type[0] === "S" ? (this.timed.get(predecessor)?.head ?? 0) : 0;
      const slots = task.slotsOf(lag) - head;
      if (Math.abs(slots) > MAX_SLOT)
        fail(leaf.at, `${describeTask(leaf)} has a lag of ${slots} slots, and the limit is ${MAX_SLOT}`);
      return { predecessor, type, lag: slots };
    });
  }

  private allowedBy(links: readonly Link[], duration: number): number {
    return links.reduce((slot, link) => {
      const before = this.timed.get(link.predecessor);
      return before === undefined ? slot : Math.max(slot, startAllowedBy(link, before, duration));
    }, 0);
  }
}
