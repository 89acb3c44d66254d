import { itemAt } from "../../../base/defined.ts";
import { Random } from "../../../base/random.ts";
import { type Envelope, profileIn } from "../../../model/capacity/envelope.ts";
import { combine, isNeverNegative, type Profile, periodsAbove, subtract } from "../../../model/capacity/profile.ts";
import { keyOf } from "../../../model/plan/hand-over-time.ts";
import type { Project } from "../../../model/plan/project.ts";
import type { FixedWork } from "../../../model/progress/fixed-work.ts";
import type { Explanation, Holdup } from "../../../model/schedule/schedule.ts";
import { startAfter } from "../../../model/time/link-rule.ts";
import type { Slot } from "../../../model/time/ticks.ts";
import type { ProjectTerms } from "../../../protocol/messages/commitment.ts";
import type { AwaitedTimes } from "../../../protocol/values.ts";
import { findHoldups } from "../../../scheduling/explain/holdups.ts";
import { finishBoundOf } from "../../../scheduling/network/critical-path.ts";
import { linkedStartIn, type Plan } from "../../../scheduling/network/plan.ts";
import { NO_HAND_OVERS } from "../hand-overs.ts";
import type { Planner } from "../planner.ts";

/** Each search is needed only if the one before does not reach the critical path. */
const ALONE_PLACEMENTS = [2000, 20_000, 400_000];

export type AwardTerms = Extract<ProjectTerms, { accepted: true }>;

/** The project of which a planner has the work that is not fixed. */
export interface WholeProject {
  readonly project: Project;
  readonly fixed: FixedWork;
  readonly now: Slot;
  readonly frozenUntil?: Slot;
}

/** Why the plan finishes when it does. The project works this out itself, from the capacity that the others leave. */
export function explain(planner: Planner, plan: Plan, terms: AwardTerms, { fixed }: WholeProject): Explanation {
  const { network } = planner;
  // Its own fixed work is in the way even when it is alone.
  const held = fixed.envelope();
  const capacity = network.sharedIds.map((resource) => ({
    resource,
    profile: combine(profileIn(terms.capacity, resource), profileIn(held, resource), (all, own) =>
      Math.max(0, all - own),
    ),
  }));
  const whole = capacity.map(({ profile }) => profile);
  const left = network.sharedIds.map((id) => profileIn(terms.free, id));
  const finish = planner.finishOf(plan);
  const waitedUntil = terms.notBefore > planner.firstSlot ? terms.notBefore : undefined;
  planner.assume();
  const waitedFor = handOversWaitedFor(planner, plan, terms.awaited);
  const undisturbed =
    waitedUntil === undefined &&
    waitedFor === undefined &&
    whole.every((profile, row) => isNeverNegative(subtract(itemAt(left, row), profile)));
  const alone = undisturbed ? plan : soonestAlone(planner, plan, capacity);
  const finishAlone = planner.finishOf(alone);
  if (finishAlone >= finish) return { finishAlone: finish, heldUpBy: [] };

  planner.assume({ ...NO_HAND_OVERS, awaited: terms.awaited ?? [] });
  const waits = findHoldups(planner.workspace, plan, { whole, left }, terms.notBefore).map(
    ({ taken, gaps }, row): Holdup => ({
      resource: itemAt(network.sharedIds, row),
      slots: taken.size,
      periods: periodsOfSlots(taken),
      ...(gaps.size > 0 && { gaps: periodsOfSlots(gaps) }),
    }),
  );
  const waitsForProjects = waitedUntil !== undefined || waitedFor !== undefined;
  const heldUpBy = (
    waitsForProjects || waits.some(({ slots }) => slots > 0) ? waits : avoidedBy(planner.envelopeOf(alone), left)
  )
    .filter(({ slots }) => slots > 0)
    .sort((a, b) => b.slots - a.slots);
  const durationIn = ({ modes }: Plan, node: number) => itemAt(network.modes, itemAt(modes, node)).duration;
  const slower = network.nodes.filter((_, node) => durationIn(plan, node) > durationIn(alone, node));
  return {
    finishAlone,
    waitedUntil,
    ...(waitedFor && { waitedFor }),
    heldUpBy,
    ...(slower.length > 0 && { slowerModes: slower.map(({ activity }) => activity.id) }),
    ...(heldUpBy.length === 0 && !waitsForProjects && { unhindered: true }),
  };
}

/** Where the envelope of the plan alone needs more than the other projects leave. */
function avoidedBy(alone: Envelope, left: readonly Profile[]): Holdup[] {
  return alone.map(({ resource, profile }, row) => {
    const periods = periodsAbove(profile, itemAt(left, row));
    return { resource, slots: periods.reduce((sum, { from, to }) => sum + to - from, 0), periods, avoided: true };
  });
}

/** Each awaited hand-over with the first start that it allows its node, the latest last. */
export function handOversAt({ network, handOvers }: Planner, plan: Plan, awaited: AwaitedTimes = []) {
  const times = new Map(awaited.map((each) => [keyOf(each), each.time]));
  const bounds = (handOvers?.bounds.awaitings ?? []).flatMap(({ node, edge, awaited: link }) => {
    const time = times.get(keyOf(link));
    if (time === undefined || handOvers === undefined) return [];
    const tick = handOvers.tickOf(time, link);
    const start = startAfter(edge, tick, tick, itemAt(network.modes, itemAt(plan.modes, node)));
    return { node, start, project: link.project, slot: time.slot };
  });
  return bounds.sort((a, b) => a.start - b.start);
}

/** The hand-overs that came after their activities were otherwise ready. The planner must assume none. */
function handOversWaitedFor(planner: Planner, plan: Plan, awaited?: AwaitedTimes): Explanation["waitedFor"] {
  const { network } = planner;
  const lastSlots = new Map<string, number>();
  for (const { node, start, project, slot } of handOversAt(planner, plan, awaited)) {
    const mode = itemAt(network.modes, itemAt(plan.modes, node));
    const ready = linkedStartIn(network, plan, node, mode.earliestStart);
    if (start > ready) lastSlots.set(project, Math.max(slot, lastSlots.get(project) ?? 0));
  }
  return lastSlots.size === 0 ? undefined : [...lastSlots].map(([project, until]) => ({ project, until }));
}

function soonestAlone(planner: Planner, plan: Plan, capacity: Envelope): Plan {
  planner.load(capacity, 0);
  const fresh = planner.construct();
  const start = fresh.violation === 0 && planner.finishOf(fresh) < planner.finishOf(plan) ? fresh : plan;
  const bound = finishBoundOf(planner.network);
  let best = start;
  for (const placements of ALONE_PLACEMENTS) {
    if (planner.finishOf(best) <= bound) break;
    best = planner.search.shorten(start, planner.schedulesFor(placements), new Random(0));
  }
  return best;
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
