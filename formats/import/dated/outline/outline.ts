// The work breakdown. The model links activities alone, so what a summary has goes to the tasks under it.

import { cached } from "../../../../base/collections.ts";
import { quote } from "../../../../base/text.ts";
import { LINK_ENDS } from "../../../../model/plan/link.ts";
import { MAX_LINKS, MAX_NESTING } from "../../../limits.ts";
import { fail } from "../../draft.ts";
import { indexById } from "../../resolve/references.ts";
import { failTask, type Notes } from "../notes.ts";
import {
  type Constraint,
  type ExternalLink,
  type Leaf,
  type LeafLink,
  type PlanLink,
  type PlanProject,
  type PlanTask,
  type Span,
  scaleSpan,
} from "../plan.ts";
import { withoutInactiveTasks } from "./inactive-tasks.ts";

export interface Outline {
  readonly byId: ReadonlyMap<string, PlanTask>;
  readonly summaries: readonly PlanTask[];
  readonly leaves: readonly Leaf[];
  /** The leaves that stand for a task or a summary as the predecessor in a link of this type. */
  sourcesOf(task: PlanTask, type: PlanLink["type"]): readonly PlanTask[];
}

export function flatten({ at, tasks, assignments = [] }: PlanProject, notes: Notes): Outline {
  const byId = indexById(tasks, "task");
  const parents = new Set(tasks.map(({ parent }) => parent));
  const lineages = new Map(tasks.filter(({ id }) => !parents.has(id)).map((task) => [task, lineageOf(task, byId)]));
  if (lineages.size === 0) fail(at, "the tasks contain each other in a cycle");
  const below = new Map<PlanTask, PlanTask[]>(tasks.map((task) => [task, []]));
  for (const [leaf, lineage] of lineages)
    for (const each of leaf.levelOfEffort ? [leaf] : lineage) below.get(each)?.push(leaf);
  const ends = new Map<PlanTask, Ends>();
  const endsOfTask = (task: PlanTask) => cached(ends, task, () => endsOf(below.get(task) ?? []));
  // A summary starts with whichever task is first, which no set of links can say. So one task stands for it.
  const sourcesOf: Outline["sourcesOf"] = (task, type) =>
    LINK_ENDS[type].fromEnd === "finish" ? endsOfTask(task).last : endsOfTask(task).first.slice(0, 1);
  const targetsOf = (task: PlanTask, type: PlanLink["type"]) =>
    LINK_ENDS[type].toEnd === "start" ? endsOfTask(task).first : endsOfTask(task).last.slice(-1);

  const links = new Map<PlanTask, Map<string, LeafLink>>();
  const externalLinks = new Map<PlanTask, ExternalLink[]>();
  let count = 0;
  for (const task of tasks) {
    for (const link of task.links) {
      const { predecessor, type, maxLag } = link;
      const { fromEnd, toEnd } = LINK_ENDS[type];
      const source = byId.get(predecessor) ?? failTask(task, `has the unknown predecessor ${quote(predecessor)}`);
      const [sources, targets, lag] = [sourcesOf(source, type), targetsOf(task, type), lagOf(link, source)];
      if (parents.has(task.id) || parents.has(source.id))
        notes.routine.task(task, "a link to or from a summary is given to the tasks under it");
      if ((fromEnd === "start" && endsOfTask(source).first[1]) || (toEnd === "finish" && endsOfTask(task).last[1]))
        notes.task(
          task,
          "the start of a summary is taken as that of its first task, and its finish as that of its last",
        );
      if (maxLag && sources.length * targets.length > 1)
        failTask(task, "has a maximum lag from or to a summary; give it to a link between two tasks");
      count += sources.length * targets.length;
      if (count > MAX_LINKS) fail(at, `the project has more than ${MAX_LINKS} links between tasks`);
      for (const target of targets) {
        const own = cached(links, target, () => new Map());
        for (const { id } of sources)
          own.set(JSON.stringify([id, type, lag]), { predecessor: id, type, lag, ...(maxLag && { maxLag }) });
      }
    }
    for (const link of task.externalLinks ?? [])
      for (const target of targetsOf(task, link.type)) cached(externalLinks, target, () => []).push(link);
  }

  const all = [...lineages].map(([leaf, lineage]): Leaf => {
    const inherited = lineage
      .slice(1)
      .flatMap((summary) => constraintsFrom(summary, leaf, () => endsOfTask(summary).last.includes(leaf)));
    return {
      ...leaf,
      links: [...(links.get(leaf)?.values() ?? [])],
      externalLinks: externalLinks.get(leaf),
      constraints: [...leaf.constraints, ...inherited],
      interruptible: lineage.find((each) => each.interruptible !== undefined)?.interruptible,
      inactive: lineage.some(({ inactive }) => inactive),
    };
  });
  const leaves = withoutInactiveTasks(all, notes);
  if (leaves.length === 0) fail(at, "the project has no tasks to schedule: all are inactive");
  const used = new Set(leaves.flatMap((leaf) => lineageOf(leaf, byId).slice(1)));
  const summaries = tasks.filter((task) => used.has(task));
  for (const summary of summaries) {
    if (summary.constraints.some(({ kind, of }) => kind === "fixed" || (kind === "earliest" && of === "finish")))
      notes.task(
        summary,
        "a summary's fixed start counts as an earliest start, and a date for its finish as a deadline",
      );
  }

  const open = new Set(leaves.flatMap((leaf) => (leaf.progress?.share === 1 ? [] : lineageOf(leaf, byId))));
  const holders = [
    ...summaries.filter((summary) => open.has(summary)).map((summary) => holderOf(summary, summary.id, byId)),
    ...(open.size > 0 ? [holderOf({ at, id: "Project", assignments }, undefined, byId)] : []),
  ].filter((holder) => holder.assignments.length > 0);
  for (const holder of holders)
    notes.routine.task(holder, "the resources of a summary are held by a level of effort that spans its tasks");
  return { byId, summaries, leaves: [...leaves, ...holders], sourcesOf };
}

/** A level of effort that holds the resources of a summary, or without a `parent` those of the project. */
function holderOf(
  summary: Pick<PlanTask, "at" | "id" | "name" | "calendar" | "assignments">,
  parent: string | undefined,
  byId: Outline["byId"],
): Leaf {
  const { at, name, calendar } = summary;
  let id = `${summary.id} resources`;
  for (let count = 2; byId.has(id); count++) id = `${summary.id} resources #${count}`;
  // A column of numbers has its totals on the summaries.
  const assignments = summary.assignments.filter(({ units }) => units > 0);
  return {
    ...{ at, id, name: name && `${name} (resources)`, parent, calendar, assignments, links: [], constraints: [] },
    levelOfEffort: "parent",
    resourceCalendars: "ignored",
  };
}

export function lagOf({ lag }: PlanLink, { duration = {} }: PlanTask): Span {
  return "share" in lag ? { ...scaleSpan(duration, lag.share), elapsed: lag.elapsed ?? duration.elapsed } : lag;
}

/** What the dates of a summary ask of a task under it. */
function constraintsFrom({ constraints }: PlanTask, leaf: PlanTask, canBeLast: () => boolean): Constraint[] {
  return constraints.flatMap(({ kind, of, moment, lag, overridesLinks }) => {
    // A manually scheduled summary holds back all its tasks but those that the file has before it.
    if (kind === "typed" && overridesLinks)
      return (leaf.stored?.start ?? moment) < moment ? [] : { kind: "earliest", of, moment };
    if (of === "start") return kind === "typed" || kind === "latest" ? [] : { kind: "earliest", of, moment, lag };
    return kind !== "earliest" && canBeLast() ? { kind: "latest", of, moment, lag } : [];
  });
}

/** Every task is under the `summary` that is undefined. */
export function isUnder(task: PlanTask, summary: string | undefined, byId: Outline["byId"]): boolean {
  return lineageOf(task, byId).some(({ parent }) => parent === summary);
}

/** The task, its parent, and so on. */
function lineageOf(task: PlanTask, byId: ReadonlyMap<string, PlanTask>): PlanTask[] {
  const lineage = [task];
  for (let { parent } = task; parent !== undefined; parent = lineage.at(-1)?.parent) {
    if (lineage.length > MAX_NESTING) failTask(task, `is nested more than ${MAX_NESTING} deep, or in a cycle`);
    lineage.push(byId.get(parent) ?? failTask(task, `has the unknown parent ${quote(parent)}`));
  }
  return lineage;
}

interface Ends {
  readonly first: readonly PlanTask[];
  readonly last: readonly PlanTask[];
}

/** The tasks that can be the first to start, and the last to finish: the others follow or precede one of them. */
function endsOf(leaves: readonly PlanTask[]): Ends {
  // Progress and mandatory dates can override a link, so the links of such tasks settle no order.
  const ordered = leaves.filter((leaf) => !leaf.progress && !leaf.constraints.some((each) => each.overridesLinks));
  const ids = new Set(ordered.map(({ id }) => id));
  const innerLinksOf = ({ id, links }: PlanTask) =>
    (ids.has(id) ? links : []).filter(
      ({ predecessor, type, lag }) =>
        type === "FS" && predecessor !== id && ids.has(predecessor) && Object.values(lag).every((part) => !(part < 0)),
    );
  const followed = new Set(leaves.flatMap(innerLinksOf).map(({ predecessor }) => predecessor));
  const inOrderOf = (end: "start" | "finish", tasks: PlanTask[]) =>
    tasks.every(({ stored }) => stored?.[end] !== undefined)
      ? tasks.sort((a, b) => (a.stored?.[end] ?? 0) - (b.stored?.[end] ?? 0))
      : tasks;
  const first = leaves.filter((leaf) => innerLinksOf(leaf).length === 0);
  const last = leaves.filter(({ id }) => !followed.has(id));
  return { first: inOrderOf("start", first), last: inOrderOf("finish", last) };
}
