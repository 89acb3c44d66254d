// What a plan costs, in slots of its project's finish.
import { TARGET_BYTES, TARGET_FINISH, TARGET_NODE, TARGET_RATE } from "../../calendar/layout";
import * as at from "../../layout";
import { tickOfEnd } from "../calendar/links";
import { distanceOf } from "../calendar/placement";
import { workedBy } from "../calendar/tables";
import { activityCount, end, hasCalendars, isMirrored, modeOf, multiModeCount, origin, scratchArray } from "../network";

/** Each is far above the one before: a missed deadline, a missed pin, and work that finds no capacity at all. */
const DEADLINE_COST = 1e7;
export const VIOLATION_COST = 1e11;
const NO_ROOM_COST = 1e19;
const FINISH_RANK = 1000.0;

let slotCost = 0.0;
let due = 0.0;
let delayWeight = 0.0;
let quadratic: bool = false;
/** Ticks. A milestone at the opening of a slot still belongs to the slot before, so it has a later deadline. */
let deadline = 0;
let milestoneDeadline = 0;
let targets: usize = 0;
let targetsEnd: usize = 0;
/** The market's working time, and the share of a slot that passes in one of its ticks and in any tick. */
let market: usize = 0;
let perWorkingTick = 0.0;
let perTick = 1.0;
let originPosition = 0.0;
/** The part of the last cost that is no charge and no violation. */
let delayCost = 0.0;

export function bindTargets(first: usize, count: i32, calendar: usize, working: f64, any: f64): void {
  targets = first;
  targetsEnd = first + TARGET_BYTES * count;
  market = calendar;
  perWorkingTick = working;
  perTick = any;
}

/** What a last finish costs in the next search. Times are ticks. */
export function setFinishCost(
  perSlot: f64,
  dueAt: i32,
  weight: f64,
  isQuadratic: bool,
  work: i32,
  milestones: i32,
): void {
  originPosition = positionOf(origin);
  slotCost = perSlot;
  due = positionOf(dueAt) - originPosition;
  delayWeight = weight;
  quadratic = isQuadratic;
  deadline = work;
  milestoneDeadline = milestones;
}

/** In slots with a fraction, so that the search can tell apart two finishes in one slot. */
function positionOf(tick: i32): f64 {
  return hasCalendars ? perWorkingTick * workedBy(market, tick) + perTick * tick : <f64>tick;
}

/** The cost of the side's times. */
export function costOf(side: usize, finish: i32, violation: i32, price: f64): f64 {
  const hasRoom = finish <= load<i32>(side, at.SIDE_SPAN);
  const slots = isMirrored(side) && hasCalendars ? 0 : positionOf(origin + finish) - originPosition;
  const delay = max(0, slots - due);
  // The mirror's floors keep the deadline, unless a milestone has changed to a mode that takes time.
  const mayBeLate = !isMirrored(side) || (hasCalendars && multiModeCount > 0);
  const overdue = mayBeLate ? (hasCalendars ? ticksOverdue(side) : max(0, origin + finish - deadline)) : 0;
  delayCost = slotCost * slots + delayWeight * (quadratic ? delay * delay : delay) + DEADLINE_COST * overdue;
  for (let target = targets; target < targetsEnd; target += TARGET_BYTES) {
    const tick = tickOfEnd(side, load<i32>(target, TARGET_NODE), true);
    const wanted = load<i32>(target, TARGET_FINISH);
    if (tick > wanted) delayCost += load<f64>(target, TARGET_RATE) * (positionOf(tick) - positionOf(wanted));
  }
  return delayCost + price + VIOLATION_COST * violation + (hasRoom ? 0 : NO_ROOM_COST);
}

/** The search walks by cost, and keeps the plan of the lowest rank. `cost` is the last one that was worked out. */
export function rankOf(cost: f64, finishFirst: bool): f64 {
  return cost + (finishFirst ? FINISH_RANK * delayCost : 0);
}

function ticksOverdue(side: usize): i32 {
  let ticks = 0;
  for (let activity = 0; activity < activityCount && deadline < at.NEVER; activity++)
    ticks = max(ticks, tickOfEnd(side, activity, true) - deadlineOf(side, activity));
  return ticks;
}

function deadlineOf(side: usize, activity: i32): i32 {
  const isUnderWay = load<bool>(scratchArray(at.SCRATCH_UNDER_WAY) + 4 * activity);
  return load<i32>(modeOf(side, activity), at.MODE_DURATION) === 0 && !isUnderWay ? milestoneDeadline : deadline;
}

/** The rank of the side's times. */
export function rankOfTimes(side: usize, violation: i32, finishFirst: bool): f64 {
  let finish = 0;
  let price = 0.0;
  for (let activity = 0; activity < activityCount; activity++) {
    const mode = modeOf(side, activity);
    const times = load<usize>(side, at.SIDE_TIMES) + 8 * activity;
    finish = max(finish, load<i32>(times, 4));
    price +=
      <f64>load<f32>(mode, at.MODE_RATE) * distanceOf(side, mode, load<i32>(times)) + <f64>load<f32>(mode, at.MODE_FEE);
  }
  return rankOf(costOf(side, finish, violation, price), finishFirst);
}

/**
 * Sets the floors of the mirror, so that it makes no node miss a target by more than the known times of `kept` do. If it
 * gives the search's results, it also keeps to the deadlines.
 */
export function limitMirror(mirror: usize, kept: usize): void {
  const floors = load<usize>(mirror, at.SIDE_FLOORS);
  for (let activity = 0; activity < activityCount; activity++)
    store<i32>(floors + 4 * activity, mirror === kept ? max(0, end - deadlineOf(mirror, activity)) : 0);
  for (let target = targets; target < targetsEnd; target += TARGET_BYTES) {
    const node = load<i32>(target, TARGET_NODE);
    const times = load<usize>(kept, at.SIDE_KNOWN_TIMES) + 8 * node;
    const finish = isMirrored(kept) ? end - load<i32>(times) : origin + load<i32>(times, 4);
    const floor = end - max(finish, load<i32>(target, TARGET_FINISH));
    store<i32>(floors + 4 * node, max(floor, load<i32>(floors + 4 * node)));
  }
}
