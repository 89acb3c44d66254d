// The way in which a schedule has an activity done.
import { defined } from "../../base/defined.ts";
import type { Activity, Mode } from "../plan/activity.ts";
import { peopleNamed, staffed } from "../plan/teams.ts";
import type { ProjectClock } from "../time/clock/project-clock.ts";
import type { Slot, WorkRange } from "../time/ticks.ts";
import type { ScheduledActivity } from "./schedule.ts";

type Choices = Pick<ScheduledActivity, "mode" | "modeName" | "people" | "overrun" | "interruptions">;

/** The entry's mode with its people, its overrun, and its interruptions as gaps. Undefined if it names no mode. */
export function scheduledModeOf(activity: Activity, entry: Choices, clock: ProjectClock): Mode | undefined {
  const mode = staffedModeOf(activity, entry);
  return mode && withInterruptions(withOverrun(mode, entry.overrun, clock), activity.interruptible ? entry : {});
}

/** The same for an entry that is known to fit the plan. */
export function modeOfEntry(activity: Activity, entry: Choices, clock: ProjectClock): Mode {
  return defined(scheduledModeOf(activity, entry, clock), "the mode of an entry");
}

/**
 * A name goes before a number, since a further team shifts the numbers. If the entry names no able people, a mode with
 * pools comes back without a team.
 */
export function staffedModeOf({ modes }: Activity, { mode = 1, modeName, people }: Choices): Mode | undefined {
  const own = modes[mode - 1];
  if (own?.team) return own;
  if (own?.pools && people) return staffed(own, people, mode - 1) ?? own;
  if (modeName === undefined || own?.name === modeName) return own;
  const teams = modes.flatMap(
    (each, index) => (each.pools && staffed(each, peopleNamed(each, modeName) ?? [], index)) ?? [],
  );
  return modes.find(({ name }) => name === modeName) ?? teams[0] ?? own;
}

/** The index of the entry's mode, also where each team is a mode of its own. -1 if there is none. */
export function modeIndexIn({ modes }: Activity, { mode = 1, people = [] }: Choices): number {
  if (modes[0]?.team === undefined) return modes.length === 1 ? 0 : mode <= modes.length ? mode - 1 : -1;
  return modes.findIndex(
    ({ team }) =>
      team?.mode === mode - 1 &&
      team.people.length === people.length &&
      team.people.every((each, place) => each === people[place]),
  );
}

/** The mode as long as it is with so many slots of overrun. */
export function withOverrun(mode: Mode, overrun: Slot | undefined, { workPerSlot }: ProjectClock): Mode {
  return overrun ? { ...mode, duration: mode.duration + Math.round(overrun * workPerSlot) } : mode;
}

function withInterruptions(mode: Mode, { interruptions = [] }: Choices): Mode {
  const pauses = interruptions.filter(({ after }) => after < mode.duration);
  if (pauses.length === 0) return mode;
  const endOf = (work: number) => pauses.reduce((tick, pause) => tick + (pause.after < work ? pause.for : 0), work);
  const shifted = ({ from, to }: WorkRange) => ({ from: endOf(from + 1) - 1, to: endOf(to) });
  const gaps = pauses.map((pause) => ({ from: endOf(pause.after), to: endOf(pause.after) + pause.for }));
  return {
    ...mode,
    duration: endOf(mode.duration),
    gaps: [...gaps, ...(mode.gaps ?? []).map(shifted)].sort((a, b) => a.from - b.from),
    demands: mode.demands.map((demand) => (demand.during ? { ...demand, during: shifted(demand.during) } : demand)),
  };
}
