import { counted } from "../../base/text.ts";
import { el, empty, lead, table } from "../components/dom.ts";
import type { Context } from "./context.ts";

const MOST_LISTED = 200;

export function movements({ revisions, axis, labelOf }: Context): HTMLElement {
  if (revisions.length === 1 && revisions[0]?.moves.length === 0)
    return empty(
      revisions[0].revision === 1
        ? "This is the first revision, so nothing has moved."
        : "Nothing has moved in this revision.",
    );
  const latest = revisions.findLast(({ moves }) => moves.length > 0)?.revision;
  const items = revisions.toReversed().map(({ revision, now, apd, moves }) => {
    const facts = [
      `Revision ${revision}`,
      axis.opening(now),
      `${counted(moves.length, "activity", "activities")} moved`,
      ...(apd === undefined ? [] : [`mean delay ${axis.length(apd)}`]),
    ];
    const rows = moves
      .toSorted((a, b) => Math.abs(b.to - b.from) - Math.abs(a.to - a.from))
      .slice(0, MOST_LISTED)
      .map(({ project, activity, from, to }) => [
        labelOf(project),
        activity,
        axis.opening(from),
        axis.opening(to),
        to === from ? "another mode" : axis.shift(to - from),
      ]);
    return el(
      "details",
      { open: revision === latest },
      el("summary", {}, facts.join(" · ")),
      rows.length === 0
        ? empty("Nothing moved.")
        : table(["Project", "Activity", "Start before#", "Start after#", "Shift#"], rows),
      moves.length > MOST_LISTED && lead(`These are the ${MOST_LISTED} largest moves.`),
    );
  });
  return el("div", {}, ...items);
}
