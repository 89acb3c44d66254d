// Ids are unique, every reference finds its target, and nothing depends on itself.
import { itemAt } from "../../../base/defined.ts";
import { orderByPrecedence } from "../../../base/precedence.ts";
import { quote } from "../../../base/text.ts";
import { type DraftActivity, type DraftProject, describePlace, fail, type Place } from "../draft.ts";

interface Identified {
  readonly id: string;
  readonly at: Place;
}

/** `siblings` are the ids of all projects of its draft. */
export type NamedProject = DraftProject & Identified & { readonly siblings: readonly string[] };

export function indexById<Item extends Identified>(items: readonly Item[], kind: string): Map<string, Item> {
  const index = new Map<string, Item>();
  for (const item of items) {
    const first = index.get(item.id);
    if (first !== undefined)
      fail(item.at, `duplicate ${kind} id ${quote(item.id)}; the first is at ${describePlace(first.at, item.at)}`);
    index.set(item.id, item);
  }
  return index;
}

export function checkProjectOrder(projects: readonly NamedProject[], partial = false): void {
  const index = indexById(projects, "project");
  const leadersOf = ({ id, at, after = [] }: NamedProject) =>
    after.flatMap(
      (earlier) =>
        index.get(earlier) ??
        (partial ? [] : fail(at, `project ${quote(id)} follows the unknown project ${quote(earlier)}`)),
    );
  orderOrFail(projects, "these projects follow each other in a cycle", leadersOf, quotedId);
}

export function checkNetwork({ id: projectId, at, activities, groups = [] }: NamedProject): void {
  const project = `project ${quote(projectId)}`;
  if (activities.length === 0) fail(at, `${project} has no activities`);
  const activityIndex = indexById(activities, "activity");
  const groupIndex = indexById(groups, "group");
  indexById([...groups, ...activities], "activity or group");

  const parentOf = ({ id, at, parent }: Identified & { parent?: string }) => {
    if (parent === undefined) return [];
    const group = groupIndex.get(parent);
    return [group ?? fail(at, `${project}: the parent ${quote(parent)} of ${quote(id)} is not among its groups`)];
  };
  for (const activity of activities) parentOf(activity);
  orderOrFail(groups, `${project}: these groups contain each other in a cycle`, parentOf, quotedId);

  for (const { id, at, levelOfEffort, links, modes } of activities) {
    const subject = `${project}: activity ${quote(id)}`;
    const { starts = [], finishes = [] } = levelOfEffort ?? {};
    const anchors = [...starts, ...finishes].map(({ activity }) => activity);
    if (levelOfEffort && (links.length > 0 || modes.length > 1))
      fail(at, `${subject} is a level of effort, which has one mode, and starts and finishes in place of predecessors`);
    for (const other of anchors)
      if (!activityIndex.has(other)) fail(at, `${subject} spans the unknown activity ${quote(other)}`);
    const spanning = [...anchors, ...links.map((link) => link.predecessor)].find(
      (other) => activityIndex.get(other)?.levelOfEffort,
    );
    if (spanning !== undefined)
      fail(at, `${subject} depends on ${quote(spanning)}, a level of effort, which sets no dates`);
  }

  const predecessorsOf = (activity: DraftActivity) =>
    activity.links.map(({ predecessor, at = activity.at }) => {
      const hint = groupIndex.has(predecessor) ? "; it is a group, and links join activities" : "";
      return (
        activityIndex.get(predecessor) ??
        fail(at, `${project}: activity ${quote(activity.id)} has the unknown predecessor ${quote(predecessor)}${hint}`)
      );
    });
  orderOrFail(activities, `${project}: these activities form a cycle`, predecessorsOf, quotedId);
}

const quotedId = ({ id }: Identified) => quote(id);

/** Predecessors first. A cycle is an error that names its items. */
export function orderOrFail<Item extends { readonly at: Place }>(
  items: readonly Item[],
  complaint: string,
  predecessorsOf: (item: Item) => readonly Item[],
  nameOf: (item: Item) => string | undefined,
): Item[] {
  const ordering = orderByPrecedence(items, predecessorsOf);
  if ("order" in ordering) return ordering.order;
  const first = itemAt(ordering.cycle, 0);
  return fail(first.at, `${complaint}: ${[...ordering.cycle, first].map(nameOf).join(" -> ")}`);
}

/** How a message names an activity. */
export function subjectOf(project: { id: string }, activity: { id: string }): string {
  return `project ${quote(project.id)}: activity ${quote(activity.id)}`;
}
