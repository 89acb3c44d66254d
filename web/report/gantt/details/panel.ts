// The panel beside the chart: all about one activity, with its predecessors and successors to follow.

import { groupBy } from "../../../../base/collections.ts";
import type { ReportedActivity, ReportedLink } from "../../../../monitor/report/data.ts";
import { button, type Child, el, field, fill } from "../../../components/dom.ts";
import { shortList } from "../../../components/lazy.ts";
import type { ChartHooks, Context } from "../../context.ts";
import { hasBegun, isFixed, linksOf } from "../facts.ts";
import type { Row } from "../outline.ts";
import type { Details } from "./details.ts";

interface RowLink {
  readonly link: ReportedLink;
  /** Undefined for work of a project that the report does not have. */
  readonly source: Row | undefined;
  readonly target: Row;
}

const CAUSES_AT_FIRST = 4;

export class Panel {
  readonly element = el("aside", {
    class: "panel",
    tabindex: -1,
    hidden: true,
    "aria-label": "Details of the task",
  });
  row: Row | undefined;
  private links: readonly RowLink[] | undefined;

  /** `rows` are all rows of the chart. `onClose` gets the row that was shown. */
  constructor(
    private readonly context: Context,
    private readonly rows: readonly Row[],
    private readonly details: Details,
    private readonly goTo: (row: Row) => void,
    private readonly onClose: (row: Row | undefined) => void,
  ) {
    this.element.addEventListener("keydown", ({ key }) => key === "Escape" && this.close());
  }

  show(row: Row): HTMLElement {
    const { project, activity } = row;
    const { details, context, element } = this;
    if (activity === undefined) return element;
    [this.row, element.hidden, element.scrollTop] = [row, false, 0];
    this.links ??= linksBetween(this.rows);
    const itemOf = (other: Row | undefined, text: string) => (other ? button(text, () => this.goTo(other)) : text);
    const predecessors = this.links
      .filter(({ target }) => target === row)
      .map(({ link, source }) => itemOf(source, details.predecessorText(link, project)));
    const successors = this.links
      .filter(({ source }) => source === row)
      .map(({ link, target }) => {
        const owner = target.project === project ? "" : ` of ${context.projectName(target.project.id)}`;
        const name = context.wordingOf(target.project).activity(target.id);
        return itemOf(target, `${name}${owner} (${details.linkText(link, target.project)})`);
      });
    const causes = (title: string, chain: readonly string[]) =>
      chain.length > 0 && el("div", {}, el("h4", {}, title), shortList(chain, CAUSES_AT_FIRST));
    return fill(element, [
      el(
        "div",
        { class: "title" },
        el("h3", {}, row.name),
        button("Close", () => this.close()),
      ),
      details.listOf(row, "whole"),
      context.hooks && !hasBegun(activity) && startForm(project.id, activity, context.axis.hasDates, context.hooks),
      listOf("Predecessors", predecessors),
      listOf("Successors", successors),
      !hasBegun(activity) && context.hooks?.details?.(project.id, activity.id),
      causes("Why it moved in this revision", row.earlier ? details.sinceRevision.chainTo({ project, activity }) : []),
      causes("Why it is not where its plan had it", details.sinceSubmission.chainTo({ project, activity })),
    ]);
  }

  private close(): void {
    const { row } = this;
    [this.row, this.element.hidden] = [undefined, true];
    this.onClose(row);
  }
}

function listOf(title: string, items: readonly Child[]): HTMLElement {
  const list = fill(
    el("ul", { class: "links", "aria-label": title }),
    items.map((item) => el("li", {}, item)),
  );
  return el("div", {}, el("h4", {}, `${title} (${items.length})`), items.length > 0 && list);
}

function linksBetween(rows: readonly Row[]): RowLink[] {
  const projects = groupBy(
    rows.filter(({ activity }) => activity),
    ({ project }) => project.id,
  );
  const byId = new Map(
    [...projects].map(([id, own]) => [id, new Map<string | undefined, Row>(own.map((row) => [row.id, row]))]),
  );
  return rows.flatMap((target) =>
    (target.activity ? linksOf(target.activity) : []).map((link) => {
      return { link, source: byId.get(link.project ?? target.project.id)?.get(link.activity), target };
    }),
  );
}

function startForm(project: string, activity: ReportedActivity, hasDates: boolean, hooks: ChartHooks): HTMLElement {
  const kind = hasDates
    ? { type: "date", value: activity.startDate }
    : { type: "number", min: 0, value: activity.start };
  const input = el("input", { ...kind, required: true });
  const form = el(
    "form",
    { class: "controls" },
    field("Start", input),
    el("button", {}, "Fix start"),
    isFixed(activity) && button("Release", () => hooks.fixStart(project, activity.id, undefined)),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    hooks.fixStart(project, activity.id, input.value);
  });
  return form;
}
