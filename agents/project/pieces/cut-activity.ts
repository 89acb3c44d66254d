// One interruptible activity as a chain of pieces, which the solver places like any other activities.
import { unlessEmpty } from "../../../base/collections.ts";
import type { Activity, Mode } from "../../../model/plan/activity.ts";
import { LINK_ENDS } from "../../../model/plan/link.ts";
import { durationWith, withMembers } from "../../../model/plan/teams.ts";
import type { End, Tick, WorkRange } from "../../../model/time/ticks.ts";

/** Longer work has pieces of several slots. */
const MOST_PIECES = 250;

/** No user's id ends in a space. */
export const pieceIdOf = (id: string, index: number) => (index === 0 ? id : `${id}, part ${index + 1} `);

/** For each piece, the part of a duration that it holds. */
export type Cutting = readonly ((duration: Tick) => WorkRange)[];

/**
 * Pieces of `step` ticks behind a first one of `first`. Where the ways to do it differ in length, the shorter ones leave
 * pieces in the middle empty, as links count from the first piece and the last. Undefined if one of them is a single piece.
 */
export function cuttingOf(modes: readonly Mode[], slotWork: Tick, first?: Tick): Cutting | undefined {
  const shortest = Math.min(...modes.map(({ duration }) => duration));
  const longest = Math.max(...modes.map((mode) => durationWith(mode)));
  const step = Math.ceil(slotWork * Math.ceil(longest / slotWork / MOST_PIECES));
  const head = first || step;
  if (shortest <= head) return undefined;
  const tail = ((shortest - head - 1) % step) + 1;
  const count = 2 + Math.ceil((longest - head - tail) / step);
  const endOf = (index: number, duration: Tick) =>
    index === count - 1 ? duration : Math.min(head + index * step, duration - tail);
  return Array.from({ length: count }, (_, index) => (duration) => ({
    from: index === 0 ? 0 : endOf(index - 1, duration),
    to: endOf(index, duration),
  }));
}

export function piecesOf(activity: Activity, cutting: Cutting): Activity[] {
  const { id, name, parent, modes, links, gives, awaits, priority, asLateAsPossible } = activity;
  const { earliestStart, pinnedStart, actualStart, done, earliestFinish, due, deadline } = activity;
  return cutting.map((rangeOf, index) => {
    const [isFirst, isLast] = [index === 0, index === cutting.length - 1];
    const has = (end: End) => (end === "start" ? isFirst : isLast);
    const chain = isFirst ? [] : [{ predecessor: pieceIdOf(id, index - 1), ...LINK_ENDS.FS, lag: 0 }];
    return {
      id: pieceIdOf(id, index),
      name,
      parent,
      piece: { of: id, count: cutting.length },
      // The first piece has the interruptions of the past.
      interruptible: true,
      modes: modes.map((mode) => ({ ...partOf(mode, rangeOf), spends: isFirst ? mode.spends : undefined })),
      links: [...chain, ...links.filter(({ toEnd }) => has(toEnd))],
      gives: gives?.filter(({ of }) => has(of)),
      awaits: awaits?.filter(({ toEnd }) => has(toEnd)),
      asLateAsPossible,
      ...(isFirst && { earliestStart, pinnedStart, actualStart, done }),
      ...(isLast && { earliestFinish, due, deadline, priority }),
    };
  });
}

function partOf(mode: Mode, rangeOf: Cutting[number]): Mode {
  const { from, to } = rangeOf(mode.duration);
  const lengthOf = (range: WorkRange) => range.to - range.from;
  const within = (tick: Tick) => Math.max(0, Math.min(to, tick) - from);
  const clipped = (range: WorkRange) => ({ from: within(range.from), to: within(range.to) });
  const gaps = mode.gaps?.map(clipped).filter((gap) => lengthOf(gap) > 0);
  return {
    ...withMembers(mode, ({ slowerBy }) => ({ slowerBy: lengthOf(rangeOf(mode.duration + slowerBy)) - (to - from) })),
    duration: to - from,
    gaps: unlessEmpty(gaps ?? []),
    demands: mode.demands.map((demand) => (demand.during ? { ...demand, during: clipped(demand.during) } : demand)),
  };
}
