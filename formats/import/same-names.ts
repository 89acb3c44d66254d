// Resources of one name in planners' files are one resource, unless a file declares its own local.
import { quote } from "../../base/text.ts";
import type { Notes } from "./dated/notes.ts";
import type { Draft } from "./draft.ts";
import { spellingOf } from "./identity/spelling.ts";

/** `convert` and the first release's exports declare a resource local if one file used it alone, which may be stale. */
export function warnOfSameNames(drafts: readonly Draft[], notes: Notes): void {
  const locals = drafts.flatMap(({ projects }) => projects).flatMap(({ resources }) => resources);
  const names = new Set(locals.filter(({ isShareable }) => isShareable).map(({ id }) => spellingOf(id)));
  for (const { at, id } of locals.filter(({ id, isShareable }) => !isShareable && names.has(spellingOf(id)))) {
    const text =
      "this file declares a resource local, so it is booked apart from the one of that name in another file; if they are one, list it in a resources file";
    notes.add(at, text, quote(id));
  }
}
