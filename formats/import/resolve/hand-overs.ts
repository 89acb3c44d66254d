// Links between projects become hand-overs. Each finds its giver, and together they form no cycle.

import { cached, unlessEmpty } from "../../../base/collections.ts";
import { itemAt } from "../../../base/defined.ts";
import { quote } from "../../../base/text.ts";
import type { AwaitedHandOver, HandOver } from "../../../model/plan/link.ts";
import { type DraftActivity, describePlace, fail } from "../draft.ts";
import type { ReadOptions } from "../read-options.ts";
import { indexById, type NamedProject, orderOrFail, subjectOf } from "./references.ts";

export function withHandOvers(drafts: readonly NamedProject[], options: ReadOptions): readonly NamedProject[] {
  const isLinked = ({ externalLinks, gives, awaits }: DraftActivity) => externalLinks ?? gives ?? awaits;
  if (!drafts.some(({ activities }) => activities.some(isLinked))) return drafts;
  const projects = fromExternalLinks(drafts);
  requireNoCycle(projects, giversOf(projects, options.partial));
  return projects;
}

/** The ids are numbers in the order of the links, so they tell nothing of the giving activity. */
function fromExternalLinks(projects: readonly NamedProject[]): NamedProject[] {
  const gives = new Map<DraftActivity, HandOver[]>();
  const givesOf = (activity: DraftActivity) => cached(gives, activity, () => [...(activity.gives ?? [])]);
  const givers = new Map(
    projects.map(({ id, activities }) => {
      const ids = new Set(activities.flatMap(({ gives = [] }) => gives.map((handOver) => handOver.id)));
      return [id, { ids, byId: indexById(activities, "activity") }];
    }),
  );
  const awaitedBy = (receiver: NamedProject, activity: DraftActivity) =>
    (activity.externalLinks ?? []).flatMap((link): AwaitedHandOver[] => {
      const { predecessor, fromEnd: of, toEnd, lag, calendar, at = activity.at } = link;
      const project = typeof link.project === "number" ? itemAt(receiver.siblings, link.project) : link.project;
      const giver = givers.get(project);
      const source = giver?.byId.get(predecessor);
      const [subject, named] = [subjectOf(receiver, activity), `${quote(predecessor)} of project ${quote(project)}`];
      if (giver === undefined)
        fail(at, `${subject} follows ${named}, and no file has that project; name its file too, or use "awaits"`);
      if (source === undefined) fail(at, `${subject} has the unknown predecessor ${named}`);
      // As within a project, a level of effort neither delays other work nor waits.
      if (link.overridden || source.levelOfEffort || activity.levelOfEffort) return [];
      const fromResume = (of === "start" && link.fromResume) || undefined;
      let handOver = givesOf(source).find((each) => each.of === of && each.fromResume === fromResume);
      if (handOver === undefined) {
        let number = giver.ids.size + 1;
        while (giver.ids.has(`h${number}`)) number++;
        handOver = { id: `h${number}`, of, ...(fromResume && { fromResume }) };
        giver.ids.add(handOver.id);
        givesOf(source).push(handOver);
      }
      return [{ project, id: handOver.id, fromEnd: of, toEnd, lag, calendar }];
    });

  const awaited = new Map(
    projects.flatMap((project) => project.activities.map((activity) => [activity, awaitedBy(project, activity)])),
  );
  return projects.map((project) => ({
    ...project,
    activities: project.activities.map((activity) => ({
      ...activity,
      awaits: unlessEmpty([...(activity.awaits ?? []), ...(awaited.get(activity) ?? [])]),
      gives: unlessEmpty(givesOf(activity)),
    })),
  }));
}

/** For each activity, the activities of other projects whose hand-overs it awaits. */
function giversOf(projects: readonly NamedProject[], partial = false): Map<DraftActivity, DraftActivity[]> {
  const published = new Map(projects.map((project) => [project.id, publishedBy(project)]));
  const givers = new Map<DraftActivity, DraftActivity[]>();
  for (const project of projects)
    for (const activity of project.activities) {
      const sources = (activity.awaits ?? []).flatMap(({ project: giver, id, fromEnd }) => {
        const refuse = (cause: string) =>
          fail(activity.at, `${subjectOf(project, activity)} awaits ${quote(id)} of project ${quote(giver)}, ${cause}`);
        if (giver === project.id) refuse("which is its own; use a link within the project");
        const handOvers = published.get(giver);
        if (handOvers === undefined) return partial ? [] : refuse("and there is no such project");
        const { of, activity: source } = handOvers.get(id) ?? refuse("which gives no such hand-over");
        if (of !== fromEnd)
          refuse(`which is a ${of}, so the link's type must be ${of === "finish" ? "FS or FF" : "SS or SF"}`);
        return source;
      });
      givers.set(activity, sources);
    }
  return givers;
}

function publishedBy(project: NamedProject) {
  const published = new Map<string, Pick<HandOver, "of"> & { activity: DraftActivity }>();
  for (const activity of project.activities) {
    const { at, gives = [], awaits = [], levelOfEffort } = activity;
    if (levelOfEffort && gives.length + awaits.length > 0)
      fail(at, `${subjectOf(project, activity)} is a level of effort, so it can neither give nor await a hand-over`);
    for (const { id, of } of gives) {
      const first = published.get(id)?.activity.at;
      if (first) fail(at, `duplicate hand-over ${quote(id)}; the first is at ${describePlace(first, at)}`);
      published.set(id, { of, activity });
    }
  }
  return published;
}

/** A project stands in the graph for its own finish, which the activities of its followers wait for. */
function requireNoCycle(projects: readonly NamedProject[], givers: ReadonlyMap<DraftActivity, DraftActivity[]>): void {
  type Node = DraftActivity | NamedProject;
  const before = new Map<Node, readonly Node[]>();
  const labels = new Map<Node, string>();
  for (const project of projects) {
    const byId = new Map(project.activities.map((activity) => [activity.id, activity]));
    const leaders = projects.filter(({ id }) => project.after?.includes(id));
    before.set(project, project.activities);
    labels.set(project, `the finish of ${quote(project.id)}`);
    for (const activity of project.activities) {
      const own = activity.links.flatMap(({ predecessor }) => byId.get(predecessor) ?? []);
      before.set(activity, [...own, ...(givers.get(activity) ?? []), ...leaders]);
      labels.set(activity, `${quote(activity.id)} of ${quote(project.id)}`);
    }
  }
  const predecessorsOf = (node: Node) => before.get(node) ?? [];
  orderOrFail([...givers.keys()], "the links between projects form a cycle", predecessorsOf, (node) =>
    labels.get(node),
  );
}
