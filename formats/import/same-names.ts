// Resources of one name in planners' files are one resource, unless a file declares its own local.
import { quote } from "../../base/text.ts";
import type { Notes } from "./dated/notes.ts";
import { keyOf, type PlanFile } from "./dated/plan.ts";
import type { Draft, DraftResource } from "./draft.ts";

/** The resources that a planner's file keeps to itself only because no other file uses them. */
export function shareableIn(file: PlanFile, draft: Draft | undefined): Set<DraftResource> {
  const declared = new Set(file.resources.filter(({ local }) => local).map(({ name }) => keyOf(name)));
  const locals = (draft?.projects ?? []).flatMap(({ resources }) => resources);
  return new Set(locals.filter(({ id }) => !declared.has(keyOf(id))));
}

/** `convert` and the first release's exports declare a resource local if one file used it alone, which may be stale. */
export function warnOfSameNames(drafts: readonly Draft[], shareable: ReadonlySet<DraftResource>, notes: Notes): void {
  const names = new Set([...shareable].map(({ id }) => keyOf(id)));
  const locals = drafts.flatMap(({ projects }) => projects).flatMap(({ resources }) => resources);
  for (const { at, id } of locals.filter((resource) => !shareable.has(resource) && names.has(keyOf(resource.id)))) {
    const text =
      "this file declares a resource local, so it is booked apart from the one of that name in another file; if they are one, list it in a resources file";
    notes.add(at, text, quote(id));
  }
}
