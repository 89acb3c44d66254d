// An activity's links in the native format: within its project, from other projects' activities, and by hand-overs.

import { unlessEmpty } from "../../base/collections.ts";
import { LINK_ENDS } from "../../model/plan/link.ts";
import type { PlaceOf } from "../text/document.ts";
import type { NativeActivity } from "./schema.ts";
import type { TimeReader } from "./time-reader.ts";

/** `project` is the id of the activity's own. */
export function readLinks(activity: NativeActivity, project: string, placeOf: PlaceOf, time: TimeReader) {
  const all = (activity.after ?? []).map((entry, index) => {
    const written = typeof entry === "object" ? entry : { activity: entry };
    const { activity: predecessor, project: from = project, type = "FS", overridden, implied } = written;
    const at = placeOf("after", index);
    return { at, project: from, predecessor, ...LINK_ENDS[type], ...time.lagOf(written, at), overridden, implied };
  });
  const gives = (activity.gives ?? []).map((entry) => {
    const { id, of = "finish", fromResume } = typeof entry === "object" ? entry : { id: entry };
    return { id, of, ...(fromResume && { fromResume }) };
  });
  const awaits = (activity.awaits ?? []).map((entry, index) => ({
    project: entry.project,
    id: entry.handOver,
    ...LINK_ENDS[entry.type ?? "FS"],
    ...time.lagOf(entry, placeOf("awaits", index)),
  }));
  return {
    links: all.filter((link) => link.project === project),
    externalLinks: unlessEmpty(all.filter((link) => link.project !== project)),
    gives: unlessEmpty(gives),
    awaits: unlessEmpty(awaits),
  };
}
