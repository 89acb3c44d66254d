// MS Project XML (MSPDI), also as ProjectLibre and GanttProject save it.

import { NORMAL_PRIORITY } from "../../../model/plan/activity.ts";
import type { Notes } from "../../import/dated/notes.ts";
import { parentsByLevel, projectIdOf } from "../../import/dated/outline/identity.ts";
import type {
  ExternalLink,
  PlanFile,
  PlanLink,
  PlanProject,
  PlanTask,
  SchedulingRules,
} from "../../import/dated/plan.ts";
import { constraintOfLink } from "../../import/dated/plan.ts";
import { fail } from "../../import/draft.ts";
import type { TextFile } from "../../text/text-file.ts";
import { XmlNode } from "../../text/xml.ts";
import { gapsByTask } from "./assignment.ts";
import { Calendars } from "./calendars.ts";
import { externalLinkOf } from "./external-link.ts";
import {
  exactMomentIn,
  flagIn,
  isPlannedBack,
  isProjectRow,
  momentIn,
  numberIn,
  ownIdsIn,
  spanIn,
  textIn,
} from "./fields.ts";
import { readResources } from "./resources.ts";
import { linkOf, storedDatesOf, timingOf } from "./task.ts";

const RULES: SchedulingRules = {
  lagCalendar: "successor",
  outOfSequence: "as stored",
  allowsWorkBeforeStart: true,
  lateWorkUsesTotalFloat: true,
};

const WEIGHT_OF_100_POINTS = 4;

export function isMspdi(text: string): boolean {
  return (
    /^\s*</.test(text) &&
    /<(\w+:)?Project[\s>]/.test(text.slice(0, 4096)) &&
    !text.slice(0, 4096).includes("APIBusinessObjects")
  );
}

export function readMspdi(file: TextFile, notes: Notes): PlanFile {
  const project = XmlNode.parse(file);
  const calendars = new Calendars(project, notes);
  const { resources, assignmentsOf, counts } = readResources(project, calendars, notes);
  const rows = rowsOf(project);
  const byUid = new Map(rows.map((row) => [row.uid, row]));
  const parents = parentsByLevel(rows, ({ node }) => numberIn(node, "outlinelevel") ?? 1);
  const summaries = new Set(parents.values());
  const leftOut = new Map<Row, string>();
  for (const row of rows) {
    const reason = reasonToLeaveOut(row.node, summaries.has(row)) ?? leftOut.get(parents.get(row) ?? row);
    if (reason === undefined) continue;
    leftOut.set(row, reason);
    notes.task(row, reason);
  }
  const kept = new Set(rows.filter((row) => !summaries.has(row) && !leftOut.has(row)));
  for (const row of kept) kept.add(parents.get(row) ?? row);

  const context = { calendars, honoursConstraints: flagIn(project, "honorconstraints"), notes };
  const gapsOf = gapsByTask(project);
  const taskOf = (row: Row): PlanTask => {
    const { node, uid, ...identity } = row;
    const timing = timingOf(node, row, summaries.has(row), context);
    const [links, externalLinks]: [PlanLink[], ExternalLink[]] = [[], []];
    for (const each of node.all("predecessorlink")) {
      const source = byUid.get(numberIn(each, "predecessoruid") ?? NaN);
      const external = externalLinkOf(each, source?.node);
      if (external !== undefined) externalLinks.push(external);
      else if (source === undefined) {
        timing.whyDatesDiffer = "a link from a task that is not in the file is left out";
        notes.task(row, timing.whyDatesDiffer);
      } else {
        const link = linkOf(each, source.id);
        if (kept.has(source)) links.push(link);
        // The dates of these are the planner's own, and no task of this plan stands for them.
        if (!kept.has(source) || (summaries.has(source) && flagIn(source.node, "manual")))
          timing.constraints.push(...constraintOfLink(link, storedDatesOf(source.node)));
      }
    }
    return {
      ...identity,
      ...timing,
      parent: parents.get(row)?.id,
      links,
      externalLinks,
      assignments: assignmentsOf(uid, timing),
      gaps: gapsOf(uid, timing.stored),
    };
  };
  const tasks = rows.filter((row) => kept.has(row)).map(taskOf);
  if (tasks.length === 0) fail(project.optional("tasks")?.at ?? project.at, "the project has no tasks to schedule");
  if (isPlannedBack(project))
    notes.add(project.at, "the project is planned back from its finish; here it runs forward from its start");
  const root = project.all("tasks", "task").find(isProjectRow);
  const links = rows.reduce((sum, { node }) => sum + node.all("predecessorlink").length, 0);
  const plan: PlanProject = {
    at: project.at,
    id: (root && ownIdsIn(project)(root)) ?? projectIdOf(file.path),
    name: textIn(project, "title") ?? (root && textIn(root, "name")),
    start: exactMomentIn(project, "startdate"),
    due: (root && momentIn(root, "deadline")) ?? (isPlannedBack(project) ? momentIn(project, "finishdate") : undefined),
    weight: root && weightOf(root, tasks),
    assignments: assignmentsOf(0, { duration: root && spanIn(root, "duration", undefined) }),
    statusDate: momentIn(project, "statusdate"),
    calendar: calendars.main,
    rules: RULES,
    tasks,
  };
  const outline = { projects: 1, tasks: rows.length - summaries.size, summaries: summaries.size, links };
  return { counts: { at: project.at, format: "MS Project XML", ...outline, ...counts }, resources, projects: [plan] };
}

/** From the priority on the project's row. Some tools write 0 in every row, which means that nobody has set one. */
function weightOf(root: XmlNode, tasks: readonly PlanTask[]): number | undefined {
  const priority = Math.max(0, Math.min(1000, numberIn(root, "priority") ?? NORMAL_PRIORITY));
  if (priority === NORMAL_PRIORITY || (priority === 0 && !tasks.some((task) => task.priority))) return undefined;
  return Number((WEIGHT_OF_100_POINTS ** ((priority - NORMAL_PRIORITY) / 100)).toPrecision(4));
}

interface Row extends Pick<PlanTask, "at" | "id" | "name" | "row"> {
  readonly node: XmlNode;
  readonly uid: number;
}

/** Without blank rows, and without the row that stands for the project. */
function rowsOf(project: XmlNode): Row[] {
  const ownIdOf = ownIdsIn(project);
  const uids = new Set<number>();
  const rows = project.all("tasks", "task").flatMap((node) => {
    if (flagIn(node, "isnull")) return [];
    const uid = numberIn(node, "uid") ?? fail(node.at, "<Task> has no <UID>");
    const name = textIn(node, "name");
    const isBlank =
      name === undefined && node.optional("duration") === undefined && node.optional("start") === undefined;
    if (isBlank || isProjectRow(node)) return [];
    if (uids.has(uid)) fail(node.at, `two tasks have the UID ${uid}`);
    uids.add(uid);
    return { at: node.at, node, uid, name, id: ownIdOf(node) ?? String(uid), row: numberIn(node, "id") };
  });
  // The outline follows the row numbers, which some tools do not write in order.
  return rows.every(({ row }) => row !== undefined) ? rows.sort((a, b) => (a.row ?? 0) - (b.row ?? 0)) : rows;
}

function reasonToLeaveOut(node: XmlNode, hasTasks: boolean): string | undefined {
  if (flagIn(node, "externaltask")) return "a task of another project is left out";
  return flagIn(node, "issubproject") && !hasTasks
    ? "an inserted project is left out, and its successors follow its dates in this file; name its own file as well"
    : undefined;
}
