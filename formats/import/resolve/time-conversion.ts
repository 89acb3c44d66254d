// An activity on another clock. It must have nothing that only one of the two can say.

import type { Mode } from "../../../model/plan/activity.ts";
import type { Lag } from "../../../model/plan/link.ts";
import { withMembers } from "../../../model/plan/teams.ts";
import type { Tick } from "../../../model/time/ticks.ts";
import type { DraftActivity } from "../draft.ts";

export interface TimeConversion {
  work(mode: Mode): Pick<Mode, "duration" | "calendars">;
  lag(lag: Lag): Pick<Lag, "lag" | "calendar">;
  start(tick: Tick): Tick;
  finish(tick: Tick): Tick;
}

export function converted(activity: DraftActivity, { work, lag, start, finish }: TimeConversion): DraftActivity {
  const linkOf = <Each extends Lag>(link: Each) => ({ ...link, ...lag(link) });
  const mostOf = ({ lag: maxLag, calendar }: Pick<Lag, "lag" | "calendar">) => ({ maxLag, calendar });
  const dateOf = (tick: Tick | undefined, convert: (tick: Tick) => Tick) =>
    tick === undefined ? undefined : convert(tick);
  return {
    ...activity,
    modes: activity.modes.map((mode) => ({
      ...withMembers(mode, ({ slowerBy }) => ({ slowerBy: work({ ...mode, duration: slowerBy }).duration })),
      ...work(mode),
    })),
    links: activity.links.map(({ maxLag, ...link }) =>
      maxLag === undefined ? linkOf(link) : { ...linkOf(link), ...mostOf(lag({ ...link, lag: maxLag })) },
    ),
    externalLinks: activity.externalLinks?.map(linkOf),
    awaits: activity.awaits?.map(linkOf),
    earliestStart: dateOf(activity.earliestStart, start),
    pinnedStart: dateOf(activity.pinnedStart, start),
    due: dateOf(activity.due, finish),
    deadline: dateOf(activity.deadline, finish),
  };
}
