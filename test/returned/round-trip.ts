// Negotiates planners' files, and checks those that come back.

import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Judgement } from "../../bench/mpxj/judge.ts";
import { isoText } from "../../model/time/calendar/dates.ts";
import { WorkClock } from "../../model/time/calendar/work-clock.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import type { Dating } from "../../model/time/slots/dating.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";
import { allDifferent } from "../support/questions.ts";
import { inspectedDates, negotiate } from "../support/returned.ts";
import { differencesBetween } from "../support/structure.ts";
import { unintendedAmong } from "./intended.ts";

type Period = Partial<Pick<Dating, "start" | "finish">>;

const textOf = ({ start, finish }: Period = {}) =>
  [start, finish].map((moment) => (moment === undefined ? "none" : isoText(moment).slice(0, -3))).join(" to ");

/** Activities that reading adds, which no file has. */
const ADDED = /( resources|\/Contract date)$/;

export type RoundTrip = Awaited<ReturnType<typeof roundTrip>>;

/** `faults` is empty if only the intended values changed, `inspect` gives the negotiated dates, and a second run changes nothing. */
export async function roundTrip(inputs: readonly string[], folder: string) {
  const first = await negotiate(inputs, { ...allDifferent(inputs), out: join(folder, "first") });
  const returned = inputs.map(first.pathOf);
  const second = await negotiate(returned, { ...allDifferent(returned), out: join(folder, "second") });
  const inspected = inspectedDates(returned, allDifferent(returned));
  const isSame = comparisonFor(first);
  const faults = [
    ...inputs.flatMap((input) =>
      unintendedAmong(differencesBetween(input, readFileSync(input), first.bytesOf(input))).map(
        ({ path, before, after }) => `${basename(input)}: ${path} was ${before} and is ${after}`,
      ),
    ),
    ...[...first.dates]
      .filter(([task]) => !isSame(task, inspected.get(task)))
      .map(([task, dates]) => `${task}: negotiated ${textOf(dates)}, inspect gives ${textOf(inspected.get(task))}`),
    ...inputs
      .filter((input) => !second.bytesOf(input).equals(first.bytesOf(input)) || second.changesOf(input).length > 0)
      .map((input) => `${basename(input)}: a second run changes it again`),
  ];
  const changes = inputs.flatMap(first.changesOf);
  return {
    ...{ returned, faults, isSame, dates: first.dates, moved: changes.length },
    waiting: changes.filter((row) => row["Why it moved"]!.startsWith("waits")).length,
    projects: first.sources.map(({ projects }) => projects.map(({ id }) => id)),
  };
}

/** Two moments count as one if the task has no working time between them, as Friday 17:00 and Monday 08:00. */
function comparisonFor({ portfolio, dates }: Awaited<ReturnType<typeof negotiate>>) {
  const timeline = Timeline.of(portfolio.calendar)!;
  const market = WorkClock.of(timeline.time);
  const clocks = new Map<string, WorkClock>();
  for (const project of portfolio.projects)
    for (const { id, modes } of project.activities)
      clocks.set(`${project.id}/${id}`, clockOf(project).calendarInTool(modes[0], timeline));
  return (task: string, other: Period = {}) =>
    (["start", "finish"] as const).every((end) => {
      const [a, b] = [dates.get(task)![end], other[end]];
      return b !== undefined && (a === b || (clocks.get(task) ?? market).between(Math.min(a, b), Math.max(a, b)) === 0);
    });
}

/** The tasks of the returned file number `index` at whose negotiated dates MPXJ's scheduler does not arrive. */
export function missesOf(trip: RoundTrip, index: number, { tasks }: Judgement): { tasks: number; misses: string[] } {
  const projects = trip.projects[index]!;
  const ours = [...trip.dates].filter(
    ([task]) => !ADDED.test(task) && projects.some((project) => task.startsWith(`${project}/`)),
  );
  // A project whose name another file has taken gets a suffix or a prefix.
  const idOf = (name: string | null) =>
    projects.find((id) => id === name) ?? projects.find((id) => name !== null && id.includes(name)) ?? projects[0];
  // The file may also hold a project that it only refers to, with the same task ids. An exact match comes last, and wins.
  const rankOf = (name: string | null) => Number(idOf(name) === name);
  const theirs = new Map(
    tasks
      .toSorted((a, b) => rankOf(a.project) - rankOf(b.project))
      .map((task) => [`${idOf(task.project)}/${task.id}`, task]),
  );
  return {
    tasks: ours.length,
    misses: ours
      .filter(([task]) => !trip.isSame(task, theirs.get(task)))
      .map(([task, dates]) => `${task}: negotiated ${textOf(dates)}, MPXJ ${textOf(theirs.get(task))}`),
  };
}
