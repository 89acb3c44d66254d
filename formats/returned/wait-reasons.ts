// Puts into words what the project's agent has found to set a task's start. The text goes to one planner, so it names
// nothing of another project.

import type { Project } from "../../model/plan/project.ts";
import type { Resource } from "../../model/plan/resource.ts";
import type { ScheduledActivity } from "../../model/schedule/schedule.ts";
import { describeTask } from "../import/dated/notes.ts";

export function describeWait(
  { reportedStart, startSetBy: cause }: ScheduledActivity,
  { activities, resources }: Project,
  shared: readonly Resource[],
  otherwise = "is held at its negotiated start",
): string {
  if (reportedStart) return "its start was reported";
  if (cause?.kind === "link" && !("activity" in cause))
    return cause.project === undefined ? "waits for another project" : "waits for a task of another project";
  const pulling = cause && "maxLag" in cause ? activities.find(({ id }) => id === cause.activity) : undefined;
  if (pulling !== undefined) return `waits until ${describeTask(pulling)} can follow within its maximum lag`;
  if (cause?.kind !== "resource") return otherwise;
  const { name = cause.resource } = [...resources, ...shared].find(({ id }) => id === cause.resource) ?? {};
  const holder = activities.find(({ id }) => id === cause.activity);
  const state = {
    nobody: "is not available",
    others: "is busy with another project",
    own: `is busy with ${holder ? describeTask(holder) : "other work of this project"}`,
  };
  return `waits for ${name}, which ${state[cause.usedBy]}`;
}
