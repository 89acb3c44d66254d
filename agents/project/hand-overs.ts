// The border of a project's privacy for hand-overs: outside they are ids and times, and inside bounds on its activities.

import { type HandOverName, type HandOverTime, keyOf } from "../../model/plan/hand-over-time.ts";
import type { AwaitedHandOver } from "../../model/plan/link.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Tick } from "../../model/time/ticks.ts";
import type { HandOverOutlook } from "../../protocol/messages/hand-overs.ts";
import type { GivenTimes, HandOverTerms, NeededTimes } from "../../protocol/values.ts";
import { UNPLACED } from "../../scheduling/generate/parallel-generation.ts";
import { type Awaiting, type Giving, HandOverBounds } from "../../scheduling/network/hand-over-bounds.ts";
import type { Network } from "../../scheduling/network/network.ts";
import type { Plan } from "../../scheduling/network/plan.ts";

export const NO_HAND_OVERS: HandOverTerms = { awaited: [], limits: [], wanted: [], harmless: [] };

export class HandOvers {
  readonly bounds: HandOverBounds;

  constructor(
    private readonly project: Project,
    private readonly network: Network,
  ) {
    this.bounds = new HandOverBounds(project, network);
  }

  /** Replaces the terms of the last call. */
  apply({ awaited, limits, wanted, harmless }: HandOverTerms): void {
    const { bounds } = this;
    bounds.clear();
    const times = new Map(awaited.map((each) => [keyOf(each), each.time]));
    for (const awaiting of bounds.awaitings) {
      const time = times.get(keyOf(awaiting.awaited));
      if (time !== undefined) bounds.receive(awaiting, this.tickOf(time, awaiting.awaited));
    }
    const givings = new Map(bounds.givings.map((giving) => [giving.handOver.id, giving]));
    const isLate = ({ id }: { id: string }) => {
      const giving = givings.get(id);
      return giving !== undefined && this.network.nodes[giving.node]?.activity.asLateAsPossible === true;
    };
    for (const [list, bound] of [
      [limits, "latestFinish"],
      // Work that is as late as possible uses its free float only.
      [[...wanted, ...harmless.filter(isLate)], "wantedFinish"],
    ] as const) {
      for (const { id, time } of list) {
        const giving = givings.get(id);
        if (giving !== undefined) bounds.limit(giving, this.lastTickOf(time), bound);
      }
    }
  }

  tickOf(time: HandOverTime, awaited: AwaitedHandOver): Tick {
    return this.network.clock.tickOfHandOver(time, awaited.fromEnd);
  }

  /** The hand-overs of the nodes that the plan has placed. */
  givenIn(plan: Plan): GivenTimes {
    const placed = this.bounds.givings.filter(({ node }) => plan.modes[node] !== UNPLACED);
    return this.given(placed, (giving) => this.bounds.givenIn(plan, giving));
  }

  neededIn(plan: Plan): NeededTimes {
    return this.needed((awaiting) => this.bounds.neededIn(plan, awaiting));
  }

  outlook(): HandOverOutlook {
    const { due, deadline } = this.project;
    const { earliest, latest, wanted, harmless } = this.bounds.outlook(
      this.network.clock.startOf(due),
      deadline === undefined ? Infinity : this.lastTickOf({ slot: deadline }),
    );
    return {
      earliest: this.given(this.bounds.givings, earliest),
      latest: this.needed(latest),
      wanted: this.needed(wanted),
      harmless: this.needed(harmless),
    };
  }

  /** A limit in slots is kept by any moment up to the start of the market's work in that slot. */
  private lastTickOf(limit: HandOverTime): Tick {
    return this.network.clock.tickOfHandOver(limit, "start");
  }

  private given(givings: readonly Giving[], tickOf: (giving: Giving) => Tick): GivenTimes {
    const { clock } = this.network;
    return sortedByName(givings.map((giving) => ({ id: giving.handOver.id, time: clock.handOverAt(tickOf(giving)) })));
  }

  /** One entry for each hand-over, however many activities await it. */
  private needed(tickOf: (awaiting: Awaiting) => Tick): NeededTimes {
    const firsts = new Map<string, { awaited: AwaitedHandOver; tick: number }>();
    for (const awaiting of this.bounds.awaitings) {
      const [key, tick] = [keyOf(awaiting.awaited), tickOf(awaiting)];
      if (tick < (firsts.get(key)?.tick ?? Infinity)) firsts.set(key, { awaited: awaiting.awaited, tick });
    }
    return sortedByName(
      [...firsts.values()].map(({ awaited, tick }) => ({
        project: awaited.project,
        id: awaited.id,
        time: this.network.clock.lastHandOverBy(tick, awaited.fromEnd),
      })),
    );
  }
}

/** The order of the activities would tell the mediator something of the plan. */
export function sortedByName<Each extends Partial<HandOverName> & { id: string }>(list: readonly Each[]): Each[] {
  const compare = (a = "", b = "") => Number(a > b) - Number(a < b);
  return list.toSorted((a, b) => compare(a.project, b.project) || compare(a.id, b.id));
}
