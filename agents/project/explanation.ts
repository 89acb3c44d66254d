import { itemAt } from "../../model/defined.ts";
import { type Envelope, profileIn } from "../../model/envelope.ts";
import { keyOf } from "../../model/hand-over-time.ts";
import { isNeverNegative, subtract } from "../../model/profile.ts";
import { Random } from "../../model/random.ts";
import type { Explanation, Holdup } from "../../model/schedule.ts";
import type { AwaitedTimes } from "../../protocol/values.ts";
import { finishBoundOf } from "../../scheduling/critical-path.ts";
import { findHoldups } from "../../scheduling/holdups.ts";
import { finishTickOf, type Plan } from "../../scheduling/plan.ts";
import { startAfter } from "../../scheduling/timing.ts";
import { NO_HAND_OVERS } from "./hand-overs.ts";
import type { Planner } from "./planner.ts";

/** The long search is needed only if the short one does not reach the critical path. */
const ALONE_PLACEMENTS = { short: 20_000, long: 400_000 };

/** Why the plan finishes when it does. The project works this out itself, from the capacity that the others leave. */
export function explain(
  planner: Planner,
  plan: Plan,
  terms: { capacity: Envelope; free: Envelope; notBefore: number; awaited?: AwaitedTimes },
): Explanation {
  const { network, project } = planner;
  const whole = network.sharedIds.map((id) => profileIn(terms.capacity, id));
  const left = network.sharedIds.map((id) => profileIn(terms.free, id));
  const finish = planner.finishOf(plan);
  const waitedUntil = terms.notBefore > project.release ? terms.notBefore : undefined;
  planner.assume();
  const waitedFor = handOversWaitedFor(planner, plan, terms.awaited);
  const undisturbed =
    waitedUntil === undefined &&
    waitedFor === undefined &&
    whole.every((profile, row) => isNeverNegative(subtract(itemAt(left, row), profile)));
  const finishAlone = undisturbed ? finish : soonestAlone(planner, plan, terms.capacity);
  if (finishAlone === finish) return { finishAlone, heldUpBy: [] };

  planner.assume({ ...NO_HAND_OVERS, awaited: terms.awaited ?? [] });
  const heldUpBy = findHoldups(planner.workspace, plan, { whole, left }, terms.notBefore)
    .map((slots, row) => ({
      resource: itemAt(network.sharedIds, row),
      slots: slots.size,
      periods: periodsOfSlots(slots),
    }))
    .filter(({ slots }) => slots > 0)
    .sort((a, b) => b.slots - a.slots);
  return { finishAlone, waitedUntil, ...(waitedFor && { waitedFor }), heldUpBy };
}

/** The hand-overs that came after their activities were otherwise ready. The planner must assume none. */
function handOversWaitedFor(
  { network, handOvers }: Planner,
  plan: Plan,
  awaited: AwaitedTimes = [],
): Explanation["waitedFor"] {
  if (handOvers === undefined) return undefined;
  const times = new Map(awaited.map((each) => [keyOf(each), each.time]));
  const lastSlots = new Map<string, number>();
  for (const { node, edge, awaited: link } of handOvers.bounds.awaitings) {
    const time = times.get(keyOf(link));
    if (time === undefined) continue;
    const mode = itemAt(network.modes, itemAt(plan.modes, node));
    const ready = itemAt(network.nodes, node).predecessors.reduce(
      (start, own) =>
        Math.max(start, startAfter(own, itemAt(plan.starts, own.other), finishTickOf(network, plan, own.other), mode)),
      mode.earliestStart,
    );
    const tick = handOvers.tickOf(time, link);
    if (startAfter(edge, tick, tick, mode) > ready)
      lastSlots.set(link.project, Math.max(time.slot, lastSlots.get(link.project) ?? 0));
  }
  return lastSlots.size === 0 ? undefined : [...lastSlots].map(([project, until]) => ({ project, until }));
}

function soonestAlone(planner: Planner, plan: Plan, capacity: Envelope): number {
  planner.load(capacity, 0);
  const fresh = planner.construct();
  const start = fresh.violation === 0 && planner.finishOf(fresh) < planner.finishOf(plan) ? fresh : plan;
  const bound = finishBoundOf(planner.network);
  let finish = planner.finishOf(start);
  for (const placements of [ALONE_PLACEMENTS.short, ALONE_PLACEMENTS.long]) {
    if (finish <= bound) break;
    finish = planner.finishOf(planner.search.shorten(start, planner.schedulesFor(placements), new Random(0)));
  }
  return finish;
}

function periodsOfSlots(slots: ReadonlySet<number>): Holdup["periods"] {
  const periods: { from: number; to: number }[] = [];
  for (const slot of [...slots].sort((a, b) => a - b)) {
    const last = periods.at(-1);
    if (last?.to === slot) last.to++;
    else periods.push({ from: slot, to: slot + 1 });
  }
  return periods;
}
