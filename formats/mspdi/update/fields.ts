import type { Fields } from "../../returned/marker.ts";
import { escapeXml, type XmlNode } from "../../text/xml.ts";
import type { XmlEditor } from "../../text/xml-editor.ts";
import { flagIn, NO_DATES, ownIdsIn, parseMoment } from "../read/fields.ts";

/** The children of a task in the order that Microsoft's schema requires, from the first that Entente may add. */
const TASK_ORDER = `Start Finish Duration ManualStart ManualFinish ManualDuration DurationFormat Work Stop Resume ResumeValid
  EffortDriven Recurring OverAllocated Estimated Milestone Summary DisplayAsSummary Critical IsSubproject
  IsSubprojectReadOnly SubprojectName ExternalTask ExternalTaskProject EarlyStart EarlyFinish LateStart LateFinish
  StartVariance FinishVariance WorkVariance FreeSlack TotalSlack StartSlack FinishSlack FixedCost FixedCostAccrual
  PercentComplete PercentWorkComplete Cost OvertimeCost OvertimeWork ActualStart ActualFinish ActualDuration ActualCost
  ActualOvertimeCost ActualWork ActualOvertimeWork RegularWork RemainingDuration RemainingCost RemainingWork
  RemainingOvertimeCost RemainingOvertimeWork ACWP CV ConstraintType CalendarUID ConstraintDate Deadline
  LevelAssignments LevelingCanSplit LevelingDelay LevelingDelayFormat PreLeveledStart PreLeveledFinish Hyperlink
  HyperlinkAddress HyperlinkSubAddress IgnoreResourceCalendar Notes HideBar Rollup BCWS BCWP PhysicalPercentComplete
  EarnedValueMethod PredecessorLink ActualWorkProtected ActualOvertimeWorkProtected ExtendedAttribute Baseline
  OutlineCode IsPublished StatusManager CommitmentStart CommitmentFinish CommitmentType TimephasedData`;
const RANKS = new Map(TASK_ORDER.split(/\s+/).map((name, rank) => [name.toLowerCase(), rank]));
const rankOf = (name: string) => RANKS.get(name.toLowerCase()) ?? -1;

export const momentOf = (text: string) => (NO_DATES.test(text) ? undefined : parseMoment(text));

/** The fields of a `<Task>`. Changes are gathered, so that a value which is set back causes no edit. */
export class TaskFields implements Fields {
  private readonly changes = new Map<string, string>();

  constructor(
    private readonly editor: XmlEditor,
    readonly element: XmlNode,
  ) {}

  get(name: string): string {
    return this.changes.get(name) ?? this.element.value(name);
  }

  set(name: string, value: string): void {
    this.changes.set(name, value);
  }

  /** With `keepsLines`, a field that is emptied stays as an empty element. */
  commit({ keepsLines = false } = {}): void {
    const { editor, element } = this;
    for (const [name, value] of [...this.changes].sort(([a], [b]) => rankOf(a) - rankOf(b))) {
      const child = element.child(name);
      if (value === element.value(name)) continue;
      if (child === undefined) this.insert(name, elementMarkup(element, name, escapeXml(value)));
      else if (value === "" && !keepsLines) editor.remove(child);
      else editor.setText(child, value);
    }
  }

  /** Adds a child at its place in the schema's order. Call it in that order. */
  insert(name: string, markup: string): void {
    const { children } = this.element;
    // Not every program keeps the order, so this is the place after the last child that must come first.
    const last = children.findLastIndex((child) => RANKS.has(child.name) && rankOf(child.name) <= rankOf(name));
    const next = children.find((child, index) => index > last && rankOf(child.name) > rankOf(name));
    this.editor.insert(this.element, markup, next);
  }
}

/** An element in the namespace of `parent`. `content` is markup. */
export function elementMarkup({ prefix }: XmlNode, name: string, content: string): string {
  return `<${prefix}${name}>${content}</${prefix}${name}>`;
}

/** A task's id is its UID, unless the file is one of Entente's exports and holds the id in a field. */
export function tasksOf(root: XmlNode) {
  const ownIdOf = ownIdsIn(root);
  const idOf = (task: XmlNode) => ownIdOf(task) ?? String(Number(task.value("UID")));
  const tasks = root.all("Tasks", "Task").filter((task) => !flagIn(task, "isnull"));
  const top = tasks.find((task) => task.value("UID") === "0" && !Number(task.value("OutlineLevel")));
  return { top, byId: new Map(tasks.filter((task) => task !== top).map((task) => [idOf(task), task])) };
}
