// Levels of effort take their dates from other work, so they get their resources after all of it is placed.
import * as at from "../../calendar/layout";
import {
  MODE_BYTES,
  MODE_CALENDAR,
  MODE_LAGS,
  MODE_LAGS_END,
  MODE_LINKS,
  MODE_LINKS_END,
  MODE_NEEDS,
  MODE_NEEDS_END,
  NEVER,
  SIDE_FLOORS,
} from "../../layout";
import { end, modeOf, origin } from "../network";
import { skylineOf } from "./intervals";
import { afterLag, startFinishingFrom, startFrom } from "./links";
import { isShort, skylineCount, stretchFrom, stretchTo, take } from "./skyline";
import { finishAt, startAt, workedBy } from "./tables";

let holds: usize = 0;
/** 0 if none of them needs a resource. */
export let holdCount = 0;
/** The project's first tick. */
let release = 0;

export function bindHolds(first: usize, count: i32, releaseTick: i32): void {
  holds = first;
  holdCount = count;
  release = releaseTick;
}

function startOfHold(side: usize, hold: usize): i32 {
  const last = load<usize>(hold, MODE_LAGS_END);
  let start = load<usize>(hold, MODE_LAGS) < last ? NEVER : 0;
  for (let link = load<usize>(hold, MODE_LAGS); link < last; link += at.LAG_BYTES)
    start = min(start, afterLag(side, link));
  return startFrom(hold, max(release, start));
}

function finishOfHold(side: usize, hold: usize, start: i32): i32 {
  let finish = start;
  for (let link = load<usize>(hold, MODE_LINKS); link < load<usize>(hold, MODE_LINKS_END); link += at.LAG_BYTES)
    finish = max(finish, afterLag(side, link));
  return finish;
}

export function bookHold(number: i32, from: i32, to: i32): void {
  if (number >= holdCount) return;
  const hold = holds + MODE_BYTES * number;
  for (let need = load<usize>(hold, MODE_NEEDS); need < load<usize>(hold, MODE_NEEDS_END); need += at.NEED_BYTES) {
    if (to <= from || load<i32>(need, at.NEED_ROW) >= skylineCount) continue;
    take(skylineOf(need), from, to, load<i32>(need, at.NEED_UNITS), load<usize>(need, at.NEED_COLUMN));
  }
}

/** Where the last shortage that it meets in these ticks ends, or the first one starts; -NEVER or NEVER without any. */
export function shortageOfHold(number: i32, from: i32, to: i32, findsLast: bool): i32 {
  let tick = findsLast ? -NEVER : NEVER;
  if (number >= holdCount) return tick;
  const hold = holds + MODE_BYTES * number;
  for (let need = load<usize>(hold, MODE_NEEDS); need < load<usize>(hold, MODE_NEEDS_END); need += at.NEED_BYTES) {
    const column = load<usize>(need, at.NEED_COLUMN);
    if (to > from && isShort(skylineOf(need), from, to, load<i32>(need, at.NEED_UNITS), column, findsLast))
      tick = findsLast ? max(tick, stretchTo) : min(tick, stretchFrom);
  }
  return tick;
}

/** Books those that have room beside the side's nodes, which must be booked. Returns the ticks that the others lack. */
export function bookHolds(side: usize): i32 {
  let shortage = 0;
  for (let number = 0; number < holdCount; number++) {
    const hold = holds + MODE_BYTES * number;
    const from = startOfHold(side, hold);
    const to = finishOfHold(side, hold, from);
    const blockedUntil = shortageOfHold(number, from, to, true);
    if (blockedUntil === -NEVER) bookHold(number, from, to);
    else shortage = min(NEVER, shortage + max(1, min(blockedUntil, to) - from));
  }
  return shortage;
}

/** Books each before any node, if it has room. Otherwise it raises the floors of the nodes that start it. */
export function bookHoldsFirst(side: usize): void {
  for (let number = 0; number < holdCount; number++) {
    const hold = holds + MODE_BYTES * number;
    const from = startOfHold(side, hold);
    const to = finishOfHold(side, hold, from);
    const room = firstRoom(number, from, to);
    if (room === from) bookHold(number, from, to);
    else delayStart(side, hold, room);
  }
}

/** The first start with room for the same working time, or the end of the loaded time. */
function firstRoom(number: i32, from: i32, to: i32): i32 {
  const hold = holds + MODE_BYTES * number;
  const calendar = load<usize>(hold, MODE_CALENDAR);
  const length = workedBy(calendar, to) - workedBy(calendar, from);
  let start = from;
  for (let until = shortageOfHold(number, from, to, true); until > -NEVER; ) {
    if (until >= end) return end;
    start = startFrom(hold, until);
    until = shortageOfHold(number, start, finishAt(calendar, workedBy(calendar, start) + length), true);
  }
  return start;
}

function delayStart(side: usize, hold: usize, tick: i32): void {
  for (let link = load<usize>(hold, MODE_LAGS); link < load<usize>(hold, MODE_LAGS_END); link += at.LAG_BYTES) {
    const node = load<i32>(link, at.LAG_NODE);
    if (node === at.NO_NODE) continue;
    const lag = load<i32>(link, at.LAG_TICKS);
    const calendar = load<usize>(link, at.LAG_CALENDAR);
    const bound = lag === 0 ? tick : startAt(calendar, workedBy(calendar, tick) - lag);
    const start = load<bool>(link, at.LAG_FROM_FINISH) ? startFinishingFrom(modeOf(side, node), bound) : bound;
    const floor = load<usize>(side, SIDE_FLOORS) + 4 * node;
    store<i32>(floor, max(load<i32>(floor), start - origin));
  }
}
