// Why a project finishes later than it would alone, in words.
import type { Explanation, Holdup } from "./schedule.ts";
import type { Wording } from "./start-cause.ts";

const MOST_NAMED = 3;

/** One phrase a cause, each to follow "It". With `lengthOf`, they say how long it waited. schedule.json has the whole list of periods. */
export function describeFinishCauses(
  explanation: Partial<Explanation>,
  words: Wording,
  lengthOf?: (slots: number) => string,
): string[] {
  const { waitedUntil, waitedFor = [], heldUpBy = [], slowerModes = [], unhindered } = explanation;
  const longest = (periods: Holdup["periods"]) => {
    const named = periods
      .toSorted((a, b) => b.to - b.from - (a.to - a.from))
      .slice(0, MOST_NAMED)
      .sort((a, b) => a.from - b.from);
    return (
      named.map(({ from, to }) => words.period(from, to)).join(", ") + (periods.length > MOST_NAMED ? ", ..." : "")
    );
  };
  const holdups = heldUpBy.slice(0, MOST_NAMED).map(({ resource, slots, periods, gaps, avoided, travel }) => {
    const taken = `${words.resource(resource)} (${longest(periods)}`;
    if (avoided) return `worked around other projects' use of ${taken})`;
    const length = lengthOf?.((gaps ?? []).reduce((sum, { from, to }) => sum + to - from, slots));
    const waited = `waited ${length ? `${length} ` : ""}for`;
    if (travel === slots && !gaps) return `${waited} ${words.resource(resource)} to travel (${longest(periods)})`;
    const travelling = travel ? `; ${lengthOf?.(travel) ?? "part"} of that for its travel` : "";
    return `${waited} ${taken}${travelling}${gaps ? `; free too briefly in ${longest(gaps)}` : ""})`;
  });
  const slower = slowerModes.slice(0, MOST_NAMED).map(words.activity).join(", ");
  return [
    waitedUntil !== undefined && `waited for the projects that it follows (until ${words.finish(waitedUntil)})`,
    ...waitedFor.map(
      ({ project, until }) => `waited for a hand-over from ${words.project(project)} (until ${words.finish(until)})`,
    ),
    ...holdups,
    slower !== "" && `took a slower mode for ${slower}${slowerModes.length > MOST_NAMED ? ", ..." : ""}`,
    unhindered && "has room to finish sooner, which the negotiation did not use",
  ].filter((phrase) => typeof phrase === "string");
}
