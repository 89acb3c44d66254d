// Simulated annealing on the activity list and the modes. A direct move changes the side's own list. A justified move
// changes the list of the opposite side, generates that side, and justifies the result back.
// Between other projects' work, most moves change nothing or leave an activity without room. Their passes end early.
import {
  MODE_DURATION,
  MODE_FEE,
  MODE_RATE,
  NO_BETTER,
  PASS_OVERHEAD,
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
} from "../../layout";
import { hasKnownTimes, keepTimes, pass, passAfterChange, placements } from "../lanes/pass";
import { activityCount, extraSteps, modeOf, multiModeCount, scratchArray } from "../network";
import { chance, exponential } from "../random";
import { turn } from "./list";
import { changedFrom, changedTo, mutate } from "./mutation";

/** Each is far above the one before: a missed deadline, a missed pin, and work that finds no capacity at all. */
const DEADLINE_COST = 1e7;
const VIOLATION_COST = 1e11;
const NO_ROOM_COST = 1e19;
const FINISH_RANK = 1000.0;
const DIRECT_PERCENT = 70;
/** In placements: what a mutation costs, and the share that sorting and copying add to a pass. */
const MUTATION_COST = 10;
const SORTING_SHARE = 0.2;
/** Where placements take more steps than this on average, they count as several, so that effort still bounds time. */
const STEPS_A_PLACEMENT = 8;

/** The work of the running search outside its placements. */
let overhead = 0.0;
/** Whether the opposite side's known times are those of the accepted plan. */
let knowsOpposite = false;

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
  const choices = load<usize>(side, SIDE_CHOICES);
  const span = load<i32>(side, SIDE_SPAN);
  const budget = <f64>schedules * (activityCount + PASS_OVERHEAD);
  const placementsBefore = placements;
  const stepsBefore = extraSteps;
  let best = rankToBeat;
  let bestViolation = NO_BETTER;
  let current = Infinity;
  let currentFinish = 0;
  overhead = 0;
  for (let move = 0; ; move++) {
    const work = max(
      <f64>(placements - placementsBefore) + overhead,
      <f64>(extraSteps - stepsBefore) / STEPS_A_PLACEMENT,
    );
    if (move > 0 && work >= budget) break;
    // The way out of an infeasible plan may lead through others.
    const isFeasible = current < VIOLATION_COST;
    // The first pass takes the list as it is, and the first move is plain justification.
    if (move === 0) pass(side, floor);
    else if (move > 1 && chance(DIRECT_PERCENT)) {
      if (!tryChange(side, opposite, SCRATCH_OWN_LIST, floor, isFeasible ? span : i32.MAX_VALUE)) continue;
    } else {
      const oppositeFloor = max(0, span - currentFinish);
      if (!knowsOpposite) generateOpposite(opposite, oppositeFloor);
      const limit = isFeasible ? span - floor : i32.MAX_VALUE;
      if (move > 1 && !tryChange(opposite, side, SCRATCH_OPPOSITE_LIST, oppositeFloor, limit)) continue;
      turn(opposite, side);
      pass(side, floor);
    }
    overhead += PASS_OVERHEAD + SORTING_SHARE * activityCount;
    const finish = load<i32>(side, SIDE_FINISH);
    const cost = costOf(side, finish, load<i32>(side, SIDE_VIOLATION), load<f64>(side, SIDE_PRICE));
    const rank = cost + (finishFirst ? FINISH_RANK * finishCost(finish) : 0);
    if (rank <= best) {
      best = rank;
      bestViolation = load<i32>(side, SIDE_VIOLATION);
      memory.copy(scratchArray(SCRATCH_BEST_TIMES), load<usize>(side, SIDE_TIMES), 2 * bytes);
      memory.copy(scratchArray(SCRATCH_BEST_MODES), choices, bytes);
    }
    if (cost > current + temperature * (1 - work / budget) * exponential()) continue;
    // Accepting the same plan again would only cost a new opposite pass.
    if (move > 0 && multiModeCount === 0 && hasKnownTimes(side)) continue;
    current = cost;
    currentFinish = finish;
    accept(side, opposite);
  }
  return bestViolation;
}

/** Makes the side's last pass the plan that moves start from. */
function accept(side: usize, opposite: usize): void {
  keepTimes(side);
  turn(side, opposite);
  knowsOpposite = false;
  memory.copy(scratchArray(SCRATCH_OWN_LIST), load<usize>(side, SIDE_LIST), 4 * activityCount);
  memory.copy(scratchArray(SCRATCH_OPPOSITE_LIST), load<usize>(opposite, SIDE_LIST), 4 * activityCount);
  memory.copy(scratchArray(SCRATCH_MODES), load<usize>(side, SIDE_CHOICES), 4 * activityCount);
}

function generateOpposite(opposite: usize, floor: i32): void {
  memory.copy(load<usize>(opposite, SIDE_LIST), scratchArray(SCRATCH_OPPOSITE_LIST), 4 * activityCount);
  memory.copy(load<usize>(opposite, SIDE_CHOICES), scratchArray(SCRATCH_MODES), 4 * activityCount);
  pass(opposite, floor);
  keepTimes(opposite);
  knowsOpposite = true;
  overhead += PASS_OVERHEAD;
}

/** Mutates the accepted list, which stands in a scratch array. Returns whether its pass has run to the end. */
function tryChange(side: usize, other: usize, acceptedList: i32, floor: i32, limit: i32): bool {
  memory.copy(load<usize>(side, SIDE_LIST), scratchArray(acceptedList), 4 * activityCount);
  mutate(side, other);
  overhead += MUTATION_COST;
  return changedFrom <= changedTo && passAfterChange(side, floor, changedFrom, changedTo, limit);
}
