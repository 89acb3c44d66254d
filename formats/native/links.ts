// An activity's links in the native format: within its project, from other projects' activities, and by hand-overs.

import { idOf } from "../../base/text.ts";
import { LINK_ENDS } from "../../model/plan/link.ts";
import type { DraftActivity, Place } from "../import/draft.ts";
import { listOf, type NativeActivity } from "./schema.ts";
import type { TimeReader } from "./time-reader.ts";

type Links = Pick<DraftActivity, "links" | "externalLinks" | "gives" | "awaits">;

/** `project` is the id of the activity's own. */
export function readLinks(
  { after, gives, awaits }: NativeActivity,
  project: string,
  placeOf: (field: "after" | "awaits", index: number) => Place,
  time: TimeReader,
): Links {
  const all = listOf(after).map((entry, index) => {
    const written = typeof entry === "object" ? entry : { activity: entry };
    const { activity, type = "FS", overridden, implied } = written;
    const at = placeOf("after", index);
    const link = {
      at,
      predecessor: idOf(activity),
      ...LINK_ENDS[type],
      ...time.lagOf(written, at),
      overridden,
      implied,
    };
    return { link, from: written.project === undefined ? project : idOf(written.project) };
  });
  const externalLinks = all.flatMap(({ link, from }) => (from === project ? [] : { ...link, project: from }));
  const given = listOf(gives).map((entry) => {
    const { id, of = "finish", fromResume } = typeof entry === "object" ? entry : { id: entry };
    return { id: idOf(id), of, ...(fromResume && { fromResume }) };
  });
  const awaited = listOf(awaits).map((entry, index) => ({
    project: idOf(entry.project),
    id: idOf(entry.handOver),
    ...LINK_ENDS[entry.type ?? "FS"],
    ...time.lagOf(entry, placeOf("awaits", index)),
  }));
  return {
    links: all.filter(({ from }) => from === project).map(({ link }) => link),
    externalLinks: externalLinks.length > 0 ? externalLinks : undefined,
    gives: given.length > 0 ? given : undefined,
    awaits: awaited.length > 0 ? awaited : undefined,
  };
}
