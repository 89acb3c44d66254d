// What the files have changed since the standing revision.
import { resourcesUsedBy } from "../../../../model/plan/activity.ts";
import { planChangesOf } from "../../../../model/plan/plan-changes.ts";
import type { Portfolio } from "../../../../model/plan/portfolio.ts";
import { distinctNames } from "../../../../model/schedule/names.ts";
import type { ProjectChanges } from "../../state.ts";

const NO_TASKS = { added: [], removed: [], progress: [], changed: [] };

export function projectChangesOf(before: Portfolio, after: Portfolio): ProjectChanges[] {
  const known = new Set([before, ...before.projects].flatMap(({ resources }) => resources.map(({ id }) => id)));
  const gone = before.projects.filter(({ id }) => !after.projects.some((each) => each.id === id));
  const names = distinctNames([...after.projects, ...gone]);
  const nameOf = (id: string) => ({ id, name: names.get(id) ?? id });
  const present = after.projects.flatMap((project): ProjectChanges[] => {
    const was = before.projects.find(({ id }) => id === project.id);
    const unknownResources = [...resourcesUsedBy(project.activities)].filter((id) => !known.has(id));
    if (was === undefined) return [{ ...nameOf(project.id), status: "new", ...NO_TASKS, unknownResources }];
    const tasks = planChangesOf(was, project, after.calendar);
    const isSame = [unknownResources, ...Object.values(tasks)].every(({ length }) => length === 0);
    return isSame ? [] : [{ ...nameOf(project.id), status: "changed", ...tasks, unknownResources }];
  });
  return [
    ...present,
    ...gone.map(({ id }): ProjectChanges => ({ ...nameOf(id), status: "gone", ...NO_TASKS, unknownResources: [] })),
  ];
}
