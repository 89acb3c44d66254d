// Simulated annealing on the activity list and the modes. A move changes the list of the opposite side, generates that
// side, and justifies the result back: two passes, where mutating and then justifying both ways would take three.
import {
  MODE_DURATION,
  MODE_FEE,
  MODE_RATE,
  NO_BETTER,
  SCRATCH_BEST_MODES,
  SCRATCH_BEST_TIMES,
  SCRATCH_MODES,
  SCRATCH_OPPOSITE_LIST,
  SCRATCH_OWN_LIST,
  SIDE_CHOICES,
  SIDE_FINISH,
  SIDE_LIST,
  SIDE_PRICE,
  SIDE_SPAN,
  SIDE_TIMES,
  SIDE_VIOLATION,
} from "../kernel/layout";
import { shift, turn } from "./list";
import { changeMode } from "./modes";
import { activityCount, extraSteps, modeOf, multiModeCount, scratchArray } from "./network";
import { pass } from "./pass";
import { below, chance, exponential } from "./random";

/** Each is far above the one before: a missed deadline, a missed pin, and work that finds no capacity at all. */
const DEADLINE_COST = 1e7;
const VIOLATION_COST = 1e11;
const NO_ROOM_COST = 1e19;
const FINISH_RANK = 1000.0;
/** The shifts of one move stay this near to each other in the list, so that they can work together. */
const MOST_SHIFTS = 8;
const SHIFT_SPREAD = 6;
/** Moves that are tried without justification keep more of a schedule that is wedged in tightly. */
const DIRECT_PERCENT = 10;
const MODE_CHANGE_PERCENT = 40;
/** Where placements take more steps than this on average, a pass counts as several, so that effort still bounds time. */
const STEPS_A_PLACEMENT = 8;

let slotCost = 0.0;
let due = 0;
let delayWeight = 0.0;
let quadratic: bool = false;
let deadline = 0;

/** What a last finish costs in the next search. Times are those of its side. */
export function setFinishCost(perSlot: f64, dueAt: i32, weight: f64, isQuadratic: bool, deadlineAt: i32): void {
  slotCost = perSlot;
  due = dueAt;
  delayWeight = weight;
  quadratic = isQuadratic;
  deadline = deadlineAt;
}

function finishCost(finish: i32): f64 {
  const delay = <f64>max(0, finish - due);
  return (
    slotCost * finish + delayWeight * (quadratic ? delay * delay : delay) + DEADLINE_COST * max(0, finish - deadline)
  );
}

function costOf(side: usize, finish: i32, violation: i32, price: f64): f64 {
  return (
    finishCost(finish) + price + VIOLATION_COST * violation + (finish > load<i32>(side, SIDE_SPAN) ? NO_ROOM_COST : 0)
  );
}

/** The rank of the starts that stand in the side's times. */
export function rankOfTimes(side: usize, violation: i32, finishFirst: bool): f64 {
  let finish = 0;
  let price = 0.0;
  for (let activity = 0; activity < activityCount; activity++) {
    const mode = modeOf(side, activity);
    const start = load<i32>(load<usize>(side, SIDE_TIMES) + 8 * activity);
    finish = max(finish, start + load<i32>(mode, MODE_DURATION));
    price += <f64>load<f32>(mode, MODE_RATE) * start + <f64>load<f32>(mode, MODE_FEE);
  }
  return costOf(side, finish, violation, price) + (finishFirst ? FINISH_RANK * finishCost(finish) : 0);
}

/** Starts from the side's list. Leaves the best plan in the scratch arrays and returns its violation, or NO_BETTER. */
export function anneal(
  side: usize,
  opposite: usize,
  floor: i32,
  schedules: i32,
  temperature: f64,
  finishFirst: bool,
  rankToBeat: f64,
): i32 {
  const bytes = <usize>(4 * activityCount);
  const ownList = load<usize>(side, SIDE_LIST);
  const oppositeList = load<usize>(opposite, SIDE_LIST);
  const choices = load<usize>(side, SIDE_CHOICES);
  let best = rankToBeat;
  let bestViolation = NO_BETTER;
  let current = Infinity;
  let currentFinish = 0;
  const stepsBefore = extraSteps;
  const stepsAPass = <i64>(STEPS_A_PLACEMENT * (activityCount + 8));
  for (let spent = 0; spent < schedules; spent++) {
    // The first pass takes the list as it is, and the first move is plain justification.
    if (spent > 0 && (spent + 1 === schedules || (spent > 1 && chance(DIRECT_PERCENT)))) {
      memory.copy(ownList, scratchArray(SCRATCH_OWN_LIST), bytes);
      mutate(side, opposite);
    } else if (spent > 0) {
      memory.copy(oppositeList, scratchArray(SCRATCH_OPPOSITE_LIST), bytes);
      if (spent > 1) mutate(opposite, side);
      pass(opposite, max(0, load<i32>(side, SIDE_SPAN) - currentFinish));
      turn(opposite, side);
      spent++;
    }
    pass(side, floor);
    if (spent > 0) spent = max(spent, <i32>min(<i64>schedules - 1, (extraSteps - stepsBefore) / stepsAPass));
    const finish = load<i32>(side, SIDE_FINISH);
    const cost = costOf(side, finish, load<i32>(side, SIDE_VIOLATION), load<f64>(side, SIDE_PRICE));
    const rank = cost + (finishFirst ? FINISH_RANK * finishCost(finish) : 0);
    if (rank <= best) {
      best = rank;
      bestViolation = load<i32>(side, SIDE_VIOLATION);
      memory.copy(scratchArray(SCRATCH_BEST_TIMES), load<usize>(side, SIDE_TIMES), 2 * bytes);
      memory.copy(scratchArray(SCRATCH_BEST_MODES), choices, bytes);
    }
    if (cost > current + temperature * (1 - <f64>spent / schedules) * exponential()) continue;
    current = cost;
    currentFinish = finish;
    turn(side, opposite);
    memory.copy(scratchArray(SCRATCH_OWN_LIST), ownList, bytes);
    memory.copy(scratchArray(SCRATCH_OPPOSITE_LIST), oppositeList, bytes);
    memory.copy(scratchArray(SCRATCH_MODES), choices, bytes);
  }
  return bestViolation;
}

function mutate(side: usize, other: usize): void {
  let shifts = 1 + below(MOST_SHIFTS);
  if (multiModeCount > 0) {
    const choices = load<usize>(side, SIDE_CHOICES);
    memory.copy(choices, scratchArray(SCRATCH_MODES), 4 * activityCount);
    for (; shifts > 0 && chance(MODE_CHANGE_PERCENT); shifts = (shifts - 1) >> 1) changeMode(choices);
  }
  const centre = below(activityCount);
  for (; shifts > 0; shifts--) {
    shift(side, other, max(0, min(activityCount - 1, centre - SHIFT_SPREAD + below(2 * SHIFT_SPREAD + 1))));
  }
}
