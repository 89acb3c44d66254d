// Who has a resource that an activity lacks: other projects, the project's own work, or nobody.
import type { Activity } from "../../model/activity.ts";
import { periodsOfDemand } from "../../model/bookings.ts";
import { itemAt } from "../../model/defined.ts";
import { profileIn } from "../../model/envelope.ts";
import { add, type Period, type Profile, periodsOf } from "../../model/profile.ts";
import type { Entries } from "../../model/progress.ts";
import { actualTimesOf, ProjectClocks } from "../../model/project-clocks.ts";
import type { StartCause } from "../../model/start-cause.ts";
import type { Network } from "../../scheduling/network.ts";
import type { Obstacle } from "../../scheduling/obstacles.ts";
import type { Range } from "../../scheduling/plan.ts";
import type { AwardTerms, WholeProject } from "./explanation.ts";

interface Row {
  readonly resource: string;
  readonly capacity: readonly Period[];
  /** What the other projects leave. */
  readonly left: readonly Period[];
  /** When its own activities have the resource, in ticks. */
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
    const clocks = ProjectClocks.of(project);
    for (const activity of project.activities) {
      const entry = entries.get(activity.id);
      const mode = entry && activity.modes[(entry.mode ?? 1) - 1];
      if (entry === undefined || mode === undefined || actualTimesOf(activity)) continue;
      const { start, resume = start, finish } = clocks?.timesOf(entry) ?? entry;
      for (const demand of mode.demands) {
        const isPart = clocks !== undefined && (demand.during ?? mode.work?.gaps) !== undefined;
        const periods = isPart
          ? periodsOfDemand(activity, mode, demand, clocks.timesOf(entry), clocks)
          : [{ from: resume, to: finish }];
        for (const period of periods) rows.get(demand.resource)?.users.push({ ...period, activity: activity.id });
      }
    }
  }

  causeOf(activity: Activity, { row, units, tick, ready }: Extract<Obstacle, { kind: "shortage" }>): StartCause {
    const { axis } = this.network;
    const { resource, capacity, left, users } = itemAt(this.rows, row);
    const [slot, first] = [axis.slotOf(tick), axis.slotOf(ready)];
    const cause = (usedBy: "others" | "own" | "nobody", from: number, holder?: string): StartCause => ({
      kind: "resource",
      resource,
      usedBy,
      activity: holder,
      from: Math.min(slot, Math.max(first, from)),
      to: axis.slotAfter(tick + 1),
    });
    const lacking = shortSince(capacity, units, slot);
    if (lacking !== undefined) return cause("nobody", lacking);
    const taken = shortSince(left, units, slot);
    if (taken !== undefined)
      return cause(
        "others",
        Math.max(taken, capacity.findLast(({ to, value }) => to <= slot && value < units)?.to ?? 0),
      );
    // The one that ends first is the one that it waits for.
    const holder = users.reduce<(typeof users)[number] | undefined>(
      (best, each) =>
        each.from <= tick && tick < each.to && each.activity !== activity.id && each.to < (best?.to ?? Infinity)
          ? each
          : best,
      undefined,
    );
    return holder === undefined ? cause("nobody", slot) : cause("own", axis.slotOf(holder.from), holder.activity);
  }
}

/** The slot since which there are fewer than so many units, if there are in this slot. */
function shortSince(periods: readonly Period[], units: number, slot: number): number | undefined {
  const enough = periods.findLast(({ from, to, value }) => from <= slot && to > from && value >= units)?.to ?? 0;
  return enough > slot ? undefined : enough;
}
