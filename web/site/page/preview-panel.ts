import { formatAmount } from "../../../model/schedule/statement.ts";
import type { ReportedSchedule } from "../../../monitor/report/data.ts";
import { bullets, button, buttonRow, figures, section, table } from "../../components/dom.ts";
import { post } from "../../components/server-link.ts";
import { TimeAxis } from "../../components/time-axis.ts";
import { attempt, notify, showView } from "../../planner/page/shell.ts";
import { readableDates } from "../../planner/page/wording.ts";
import type { SitePreviewView } from "../state.ts";

/** Shows the agent's answer, if it has one. */
export function ask(request: () => Promise<string>): Promise<boolean> {
  return attempt(async () => {
    const answer = await request();
    if (answer !== "") notify(answer, "success");
  });
}

export function previewPanel(preview: SitePreviewView, standing: ReportedSchedule | undefined): HTMLElement {
  const axis = new TimeAxis(standing?.calendar);
  const milestones = new Set(
    standing?.projects[0]?.activities.flatMap(({ id, start, finish }) => (start === finish ? id : [])),
  );
  // A milestone lies at the end of the work before it.
  const dateOf = (activity: string, slot: number) =>
    milestones.has(activity) ? axis.closing(slot) : axis.opening(slot);
  const { id, title, before, finish, moved, restarted, pays, othersDelayed, needsApproval } = preview;

  const commit = async () => {
    if (await ask(() => post("commit", { id }))) showView("schedule");
  };
  const change =
    before === null || finish === null
      ? undefined
      : before === finish
        ? "as it does now"
        : `${axis.shift(finish - before)} than ${axis.closing(before)}`;
  const remarks = [
    ...restarted.map((name) => `${name} would lose its resource, and start again.`),
    ...(pays === undefined ? [] : [`Your site would pay ${formatAmount(pays)} for it.`]),
    ...(needsApproval ? ["It would need the operator's approval."] : []),
  ];
  const rows = moved
    .toSorted((a, b) => a.from - b.from)
    .map(({ activity, name, from, to }) => [
      name ?? activity,
      dateOf(activity, from),
      dateOf(activity, to),
      from === to ? "another mode" : axis.shift(to - from),
    ]);
  return section(
    "preview",
    `Preview: ${readableDates(title)}`,
    "Nothing is committed yet. The agents negotiate again when you commit, and a search by time may then end a little differently.",
    figures([
      ["Your project would finish", finish === null ? "Not at all" : axis.closing(finish), change],
      ["Your tasks that would move", moved.length],
      ["Other projects", othersDelayed ? "At least one is later" : "None is later"],
    ]),
    remarks.length > 0 && bullets(remarks, "remarks"),
    buttonRow(
      button("Commit this change", commit, { class: "primary" }),
      button("Discard", () => ask(() => post("discard"))),
    ),
    rows.length > 0 && table(["Task", "Start so far", "New start", "Change"], rows),
  );
}
