// An activity's modes as the model wants them: skills turned into resources, and every demand possible.

import { quote } from "../../../base/text.ts";
import { peakOf, profileOf } from "../../../model/capacity/profile.ts";
import { MAX_SLOT } from "../../../model/limits.ts";
import { modesForSkills } from "../../../model/plan/skills.ts";
import { type DraftActivity, type DraftMode, type DraftResource, fail, messageAt } from "../draft.ts";
import type { ReadOptions } from "../read-options.ts";
import { type NamedProject, subjectOf } from "./references.ts";

const MAX_TEAMS = 1000;

/** `resources` are all that the project can use. */
export function resolveModes(
  activity: DraftActivity,
  resources: ReadonlyMap<string, DraftResource>,
  project: NamedProject,
  { onWarning }: ReadOptions,
): DraftMode[] {
  const subject = subjectOf(project, activity);
  const excessOf = ({ demands, duration }: DraftMode) => {
    if (duration <= 0) return undefined;
    for (const { resource: id, units } of demands) {
      const { capacity = 0, exceptions } = resources.get(id) ?? {};
      const peak = exceptions === undefined ? capacity : peakOf(profileOf(capacity, exceptions));
      if (units > peak + 1e-9) return `needs ${units} of ${quote(id)}, whose capacity is never above ${peak}`;
    }
    return undefined;
  };

  const modes = activity.modes.flatMap((mode) => {
    const teams = expandSkills(mode, resources, project.id, subject);
    const possible = teams.filter((team) => excessOf(team) === undefined);
    // A mode that the user wrote stays, possible or not, so that mode numbers mean what the file says.
    return possible.length > 0 ? possible : teams.slice(0, 1);
  });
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
  resources: ReadonlyMap<string, DraftResource>,
  project: string,
  subject: string,
): DraftMode[] {
  const { at, name, duration, calendars, gaps, spends } = mode;
  const isAllowed = (resource: DraftResource | undefined) => resource?.allowed?.includes(project) ?? true;
  for (const { resource, units } of mode.demands) {
    if (units > 0 && !isAllowed(resources.get(resource)))
      fail(at, `${subject} needs ${quote(resource)}, which this project is not allowed to use`);
    if (resources.has(resource)) continue;
    const known = [...resources.keys()];
    const hint =
      known.length === 0 ? "is the resources file missing?" : `known are ${known.slice(0, 12).map(quote).join(", ")}`;
    fail(at, `${subject} needs the unknown resource ${quote(resource)}; ${hint}`);
  }
  const needs = (mode.skills ?? []).filter(({ units }) => units > 0);
  const skilled =
    needs.length === 0 ? [] : [...resources.values()].filter(isAllowed).map(({ id, skills = [] }) => ({ id, skills }));
  let teamCount = 1;
  for (const { skill } of needs) {
    teamCount *= skilled.filter(({ skills }) => skills.some((each) => each.name === skill)).length;
    if (teamCount === 0) fail(at, `${subject} needs the skill ${quote(skill)}, which no resource has that it may use`);
  }
  if (teamCount > MAX_TEAMS) fail(at, `${subject} can be staffed in ${teamCount} ways, and the limit is ${MAX_TEAMS}`);

  const standard = { name, duration, demands: mode.demands.filter(({ units }) => units > 0) };
  return modesForSkills(standard, needs, skilled).map((team) => {
    // Work in a calendar is limited by its dates instead.
    if (team.duration > MAX_SLOT && calendars === undefined)
      fail(at, `${subject} takes ${team.duration} slots, and the limit is ${MAX_SLOT}`);
    return { name: team.name, duration: team.duration, calendars, gaps, demands: team.demands, spends, at };
  });
}
