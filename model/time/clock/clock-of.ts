import type { Project } from "../../plan/project.ts";
import type { OwnTime } from "../own-time.ts";
import type { Slot, Tick } from "../ticks.ts";
import { MinuteClock } from "./minute-clock.ts";
import type { ProjectClock } from "./project-clock.ts";
import { SLOT_CLOCK } from "./slot-clock.ts";

/** What a project's clock is made from. `resources` are its local ones. */
export type ClockedProject = Pick<Project, "ownTime"> & { readonly resources: readonly { readonly id: string }[] };

const known = new WeakMap<OwnTime, WeakMap<object, ProjectClock>>();

export function clockOf({ ownTime, resources }: ClockedProject): ProjectClock {
  if (ownTime === undefined) return SLOT_CLOCK;
  const clocks = known.get(ownTime) ?? new WeakMap<object, ProjectClock>();
  const clock = clocks.get(resources) ?? new MinuteClock(ownTime, new Set(resources.map(({ id }) => id)));
  known.set(ownTime, clocks.set(resources, clock));
  return clock;
}

/** The release, or an earlier actual start. */
export function firstTickOf({ release, activities }: Pick<Project, "release" | "activities">): Tick {
  return activities.reduce(
    (first, { actualFinish, actualStart = actualFinish }) => Math.min(first, actualStart ?? first),
    release,
  );
}

/** The slot in which the project begins, or began. Results call it the release. */
export function firstSlotOf(project: ClockedProject & Pick<Project, "release" | "activities">): Slot {
  return clockOf(project).slotOf(firstTickOf(project));
}
