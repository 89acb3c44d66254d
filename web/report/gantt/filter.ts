// The search and the filters of the Gantt chart.
import { el, field } from "../../components/dom.ts";
import type { Context } from "../context.ts";
import { ResourceChoice } from "../resources/resource-choice.ts";
import { hasMoved } from "./facts.ts";
import type { Row } from "./outline.ts";

/** Case and accents make no difference. */
const plain = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

export class Filter {
  readonly element: HTMLElement;
  private readonly search = el("input", { type: "search", placeholder: "Search", "aria-label": "Search tasks" });
  private readonly critical = el("input", { type: "checkbox" });
  private readonly moved = el("input", { type: "checkbox" });
  private readonly resource: ResourceChoice;
  private readonly texts = new Map<Row, string>();

  /** `rows` are all rows of the chart. */
  constructor(
    context: Context,
    private readonly rows: readonly Row[],
    private readonly onChange: () => void,
  ) {
    this.resource = new ResourceChoice(context, "Filter by resource", "All resources");
    this.element = el(
      "div",
      { class: "controls", role: "search" },
      this.search,
      !this.resource.isEmpty && this.resource.element,
      rows.some(({ activity }) => activity?.critical) && field("Critical", this.critical),
      rows.some(hasMoved) && field("Moved", this.moved),
    );
    this.element.addEventListener("input", onChange);
  }

  clear(): void {
    [this.search.value, this.resource.element.selectedIndex] = ["", 0];
    [this.critical.checked, this.moved.checked] = [false, false];
    this.onChange();
  }

  /** What is asked for, in words; empty if nothing is. */
  get description(): string {
    const [text, resource] = [this.search.value.trim(), this.resource.chosen];
    const parts = [
      text && `“${text}”`,
      resource && `needing ${resource.name}`,
      this.critical.checked && "critical",
      this.moved.checked && "moved",
    ];
    return parts.filter(Boolean).join(", ");
  }

  /** The activities that pass, with the rows above them. Undefined if nothing is asked for. */
  passing(): Set<Row> | undefined {
    if (this.description === "") return undefined;
    const words = plain(this.search.value).split(/\s+/).filter(Boolean);
    const { resource, project: owner } = this.resource.chosen ?? {};
    const [isCritical, isMoved] = [this.critical.checked, this.moved.checked];
    const passing = new Set<Row>();
    for (const row of this.rows) {
      const { activity, project } = row;
      if (activity === undefined || (isCritical && !activity.critical) || (isMoved && !hasMoved(row))) continue;
      if (resource && ((owner ?? project) !== project || !Object.hasOwn(activity.needs ?? {}, resource.id))) continue;
      if (!words.every((word) => this.textOf(row).includes(word))) continue;
      for (let each: Row | undefined = row; each && !passing.has(each); each = each.parent) passing.add(each);
    }
    return passing;
  }

  /** An activity is found by its id and name, and by the names above it. */
  private textOf(row: Row): string {
    let text = this.texts.get(row);
    if (text === undefined) {
      text = `${row.parent ? this.textOf(row.parent) : ""} ${plain(row.activity ? `${row.id} ${row.name}` : row.name)}`;
      this.texts.set(row, text);
    }
    return text;
  }
}
