import { itemAt } from "../../model/defined.ts";
import { type Envelope, profileIn } from "../../model/envelope.ts";
import { isNeverNegative, subtract } from "../../model/profile.ts";
import { Random } from "../../model/random.ts";
import type { Explanation, Holdup } from "../../model/schedule.ts";
import { findHoldups } from "../../scheduling/holdups.ts";
import type { Plan } from "../../scheduling/plan.ts";
import type { Planner } from "./planner.ts";

const ALONE_PLACEMENTS = 400_000;

/** Why the plan finishes when it does. The project works this out itself, from the capacity that the others leave. */
export function explain(
  planner: Planner,
  plan: Plan,
  terms: { capacity: Envelope; free: Envelope; notBefore: number },
): Explanation {
  const { network, project } = planner;
  const whole = network.sharedIds.map((id) => profileIn(terms.capacity, id));
  const left = network.sharedIds.map((id) => profileIn(terms.free, id));
  const finish = planner.finishOf(plan);
  const waitedUntil = terms.notBefore > project.release ? terms.notBefore : undefined;
  const undisturbed =
    waitedUntil === undefined && whole.every((profile, row) => isNeverNegative(subtract(itemAt(left, row), profile)));
  const finishAlone = undisturbed ? finish : soonestAlone(planner, plan, terms.capacity);
  if (finishAlone === finish) return { finishAlone, heldUpBy: [] };

  const heldUpBy = findHoldups(planner.workspace, plan, { whole, left }, terms.notBefore)
    .map((slots, row) => ({
      resource: itemAt(network.sharedIds, row),
      slots: slots.size,
      periods: periodsOfSlots(slots),
    }))
    .filter(({ slots }) => slots > 0)
    .sort((a, b) => b.slots - a.slots);
  return { finishAlone, waitedUntil, heldUpBy };
}

function soonestAlone(planner: Planner, plan: Plan, capacity: Envelope): number {
  planner.load(capacity, 0);
  const fresh = planner.construct();
  const start = fresh.violation === 0 && planner.finishOf(fresh) < planner.finishOf(plan) ? fresh : plan;
  return planner.finishOf(planner.search.shorten(start, planner.schedulesFor(ALONE_PLACEMENTS), new Random(0)));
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
