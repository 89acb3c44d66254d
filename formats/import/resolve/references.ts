// Ids are unique, every reference finds its target, and nothing depends on itself.
import { orderByPrecedence } from "../../../base/precedence.ts";
import { quote } from "../../../base/text.ts";
import { type DraftProject, describePlace, fail, type Place } from "../draft.ts";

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
    if (first !== undefined) {
      fail(item.at, `duplicate ${kind} id ${quote(item.id)}; the first is at ${describePlace(first.at, item.at)}`);
    }
    index.set(item.id, item);
  }
  return index;
}

export function checkProjectOrder(projects: readonly NamedProject[], partial = false): void {
  const index = indexById(projects, "project");
  requireNoCycle(projects, "these projects follow each other in a cycle", ({ id, at, after = [] }) =>
    after.flatMap(
      (earlier) =>
        index.get(earlier) ??
        (partial ? [] : fail(at, `project ${quote(id)} follows the unknown project ${quote(earlier)}`)),
    ),
  );
}

export function checkNetwork({ id: projectId, at, activities, groups = [] }: NamedProject): void {
  const project = `project ${quote(projectId)}`;
  if (activities.length === 0) fail(at, `${project} has no activities`);
  const activityIndex = indexById(activities, "activity");
  const groupIndex = indexById(groups, "group");
  indexById([...groups, ...activities], "activity or group");

  const parentOf = ({ id, at, parent }: Identified & { parent?: string }) =>
    parent === undefined
      ? []
      : [
          groupIndex.get(parent) ??
            fail(at, `${project}: the parent ${quote(parent)} of ${quote(id)} is not among its groups`),
        ];
  for (const activity of activities) parentOf(activity);
  requireNoCycle(groups, `${project}: these groups contain each other in a cycle`, parentOf);

  for (const { id, at, levelOfEffort, links, modes } of activities) {
    const subject = `${project}: activity ${quote(id)}`;
    const anchors = levelOfEffort
      ? [...levelOfEffort.starts, ...levelOfEffort.finishes].map(({ activity }) => activity)
      : [];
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

  requireNoCycle(activities, `${project}: these activities form a cycle`, (activity) =>
    activity.links.map(({ predecessor, at = activity.at }) => {
      const hint = groupIndex.has(predecessor) ? "; it is a group, and links join activities" : "";
      return (
        activityIndex.get(predecessor) ??
        fail(at, `${project}: activity ${quote(activity.id)} has the unknown predecessor ${quote(predecessor)}${hint}`)
      );
    }),
  );
}

function requireNoCycle<Item extends Identified>(
  items: readonly Item[],
  complaint: string,
  predecessorsOf: (item: Item) => readonly Item[],
): void {
  const ordering = orderByPrecedence(items, predecessorsOf);
  const [first, ...others] = "cycle" in ordering ? ordering.cycle : [];
  if (first === undefined) return;
  fail(first.at, `${complaint}: ${[first, ...others, first].map(({ id }) => quote(id)).join(" -> ")}`);
}
