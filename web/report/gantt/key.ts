// The key to the chart's marks. It lists only those that this schedule has.

import type { ReportedActivity } from "../../../monitor/report/data.ts";
import { el } from "../../components/dom.ts";
import type { Context } from "../context.ts";
import { travelsOf } from "../resources/travel.ts";
import { isFixed, isMilestone, shareDone, waitOf } from "./facts.ts";
import type { Arrow } from "./links.ts";
import type { Row } from "./outline.ts";

export function keyOf(rows: readonly Row[], arrows: readonly Arrow[], { schedule, axis }: Context): HTMLElement {
  const any = (test: (activity: ReportedActivity) => unknown) =>
    rows.some(({ activity }) => activity && test(activity));
  const hasArrow = (kind: Arrow["kind"]) => arrows.some((arrow) => arrow.kind === kind);
  const keys: [kind: string, text: string, isUsed: unknown][] = [
    ["bar", "critical", any(({ critical }) => critical)],
    ["chain", "critical link", hasArrow("chain")],
    ["chain resource", "resource passed on", hasArrow("chain resource")],
    ["wait", "waits for a resource", any(waitOf)],
    ["travel", "a unit travels there", schedule.projects.some((project) => travelsOf(project).length > 0)],
    ["hand-over", "hand-over", hasArrow("hand-over")],
    ["float", "float", any(({ float }) => float)],
    ["submitted", "as submitted", any(({ submitted }) => submitted)],
    ["earlier", "before this revision", rows.some(({ earlier }) => earlier !== undefined)],
    ["done", "done", any((activity) => shareDone(activity) || activity.resume !== undefined)],
    ["pause", "pause", any(({ pauses }) => pauses)],
    ["milestone", "milestone", any(isMilestone)],
    ["fixed", "fixed start", any(isFixed)],
    ["due", "due", true],
    ["late", "past due", schedule.projects.some(({ delay }) => delay)],
    ["days-off", "days off", axis.hasDates],
    ["data-date", "data date", schedule.projects.some(({ dataDate }) => dataDate)],
    ["now", "now", schedule.now],
  ];
  const entries = keys
    .filter(([, , isUsed]) => isUsed)
    .map(([kind, text]) => el("span", { class: "labelled" }, el("i", { class: `key ${kind}` }), text));
  return el("p", { class: "legend" }, ...entries);
}
