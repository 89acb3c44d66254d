// Gives units to jobs, from the first slot to the last.

import { groupBy } from "../../../base/collections.ts";
import { itemAt } from "../../../base/defined.ts";
import type { Period } from "../../../model/capacity/profile.ts";
import { compareRanks } from "../../../model/units/fleet.ts";

export interface Job {
  readonly project: string;
  readonly periods: readonly Period[];
  /** The units that it has in the standing plan. */
  readonly had: readonly string[];
  /** Those of them that it should not lose: it is at work with them, or its project cannot be told of others. */
  readonly keeps: readonly string[];
}

/** A job has `parts` of one unit in `[from, to)`. */
export interface Piece {
  readonly job: Job;
  readonly from: number;
  readonly to: number;
  readonly parts: number;
}

/** A unit may work in these slots, for any project unless one is named. */
export interface Window {
  readonly project?: string;
  readonly from: number;
  readonly to: number;
}

export interface OpenUnit {
  readonly name: string;
  /** Where it is before the first job. */
  readonly site: string | undefined;
  /** Units of one group can take over each other's windows. */
  readonly group?: number;
  /** In order of time. */
  readonly windows: readonly Window[];
}

/** Each unit's pieces, in order of their starts. Undefined if in some slot the open units are too few. */
export function piecesFor(
  jobs: readonly Job[],
  units: readonly OpenUnit[],
  partsOfUnit: number,
): Piece[][] | undefined {
  const demands = jobs.flatMap((job) => job.periods.map((period) => ({ job, ...period, lacking: period.value })));
  const starting = groupBy(demands, ({ from }) => from);
  const states = units.map((unit) => ({
    ...unit,
    next: 0,
    room: partsOfUnit,
    pieces: [] as Piece[],
    active: [] as { piece: Piece; demand: (typeof demands)[number] }[],
  }));
  const ends = [...demands, ...units.flatMap(({ windows }) => windows)].map(({ to }) => to);
  const given = new Map<Job, Set<string>>(jobs.map((job) => [job, new Set()]));
  for (const slot of [...new Set([...starting.keys(), ...ends])].sort((a, b) => a - b)) {
    const waiting = new Set(starting.get(slot));
    // Of the units on a site, an idle one leaves in place of one that is at work.
    const isBusy = ({ active }: (typeof states)[number]) => active.some(({ demand }) => demand.to > slot);
    for (const busy of states) {
      const own = busy.windows[busy.next];
      if (own?.to !== slot || own.project === undefined || !isBusy(busy)) continue;
      const idle = states.find((each) => {
        const window = each.windows[each.next];
        const stays = window !== undefined && window.project === own.project && window.from <= slot && window.to > slot;
        return stays && each.group === busy.group && !isBusy(each);
      });
      if (idle) [busy.windows, busy.next, idle.windows, idle.next] = [idle.windows, idle.next, busy.windows, busy.next];
    }
    for (const state of states) {
      while ((state.windows[state.next]?.to ?? Infinity) <= slot && state.next < state.windows.length) state.next++;
      for (const { piece, demand } of state.active.filter(({ piece }) => piece.to <= slot)) {
        state.room += piece.parts;
        if (demand.to > slot) waiting.add(Object.assign(demand, { lacking: demand.lacking + piece.parts }));
      }
      state.active = state.active.filter(({ piece }) => piece.to > slot);
    }
    const urgencyOf = ({ job, to }: (typeof demands)[number]) => [
      -Number(given.get(job)?.size),
      -job.keeps.length,
      -job.had.length,
      -to,
    ];
    for (const demand of [...waiting].sort((a, b) => compareRanks(urgencyOf(a), urgencyOf(b)))) {
      const { job } = demand;
      const options = states.flatMap((state) => {
        const window = state.windows[state.next];
        if (!window || window.from > slot || (window.project ?? job.project) !== job.project || !state.room) return [];
        const to = Math.min(demand.to, window.to);
        const rank = [
          Number(!given.get(job)?.has(state.name)),
          Number(!job.keeps.includes(state.name)),
          Number(!job.had.includes(state.name)),
          -to,
          -Math.min(state.room, demand.lacking),
          Number(state.site !== job.project),
          Number(state.site !== undefined),
          state.room,
          window.to,
        ];
        return { state, to, rank };
      });
      options.sort((a, b) => compareRanks(a.rank, b.rank));
      for (let index = 0; demand.lacking > 0; index++) {
        if (index === options.length) return undefined;
        const { state, to } = itemAt(options, index);
        const piece = { job, from: slot, to, parts: Math.min(state.room, demand.lacking) };
        state.pieces.push(piece);
        state.active.push({ piece, demand });
        given.get(job)?.add(state.name);
        [state.site, state.room, demand.lacking] = [
          job.project,
          state.room - piece.parts,
          demand.lacking - piece.parts,
        ];
      }
    }
  }
  return states.map(({ pieces }) => joined(pieces));
}

/** In order of their starts, with a job's adjacent pieces as one. */
export function joined(pieces: Piece[]): Piece[] {
  const result: Piece[] = [];
  const lastOfJob = new Map<Job, number>();
  for (const piece of pieces.sort((a, b) => a.from - b.from)) {
    const index = lastOfJob.get(piece.job) ?? -1;
    const last = result[index];
    if (last?.to === piece.from && last.parts === piece.parts) result[index] = { ...last, to: piece.to };
    else lastOfJob.set(piece.job, result.push(piece) - 1);
  }
  return result;
}
