// The two ways to report a change, and the preview that comes before it binds.

import { buttonRow, type Child, el, empty, footnote, section } from "../../components/dom.ts";
import { post } from "../../components/server-link.ts";
import { pickButton } from "../../planner/page/file-input.ts";
import { showView } from "../../planner/page/shell.ts";
import type { SiteState } from "../state.ts";
import { ask, previewPanel } from "./preview-panel.ts";
import { progressForm } from "./progress-form.ts";

export function previewPlan([file]: readonly File[]): void {
  showView("update");
  if (file !== undefined) void ask(() => post("preview-plan", { name: file.name }, file));
}

export function updateView({ report, preview, planFile }: SiteState): Child[] {
  return [
    el(
      "div",
      { class: "pair" },
      section(
        "progress",
        "Report progress",
        "Work is taken to run as scheduled, unless you say otherwise.",
        report ? progressForm(report.schedule) : empty("There is no schedule yet."),
      ),
      section(
        "new-plan",
        "Hand in a new plan",
        `Drop the file on this page, with any progress that it reports. Once you commit it, it replaces ${planFile}, of which a copy is kept.`,
        buttonRow(pickButton("Choose a file", previewPlan, { multiple: false })),
      ),
    ),
    preview
      ? previewPanel(preview, report?.schedule)
      : footnote("You see a preview first. Nothing binds until you commit it, and no other site sees your tasks."),
  ];
}
