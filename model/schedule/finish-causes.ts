// Why a project finishes later than it would alone, in words.
import { listOf } from "./names.ts";
import type { OwnCalendar } from "./own-calendar.ts";
import type { Explanation, Holdup } from "./schedule.ts";
import type { Wording } from "./start-cause.ts";

/** A brief text names so many periods and activities. */
const MOST_NAMED = 3;

/** One phrase a cause, each to follow "It". With the project's `calendar` they are whole, and say how long it waited. */
export function describeFinishCauses(
  explanation: Partial<Explanation>,
  words: Wording,
  calendar?: OwnCalendar,
): string[] {
  const { waitedUntil, waitedFor = [], heldUpBy = [], slowerModes = [], unhindered } = explanation;
  const most = calendar ? Infinity : MOST_NAMED;
  const longest = (periods: Holdup["periods"]) => {
    const named = periods
      .toSorted((a, b) => b.to - b.from - (a.to - a.from))
      .slice(0, most)
      .sort((a, b) => a.from - b.from);
    return named.map(({ from, to }) => words.period(from, to)).join(", ") + (periods.length > most ? ", ..." : "");
  };
  const holdups = heldUpBy.map(({ resource, slots, periods, gaps, avoided, travel }) => {
    const name = words.resource(resource);
    const holders = listOf([...new Set(periods.flatMap(({ from, to }) => words.holders?.(resource, from, to) ?? []))]);
    if (avoided) return `worked around the use of ${name} by ${holders || "other projects"} (${longest(periods)})`;
    const days = [...periods, ...(gaps ?? [])].reduce(
      (sum, { from, to }) => sum + (calendar?.within(from, to) ?? 0),
      0,
    );
    const waited = `waited ${calendar ? `${calendar.length(days)} ` : ""}for ${name}`;
    if (travel === slots && !gaps) return `${waited} to travel (${longest(periods)})`;
    const facts = [
      `${holders && `with ${holders}: `}${longest(periods)}`,
      travel && `${calendar?.length(calendar.ofSlots(travel)) ?? "part"} of that for its travel`,
      gaps && `free too briefly in ${longest(gaps)}`,
    ];
    return `${waited} (${facts.filter(Boolean).join("; ")})`;
  });
  const slower = slowerModes.slice(0, most).map(words.activity).join(", ");
  return [
    waitedUntil !== undefined && `waited for the projects that it follows (until ${words.finish(waitedUntil)})`,
    ...waitedFor.map(
      ({ project, until }) => `waited for a hand-over from ${words.project(project)} (until ${words.finish(until)})`,
    ),
    ...holdups,
    slower !== "" && `took a slower mode for ${slower}${slowerModes.length > most ? ", ..." : ""}`,
    unhindered && "has room to finish sooner, which the negotiation did not use",
  ].filter((phrase) => typeof phrase === "string");
}
