// What has moved from one revision to the next.

import { counted } from "../../../base/text.ts";
import type { ActivityMove, FinishMove, RevisionSummary } from "../../../monitor/report/revision.ts";
import { bullets, type Child, el, empty, table } from "../../components/dom.ts";
import { shortList, shortTable } from "../../components/lazy.ts";
import type { Context } from "../context.ts";
import { causesSinceRevision, type MoveCauses } from "./move-causes.ts";
import { MOVES_AT_FIRST } from "./moved-activities.ts";

const TITLES = ["Project", "Task", "Before#", "Now#", "Shift#"];

export function changes(context: Context): HTMLElement {
  const { finishes = [], moves = [] } = context.revisions.at(-1) ?? {};
  const moved = finishes.filter(
    ({ before, after, shift }) => shift || ((before ?? null) === null) !== ((after ?? null) === null),
  );
  if (moves.length === 0 && moved.length === 0) return empty("Nothing has moved in this revision.");
  const causes = causesSinceRevision(context);
  const causeOf = ({ project: id, id: activityId, before }: ActivityMove) => {
    const project = context.projectOf(id);
    const activity = project && context.activityOf(project, activityId);
    return project && activity && before && bullets(causes.of({ project, activity }));
  };
  const rest = finishes.length > 0 && moved.length === 0 ? " No project's finish has moved." : "";
  return el(
    "div",
    { class: "changes" },
    el("p", { class: "outcome" }, `${summaryOf(moves)}.${rest}`),
    moved.length > 0 &&
      table(
        ["Project", "Finish before#", "Finish now#", "Shift#", "Cause"],
        moved.map((each) => finishCells(each, causes, context)),
      ),
    moves.length > 0 &&
      shortTable(
        [...TITLES, "Cause"],
        largestFirst(moves),
        (move) => [...cellsOf(move, context), causeOf(move)],
        MOVES_AT_FIRST,
      ),
  );
}

export function earlierRevisions(context: Context): HTMLElement {
  const itemOf = ({ revision, now, isReplan, finishes, moves }: RevisionSummary) => {
    const facts = [
      `Revision ${revision}`,
      context.axis.dateOf(now, "start"),
      isReplan ? summaryOf(moves) : "the first plan",
    ];
    if (moves.length === 0) return el("p", { class: "revision" }, facts.join(" · "));
    const shifts = finishes.flatMap(({ name, shift }) => (shift ? `${name} finishes ${shift}.` : []));
    const list = shortTable(TITLES, largestFirst(moves), (move) => cellsOf(move, context), MOVES_AT_FIRST);
    return el("details", {}, el("summary", {}, facts.join(" · ")), el("p", {}, shifts.join(" ")), list);
  };
  return el("div", {}, ...context.revisions.slice(0, -1).toReversed().map(itemOf));
}

const largestFirst = (moves: readonly ActivityMove[]) => moves.toSorted((a, b) => Math.abs(b.days) - Math.abs(a.days));

function summaryOf(moves: readonly ActivityMove[]): string {
  const [added, removed] = [moves.filter(({ before }) => !before).length, moves.filter(({ after }) => !after).length];
  const moved = `${counted(moves.length - added - removed, "task")} moved`;
  return [moved, added && `${added} added`, removed && `${removed} removed`].filter(Boolean).join(", ");
}

function cellsOf({ project: id, id: activity, name, before, after, shift }: ActivityMove, context: Context): Child[] {
  const { axis, labelOf, projectOf, activityOf, wordingOf } = context;
  const project = projectOf(id);
  return [
    labelOf(id),
    project && activityOf(project, activity) ? wordingOf(project).activity(activity) : name,
    before && axis.datesText(before),
    after && axis.datesText(after),
    before && after ? (shift ?? "another mode") : before ? "removed" : "added",
  ];
}

function finishCells({ id, name, before, after, shift }: FinishMove, causes: MoveCauses, context: Context): Child[] {
  const project = context.projectOf(id);
  const [was, is] = [before, after].map((finish) =>
    finish === undefined || finish === null ? "" : context.axis.dateOf(finish, "finish"),
  );
  const chain = project && shift ? causes.ofProject(project) : [];
  const state =
    after === undefined ? "left out" : after !== null ? "new" : project?.withdrawn ? "withdrawn" : "rejected";
  return [
    project ? context.labelOf(id) : name,
    was,
    is,
    el("strong", {}, shift ?? state),
    chain.length > 0
      ? shortList(chain, 3)
      : shift
        ? "The work that ended it is removed."
        : project?.reason && context.axis.withDates(project.reason),
  ];
}
