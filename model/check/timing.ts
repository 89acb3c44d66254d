// The constraints on time, each within one project. All but the last two are for a project that counts in slots.
import { counted, quote } from "../../base/text.ts";
import type { PlacedProject, PlacedWork, Placement } from "../capacity/usage.ts";

const toCome = (placements: readonly Placement[]) => placements.filter(({ begun }) => !begun);

export function modeExists({ placements }: PlacedWork): string[] {
  return placements.flatMap(({ activity: { id, modes }, mode, scheduled }) => {
    if (mode !== undefined) return [];
    const named = scheduled.mode === undefined ? "names none" : `names mode ${scheduled.mode}`;
    return `activity ${quote(id)} has ${counted(modes.length, "mode")}, and the schedule ${named}`;
  });
}

export function durationKept({ placements }: PlacedWork): string[] {
  return toCome(placements).flatMap(({ mode, scheduled: { id, start, finish } }) =>
    mode === undefined || finish - start === mode.duration
      ? []
      : `activity ${quote(id)} runs from ${start} to ${finish}, but takes ${counted(mode.duration, "slot")}`,
  );
}

export function releaseKept({ project: { release }, placements }: PlacedWork): string[] {
  return toCome(placements)
    .filter(({ scheduled }) => scheduled.start < release)
    .map(
      ({ scheduled: { id, start } }) => `activity ${quote(id)} starts at ${start}, before the release at ${release}`,
    );
}

export function earliestStartKept({ placements }: PlacedWork): string[] {
  return toCome(placements).flatMap(({ activity: { id, earliestStart }, scheduled: { start } }) =>
    earliestStart === undefined || start >= earliestStart
      ? []
      : `activity ${quote(id)} starts at ${start}, before its earliest start at ${earliestStart}`,
  );
}

export function pinnedStartKept({ placements }: PlacedWork, now: number): string[] {
  return toCome(placements).flatMap(({ activity: { id, pinnedStart }, scheduled: { start } }) =>
    pinnedStart === undefined || pinnedStart < now || start === pinnedStart
      ? []
      : `activity ${quote(id)} starts at ${start}, but is pinned to ${pinnedStart}`,
  );
}

export function linksKept({ placements }: PlacedWork): string[] {
  const times = new Map(placements.map(({ scheduled }) => [scheduled.id, scheduled]));
  return toCome(placements).flatMap(({ activity, scheduled }) =>
    activity.links.flatMap(({ predecessor, type, lag, overridden }) => {
      const before = overridden ? undefined : times.get(predecessor);
      if (before === undefined) return [];
      const [fromVerb, from] = type[0] === "F" ? ["finishes", before.finish] : ["starts", before.start];
      const [toVerb, to] = type[1] === "F" ? ["finishes", scheduled.finish] : ["starts", scheduled.start];
      if (to >= from + lag) return [];
      const link = `${type} link${lag === 0 ? "" : ` with lag ${lag}`}`;
      return (
        `activity ${quote(activity.id)} ${toVerb} at ${to}, but its ${link} allows ${from + lag} at the earliest, ` +
        `as ${quote(predecessor)} ${fromVerb} at ${from}`
      );
    }),
  );
}

export function activityDeadlinesKept({ placements }: PlacedWork): string[] {
  return toCome(placements).flatMap(({ activity: { id, deadline }, scheduled: { finish } }) =>
    deadline === undefined || finish <= deadline
      ? []
      : `activity ${quote(id)} finishes at ${finish}, after its deadline at ${deadline}`,
  );
}

export function deadlineKept({ project: { deadline }, finish, placements }: PlacedWork): string[] {
  return deadline === undefined || finish <= deadline || toCome(placements).length === 0
    ? []
    : [`it finishes at ${finish}, after its deadline at ${deadline}`];
}

export function finishReported({ schedule, finish }: PlacedProject): string[] {
  return schedule.finish === finish
    ? []
    : [`its finish is given as ${schedule.finish}, but its last activity finishes at ${finish}`];
}
