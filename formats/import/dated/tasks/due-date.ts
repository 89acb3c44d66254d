// A project's contract date is one deadline, on the end of all its work. So it costs as much as one set on its last task.

import { LINK_ENDS } from "../../../../model/plan/link.ts";
import type { Moment } from "../../../../model/time/calendar/dates.ts";
import type { DraftActivity } from "../../draft.ts";
import type { DatedProject } from "./project.ts";
import type { Task, TaskLink } from "./task.ts";

const MILESTONE = "Contract date";

/** The deadline goes on the last task. If levelling can make another the last, it goes on a milestone after them all. */
export function applyDueDate(project: DatedProject, due: Moment): void {
  const ends = possibleEndsOf(project.tasks);
  if (ends.length <= 1) {
    ends[0]?.shouldFinishBy(due);
    return;
  }
  const { at, byId } = project.plan;
  let id = MILESTONE;
  for (let count = 2; byId.has(id); count++) id = `${MILESTONE} #${count}`;
  const links = ends.map(({ leaf }) => ({ predecessor: leaf.id, ...LINK_ENDS.FS, lag: 0 }));
  const milestone: DraftActivity = { at, id, modes: [{ at, duration: 0, calendars: [], demands: [] }], links, due };
  project.addedActivities.push(milestone);
}

/** The last task, and each other open end that resources or other projects can delay. */
function possibleEndsOf(tasks: readonly Task[]): Task[] {
  const open = tasks.filter((task) => !task.isFinished && task.levelOfEffort === undefined);
  const endsLater = ({ fromEnd, lag }: TaskLink) => fromEnd === "finish" && lag >= 0;
  const followed = new Set(
    open.flatMap(({ bindingLinks }) => bindingLinks.filter(endsLater).map(({ source }) => source)),
  );
  const ends = open.filter((task) => !followed.has(task)).sort((a, b) => b.times.finish - a.times.finish);
  return ends.filter((end, index) => index === 0 || end.canBeDelayed);
}
