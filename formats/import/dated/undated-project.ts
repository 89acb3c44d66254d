// A plan without dates counts in slots. Its durations and lags are rounded up to them.

import { quote } from "../../../base/text.ts";
import { MAX_SLOT } from "../../../model/limits.ts";
import { LINK_ENDS, type Link } from "../../../model/plan/link.ts";
import { WorkTable } from "../../../model/time/calendar/work-table.ts";
import { startAfter } from "../../../model/time/link-rule.ts";
import { ProjectTiming } from "../../../model/time/project-timing.ts";
import type { DraftActivity } from "../draft.ts";
import { orderOrFail } from "../resolve/references.ts";
import { describeTask, failTask, TASK_CYCLE } from "./notes.ts";
import { externalTiesOf } from "./outline/external-links.ts";
import type { LeafLink, Span } from "./plan.ts";
import type { PreparedProject } from "./prepare.ts";
import type { FreeCapacity } from "./resources/free-capacity.ts";
import { staffedDemandsOf } from "./resources/staffing.ts";
import { describeSlot, type SlotConverter } from "./slot-converter.ts";
import type { DatedProject } from "./tasks/project.ts";
import type { Task, TaskDemand } from "./tasks/task.ts";

const IN_SLOTS = ProjectTiming.of({ release: 0, resources: [] });

export interface UndatedContext {
  readonly slots: SlotConverter;
  readonly release: number;
  /** In slots. */
  readonly free: FreeCapacity;
  readonly plans: readonly PreparedProject[];
}

interface Placed {
  readonly start: number;
  readonly finish: number;
  readonly activity: DraftActivity;
  /** The slots that are done, if the activity is only the rest of the task. */
  readonly slotsDone?: number;
}

export function undatedActivitiesOf(project: DatedProject, context: UndatedContext): DraftActivity[] {
  const predecessorsOf = ({ leaf }: Task) =>
    leaf.links.flatMap(({ predecessor }) => project.byId.get(predecessor) ?? []);
  const placed = new Map<string, Placed>();
  for (const task of orderOrFail(project.tasks, TASK_CYCLE, predecessorsOf, ({ leaf }) => describeTask(leaf))) {
    const own = place(task, placed, context);
    if (!(own.finish <= MAX_SLOT))
      failTask(task.leaf, `runs until slot ${own.finish}, and the limit is ${MAX_SLOT}; a longer --slot makes fewer`);
    placed.set(task.leaf.id, own);
  }
  return project.tasks.flatMap(({ leaf }) => placed.get(leaf.id)?.activity ?? []);
}

/** At its earliest. Work that has begun is taken to have begun there, and stays. */
function place(task: Task, placed: ReadonlyMap<string, Placed>, context: UndatedContext): Placed {
  const { leaf, project } = task;
  const { at, id, name, parent, priority, progress, asLateAsPossible, interruptible } = leaf;
  const { release, free, slots: converter } = context;
  const duration = slotsOf(leaf.duration ?? { minutes: task.work.plannedMinutes }, task, converter);
  const linkOf = ({ predecessor, type, lag, maxLag, implied }: LeafLink, slotsDone = 0): Link => {
    const slots = slotsOf(lag, task, converter) - (LINK_ENDS[type].fromEnd === "start" ? slotsDone : 0);
    if (Math.abs(slots) > MAX_SLOT) failTask(leaf, `has a lag of ${slots} slots, and the limit is ${MAX_SLOT}`);
    const link = { predecessor, ...LINK_ENDS[type], lag: slots, implied };
    if (maxLag === undefined) return link;
    if (maxLag.elapsed)
      failTask(leaf, "has a maximum lag in elapsed time, so the plan needs dates; --start gives them");
    const most = Math.floor(converter.length(maxLag, task.calendar));
    return { ...link, maxLag: most - (link.fromEnd === "start" ? slotsDone : 0) };
  };
  const links = leaf.links.map((link) => linkOf(link, placed.get(link.predecessor)?.slotsDone));
  const ties = externalTiesOf(leaf, project.plan, context.plans, project.notes);
  const external = ties.links.map((link) => ({ ...linkOf(link), project: link.project.id }));
  const ready = release + slotsOf(leaf.offset ?? {}, task, converter);
  const startFor = (slots: number) =>
    links.reduce((slot, link) => {
      const before = placed.get(link.predecessor);
      const work = { duration: slots, calendar: WorkTable.CONTINUOUS };
      return before === undefined
        ? slot
        : Math.max(slot, startAfter(IN_SLOTS.linkOf(link), before.start, before.finish, work));
    }, ready);
  const placedAt = (start: number, slots: number, fields: Partial<DraftActivity>): Placed => {
    const demands = task.demands.map(({ resource, units }) => ({ resource: resource.id, units }));
    const modes = [{ at, duration: slots, demands, skills: task.skills }];
    return {
      start,
      finish: start + slots,
      activity: { at, id, name, parent, modes, links, priority, interruptible, ...fields },
    };
  };
  const start = startFor(duration);
  if (progress === undefined)
    return placedAt(start, duration, {
      asLateAsPossible,
      earliestStart: ready > release ? ready : undefined,
      externalLinks: external[0] && external,
    });

  const isFixed = ({ predecessor }: Link) => placed.get(predecessor)?.activity.pinnedStart !== undefined;
  const pinned = { pinnedStart: start, done: progress.share };
  if (task.isFinished) {
    project.notes.routine.task(leaf, "finished work books no resources");
    const kept = links.map((link) => (isFixed(link) ? link : { ...link, overridden: true }));
    return placedAt(start, duration, { ...pinned, links: kept });
  }
  const whyNotPinned = () => {
    if (project.options.relax) return "--relax says so";
    if (!links.every(isFixed)) return "it waits for a task that is not finished";
    const claimsOf = (demand: TaskDemand) => [{ ...demand, from: start, to: start + duration }];
    const scarce = free.tryToTake(staffedDemandsOf(task, free, claimsOf).flatMap(claimsOf));
    return scarce && `${quote(scarce.id)} would be overloaded`;
  };
  const reason = whyNotPinned();
  if (reason === undefined) return placedAt(start, duration, pinned);
  task.note(`of work under way, only the rest is scheduled, as ${reason}`);
  const left = progress.remaining
    ? slotsOf(progress.remaining, task, converter)
    : Math.ceil(duration * (1 - progress.share) - 1e-9);
  const resume = start + Math.max(0, duration - left);
  const earliestStart = resume > release ? resume : undefined;
  return { ...placedAt(Math.max(resume, startFor(left)), left, { earliestStart }), slotsDone: resume - start };
}

function slotsOf(span: Span, task: Task, slots: SlotConverter): number {
  const length = slots.length(span, task.calendar);
  if (span.elapsed && length !== 0)
    task.note("elapsed time becomes the working time that covers it on any day of the week; with --start it is exact");
  if (!Number.isInteger(length))
    task.note(`a duration or lag is rounded up to slots of ${describeSlot(slots.calendar)}`);
  return Math.ceil(length) + 0;
}
