import type { ReportedProject } from "../../report/data.ts";
import { el, table } from "../dom.ts";
import { labelled } from "../palette.ts";
import type { Context } from "./context.ts";

const MOST_NAMED = 3;

export function delays(context: Context): HTMLElement {
  const { schedule, axis, nameOf, colourOf } = context;
  const longest = schedule.projects.reduce((most, { delay = 0 }) => Math.max(most, delay), 1);
  const rows = schedule.projects.map((project) => {
    const { id, due, finish, delay = 0 } = project;
    return [
      labelled(nameOf(project), colourOf(id)),
      due === undefined ? "" : axis.closing(due),
      finish === null ? (project.withdrawn ? "withdrawn" : "rejected") : axis.closing(finish),
      finish === null ? "" : delay > 0 ? axis.length(delay) : "on time",
      el(
        "span",
        { class: "meter" },
        el("i", { style: `width:${(100 * delay) / longest}%;background:${colourOf(id)}` }),
      ),
      el("ul", {}, ...causesOf(project, context).map((cause) => el("li", {}, cause))),
    ];
  });
  return table(["Project", "Due#", "Finish#", "Delay#", "", "Cause"], rows);
}

function causesOf(
  { reason, due = 0, finish, finishAlone = due, waitedUntil, waitedFor = [], heldUpBy }: ReportedProject,
  { axis, resourceName }: Context,
): string[] {
  if (reason !== undefined) return [reason];
  if (finish === null || finish <= due) return [];
  const waits = heldUpBy.slice(0, MOST_NAMED).map(({ resource, slots, periods }) => {
    const named = periods
      .toSorted((a, b) => b.to - b.from - (a.to - a.from))
      .slice(0, MOST_NAMED)
      .sort((a, b) => a.from - b.from);
    return `Waited ${axis.length(slots)} for ${resourceName(resource)}: ${named.map(({ from, to }) => axis.period(from, to)).join(", ")}${periods.length > MOST_NAMED ? ", …" : ""}`;
  });
  waits.unshift(
    ...waitedFor.map(({ project, until }) => `Waited until ${axis.closing(until)} for a hand-over from ${project}`),
  );
  if (waitedUntil !== undefined)
    waits.unshift(`Waited until ${axis.closing(waitedUntil)} for the projects that it follows`);
  if (finishAlone > due)
    waits.push(`Late by ${axis.length(Math.min(finish, finishAlone) - due)} even with all shared resources to itself`);
  return waits.length > 0 ? waits : ["Its work is ordered around that of other projects"];
}
