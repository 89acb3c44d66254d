// A maximum lag stays within its project, and leaves room for the other links.

import { quote } from "../../../base/text.ts";
import type { Activity } from "../../../model/plan/activity.ts";
import { hasPools } from "../../../model/plan/teams.ts";
import { clockOf } from "../../../model/time/clock/clock-of.ts";
import { contradictoryLagsOf, type TimedPlan } from "../../../model/time/early-dates.ts";
import { fail } from "../draft.ts";
import { type NamedProject, subjectOf } from "./references.ts";

const MOST_NAMED = 5;

export function requireConsistentLags(draft: NamedProject, plan: TimedPlan): void {
  const clock = clockOf(plan);
  for (const activity of draft.activities) {
    const subject = subjectOf(draft, activity);
    for (const { maxLag, at = activity.at } of activity.externalLinks ?? [])
      if (maxLag !== undefined)
        fail(at, `${subject} has a maximum lag from another project; they hold within one only`);
    for (const { predecessor, lag, maxLag = lag, at = activity.at } of activity.links) {
      if (maxLag >= lag) continue;
      const [least, most] = [lag, maxLag].map((each) => clock.describeLength(each));
      fail(at, `${subject} has a lag of ${least} from ${quote(predecessor)}, and a shorter maximum lag of ${most}`);
    }
  }
  const links = contradictoryLagsOf(plan);
  const [first] = links;
  // Work that can take longer may still span what lies between its two ends.
  if (first === undefined || plan.activities.some((each) => mayTakeLonger(each) && hasMaxLagAtEnd(each, plan))) return;
  const named = links
    .slice(0, MOST_NAMED)
    .map((each) => `from ${quote(each.predecessor.id)} to ${quote(each.activity.id)}`);
  const { at } = draft.activities.find(({ id }) => id === first.activity.id) ?? draft;
  const lags = links.length === 1 ? `lag ${named[0]} is` : `lags ${named.join(", and ")} are`;
  fail(at, `project ${quote(draft.id)}: the maximum ${lags} shorter than its other links, lags and days off allow`);
}

function mayTakeLonger({ modes, interruptible = false }: Activity): boolean {
  return interruptible || modes.length > 1 || hasPools({ modes });
}

/** Whether a maximum lag counts from its finish, or a link leads to it. */
function hasMaxLagAtEnd({ id, links }: Activity, { activities }: TimedPlan): boolean {
  return (
    links.some(({ toEnd }) => toEnd === "finish") ||
    activities.some(({ links }) =>
      links.some(
        ({ predecessor, fromEnd, maxLag }) => predecessor === id && fromEnd === "finish" && maxLag !== undefined,
      ),
    )
  );
}
