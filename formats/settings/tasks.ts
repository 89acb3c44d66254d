// The maximum lags and interruptible work that the settings add to a plan of any format.

import { itemAt } from "../../base/defined.ts";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { hasProgress } from "../../model/plan/activity.ts";
import { type Calendar, OFFICE_WEEK } from "../../model/time/calendar/calendar.ts";
import { ALL_THE_TIME } from "../import/dated/calendars/combine.ts";
import type { Span } from "../import/dated/plan.ts";
import { SlotConverter } from "../import/dated/slot-converter.ts";
import { minutesOf } from "../import/dated/spans/spans.ts";
import type { DraftActivity, DraftLink } from "../import/draft.ts";
import type { ReadOptions } from "../import/read-options.ts";
import type { NamedProject } from "../import/resolve/references.ts";
import { inOwnTime } from "../import/resolve/resource-calendars.ts";
import { SlotsInMinutes } from "../import/resolve/slots-in-minutes.ts";
import { spanOf } from "../native/schema.ts";
import { tasksMeant } from "./find-task.ts";
import type { TaskCorrection } from "./schema.ts";

type Refuse = (cause: string) => never;
type Warn = (cause: string) => undefined;

export const placeOfTask = ({ project, id, name = id }: TaskCorrection) =>
  `project ${quote(project)}, task ${quote(name)}`;

/** A decision whose task or link is not in this week's plan is passed over with a warning. */
export function withCorrectedTasks(
  projects: readonly NamedProject[],
  market: Calendar | undefined,
  { settings: file, partial, leaveOut, onWarning }: ReadOptions,
): readonly NamedProject[] {
  if (file?.settings.tasks === undefined || projects.length === 0) return projects;
  const corrected = new Map(projects.map((project) => [project.id, project]));
  // What names one link goes last, and so overrules what names all of a task's.
  for (const correction of file.settings.tasks.toSorted((a, b) => Number("after" in a) - Number("after" in b))) {
    const place = placeOfTask(correction);
    const refuse: Refuse = (cause) => {
      throw new InputError(file.path, place, cause);
    };
    const warn: Warn = (cause) => void onWarning?.(`${file.path}: ${place}: ${cause}, so this changes nothing`);
    const project = corrected.get(correction.project);
    if (project) corrected.set(project.id, withCorrection(project, correction, market, refuse, warn) ?? project);
    else if (!partial && !leaveOut?.includes(correction.project)) warn("no file has this project");
  }
  return [...corrected.values()];
}

function withCorrection(
  written: NamedProject,
  correction: TaskCorrection,
  market: Calendar | undefined,
  refuse: Refuse,
  warn: Warn,
): NamedProject | undefined {
  const { after, afterName, maxLag, interruptible, pinnedStart } = correction;
  const found = activityNamed(correction, written, refuse, warn);
  const predecessor =
    after === undefined ? undefined : activityNamed({ id: after, name: afterName }, written, refuse, warn)?.id;
  if (found === undefined || (after !== undefined && predecessor === undefined)) return undefined;
  if (found.levelOfEffort) refuse("it is a level of effort, which takes its dates from other tasks");
  if (pinnedStart !== undefined && hasProgress(found)) warn("its start is fixed, but its plan reports it as begun");
  if (found.actualFinish !== undefined || found.done === 1) return undefined;

  const slots = new SlotConverter(market ?? OFFICE_WEEK);
  if (typeof maxLag === "number" && maxLag > 0 && slots.calendar.slotsPerDay > 1)
    refuse(`a slot is not a day here, so give the maximum lag with a unit, like ${maxLag}d or ${maxLag}h`);
  const span: Span = (typeof maxLag === "string" ? spanOf(maxLag) : { days: maxLag }) ?? {};
  const length = slots.length(span);
  const needsOwnTime = !written.ownTime && (span.elapsed || !Number.isInteger(length));
  if (needsOwnTime && slots.timeline === undefined)
    refuse(`${quote(String(maxLag))} is no whole number of slots, so the plan needs dates; --start gives them`);
  const project = needsOwnTime
    ? { ...written, ...inOwnTime(written, new SlotsInMinutes(market, written.at, "it has a maximum lag")) }
    : written;

  const activity = itemAt(project.activities, written.activities.indexOf(found));
  // An implied link counts where it stands in for one of the plan's own.
  const isReplaced = (id: string) => activity.links.some((each) => each.predecessor === id && each.overridden);
  const own = activity.links.filter((link) => !link.implied || isReplaced(link.predecessor));
  const limited = own.filter((link) => link.predecessor === (predecessor ?? link.predecessor));
  if (maxLag !== undefined && limited.length === 0)
    warn(
      after === undefined
        ? "a maximum lag needs a link, and it has none within its project"
        : `it has no link from ${quote(afterName ?? after)}`,
    );
  const links = activity.links.flatMap((link) => {
    if (maxLag === undefined || !limited.includes(link)) return link;
    return project.ownTime ? withMaxLag(link, span, project, activity, refuse) : { ...link, maxLag: length };
  });
  const changed = { ...activity, links, interruptible: interruptible ?? activity.interruptible };
  return { ...project, activities: project.activities.map((each) => (each === activity ? changed : each)) };
}

function activityNamed(
  named: Pick<TaskCorrection, "id" | "name">,
  { activities, groups = [] }: NamedProject,
  refuse: Refuse,
  warn: Warn,
): DraftActivity | undefined {
  const [activity, twin] = tasksMeant(activities, named);
  const name = quote(named.name ?? named.id);
  // With a name, the decision has once been right, and the plan has changed since.
  const complain = named.name === undefined ? refuse : warn;
  if (activity && twin)
    return complain(`the tasks ${quote(activity.id)} and ${quote(twin.id)} are both called ${name}`);
  if (activity === undefined && tasksMeant(groups, named).length > 0) return complain(`${name} is a summary`);
  return activity ?? warn(`the project has no task ${name}`);
}

/** A link has one calendar. So beside a lag in another, the maximum gets a link of its own. */
function withMaxLag(
  link: DraftLink,
  span: Span,
  { ownTime }: NamedProject,
  { modes }: DraftActivity,
  refuse: Refuse,
): DraftLink[] {
  const working = link.calendar ?? modes[0]?.calendars?.[0] ?? ownTime?.usual;
  const calendar = span.elapsed ? undefined : working;
  const maxLag = minutesOf(span, ownTime?.calendars.find(({ id }) => id === calendar) ?? ALL_THE_TIME);
  if (link.lag === 0 || link.calendar === calendar) return [{ ...link, maxLag, calendar }];
  if (link.lag < 0)
    refuse("its link has a negative lag, so give both that and the maximum in elapsed time, or neither");
  return [link, { ...link, lag: 0, maxLag, calendar }];
}
