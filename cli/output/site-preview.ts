// What an owner is shown of a previewed event: all of their own part, and of the others only whether they are delayed.

import { counted, printable } from "../../base/text.ts";
import type { SitePreview } from "../../deploy/site/inbox.ts";
import { formatAmount } from "../../model/schedule/statement.ts";
import type { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { formatTable, left, right } from "./table.ts";
import { paragraphs } from "./terminal.ts";

export function formatSitePreview(preview: SitePreview, format: SlotFormat): string {
  const { project, rebooked, pays, othersDelayed, needsApproval } = preview;
  const lines = [
    "This is a preview, and nothing is committed.",
    ...(project ? describeTasks("added", project.added) : []),
    ...(project ? describeTasks("removed", project.removed) : []),
    ...(project ? describeProject(project, format) : []),
    ...(rebooked
      ? [`Bookings would change for ${[...new Set(rebooked.map((each) => each.project))].join(", ") || "no project"}.`]
      : []),
    ...(pays === undefined ? [] : [`The site would pay ${formatAmount(pays)} for it.`]),
    `${othersDelayed ? "At least one" : "No"} ${project ? "other " : ""}project would finish later.`,
    ...(needsApproval ? ["It would need the operator's approval."] : []),
  ];
  const moved = project?.moved.toSorted((a, b) => a.from - b.from) ?? [];
  const table = formatTable(moved, [
    left("activity", ({ activity }) => activity),
    left("name", ({ name }) => name),
    right("start so far", ({ from }) => format.start(from)),
    right("start", ({ to }) => format.start(to)),
    right("change", ({ shift }) => shift),
  ]);
  return paragraphs(lines.map(printable).join("\n"), table);
}

function describeTasks(change: string, names: readonly string[]): string[] {
  return names.length === 0 ? [] : [`${counted(names.length, "task")} would be ${change}: ${names.join(", ")}.`];
}

function describeProject(project: NonNullable<SitePreview["project"]>, format: SlotFormat): string[] {
  const { before, finish, shift = "", moved, restarted } = project;
  const when = finish === null ? "" : format.timeline ? `on ${format.finish(finish)}` : `in slot ${finish}`;
  return [
    finish === null
      ? "The project would have no place in the plan."
      : `The project would finish ${when}${finish === before ? ", as it does now" : shift && `, ${shift}`}.`,
    ...restarted.map((name) => `${name} would lose its resource, and start again.`),
    ...(moved.length === 0 ? ["None of its activities would move."] : []),
  ];
}
