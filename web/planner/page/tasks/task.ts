import { taskMeant } from "../../../../formats/settings/find-task.ts";
import type { RunSettings, TaskCorrection } from "../../../../formats/settings/schema.ts";
import type { ReportedActivity, ReportedProject } from "../../../../monitor/report/data.ts";
import { correct } from "../actions.ts";

type Field = "pinnedStart" | "maxLag" | "interruptible";

export interface Task {
  readonly project: ReportedProject;
  readonly activity: ReportedActivity;
  /** For a decision on the link from this one. */
  readonly predecessor?: ReportedActivity;
}

/** The settings' entry that gives the field. It may still have the ids of an earlier week. */
export function entryOf(
  { tasks = [] }: RunSettings,
  { project, activity, predecessor }: Task,
  field: Field,
): TaskCorrection | undefined {
  const meant = (id: string | undefined, name: string | undefined) =>
    id === undefined ? undefined : taskMeant(project.activities, { id, name });
  return tasks.find(
    (each) =>
      each.project === project.id &&
      each[field] !== undefined &&
      meant(each.id, each.name) === activity &&
      (field !== "maxLag" || meant(each.after, each.afterName) === predecessor),
  );
}

/** Null takes the decision back. */
export function decide(
  settings: RunSettings,
  task: Task,
  field: Field,
  value: string | boolean | null,
): Promise<boolean> {
  const { activity, predecessor } = task;
  const { id, name, after, afterName } = entryOf(settings, task, field) ?? {
    id: activity.id,
    name: activity.name,
    after: predecessor?.id,
    afterName: predecessor?.name,
  };
  return correct({ of: "task", project: task.project.id, id, name, after, afterName, values: { [field]: value } });
}
