// A marker's note of the gaps of a task, in order and in working hours, such as `Pauses [24h 3x8h 0/16h]`. The last of
// these is a gap of 16 hours, none of which is Entente's. Lengths stay true when the task moves, and dates would not.
import type { Interval, WorkClock } from "../../model/time/calendar/work-clock.ts";
import { pausedIn } from "../import/dated/calendars/pauses.ts";

const ENTRY = /(?:(\d{1,4})x)?([\d.]+)(?:\/([\d.]+))?h/g;

/** Undefined without pauses. */
export function pausesNoteOf(
  gaps: readonly Interval[],
  pauses: readonly Interval[],
  clock: WorkClock,
): string | undefined {
  if (pauses.length === 0 || gaps.length === 0) return undefined;
  const hours = (minutes: number) => Number((minutes / 60).toFixed(2));
  const runs: { text: string; count: number }[] = [];
  for (const { from, to } of gaps) {
    const [all, own] = [clock.between(from, to), pausedIn(clock, pauses).between(from, to)];
    const [text, last] = [own > 0 ? `${hours(all - own)}/${hours(all)}h` : `${hours(all)}h`, runs.at(-1)];
    if (last?.text === text) last.count++;
    else runs.push({ text, count: 1 });
  }
  return runs.map(({ text, count }) => (count > 1 ? `${count}x${text}` : text)).join(" ");
}

/**
 * The parts of a task's gaps that are Entente's. They are paired from the last, as progress may have taken the first.
 * If there are more than the note has, those of another length are new ones of the planner's.
 */
export function pausesAmong(gaps: readonly Interval[], note: string, clock: WorkClock): Interval[] {
  const noted = [...note.matchAll(ENTRY)].flatMap(([, count = 1, paused, all = paused]) =>
    Array.from({ length: Number(count) }, () => ({
      minutes: Math.round(60 * Number(all)),
      own: Math.round(60 * (Number(all) - Number(paused))),
    })),
  );
  const pauses: Interval[] = [];
  for (const [index, { from, to }] of [...gaps.entries()].reverse()) {
    const [entry, minutes] = [noted.at(-1), clock.between(from, to)];
    if (entry === undefined || (index >= noted.length && minutes !== entry.minutes)) continue;
    noted.pop();
    if (entry.own < Math.min(entry.minutes, minutes)) pauses.unshift({ from: clock.add(from, entry.own), to });
  }
  return pauses;
}
