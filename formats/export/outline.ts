// A project's schedule as the rows that a planner's tool shows.

import { cached } from "../../base/collections.ts";
import type { Activity, Group, Mode } from "../../model/plan/activity.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Resource } from "../../model/plan/resource.ts";
import type { ProjectSchedule, ScheduledActivity } from "../../model/schedule/schedule.ts";
import { lastFinishOf } from "../../model/schedule/schedule.ts";
import { scheduledModeOf } from "../../model/schedule/scheduled-mode.ts";
import type { Moment } from "../../model/time/calendar/dates.ts";
import { clockOf, firstSlotOf } from "../../model/time/clock/clock-of.ts";
import { unhinderedSchedule } from "../../model/time/early-dates.ts";
import { type Dating, datingOf, datingsOf } from "../../model/time/slots/dating.ts";
import type { Timeline } from "../../model/time/slots/timeline.ts";
import type { WorkRange } from "../../model/time/ticks.ts";

/** What every writer of a scheduled project is given. */
export interface ScheduledProject {
  readonly project: Project;
  readonly schedule: ProjectSchedule;
  readonly shared: readonly Resource[];
  readonly timeline: Timeline;
  /** The ids of its resources that are local only because no other plan uses them. */
  readonly shareable?: ReadonlySet<string>;
}

export interface OutlineRow {
  readonly id: string;
  readonly name?: string;
  /** Such as 1.2.3, and empty for the project. */
  readonly code: readonly number[];
  readonly start: number;
  readonly finish: number;
  readonly dating: Dating;
  /** Absent for a summary. The mode is without interruptions. */
  readonly work?: { readonly activity: Activity; readonly mode?: Mode; readonly scheduled: ScheduledActivity };
  /** In the user's units. */
  readonly needs: readonly { readonly resource: Resource; readonly units: number; readonly during?: WorkRange }[];
}

/** The project's own row, then each group before what it holds. */
export function outlineOf({ project, schedule, shared, timeline }: ScheduledProject): [OutlineRow, ...OutlineRow[]] {
  const resources = new Map([...shared, ...project.resources].map((resource) => [resource.id, resource]));
  const groups = new Map(project.groups.map((group) => [group.id, group]));
  const times = new Map(schedule.activities.map((scheduled) => [scheduled.id, scheduled]));
  const datings = datingsOf(timeline, project, schedule.activities);
  const children = new Map<string | undefined, Set<Activity | Group>>();
  const add = (item: Activity | Group) => {
    cached(children, item.parent, () => new Set()).add(item);
    const parent = item.parent === undefined ? undefined : groups.get(item.parent);
    if (parent !== undefined) add(parent);
  };
  for (const activity of project.activities) if (times.has(activity.id)) add(activity);
  const slot = firstSlotOf(project);
  const summaryOf = ({ id, name }: Group, key: string | undefined, code: number[]): [OutlineRow, ...OutlineRow[]] => {
    const rows = [...(children.get(key) ?? [])].flatMap((item, index) => rowsOf(item, [...code, index + 1]));
    const none = { start: slot, finish: slot, dating: datingOf(timeline, slot, slot, true) };
    const first = rows.reduce((a, b) => (b.dating.start < a.dating.start ? b : a), rows[0] ?? none);
    const last = rows.reduce((a, b) => (b.dating.finish > a.dating.finish ? b : a), rows[0] ?? none);
    const dating = { ...first.dating, finish: last.dating.finish, lastDay: last.dating.lastDay };
    return [{ id, name, code, start: first.start, finish: last.finish, dating, needs: [] }, ...rows];
  };
  const rowsOf = (item: Activity | Group, code: number[]): OutlineRow[] => {
    const [scheduled, dating] = [times.get(item.id), datings.get(item.id)];
    if (!("modes" in item) || scheduled === undefined || dating === undefined) return summaryOf(item, item.id, code);
    const [{ id, name }, { start, finish }, mode] = [
      item,
      scheduled,
      scheduledModeOf(item, { ...scheduled, overrun: undefined, interruptions: [] }, clockOf(project)),
    ];
    const needs = (mode?.demands ?? []).flatMap(({ resource: id, units, during }) => {
      const resource = resources.get(id);
      return resource === undefined ? [] : { resource, units: units / resource.scale, during };
    });
    return [{ id, name, code, start, finish, dating, work: { activity: item, mode, scheduled }, needs }];
  };
  return summaryOf(project, undefined, []);
}

/** Its local resources, and the shared ones that it uses. */
export function resourcesOf({ project }: ScheduledProject, rows: readonly OutlineRow[]): Resource[] {
  return [...new Set([...rows.flatMap(({ needs }) => needs.map(({ resource }) => resource)), ...project.resources])];
}

/** Only such a resource is written as local: any other must be shared with the next plan that names it. */
export function isNeverShared(resource: Resource, { project, shareable }: ScheduledProject): boolean {
  return project.resources.includes(resource) && !shareable?.has(resource.id);
}

/** When the project begins. `top` is its own row. */
export function startOf({ project, timeline }: ScheduledProject, top: OutlineRow): Moment {
  return Math.min(clockOf(project).momentOf(project.release, "start", timeline), top.dating.start);
}

/** None if it is only the end of the critical path, since a project's deadline is read as a contract date. */
export function deadlineOf({ project, schedule, timeline }: ScheduledProject): Moment | undefined {
  const due = schedule.due ?? project.due;
  const isImplicit = due === lastFinishOf([...unhinderedSchedule(project).values()]);
  return isImplicit ? undefined : timeline.momentOf(due, "finish");
}
