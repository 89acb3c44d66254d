import type { Profile } from "../../model/capacity/profile.ts";
import type { ProjectClock } from "../../model/time/clock/project-clock.ts";
import type { Skyline } from "./skyline.ts";

/** For each slot, the most units that are in use at any one time in it. */
export function peaksBySlot({ ticks, units, count }: Skyline, axis: ProjectClock): Profile {
  const profile: number[] = [];
  let covered = 0;
  const append = (slots: number, value: number) => {
    if (slots <= 0) return;
    if (profile.at(-1) === value) profile[profile.length - 2]! += slots;
    else profile.push(slots, value);
    covered += slots;
  };
  for (let step = 0; step < count; step++) {
    const value = units[step]!;
    if (value <= 0) continue;
    const [from, to] = [axis.slotOf(ticks[step]!), axis.slotAfter(ticks[step + 1]!)];
    // An earlier step has the first slot already, and gives it up to a higher one.
    if (from < covered && value > profile.at(-1)!) {
      covered--;
      if (--profile[profile.length - 2]! === 0) profile.length -= 2;
    }
    append(from - covered, 0);
    append(to - covered, value);
  }
  return [...profile, 0];
}
