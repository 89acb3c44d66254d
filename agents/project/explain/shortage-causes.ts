// Who has a resource that an activity lacks: other projects, the project's own work, or nobody.

import { itemAt } from "../../../base/defined.ts";
import { periodsOfDemand } from "../../../model/capacity/bookings.ts";
import { profileIn } from "../../../model/capacity/envelope.ts";
import { add, type Period, type Profile, periodsOf } from "../../../model/capacity/profile.ts";
import { type Activity, actualTimesOf } from "../../../model/plan/activity.ts";
import type { Entries } from "../../../model/progress/progress.ts";
import { scheduledModeOf } from "../../../model/schedule/scheduled-mode.ts";
import type { StartCause } from "../../../model/schedule/start-cause.ts";
import { resumeOf } from "../../../model/time/ticks.ts";
import type { Obstacle } from "../../../scheduling/explain/obstacles.ts";
import type { Network } from "../../../scheduling/network/network.ts";
import type { Range } from "../../../scheduling/network/plan.ts";
import type { AwardTerms, WholeProject } from "./explanation.ts";

interface Row {
  readonly resource: string;
  readonly capacity: readonly Period[];
  /** What the other projects leave. */
  readonly left: readonly Period[];
  /** When its own activities have the resource, in ticks and in order of their ends. */
  readonly users: (Range & { readonly activity: string })[];
}

export class ShortageCauses {
  private readonly rows: readonly Row[];

  constructor(
    private readonly network: Network,
    entries: Entries,
    terms: AwardTerms,
    { project, fixed }: WholeProject,
  ) {
    const held = fixed.envelope();
    const rowOf = (resource: string, capacity: Profile, left: Profile): Row => ({
      resource,
      capacity: periodsOf(capacity),
      left: periodsOf(left),
      users: [],
    });
    this.rows = [
      ...network.sharedIds.map((id) =>
        rowOf(id, profileIn(terms.capacity, id), add(profileIn(terms.free, id), profileIn(held, id))),
      ),
      ...project.resources.map(({ id, capacity }) => rowOf(id, capacity, capacity)),
    ];
    const rows = new Map(this.rows.map((row) => [row.resource, row]));
    for (const activity of project.activities) {
      const entry = entries.get(activity.id);
      const mode = entry && scheduledModeOf(activity, entry, network.clock);
      if (entry === undefined || mode === undefined || actualTimesOf(activity)) continue;
      const times = network.clock.timesOf(entry);
      for (const demand of mode.demands) {
        const isPart = (demand.during ?? mode.gaps) !== undefined;
        const periods = isPart
          ? periodsOfDemand(activity, mode, demand, times, network.clock)
          : [{ from: resumeOf(times), to: times.finish }];
        for (const { from, to } of periods) rows.get(demand.resource)?.users.push({ from, to, activity: activity.id });
      }
    }
    for (const { users } of this.rows) users.sort((a, b) => a.to - b.to);
  }

  causeOf(activity: Activity, { row, units, tick, ready }: Extract<Obstacle, { kind: "shortage" }>): StartCause {
    const { clock } = this.network;
    const { resource, capacity, left, users } = itemAt(this.rows, row);
    const [slot, first] = [clock.slotOf(tick), clock.slotOf(ready)];
    const cause = (usedBy: "others" | "own" | "nobody", from: number, holder?: string): StartCause => ({
      kind: "resource",
      resource,
      usedBy,
      activity: holder,
      from: Math.min(slot, Math.max(first, from)),
      to: clock.slotAfter(tick + 1),
    });
    const lacking = sinceWhen(capacity, slot, first, (value) => value < units);
    if (lacking !== undefined) return cause("nobody", lacking);
    const taken = sinceWhen(left, slot, first, (value) => value < units);
    if (taken !== undefined)
      return cause("others", Math.max(taken, sinceWhen(capacity, slot, first, (value) => value >= units) ?? slot));
    // The one that ends first is the one that it waits for.
    for (let index = firstEndingAfter(users, tick); index < users.length; index++) {
      const user = itemAt(users, index);
      if (user.from <= tick && user.activity !== activity.id)
        return cause("own", clock.slotOf(user.from), user.activity);
    }
    return cause("nobody", slot);
  }
}

/** The slot since which the value has passed the test, if it does in this slot. It looks no further back than `first`. */
function sinceWhen(periods: readonly Period[], slot: number, first: number, passes: (value: number) => boolean) {
  let since: number | undefined;
  for (let index = firstEndingAfter(periods, slot); index >= 0 && (since ?? Infinity) > first; index--) {
    const { from, to, value } = itemAt(periods, index);
    if (passes(value)) since = from;
    else if (to > from) break;
  }
  return since;
}

/** The ranges are in order of their ends. */
function firstEndingAfter(ranges: readonly Range[], time: number): number {
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (itemAt(ranges, middle).to > time) high = middle;
    else low = middle + 1;
  }
  return low;
}
