// An activity's links in the native format: within its project, from other projects' activities, and by hand-overs.

import { unlessEmpty } from "../../base/collections.ts";
import { LINK_ENDS } from "../../model/plan/link.ts";
import { fail } from "../import/draft.ts";
import type { PlaceOf } from "../text/document.ts";
import type { NativeActivity } from "./schema.ts";
import type { TimeReader } from "./time-reader.ts";

/** `project` is the id of the activity's own. */
export function readLinks(activity: NativeActivity, project: string, placeOf: PlaceOf, time: TimeReader) {
  const all = (activity.after ?? []).map((entry, index) => {
    const written = typeof entry === "object" ? entry : { activity: entry };
    const { activity: predecessor, project: from = project, type = "FS", overridden, implied } = written;
    const at = placeOf("after", index);
    const least = time.lagOf(written, at);
    const link = { at, project: from, predecessor, ...LINK_ENDS[type], ...least, overridden, implied };
    if (written.maxLag === undefined) return link;
    const { lag: maxLag, calendar } = time.lagOf({ ...written, lag: written.maxLag }, at);
    if (least.lag !== 0 && least.calendar !== calendar)
      fail(at, "lag and maxLag count in one calendar, so give both in elapsed time, or neither");
    return { ...link, maxLag, calendar };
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
