// An agent tells by a digest of the JSON whether its plan has changed. So the same plan must have its fields in the same
// order, whichever file or stored state it comes from.

import type { Activity, Anchor, Demand } from "../../../model/plan/activity.ts";
import type { Lag } from "../../../model/plan/link.ts";

/** Other fields are dropped. `demandOf` gives each demand in its final units. */
export function inFieldOrder(activity: Activity, demandOf = (demand: Demand) => demand): Activity {
  const level = activity.levelOfEffort;
  return {
    id: activity.id,
    name: activity.name,
    parent: activity.parent,
    modes: activity.modes.map(({ name, duration, calendars, gaps, demands, pools, spends, unusable }) => ({
      name,
      duration,
      calendars,
      gaps,
      demands: demands.map(demandOf),
      pools: pools?.map((pool) => ({
        ...pool,
        members: pool.members.map(({ resource, units, capacity, slowerBy, calendar }) => ({
          resource,
          units: demandOf({ resource, units }).units,
          capacity: demandOf({ resource, units: capacity }).units,
          slowerBy,
          calendar,
        })),
      })),
      spends,
      unusable,
    })),
    links: activity.links.map((link) => {
      const { fromEnd, lag, calendar, fromResume } = link.maxLag === undefined ? lagOf(link) : link;
      const { predecessor, toEnd, maxLag, overridden, implied } = link;
      return { predecessor, fromEnd, toEnd, lag, maxLag, calendar, fromResume, overridden, implied };
    }),
    gives: activity.gives,
    awaits: activity.awaits?.map(({ project, id, toEnd, ...lag }) => ({ project, id, toEnd, ...lagOf(lag) })),
    earliestStart: activity.earliestStart,
    earliestFinish: activity.earliestFinish,
    pinnedStart: activity.pinnedStart,
    due: activity.due,
    deadline: activity.deadline,
    actualStart: activity.actualStart,
    actualFinish: activity.actualFinish,
    priority: activity.priority,
    asLateAsPossible: activity.asLateAsPossible,
    interruptible: activity.interruptible || undefined,
    done: activity.done,
    levelOfEffort: level && { starts: level.starts.map(anchorOf), finishes: level.finishes.map(anchorOf) },
  };
}

const anchorOf = ({ activity, ...lag }: Anchor): Anchor => ({ activity, ...lagOf(lag) });

/** A lag of 0 is the same in every calendar. */
function lagOf({ fromEnd, lag, calendar, fromResume }: Lag): Lag {
  return { fromEnd, lag, calendar: lag === 0 ? undefined : calendar, fromResume };
}
