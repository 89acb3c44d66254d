// An activity's links in the native format: within its project, from other projects' activities, and by hand-overs.

import { idOf } from "../../base/text.ts";
import type { Wait } from "../../model/time/own-time.ts";
import type { DraftActivity, Place } from "../import/draft.ts";
import { listOf, type NativeActivity, type NativeLag } from "./schema.ts";

type Links = Pick<DraftActivity, "links" | "externalLinks" | "gives" | "awaits">;

/** The lags of its links, of every kind. */
export function lagsOf({ after, awaits }: NativeActivity): NativeLag[] {
  return [...listOf(after), ...listOf(awaits)].filter((each) => typeof each === "object");
}

/** `project` is the id of the activity's own. `waitOf` is given for a project that keeps its own time. */
export function readLinks(
  { after, gives, awaits }: NativeActivity,
  project: string | undefined,
  placeOf: (field: "after" | "awaits", index: number) => Place,
  waitOf?: (lag: NativeLag, at: Place) => Wait,
): Links {
  const lagOf = (written: NativeLag, at: Place) => ({
    lag: typeof written.lag === "number" ? written.lag : 0,
    ...(waitOf && { wait: waitOf(written, at) }),
  });
  const all = listOf(after).map((entry, index) => {
    const written = typeof entry === "object" ? entry : { activity: entry };
    const { activity, type = "FS", overridden, implied } = written;
    const at = placeOf("after", index);
    const link = { at, predecessor: idOf(activity), type, ...lagOf(written, at), overridden, implied };
    return { link, from: written.project === undefined ? project : idOf(written.project) };
  });
  const externalLinks = all.flatMap(({ link, from }) =>
    from === undefined || from === project ? [] : { ...link, project: from },
  );
  const given = listOf(gives).map((entry) => {
    const { id, of = "finish", fromResume } = typeof entry === "object" ? entry : { id: entry };
    return { id: idOf(id), of, ...(fromResume && { fromResume }) };
  });
  const awaited = listOf(awaits).map((entry, index) => ({
    project: idOf(entry.project),
    id: idOf(entry.handOver),
    type: entry.type ?? "FS",
    ...lagOf(entry, placeOf("awaits", index)),
  }));
  return {
    links: all.filter(({ from }) => from === project).map(({ link }) => link),
    ...(externalLinks.length > 0 && { externalLinks }),
    ...(given.length > 0 && { gives: given }),
    ...(awaited.length > 0 && { awaits: awaited }),
  };
}
