// Levels of effort take their dates from other work, so they get their resources after all of it is placed.

import { startFinishingFrom } from "../../model/time/link-rule.ts";
import type { Hold } from "../network/network.ts";
import { type Plan, type Range, spanOf } from "../network/plan.ts";
import { BEFORE_ALL } from "./skyline.ts";
import type { TimedWorkspace } from "./workspace.ts";

const MOST_TRIES = 8;

/** The ticks by which the plan's levels of effort lack room. It leaves them and the plan booked. */
export function shortageOfHolds(workspace: TimedWorkspace, plan: Plan): number {
  const { network, capacity } = workspace;
  workspace.bookAll(plan);
  let shortage = 0;
  for (const hold of network.holds) {
    const span = spanOf(network, hold, plan);
    const blockedUntil = capacity.endOfLastShortage(hold, span);
    if (blockedUntil === BEFORE_ALL) capacity.addHold(hold, span, -1);
    else shortage += Math.max(1, Math.min(blockedUntil, span.to) - span.from);
  }
  return shortage;
}

/** Delays work until every level of effort has room. Where that fails, the shortage is the plan's violation. */
export function withRoomForHolds(workspace: TimedWorkspace, first: Plan): Plan {
  const { network, capacity, passes } = workspace;
  if (first.violation > 0 || network.holds.every(({ demands }) => demands.length === 0)) return first;
  const firstShortage = shortageOfHolds(workspace, first);
  if (firstShortage === 0) return first;
  const list = passes.forwardList((node) => first.starts[node]!);
  const floors = first.starts.slice();
  let plan = first;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    // The holds are booked first, where they fit, so that the project's other work goes around them.
    workspace.clear();
    for (const hold of network.holds) {
      const span = spanOf(network, hold, plan);
      const room = firstRoomFor(workspace, hold, span);
      if (room.from === span.from) capacity.addHold(hold, span, -1);
      else delayStart(workspace, hold, room.from, plan, floors);
    }
    plan = passes.forward(list, plan.modes, floors);
    if (plan.violation > 0) break;
    if (shortageOfHolds(workspace, plan) === 0) return plan;
  }
  return { ...first, violation: firstShortage };
}

/** The first span of the same working time that has room, or one at the end of the loaded time. */
function firstRoomFor({ capacity, end }: TimedWorkspace, hold: Hold, span: Range): Range {
  const { calendar } = hold;
  const length = calendar.workedBy(span.to) - calendar.workedBy(span.from);
  for (let room = span; ; ) {
    const blockedUntil = capacity.endOfLastShortage(hold, room);
    if (blockedUntil === BEFORE_ALL) return room;
    if (blockedUntil >= end) return { from: end, to: end };
    const worked = calendar.workedBy(blockedUntil);
    room = { from: calendar.startAt(worked), to: calendar.finishAt(worked + length) };
  }
}

/** Raises the floors of the nodes that start the hold, so that it starts at this tick or later. */
function delayStart({ network }: TimedWorkspace, { starts }: Hold, tick: number, plan: Plan, floors: Int32Array): void {
  for (const end of starts) {
    if (typeof end === "number") continue;
    const { calendar, lag, node, ofFinish } = end;
    const bound = lag === 0 ? tick : calendar.startAt(calendar.workedBy(tick) - lag);
    const mode = network.modes[plan.modes[node]!]!;
    floors[node] = Math.max(floors[node]!, ofFinish ? startFinishingFrom(mode, bound) : bound);
  }
}
