import type { Random } from "../../base/random.ts";
import { type Profile, periodsOf } from "../../model/capacity/profile.ts";
import { Slack } from "../generate/slack.ts";
import { finishOf, type Plan } from "../network/plan.ts";
import type { Workspace } from "../workspace.ts";

/** The first temperature, as a share of what an activity adds to the sum of squares on empty resources. */
const HEAT = 0.3;

/**
 * Anneals starts within their slack to lower the weighted sum of squares of the use of the shared rows, on top of the
 * `loads` of others. The finish gets no later. The plan must fit the loaded capacity.
 */
export function level(
  workspace: Workspace,
  plan: Plan,
  rows: readonly { readonly load: Profile; readonly weight: number }[],
  moves: number,
  random: Random,
): Plan {
  const { clock } = workspace.network;
  const origin = workspace.slots.from;
  const span = finishOf(workspace.network, plan) - origin;
  const slack = new Slack(workspace, plan);
  const uses = rows.map(({ load }) => {
    const use = new Float64Array(span);
    for (const { from, to, value } of periodsOf(load))
      use.fill(value, Math.max(0, from - origin), Math.max(0, to - origin));
    return use;
  });
  /** Adds the node's demands `times` times at `start`, and gives the change in the weighted sum of squares. */
  const apply = (node: number, start: number, times: number) => {
    const { from, to } = slack.slotsOf(node, start);
    let change = 0;
    for (const { row, units } of slack.modeOf(node).demands) {
      if (row >= rows.length) continue;
      const use = uses[row]!;
      for (let slot = from - origin; slot < to - origin; slot++) {
        change += rows[row]!.weight * times * units * (2 * use[slot]! + times * units);
        use[slot]! += times * units;
      }
    }
    return change;
  };
  const count = slack.starts.length;
  let squares = 0;
  for (let node = 0; node < count; node++) {
    apply(node, slack.starts[node]!, 1);
    const { slots, demands } = slack.modeOf(node);
    for (const { row, units } of demands) squares += (rows[row]?.weight ?? 0) * slots * units * units;
  }

  const heat = (HEAT * random.fraction() * squares) / count;
  let total = 0;
  for (let move = 0; move < moves; move++) {
    const node = random.below(count);
    const now = slack.starts[node]!;
    const first = slack.earliest(node);
    const last = slack.latest(node);
    if (first >= last) continue;
    slack.lift(node);
    const slot = clock.slotOf(first) + random.below(clock.slotOf(last) - clock.slotOf(first) + 1);
    let start = slack.firstFit(node, Math.max(first, clock.startOf(slot)));
    if (start > last) start = now;
    const change = apply(node, now, -1) + apply(node, start, 1);
    // The last quarter of the moves only descends.
    if (change > -heat * Math.max(0, 0.75 - move / moves) * Math.log(random.fraction())) {
      apply(node, start, -1);
      apply(node, now, 1);
      start = now;
    } else total += change;
    slack.drop(node, start);
  }
  return total <= 0 ? slack.toPlan() : plan;
}
