// Lanes for a project with calendars. A lane is a cell: a fixed amount of working time, such as a day, that each of the
// calendars works in full or not at all. Work that needs no resource is not bound to cells.
import * as at from "../../calendar/layout";
import {
  MODE_CALENDAR,
  MODE_DEMANDS,
  MODE_DEMANDS_END,
  MODE_SHIFTS,
  MODE_STEPS,
  NEVER,
  NO_SHIFTS,
  PAIR_BYTES,
  SIDE_FREE,
  SIDE_LANE_INDEX,
  SIDE_LANE_SHIFT,
  SIDE_LANE_TIMES,
  SIDE_ROW_BYTES,
  SIDE_ROWS,
  SIDE_STEPS,
  SIDE_WORK,
} from "../../layout";
import { bookInline, bookLanes, firstFitInLanes, placeInline, rowOf } from "../lanes/placement";
import { fitBitsOfOne, takeMasked } from "../lanes/vectors";
import { countSteps, end, isMirrored, origin } from "../network";
import { skylineCount, skylines } from "./skyline";
import { periodAfter } from "./tables";

/** The table of the cells; 0 while a search runs on the skylines. */
export let cells: usize = 0;
/** The cells that have lanes. */
let firstCell: usize = 0;
let cellsEnd: usize = 0;
/** The calendars that work in all of them, and so need no mask. */
let everywhere = 0;
/** The lane after the last one of the work that was placed last. */
export let laneEnd = 0;

export function leaveCells(): void {
  cells = 0;
}

/** Chooses the cells from the start of the loaded time up to a tick for the lanes, and returns their number. */
export function enterCells(table: usize, until: i32): i32 {
  cells = table;
  firstCell = periodAfter(table, origin);
  if (load<i32>(firstCell, at.PERIOD_START) < origin) firstCell += at.PERIOD_BYTES;
  cellsEnd = max(firstCell, periodAfter(table, until));
  return <i32>((cellsEnd - firstCell) / at.PERIOD_BYTES);
}

/** Whether the lanes reach to the end of the loaded time. */
export function cellsAreWhole(): bool {
  return load<i32>(cellsEnd, at.PERIOD_END) > end && load<i32>(cellsEnd, at.PERIOD_END) < NEVER;
}

export function isWithinCell(tick: i32): bool {
  return load<i32>(periodAfter(cells, tick), at.PERIOD_START) < tick;
}

/** Writes the loaded skylines and the calendars' masks as lanes. Fails if a capacity changes within a cell. */
export function writeCells<Lane>(
  forward: usize,
  backward: usize,
  ceilings: usize,
  calendars: i32,
  tables: usize,
): bool {
  writeLaneTimes(backward, writeLaneTimes(forward, tables));
  const last = load<i32>(forward, SIDE_STEPS) - 1;
  const rowBytes = load<usize>(forward, SIDE_ROW_BYTES);
  let lanes = load<usize>(forward, SIDE_FREE);
  let mirror = load<usize>(backward, SIDE_FREE) + <usize>last * sizeof<Lane>();
  for (let row = 0; row < skylineCount; row++) {
    const stride = load<usize>(skylines + at.SKYLINE_BYTES * row, at.SKYLINE_STRIDE);
    const ceiling = load<i32>(ceilings + 4 * row);
    let step = load<usize>(skylines + at.SKYLINE_BYTES * row, at.SKYLINE_LOADED);
    for (let lane = 0; lane <= last; lane++) {
      const cell = firstCell + at.PERIOD_BYTES * lane;
      while (load<i32>(step + stride) <= load<i32>(cell, at.PERIOD_START)) step += stride;
      const free = load<i32>(step, at.STEP_FREE);
      // More units in the middle of a cell, as in a lunch break, are of no use to work that fills it.
      while (load<i32>(step + stride) < load<i32>(cell, at.PERIOD_END)) {
        step += stride;
        if (load<i32>(step, at.STEP_FREE) < free) return false;
      }
      if (load<i32>(step, at.STEP_FREE) !== free) return false;
      writeLane<Lane>(lanes, mirror, lane, max(0, min(ceiling, free)));
    }
    lanes += rowBytes;
    mirror += rowBytes;
  }
  everywhere = -1;
  for (let cell = firstCell; cell < cellsEnd; cell += at.PERIOD_BYTES)
    everywhere &= load<i32>(cell, at.PERIOD_CALENDARS);
  for (let calendar = 0; calendar < calendars; calendar++) {
    lanes += rowBytes;
    mirror += rowBytes;
    for (let lane = 0; lane <= last && !((everywhere >> calendar) & 1); lane++)
      writeLane<Lane>(
        lanes,
        mirror,
        lane,
        (load<i32>(firstCell + at.PERIOD_BYTES * lane, at.PERIOD_CALENDARS) >> calendar) & 1,
      );
  }
  return true;
}

function writeLane<Lane>(lanes: usize, mirror: usize, lane: i32, units: i32): void {
  store<Lane>(lanes + <usize>lane * sizeof<Lane>(), <Lane>units);
  store<Lane>(mirror - <usize>lane * sizeof<Lane>(), <Lane>units);
}

/** Returns the end of what it has written. The lanes before the first and after the last only stop searches. */
function writeLaneTimes(side: usize, address: usize): usize {
  const steps = load<i32>(side, SIDE_STEPS);
  const times = address + 8;
  const index = times + 8 * (steps + 1);
  store<i32>(times - 4, -NEVER);
  for (let lane = 0; lane < steps; lane++) {
    const cell = isMirrored(side) ? cellsEnd - at.PERIOD_BYTES * (lane + 1) : firstCell + at.PERIOD_BYTES * lane;
    const from = load<i32>(cell, at.PERIOD_START);
    const to = load<i32>(cell, at.PERIOD_END);
    store<i32>(times + 8 * lane, isMirrored(side) ? end - to : from - origin);
    store<i32>(times + 8 * lane, isMirrored(side) ? end - from : to - origin, 4);
  }
  store<i32>(times + 8 * steps, i32.MAX_VALUE);
  const first = load<i32>(times);
  const range = steps === 0 ? 0 : load<i32>(times + 8 * (steps - 1)) - first;
  const lastEntry = at.LANE_INDEX_ENTRIES * steps;
  let shift = 0;
  while (range >> shift > lastEntry) shift++;
  for (let entry = 0, lane = 0; entry <= lastEntry; entry++) {
    while (lane < steps && (load<i32>(times + 8 * lane) - first) >> shift < entry) lane++;
    store<i32>(index + 4 * entry, lane);
  }
  store<usize>(side, times, SIDE_LANE_TIMES);
  store<usize>(side, index, SIDE_LANE_INDEX);
  store<i32>(side, shift, SIDE_LANE_SHIFT);
  return index + 4 * (lastEntry + 1);
}

/** The side's first lane that starts at this time or later. */
export function laneFrom(side: usize, time: i32): i32 {
  const times = load<usize>(side, SIDE_LANE_TIMES);
  const entry = max(0, time - load<i32>(times)) >> load<i32>(side, SIDE_LANE_SHIFT);
  let lane = load<i32>(
    load<usize>(side, SIDE_LANE_INDEX) + 4 * min(entry, at.LANE_INDEX_ENTRIES * load<i32>(side, SIDE_STEPS)),
  );
  lane += i32(load<i32>(times + 8 * lane) < time);
  while (load<i32>(times + 8 * lane) < time) lane++;
  return lane;
}

/** The lanes that are 1 where the mode's calendar works; 0 if it works in all. */
function maskOf(side: usize, mode: usize): usize {
  if (everywhere === -1) return 0;
  const calendar = load<i32>(load<usize>(mode, MODE_CALENDAR), at.TABLE_NUMBER);
  const row = load<i32>(side, SIDE_ROWS) + 1 + calendar;
  return (everywhere >> calendar) & 1 ? 0 : load<usize>(side, SIDE_FREE) + load<usize>(side, SIDE_ROW_BYTES) * row;
}

/** Books the mode at its first fit from a lane on, and returns that. It is the number of lanes or more if nothing fits. */
export function placeOnCells<Lane>(side: usize, mode: usize, earliest: i32): i32 {
  const mask = inline.always(maskOf(side, mode));
  const steps = load<i32>(side, SIDE_STEPS);
  let lane = 0;
  if (mask === 0 && load<i32>(mode, MODE_SHIFTS) !== NO_SHIFTS) {
    const work = load<usize>(side, SIDE_WORK);
    lane = inline.always(placeInline<Lane>(mode, earliest, work, load<usize>(side, SIDE_ROW_BYTES), steps));
    laneEnd = lane + load<i32>(mode, MODE_STEPS);
    return lane;
  }
  lane = mask === 0 ? firstFitInLanes<Lane>(side, mode, earliest) : firstFitMasked<Lane>(side, mode, mask, earliest);
  if (lane < steps) bookFrom<Lane>(side, mode, mask, lane, 1);
  return lane;
}

/** Takes the mode's demands `times` times from the lane on, up to a finish in the side's time. */
export function bookOnCells<Lane>(side: usize, mode: usize, lane: i32, finish: i32, times: i32): void {
  const mask = inline.always(maskOf(side, mode));
  if (mask === 0 && times === 1 && load<i32>(mode, MODE_SHIFTS) !== NO_SHIFTS) {
    inline.always(bookInline<Lane>(mode, lane, load<usize>(side, SIDE_WORK), load<usize>(side, SIDE_ROW_BYTES)));
    return;
  }
  if (mask !== 0) laneEnd = laneFrom(side, finish);
  bookFrom<Lane>(side, mode, mask, lane, times);
}

function bookFrom<Lane>(side: usize, mode: usize, mask: usize, lane: i32, times: i32): void {
  if (mask === 0) {
    laneEnd = lane + load<i32>(mode, MODE_STEPS);
    bookLanes<Lane>(side, mode, lane, times);
    return;
  }
  for (let demand = load<usize>(mode, MODE_DEMANDS); demand < load<usize>(mode, MODE_DEMANDS_END); demand += PAIR_BYTES)
    takeMasked<Lane>(rowOf(side, demand), mask, lane, laneEnd, v128.splat<Lane>(<Lane>(load<i32>(demand, 4) * times)));
}

/** Counts working lanes, 16 at a time, until enough of them follow each other with none blocked. */
function firstFitMasked<Lane>(side: usize, mode: usize, mask: usize, earliest: i32): i32 {
  const steps = load<i32>(side, SIDE_STEPS);
  let start = 0;
  let missing = load<i32>(mode, MODE_STEPS);
  for (let lane = earliest; lane < steps; lane += 16) {
    let works = fitBitsOfOne<Lane>(lane, mask, v128.splat<Lane>(<Lane>1));
    let fits = works;
    for (
      let demand = load<usize>(mode, MODE_DEMANDS);
      demand < load<usize>(mode, MODE_DEMANDS_END);
      demand += PAIR_BYTES
    )
      fits &= fitBitsOfOne<Lane>(lane, rowOf(side, demand), v128.load_splat<Lane>(demand, 4));
    countSteps(2);
    while (works !== 0) {
      const blocked = works & ~fits;
      let run = works & ((blocked & -blocked) - 1);
      if (missing === load<i32>(mode, MODE_STEPS)) start = lane + ctz(run);
      if (popcnt(run) >= missing) {
        for (; missing > 1; missing--) run &= run - 1;
        laneEnd = lane + ctz(run) + 1;
        return start;
      }
      missing = blocked === 0 ? missing - popcnt(run) : load<i32>(mode, MODE_STEPS);
      // Go on at the next lane that fits.
      fits &= ~run;
      works &= -(fits & -fits);
    }
  }
  return max(earliest, steps);
}
