// Puts into words what the project's agent has found to set a task's start. The text goes to one planner, so it names
// nothing of another project.

import type { Project } from "../../model/plan/project.ts";
import type { Resource } from "../../model/plan/resource.ts";
import type { ScheduledActivity } from "../../model/schedule/schedule.ts";
import { restingResourcesOf } from "../export/foreign-calendars.ts";
import type { OutlineRow } from "../export/outline.ts";
import { describeTask } from "../import/dated/notes.ts";

export function describeWait(
  { reportedStart, startSetBy: cause }: ScheduledActivity,
  { activities, resources }: Project,
  shared: readonly Resource[],
  otherwise?: string,
): string {
  if (reportedStart) return "its start was reported";
  if (cause?.kind === "link" && !("activity" in cause))
    return cause.project === undefined ? "waits for another project" : "waits for a task of another project";
  if (cause?.kind !== "resource") {
    const linked = cause?.kind === "link" && "activity" in cause ? cause : undefined;
    const other = activities.find(({ id }) => id === linked?.activity);
    if (other && linked?.maxLag) return `waits until ${describeTask(other)} can follow within its maximum lag`;
    return otherwise ?? (other ? `follows ${describeTask(other)}` : "is held at its negotiated start");
  }
  const { name = cause.resource } = [...resources, ...shared].find(({ id }) => id === cause.resource) ?? {};
  const holder = activities.find(({ id }) => id === cause.activity);
  const state = {
    nobody: "is not available",
    others: "is busy with another project",
    own: `is busy with ${holder ? describeTask(holder) : "other work of this project"}`,
  };
  if (cause.busyFrom !== undefined) return `waits for ${name}, which ${state.others} and then travels here`;
  return `waits for ${name}, which ${cause.travels ? "has to travel here" : state[cause.usedBy]}`;
}

export function describePause(
  { mode, scheduled }: NonNullable<OutlineRow["work"]>,
  resources: readonly Resource[],
): string {
  const nameOf = (id: string) => resources.find((each) => each.id === id)?.name ?? id;
  const isInterrupted = Boolean(scheduled.interruptions?.length);
  const ids = isInterrupted ? mode?.demands.map(({ resource }) => resource) : mode && restingResourcesOf(mode);
  if (ids?.length) return `pauses while ${ids.map(nameOf).join(" or ")} is not available`;
  return isInterrupted ? "pauses until it can finish" : "pauses on days that the shared calendar has off";
}
