// Serial schedule generation in slots: each activity of the list, in turn, at its first fit.
import {
  INLINE_LINKS,
  MODE_DURATION,
  MODE_EARLIEST_START,
  MODE_FEE,
  MODE_LATEST_FINISH,
  MODE_LINKS,
  MODE_LINKS_END,
  MODE_RATE,
  MODE_SHIFTS,
  NO_SHIFTS,
  PAIR_BYTES,
  SIDE_DIRTY_FROM,
  SIDE_DIRTY_TO,
  SIDE_FINISH,
  SIDE_FLOOR,
  SIDE_FREE,
  SIDE_KNOWN_TIMES,
  SIDE_LANE_BYTES,
  SIDE_LIST,
  SIDE_PRICE,
  SIDE_ROW_BYTES,
  SIDE_ROWS,
  SIDE_SPAN,
  SIDE_STEPS,
  SIDE_TIMES,
  SIDE_VIOLATION,
  SIDE_WORK,
} from "../../layout";
import { activityCount, countSteps, modeOf } from "../network";
import { bookInline, bookLanes, firstFitInLanes, placeInline } from "./placement";

/** So many bookings at known starts take the time of one placement. */
const BOOKINGS_A_PLACEMENT = 3;

/** The work of all passes so far. */
export let placements: i64 = 0;

/** For a pass that has booked the list up to `from` at known starts, and placed it from there up to `to`. */
export function countPlacements(from: i32, to: i32): void {
  placements += to - from + from / BOOKINGS_A_PLACEMENT;
}

export function finishPass(side: usize, floor: i32, finish: i32, violation: i32, price: f64): void {
  store<i32>(side, floor, SIDE_FLOOR);
  store<i32>(side, finish, SIDE_FINISH);
  store<i32>(side, violation, SIDE_VIOLATION);
  store<f64>(side, price, SIDE_PRICE);
}

/** Keeps the times of the last pass for `passAfterChange`. */
export function keepTimes(side: usize): void {
  memory.copy(load<usize>(side, SIDE_KNOWN_TIMES), load<usize>(side, SIDE_TIMES), 8 * activityCount);
}

export function hasKnownTimes(side: usize): bool {
  return memory.compare(load<usize>(side, SIDE_KNOWN_TIMES), load<usize>(side, SIDE_TIMES), 8 * activityCount) === 0;
}

/** `passAfterChange` for a project in slots. */
export function slotPass<Lane>(side: usize, floor: i32, from: i32, to: i32, limit: i32): bool {
  restore(side);
  const work = load<usize>(side, SIDE_WORK);
  const rowBytes = load<usize>(side, SIDE_ROW_BYTES);
  const span = load<i32>(side, SIDE_SPAN);
  let last = floor;
  let violation = 0;
  let price = 0.0;
  let moved = 0;
  let place = 0;
  for (; place < activityCount; place++) {
    const activity = load<usize>(load<usize>(side, SIDE_LIST) + 4 * place);
    const mode = inline.always(modeOf(side, activity));
    const isInline = load<i32>(mode, MODE_SHIFTS) !== NO_SHIFTS;
    const known = load<i32>(load<usize>(side, SIDE_KNOWN_TIMES) + 8 * activity);
    let start = known;
    if (place < from) {
      if (isInline && start < span) inline.always(bookInline<Lane>(mode, start, work, rowBytes));
      else bookLanes<Lane>(side, mode, start, 1);
    } else if (isInline) {
      start = inline.always(placeInline<Lane>(mode, inline.always(linkedStart(mode, floor)), work, rowBytes, span));
    } else {
      start = firstFitInLanes<Lane>(side, mode, linkedStart(mode, floor));
      bookLanes<Lane>(side, mode, start, 1);
    }
    const finish = start + load<i32>(mode, MODE_DURATION);
    const times = load<usize>(side, SIDE_TIMES) + 8 * activity;
    store<i32>(times, start);
    store<i32>(times, finish, 4);
    last = max(last, finish);
    violation += max(0, finish - load<i32>(mode, MODE_LATEST_FINISH));
    price += <f64>load<f32>(mode, MODE_RATE) * <f64>start + <f64>load<f32>(mode, MODE_FEE);
    moved |= start ^ known;
    if ((finish > limit && start !== known) || (place === to && moved === 0)) break;
  }
  countPlacements(from, place);
  store<i32>(side, floor, SIDE_DIRTY_FROM);
  store<i32>(side, last, SIDE_DIRTY_TO);
  finishPass(side, floor, last, violation, price);
  return place === activityCount;
}

/** The earliest start that the mode's bound and its links allow. */
export function linkedStart(mode: usize, floor: i32): i32 {
  const links = load<usize>(mode, MODE_LINKS);
  let start = max(
    max(max(floor, load<i32>(mode, MODE_EARLIEST_START)), linkBound(links)),
    max(linkBound(links + PAIR_BYTES), linkBound(links + 2 * PAIR_BYTES)),
  );
  const end = load<usize>(mode, MODE_LINKS_END);
  for (let link = links + INLINE_LINKS * PAIR_BYTES; link < end; link += PAIR_BYTES)
    start = max(start, linkBound(link));
  return start;
}

function linkBound(link: usize): i32 {
  return load<i32>(load<usize>(link)) + load<i32>(link, 4);
}

/** Undoes all bookings. */
export function restore(side: usize): void {
  const laneBytes = load<usize>(side, SIDE_LANE_BYTES);
  const from = (<usize>max(0, load<i32>(side, SIDE_DIRTY_FROM)) * laneBytes) & ~15;
  const to = <usize>min(load<i32>(side, SIDE_DIRTY_TO), load<i32>(side, SIDE_STEPS)) * laneBytes;
  const rowBytes = load<usize>(side, SIDE_ROW_BYTES);
  let free = load<usize>(side, SIDE_FREE);
  let work = load<usize>(side, SIDE_WORK);
  for (let rows = load<i32>(side, SIDE_ROWS); rows > 0; rows--) {
    for (let offset = from; offset < to; offset += 32) {
      v128.store(work + offset, v128.load(free + offset));
      v128.store(work + offset, v128.load(free + offset, 16), 16);
    }
    countSteps(max(0, <i32>(to - from)) >> 8);
    free += rowBytes;
    work += rowBytes;
  }
}
