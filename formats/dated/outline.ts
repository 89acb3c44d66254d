// The work breakdown. The model links activities alone, so what a summary has goes to the tasks under it.
import { quote } from "../../model/text.ts";
import { fail } from "../draft.ts";
import { MAX_LINKS, MAX_NESTING } from "../limits.ts";
import { indexById } from "../resolve/references.ts";
import { describeTask, type Notes } from "./notes.ts";
import { type PlanLink, type PlanProject, type PlanTask, type Span, scaleSpan } from "./plan.ts";

export interface Leaf extends PlanTask {
  readonly links: readonly (PlanLink & { readonly lag: Span })[];
}

export function flatten({ at, tasks }: PlanProject, notes: Notes): { summaries: PlanTask[]; leaves: Leaf[] } {
  const byId = indexById(tasks, "task");
  const parents = new Set(tasks.map(({ parent }) => parent));
  const lineages = new Map(tasks.filter(({ id }) => !parents.has(id)).map((task) => [task, lineageOf(task, byId)]));
  const below = new Map<PlanTask, PlanTask[]>(tasks.map((task) => [task, []]));
  for (const [leaf, lineage] of lineages) for (const each of lineage) below.get(each)?.push(leaf);
  const ends = new Map<PlanTask, ReturnType<typeof endsOf>>();
  const endsOfTask = (task: PlanTask) => ends.get(task) ?? ends.set(task, endsOf(below.get(task) ?? [])).get(task);

  const links = new Map<PlanTask, Map<string, Leaf["links"][number]>>();
  let count = 0;
  for (const task of tasks) {
    for (const { predecessor, type, lag: written } of task.links) {
      const source =
        byId.get(predecessor) ??
        fail(task.at, `${describeTask(task)} has the unknown predecessor ${quote(predecessor)}`);
      const lag = "share" in written ? scaleSpan(source.duration ?? {}, written.share) : written;
      const [before, after] = [endsOfTask(source), endsOfTask(task)];
      // A summary starts with whichever task is first, which no set of links can say.
      const sources = (type[0] === "F" ? before?.last : before?.first.slice(0, 1)) ?? [];
      const targets = (type[1] === "S" ? after?.first : after?.last.slice(-1)) ?? [];
      if (parents.has(task.id) || parents.has(source.id))
        notes.routine.task(task, "a link to or from a summary is given to the tasks under it");
      if ((type[0] === "S" && before?.first[1]) || (type[1] === "F" && after?.last[1]))
        notes.task(
          task,
          "the start of a summary is taken as that of its first task, and its finish as that of its last",
        );
      count += sources.length * targets.length;
      if (count > MAX_LINKS) fail(at, `the project has more than ${MAX_LINKS} links between tasks`);
      for (const target of targets) {
        const own = links.get(target) ?? new Map();
        for (const { id } of sources) own.set(JSON.stringify([id, type, lag]), { predecessor: id, type, lag });
        links.set(target, own);
      }
    }
  }

  const summaries = tasks.filter((task) => parents.has(task.id) && below.get(task)?.length);
  for (const summary of summaries) {
    if (summary.assignments.some(({ resource }) => !resource.doubtful))
      notes.task(summary, "resources on a summary are not booked; assign them to its tasks");
    if (summary.constraints.some(({ kind, of }) => kind === "fixed" || (kind === "earliest" && of === "finish")))
      notes.task(
        summary,
        "a summary's fixed start counts as an earliest start, and a date for its finish as a deadline",
      );
  }
  const leaves = [...lineages].map(([leaf, [, ...ancestors]]): Leaf => {
    const inherited = ancestors.flatMap((summary) =>
      summary.constraints.flatMap((each) => {
        if (each.of === "start")
          return each.kind === "typed" || each.kind === "latest" ? [] : { ...each, kind: "earliest" as const };
        return each.kind !== "earliest" && endsOfTask(summary)?.last.includes(leaf)
          ? { ...each, kind: "latest" as const }
          : [];
      }),
    );
    return { ...leaf, links: [...(links.get(leaf)?.values() ?? [])], constraints: [...leaf.constraints, ...inherited] };
  });
  if (leaves.length === 0) fail(at, "the tasks contain each other in a cycle");
  return { summaries, leaves };
}

/** The task, its parent, and so on. */
function lineageOf(task: PlanTask, byId: ReadonlyMap<string, PlanTask>): PlanTask[] {
  const lineage = [task];
  for (let { parent } = task; parent !== undefined; parent = lineage.at(-1)?.parent) {
    if (lineage.length > MAX_NESTING)
      fail(task.at, `${describeTask(task)} is nested more than ${MAX_NESTING} deep, or in a cycle`);
    lineage.push(byId.get(parent) ?? fail(task.at, `${describeTask(task)} has the unknown parent ${quote(parent)}`));
  }
  return lineage;
}

/** The tasks that can be the first to start, and the last to finish: the others follow or precede one of them. */
function endsOf(leaves: readonly PlanTask[]): { first: PlanTask[]; last: PlanTask[] } {
  const ids = new Set(leaves.map(({ id }) => id));
  const innerLinksOf = ({ id, links }: PlanTask) =>
    links.filter(
      ({ predecessor, type, lag }) =>
        type === "FS" && predecessor !== id && ids.has(predecessor) && Object.values(lag).every((part) => !(part < 0)),
    );
  const followed = new Set(leaves.flatMap(innerLinksOf).map(({ predecessor }) => predecessor));
  return {
    first: leaves.filter((leaf) => innerLinksOf(leaf).length === 0),
    last: leaves.filter(({ id }) => !followed.has(id)),
  };
}
