// An agent tells by a digest of the JSON whether its plan has changed. So the same plan must have its fields in the same
// order, whichever file or stored state it comes from.

import type { Activity, Anchor, Demand } from "../../../model/plan/activity.ts";
import type { Lag } from "../../../model/plan/link.ts";

/** Other fields are dropped. `demandOf` gives each demand in its final units. */
export function inFieldOrder(activity: Activity, demandOf = (demand: Demand) => demand): Activity {
  const { levelOfEffort } = activity;
  return {
    id: activity.id,
    name: activity.name,
    parent: activity.parent,
    modes: activity.modes.map(({ name, duration, calendars, gaps, demands, spends, unusable }) => ({
      name,
      duration,
      calendars,
      gaps,
      demands: demands.map(demandOf),
      spends,
      unusable,
    })),
    links: activity.links.map((link) => {
      const { predecessor, fromEnd, toEnd, lag, fromResume, overridden, implied } = link;
      return { predecessor, fromEnd, toEnd, lag, calendar: calendarOf(link), fromResume, overridden, implied };
    }),
    gives: activity.gives,
    awaits: activity.awaits?.map((link) => {
      const { project, id, fromEnd, toEnd, lag } = link;
      return { project, id, fromEnd, toEnd, lag, calendar: calendarOf(link) };
    }),
    earliestStart: activity.earliestStart,
    earliestFinish: activity.earliestFinish,
    pinnedStart: activity.pinnedStart,
    due: activity.due,
    deadline: activity.deadline,
    actualStart: activity.actualStart,
    actualFinish: activity.actualFinish,
    priority: activity.priority,
    asLateAsPossible: activity.asLateAsPossible,
    done: activity.done,
    levelOfEffort: levelOfEffort && {
      starts: levelOfEffort.starts.map(anchorOf),
      finishes: levelOfEffort.finishes.map(anchorOf),
    },
  };
}

function anchorOf(anchor: Anchor): Anchor {
  const { activity, fromEnd, lag, fromResume } = anchor;
  return { activity, fromEnd, lag, calendar: calendarOf(anchor), fromResume };
}

/** No lag is the same in every calendar. */
const calendarOf = ({ lag, calendar }: Lag) => (lag === 0 ? undefined : calendar);
