// Two saves of one job would compete with each other for its resources.

import { basename } from "node:path";
import { groupBy } from "../../../base/collections.ts";
import { quote } from "../../../base/text.ts";
import { dayOf, dayText } from "../../../model/time/calendar/dates.ts";
import { keyOf, type PlanFile, type PlanProject, type PlanTask } from "../dated/plan.ts";
import type { Draft, DraftProject } from "../draft.ts";
import type { Question } from "../question.ts";
import type { Decisions, ReadOptions } from "../read-options.ts";
import { areToldApart } from "./answers.ts";

/** Of the larger plan's tasks, the share that both must have. A job's first outline may have grown since. */
const LEAST_OF_LARGER = 0.3;
const LEAST_OF_SMALLER = 0.6;
/** Fewer common names than this are chance. Names that differ in a number alone, like "Task 7", count as one. */
const FEWEST_NAMES = 3;
/** With so many, the durations need not agree. */
const CONCLUSIVE_NAMES = 10;

type Save = ReturnType<typeof saveOf>;

/** A project goes by its id, or where several have one id by its file, by both, or by its line. */
const namesOfProject = ({ id = "", at }: PlanProject | DraftProject) => [
  id,
  ...[basename(at.file), at.file].flatMap((file) => [file, `${file}:${id}`]),
  `${at.file}:${at.line}`,
];

/** A file that is left with no project must not pass for a resources file. */
export function withoutLeftOut(file: PlanFile | Draft, { leaveOut = [] }: Decisions): PlanFile | Draft {
  const keys = leaveOut.map(keyOf);
  const isKept = (each: PlanProject | DraftProject) => !namesOfProject(each).some((name) => keys.includes(keyOf(name)));
  if (file.projects.every(isKept)) return file;
  if (!("counts" in file)) {
    const projects = file.projects.filter(isKept);
    return { ...file, projects, reportedUntil: projects.length > 0 ? file.reportedUntil : undefined };
  }
  const projects = file.projects.filter(isKept);
  return projects.length > 0 ? { ...file, projects } : { counts: file.counts, projects, resources: [] };
}

export function warnOfUnknownProjects(
  files: readonly (PlanFile | Draft)[],
  { leaveOut = [], onWarning }: ReadOptions,
): void {
  const known = files.flatMap(({ projects }) => projects.flatMap(namesOfProject)).map(keyOf);
  // A file's name with a line may be that of a table, which has been left out by now.
  for (const name of leaveOut.filter((each) => !known.includes(keyOf(each)) && !/\.\w+:\d+$/.test(each)))
    onWarning?.(`--leave-out: no file has the project ${quote(name)}, so this changes nothing`);
}

export function saveQuestionsOf(files: readonly PlanFile[], decisions: Decisions): Question[] {
  const projects = files.flatMap((file) => file.projects);
  const saves = projects.length > 1 ? projects.map((project) => saveOf(project, projects)) : [];
  const jobs: Save[][] = [];
  for (const save of saves) {
    const isAlike = (other: Save) =>
      areAlike(save, other) && !areToldApart(namesOfProject(save.project), namesOfProject(other.project), decisions);
    const job = jobs.find((each) => each.some(isAlike));
    if (job === undefined) jobs.push([save]);
    else job.push(save);
  }
  return jobs.flatMap((job) => (job[1] ? questionOf(job, job[1].project) : []));
}

function saveOf(project: PlanProject, all: readonly PlanProject[]) {
  const isOwn = (name: string) => all.every((other) => other === project || !namesOfProject(other).includes(name));
  const byName = groupBy(project.tasks, ({ name, id }) => keyOf(name ?? id));
  // Primavera's activity ids last from save to save. Other formats have row numbers, which are alike in all plans.
  const byCode = groupBy(
    project.tasks.filter(({ key }) => key !== undefined),
    ({ id }) => keyOf(id),
  );
  return { project, label: namesOfProject(project).find(isOwn) ?? project.id, byName, byCode };
}

function areAlike(first: Save, second: Save): boolean {
  const [one, other] = [first.project, second.project];
  const isNamesake = one.id === other.id || (one.name !== undefined && one.name === other.name);
  return (["byName", "byCode"] as const).some((index) => {
    const common = [...first[index]].filter(([key]) => second[index].has(key));
    const sizes = [first[index].size, second[index].size];
    if (common.length < Math.max(1, LEAST_OF_SMALLER * Math.min(...sizes), LEAST_OF_LARGER * Math.max(...sizes)))
      return false;
    const worded = new Set(common.flatMap(([key]) => key.match(/\p{L}{2,}/gu)?.join(" ") ?? []));
    if (isNamesake || worded.size >= CONCLUSIVE_NAMES) return true;
    const kept = common.filter(([key, [task]]) => task && second[index].get(key)?.some((later) => isKept(task, later)));
    return worded.size >= Math.max(FEWEST_NAMES, common.length / 3) && kept.length >= common.length / 2;
  });
}

/** Progress changes a duration. */
function isKept(task: PlanTask, later: PlanTask): boolean {
  const daysOf = ({ duration: { weeks = 0, days = 0, minutes = 0 } = {} }: PlanTask) =>
    5 * weeks + days + minutes / 480;
  return (task.progress ?? later.progress) !== undefined || daysOf(task) === daysOf(later);
}

function questionOf(saves: readonly Save[], { at }: PlanProject): Question {
  const labels = saves.map(({ label }) => label);
  const describe = ({ label, project: { statusDate } }: Save) =>
    quote(label) + (statusDate === undefined ? "" : ` (data date ${dayText(dayOf(statusDate))})`);
  const latestFirst = saves.toReversed().sort((a, b) => (b.project.statusDate ?? 0) - (a.project.statusDate ?? 0));
  return {
    at,
    text: `Are ${labels.map(quote).join(", ")} saves of one job? They have much the same tasks.`,
    choices: [
      ...latestFirst.map((save) => ({
        label: `Keep only ${describe(save)}`,
        decisions: { leaveOut: labels.filter((label) => label !== save.label) },
      })),
      { label: "They are different jobs", decisions: { notSame: [labels] } },
    ],
  };
}
