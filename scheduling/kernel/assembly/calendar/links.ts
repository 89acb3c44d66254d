// Durations and links in working time: the link rule of the model, for the kernel's records.
import * as at from "../../calendar/layout";
import { MODE_CALENDAR, MODE_DURATION, MODE_LAGS, MODE_LAGS_END, SIDE_TIMES } from "../../layout";
import { linkedStart } from "../lanes/pass";
import { end, isMirrored, modeOf, origin } from "../network";
import { finishAt, startAt, workedBy } from "./tables";

const DAY_MINUTES = 1440;

export function startFrom(mode: usize, tick: i32): i32 {
  const calendar = load<usize>(mode, MODE_CALENDAR);
  return startAt(calendar, workedBy(calendar, tick));
}

export function finishFrom(mode: usize, start: i32): i32 {
  const calendar = load<usize>(mode, MODE_CALENDAR);
  const duration = load<i32>(mode, MODE_DURATION);
  if (calendar === 0 || duration === 0) return start + duration;
  return finishAt(calendar, workedBy(calendar, start) + duration);
}

export function startFinishingFrom(mode: usize, tick: i32): i32 {
  const calendar = load<usize>(mode, MODE_CALENDAR);
  return startAt(calendar, workedBy(calendar, tick) - load<i32>(mode, MODE_DURATION));
}

/** The tick at which a node of this side starts or finishes. */
export function tickOfEnd(side: usize, node: i32, ofFinish: bool): i32 {
  const times = load<usize>(side, SIDE_TIMES) + 8 * node;
  return isMirrored(side)
    ? end - load<i32>(times + (ofFinish ? 0 : 4))
    : origin + load<i32>(times + (ofFinish ? 4 : 0));
}

/** The tick at which the lag ends, if it counts from its node. */
export function afterLag(side: usize, link: usize): i32 {
  const lag = load<i32>(link, at.LAG_TICKS);
  const node = load<i32>(link, at.LAG_NODE);
  if (node === at.NO_NODE) return lag;
  const tick = tickOfEnd(side, node, load<bool>(link, at.LAG_FROM_FINISH));
  if (lag === 0) return tick;
  const calendar = load<usize>(link, at.LAG_CALENDAR);
  const isLag = i32(lag > 0);
  return startAt(calendar, workedBy(calendar, tick) + lag - isLag) + isLag;
}

/** The earliest start that the mode's bound and all its links allow. It need not be in working time. */
export function readyFrom(side: usize, mode: usize, floor: i32): i32 {
  let start = inline.always(linkedStart(mode, floor));
  for (let link = load<usize>(mode, MODE_LAGS); link < load<usize>(mode, MODE_LAGS_END); link += at.LAG_BYTES)
    start = max(start, inline.always(boundOfLag(side, mode, link)));
  return start;
}

/** The same for one link, in the side's time. */
export function boundOfLag(side: usize, mode: usize, link: usize): i32 {
  return isMirrored(side) ? end - latestFinish(side, mode, link) : earliestStart(side, mode, link) - origin;
}

function earliestStart(side: usize, mode: usize, link: usize): i32 {
  let bound = afterLag(side, link);
  if (!load<bool>(link, at.LAG_TO_FINISH) || load<i32>(mode, MODE_DURATION) === 0) return bound;
  const calendar = load<usize>(link, at.LAG_CALENDAR);
  if (load<i32>(link, at.LAG_TICKS) < 0) bound = finishAt(calendar, workedBy(calendar, bound));
  const first = startFinishingFrom(mode, bound);
  if (finishFrom(mode, first) >= bound || marksStart(link)) return first;
  const next = startFrom(mode, bound);
  return min(next, startFinishingFrom(mode, (next / DAY_MINUTES + 1) * DAY_MINUTES));
}

function marksStart(link: usize): bool {
  return !load<bool>(link, at.LAG_FROM_FINISH) && load<i32>(link, at.LAG_TICKS) === 0;
}

/** The last finish of the link's predecessor with which the link holds. */
function latestFinish(side: usize, mode: usize, link: usize): i32 {
  const node = load<i32>(link, at.LAG_NODE);
  const toFinish = load<bool>(link, at.LAG_TO_FINISH) && load<i32>(modeOf(side, node), MODE_DURATION) > 0;
  let bound = tickOfEnd(side, node, toFinish);
  if (toFinish && marksStart(link)) bound = startFrom(modeOf(side, node), bound);
  const lag = load<i32>(link, at.LAG_TICKS);
  if (lag !== 0) {
    const calendar = load<usize>(link, at.LAG_CALENDAR);
    const isLead = i32(lag < 0 && !toFinish);
    bound = startAt(calendar, workedBy(calendar, bound + isLead) - isLead - lag);
  }
  if (load<bool>(link, at.LAG_FROM_FINISH)) return bound;
  const own = load<usize>(mode, MODE_CALENDAR);
  const duration = load<i32>(mode, MODE_DURATION);
  return duration === 0 ? bound : finishAt(own, workedBy(own, bound + 1) - 1 + duration);
}
