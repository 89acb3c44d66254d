// The maximum lags and interruptible work that the settings add to a plan of any format.

import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { type Calendar, OFFICE_WEEK } from "../../model/time/calendar/calendar.ts";
import { ALL_THE_TIME } from "../import/dated/calendars/combine.ts";
import { keyOf, type Span } from "../import/dated/plan.ts";
import { SlotConverter } from "../import/dated/slot-converter.ts";
import { minutesOf } from "../import/dated/spans/spans.ts";
import type { DraftActivity, DraftLink } from "../import/draft.ts";
import type { ReadOptions } from "../import/read-options.ts";
import type { NamedProject } from "../import/resolve/references.ts";
import { inOwnTime } from "../import/resolve/resource-calendars.ts";
import { SlotsInMinutes } from "../import/resolve/slots-in-minutes.ts";
import { spanOf } from "../native/schema.ts";
import type { TaskCorrection } from "./schema.ts";

type Refuse = (cause: string) => never;

export function withCorrectedTasks(
  projects: readonly NamedProject[],
  market: Calendar | undefined,
  { settings: file, partial }: ReadOptions,
): readonly NamedProject[] {
  if (file?.settings.tasks === undefined || projects.length === 0) return projects;
  const corrected = new Map(projects.map((project) => [project.id, project]));
  // What names one link goes last, and so overrules what names all of a task's.
  for (const correction of file.settings.tasks.toSorted((a, b) => Number("after" in a) - Number("after" in b))) {
    const refuse: Refuse = (cause) => {
      throw new InputError(file.path, `project ${quote(correction.project)}, task ${quote(correction.id)}`, cause);
    };
    const project = corrected.get(correction.project);
    if (project) corrected.set(project.id, withCorrection(project, correction, market, refuse));
    else if (!partial) refuse(`no file has this project; there are ${projects.map(({ id }) => quote(id)).join(", ")}`);
  }
  return [...corrected.values()];
}

function withCorrection(
  written: NamedProject,
  { id, after, maxLag, interruptible }: TaskCorrection,
  market: Calendar | undefined,
  refuse: Refuse,
): NamedProject {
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

  const activity = activityNamed(id, project, refuse);
  if (activity.levelOfEffort) refuse("it is a level of effort, which takes its dates from other tasks");
  const predecessor = after === undefined ? undefined : activityNamed(after, project, refuse).id;
  // An implied link counts where it stands in for one of the plan's own.
  const isReplaced = (id: string) => activity.links.some((each) => each.predecessor === id && each.overridden);
  const own = activity.links.filter((link) => !link.implied || isReplaced(link.predecessor));
  const limited = own.filter((link) => link.predecessor === (predecessor ?? link.predecessor));
  if (maxLag !== undefined && limited.length === 0)
    refuse(
      after === undefined
        ? "a maximum lag needs a link, and it has none within its project"
        : `it has no link from ${quote(after)}; it follows ${own.map((each) => quote(each.predecessor)).join(", ") || "no task"}`,
    );
  const links = activity.links.flatMap((link) => {
    if (maxLag === undefined || !limited.includes(link)) return link;
    return project.ownTime ? withMaxLag(link, span, project, activity, refuse) : { ...link, maxLag: length };
  });
  const changed = { ...activity, links, interruptible: interruptible ?? activity.interruptible };
  return { ...project, activities: project.activities.map((each) => (each === activity ? changed : each)) };
}

/** By its id, or else by a name that no other has. */
function activityNamed(name: string, { activities, groups = [] }: NamedProject, refuse: Refuse): DraftActivity {
  const byId = activities.filter(({ id }) => id === name);
  const hasName = (each: { name?: string }) => keyOf(each.name ?? "") === keyOf(name);
  const [activity, twin] = byId.length > 0 ? byId : activities.filter(hasName);
  if (activity === undefined)
    return groups.some((group) => group.id === name || hasName(group))
      ? refuse(`${quote(name)} is a summary; name a task under it`)
      : refuse(`the project has no task with the id or name ${quote(name)}`);
  if (twin) refuse(`the tasks ${quote(activity.id)} and ${quote(twin.id)} are both called ${quote(name)}; give the id`);
  return activity;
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
