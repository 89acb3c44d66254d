import { counted } from "../../../base/text.ts";
import type { ProjectChange, TaskChange } from "../../../monitor/revisions/schedule-diff.ts";
import { type Child, el, fill, muted, section, table } from "../../components/dom.ts";
import { fetched } from "../../components/server-link.ts";
import { disclosure } from "../../planner/page/redraw.ts";
import { timeText } from "../../planner/page/wording.ts";
import type { SiteState } from "../state.ts";

const savedText = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" }).format;

export function revisionsView({ revisions }: SiteState): Child[] {
  const items = revisions.toReversed().map(({ revision, savedAt }, index) => {
    const summary = el("span", {}, el("strong", {}, `Revision ${revision}`), muted(` · ${savedText(savedAt)}`));
    const changes = () => fetched("nested", "changes", { revision: String(revision) }, describe);
    return disclosure(`revision ${revision}`, summary, changes, index === 0);
  });
  return [
    section("history", "Revisions", "What each one changed in this project, the latest first.", fill(el("div"), items)),
  ];
}

function describe(changes: readonly ProjectChange[] | null): Child[] {
  if (changes === null) return ["This is the first revision that the site has."];
  const [change] = changes;
  if (change === undefined) return ["Nothing changed in this project."];
  const { before, after, tasks } = change;
  const [was, is] = [before, after].map((place) => place?.finishText && timeText(place.finishText));
  const finish = is
    ? `Finish: ${is}${was === is ? ", as before" : was ? `, was ${was}` : ""}.`
    : `The project is ${after?.status ?? "gone"}.`;
  const row = ({ id, name, before, after }: TaskChange) => [
    name ?? id,
    ...(["startText", "finishText"] as const).flatMap((end) => [
      after ? timeText(after[end]) : "removed",
      muted(before ? (before[end] === after?.[end] ? "the same" : timeText(before[end])) : "new"),
    ]),
  ];
  return [
    el("p", {}, `${finish} ${counted(tasks.length, "task")} changed.`),
    tasks.length > 0 && table(["Task", "Start", "Start before", "Finish", "Finish before"], tasks.map(row)),
  ];
}
