// An activity's modes as the model wants them: skills turned into resources, and every demand possible.

import { quote } from "../../../base/text.ts";
import { MAX_SLOT } from "../../../model/limits.ts";
import { durationWith } from "../../../model/plan/teams.ts";
import { type DraftActivity, type DraftMode, type DraftResource, fail, messageAt } from "../draft.ts";
import type { ReadOptions } from "../read-options.ts";
import { type NamedProject, subjectOf } from "./references.ts";
import { modesForSkills, peakCapacityOf } from "./skills.ts";

/** `resources` are all that the project can use. */
export function resolveModes(
  activity: DraftActivity,
  resources: ReadonlyMap<string, DraftResource>,
  project: NamedProject,
  { onWarning }: ReadOptions,
): DraftMode[] {
  const subject = subjectOf(project, activity);
  const excessOf = ({ demands, duration, lack }: DraftMode) => {
    if (duration <= 0 || lack !== undefined) return lack;
    for (const { resource: id, units } of demands) {
      const peak = peakCapacityOf(resources.get(id) ?? { capacity: 0 });
      if (units > peak + 1e-9) return `needs ${units} of ${quote(id)}, whose capacity is never above ${peak}`;
    }
    return undefined;
  };

  // A mode that the user wrote stays, possible or not, so that mode numbers mean what the file says.
  const modes = activity.modes.flatMap((mode) => expandSkills(mode, activity, resources, project.id, subject));
  const impossible = modes.filter((mode) => excessOf(mode) !== undefined);
  if (impossible.length === modes.length) {
    const [first] = impossible;
    if (first === undefined) fail(activity.at, `${subject} has no mode`);
    fail(first.at, `${subject} ${excessOf(first)}${modes.length > 1 ? ", and its other modes do not fit either" : ""}`);
  }
  for (const mode of project.listsAllModes ? [] : impossible)
    onWarning?.(messageAt(mode.at, `${subject} has a mode that cannot be used: it ${excessOf(mode)}`));
  if (!project.budgets?.length) return modes;
  return modes.map((mode) => (impossible.includes(mode) ? { ...mode, unusable: true } : mode));
}

function expandSkills(
  mode: DraftMode,
  { levelOfEffort }: DraftActivity,
  resources: ReadonlyMap<string, DraftResource>,
  project: string,
  subject: string,
): DraftMode[] {
  const { at, name, duration, calendars, gaps, spends, skills } = mode;
  const named = skills?.flatMap(({ among = [] }) => among.map((resource) => ({ resource, units: 0 })));
  const isAllowed = (resource: DraftResource | undefined) => resource?.allowed?.includes(project) ?? true;
  for (const { resource, units } of named ? [...mode.demands, ...named] : mode.demands) {
    if (units > 0 && !isAllowed(resources.get(resource)))
      fail(at, `${subject} needs ${quote(resource)}, which this project is not allowed to use`);
    if (resources.has(resource)) continue;
    const known = [...resources.keys()];
    const hint =
      known.length === 0 ? "is the resources file missing?" : `known are ${known.slice(0, 12).map(quote).join(", ")}`;
    fail(at, `${subject} needs the unknown resource ${quote(resource)}; ${hint}`);
  }
  const demands = mode.demands.filter(({ units }) => units > 0);
  const usable = skills?.length ? [...resources.values()].filter(isAllowed) : [];
  const modes = modesForSkills(
    { at, name, duration, calendars, gaps, demands, spends, skills },
    usable,
    subject,
    !!levelOfEffort,
  );
  // Work in a calendar is limited by its dates instead.
  for (const longest of calendars === undefined ? modes.map((mode) => durationWith(mode)) : []) {
    if (longest > MAX_SLOT) fail(at, `${subject} takes ${longest} slots, and the limit is ${MAX_SLOT}`);
  }
  return modes;
}
