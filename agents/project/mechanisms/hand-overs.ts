// What a project with hand-overs says of them, under any mechanism.

import { itemAt } from "../../../base/defined.ts";
import { Random } from "../../../base/random.ts";
import { quote } from "../../../base/text.ts";
import { keyOf } from "../../../model/plan/hand-over-time.ts";
import { hasHandOvers, type Project } from "../../../model/plan/project.ts";
import { EventError } from "../../../model/progress/event.ts";
import type { Entries } from "../../../model/progress/progress.ts";
import type { ProjectSchedule, ScheduledActivity } from "../../../model/schedule/schedule.ts";
import { afterLag } from "../../../model/time/link-rule.ts";
import { handOverTimesOf } from "../../../model/time/linked-dates.ts";
import { ProjectTiming } from "../../../model/time/project-timing.ts";
import { handOverOutlook, postponeCall } from "../../../protocol/messages/hand-overs.ts";
import type { Introduction } from "../../../protocol/messages/opening.ts";
import type { AwaitedTimes, GivenTimes, NeededTimes } from "../../../protocol/values.ts";
import { postpone } from "../../../scheduling/generate/postpone.ts";
import { finishTickOf, type Plan } from "../../../scheduling/network/plan.ts";
import type { Charges } from "../../../scheduling/search/goal.ts";
import type { Bidder } from "../bidder.ts";
import { sortedByName } from "../hand-overs.ts";
import type { Planner } from "../planner.ts";
import { repairPlan } from "./repair.ts";

const RESCUE_EFFORT = 15_000;

/** `fixed` is the work that no negotiation moves, and `planner` has the rest. */
export function introduceHandOvers(project: Project, fixed: Entries, planner?: Planner): Introduction["handOvers"] {
  if (!hasHandOvers(project)) return undefined;
  const { givings = [], awaitings = [] } = planner?.handOvers?.bounds ?? {};
  const awaited = new Map(awaitings.map(({ awaited: { project, id } }) => [keyOf({ project, id }), { project, id }]));
  return {
    fixed: givenBy(project, fixed),
    open: givings.map(({ handOver }) => handOver.id).sort(),
    awaited: sortedByName([...awaited.values()]),
  };
}

/** What the project stores with a revision. A mediator that has lost its record asks for it. */
export function committedTimesOf(project: Project, { activities }: ProjectSchedule, awaited: AwaitedTimes) {
  return {
    given: givenBy(project, new Map(activities.map((entry) => [entry.id, entry]))),
    needed: awaited.flatMap(({ time, ...name }) => (time === undefined ? [] : { ...name, time })),
  };
}

/** Throws `EventError` if the work, as its owner starts it now, comes before a hand-over that it awaits. */
export function requireHandOvers(project: Project, entry: ScheduledActivity, committed: NeededTimes): void {
  const activity = project.activities.find(({ id }) => id === entry.id);
  const timing = ProjectTiming.of(project);
  const { clock } = timing;
  for (const awaited of activity?.awaits ?? []) {
    const time = committed.find((each) => keyOf(each) === keyOf(awaited))?.time;
    if (time === undefined) continue;
    // A report names a slot and no minute, so it is judged in slots.
    const bound = clock.slotOf(afterLag(timing.lagOf(awaited), clock.tickOfHandOver(time, awaited.fromEnd)));
    if (bound <= (awaited.toEnd === "finish" ? entry.finish : (entry.resume ?? entry.start))) continue;
    const source = `the hand-over ${quote(awaited.id)} of project ${quote(awaited.project)}`;
    throw new EventError(`activity ${quote(entry.id)} cannot start yet, as it waits for ${source}`);
  }
}

function givenBy(project: Project, entries: Entries): GivenTimes {
  return sortedByName([...handOverTimesOf(project, (id) => entries.get(id))].map(([id, time]) => ({ id, time })));
}

/**
 * Adds a charge on the activities whose hand-overs are not in good time in the plan. The giver cannot tell which of them
 * holds its receivers up most, so each search splits the pressure at random.
 */
export function withPressure(
  planner: Planner,
  plan: Plan,
  charges: Charges,
  pressure: number | undefined,
  random: Random,
): Charges {
  const { network, handOvers } = planner;
  if (!pressure || handOvers === undefined) return charges;
  const wantedFinishOf = (node: number) => itemAt(network.modes, itemAt(plan.modes, node)).wantedFinish;
  const awaited = handOvers.bounds.givings.filter(({ node }) => wantedFinishOf(node) < Infinity);
  const late = awaited.filter(({ node }) => finishTickOf(network, plan, node) >= wantedFinishOf(node));
  const pressed = (late.length > 0 ? late : awaited).map((giving) => ({
    ...giving,
    share: 0.01 + random.fraction() ** 3,
  }));
  const total = pressed.reduce((sum, { share }) => sum + share, 0);
  const [rates, fees] = [[...charges.rates], [...charges.fees]];
  for (const { node, handOver, share } of pressed) {
    const { firstMode, modeCount } = itemAt(network.nodes, node);
    const extra = (pressure * share) / total;
    for (let mode = firstMode; mode < firstMode + modeCount; mode++) {
      const slotsAfterStart = handOver.of === "finish" ? itemAt(network.modes, mode).slots : 0;
      rates[mode] = itemAt(rates, mode) + extra;
      fees[mode] = itemAt(fees, mode) + extra * slotsAfterStart;
    }
  }
  return { rates, fees };
}

export const handOverBidder: Bidder = (contractor, _, __, staffing) => {
  const { handOvers } = staffing.bare;
  if (handOvers === undefined) return;

  contractor.onRequest(handOverOutlook, (terms) => {
    staffing.bare.assume(terms.handOvers);
    return handOvers.outlook();
  });

  contractor.onCall(postponeCall, (call) => {
    const { planner, plan: basis } = staffing.resume(contractor.offer(call.basis));
    planner.assume(call.handOvers);
    planner.load(call.free, call.notBefore, undefined, planner.finishOf(basis));
    let plan = postpone(planner.workspace, basis);
    // Another order of the work may keep a hard constraint that mere waiting breaks.
    if (planner.violationOf(plan) > planner.violationOf(basis)) {
      const rescued = repairPlan(planner, 0, RESCUE_EFFORT, new Random(0));
      if (planner.violationOf(rescued) === 0) plan = rescued;
    }
    return { offer: staffing.offerOf(planner, plan), proposal: planner.bidOf(plan) };
  });
};
