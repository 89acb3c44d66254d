// The page of `entente agent project --watch`.

import { type Child, el, fill, section } from "../../components/dom.ts";
import { TimeAxis } from "../../components/time-axis.ts";
import { downloadList } from "../../planner/page/download-list.ts";
import { acceptDrops } from "../../planner/page/file-input.ts";
import { scheduleSections } from "../../planner/page/schedule-sections.ts";
import { placeholder, Shell, sentence } from "../../planner/page/shell.ts";
import type { SiteState } from "../state.ts";
import { revisionsView } from "./revisions-view.ts";
import { previewPlan, updateView } from "./update-view.ts";

const waiting = () => [
  placeholder("No schedule yet", "It appears here once the operator has opened a negotiation with this project."),
];

const scheduleView = ({ report }: SiteState) => (report ? scheduleSections(report) : waiting());
const historyView = (state: SiteState) => (state.revisions.length > 0 ? revisionsView(state) : waiting());

function downloadsView({ downloads }: SiteState): Child[] {
  if (downloads.length === 0) return waiting();
  return [
    section("downloads", "Your files", "The agent writes them anew with each revision.", downloadList(downloads)),
  ];
}

const shell = new Shell<SiteState>([
  { id: "schedule", title: "Schedule", needs: ["report"], draw: scheduleView },
  { id: "update", title: "Report a change", needs: ["report", "preview"], draw: updateView },
  { id: "revisions", title: "Revisions", needs: ["revisions"], draw: historyView },
  { id: "downloads", title: "Downloads", needs: ["downloads"], draw: downloadsView },
]);
shell.strip.setAttribute("role", "status");

acceptDrops(previewPlan);
const OFFLINE = "This site's agent does not answer. This is the last known state; the page keeps trying.";
shell.follow(OFFLINE, ({ name, report, notes, isBusy }) => {
  const { revision, now = 0, calendar } = report?.schedule ?? {};
  const axis = new TimeAxis(calendar);
  shell.setTitle(name);
  fill(shell.actions, [revision !== undefined && `Revision ${revision} · as of ${axis.opening(now)}`]);
  fill(shell.strip, [
    isBusy && el("p", {}, "The agents are negotiating", el("progress", { "aria-label": "Progress" })),
    ...notes.map((note) => el("p", { class: "outdated" }, sentence(axis.withDates(note)))),
  ]);
});
