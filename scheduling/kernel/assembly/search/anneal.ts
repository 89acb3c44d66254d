// Simulated annealing on the activity list and the modes. A direct move changes the side's own list. A justified move
// changes the list of the opposite side, generates that side, and justifies the result back.
// Between other projects' work, most moves change nothing or leave an activity without room. Their passes end early.
import {
  LEFT_CELLS,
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
import { tickOfEnd } from "../calendar/links";
import { beginSearch, leftCells } from "../calendar/placement";
import { hasKnownTimes, keepTimes, placements } from "../lanes/pass";
import { firstStart, pass, passAfterChange } from "../loop";
import { activityCount, extraSteps, hasCalendars, isMirrored, modeOf, multiModeCount, scratchArray } from "../network";
import { chance, exponential } from "../random";
import { costOf, limitMirror, rankOf, VIOLATION_COST } from "./cost";
import { turn } from "./list";
import { changedFrom, changedTo, mutate } from "./mutation";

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

/**
 * Starts from the side's list and times. Leaves the best plan in the scratch arrays and returns its violation, or else
 * NO_BETTER or LEFT_CELLS.
 */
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
  beginSearch(side);
  if (hasCalendars && isMirrored(side)) {
    keepTimes(side);
    limitMirror(side, side);
  }
  for (let move = 0; !leftCells; move++) {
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
      if (!knowsOpposite) generateOpposite(side, opposite, oppositeFloor);
      const limit = isFeasible ? span - floor : i32.MAX_VALUE;
      if (move > 1 && !tryChange(opposite, side, SCRATCH_OPPOSITE_LIST, oppositeFloor, limit)) continue;
      turn(opposite, side);
      pass(side, floor);
    }
    overhead += PASS_OVERHEAD + SORTING_SHARE * activityCount;
    const finish = load<i32>(side, SIDE_FINISH);
    const cost = costOf(side, finish, load<i32>(side, SIDE_VIOLATION), load<f64>(side, SIDE_PRICE));
    const rank = rankOf(cost, finishFirst);
    if (rank <= best) {
      best = rank;
      bestViolation = load<i32>(side, SIDE_VIOLATION);
      memory.copy(scratchArray(SCRATCH_BEST_TIMES), load<usize>(side, SIDE_TIMES), 2 * bytes);
      memory.copy(scratchArray(SCRATCH_BEST_MODES), choices, bytes);
    }
    if (move === 0 && hasCalendars && multiModeCount === 0 && !isMirrored(side) && !anyWaits(side)) break;
    if (cost > current + temperature * (1 - work / budget) * exponential()) continue;
    // Accepting the same plan again would only cost a new opposite pass.
    if (move > 0 && multiModeCount === 0 && hasKnownTimes(side)) continue;
    current = cost;
    currentFinish = finish;
    accept(side, opposite);
  }
  return leftCells ? LEFT_CELLS : bestViolation;
}

/** If no activity waits for a resource, no order can do better. */
function anyWaits(side: usize): bool {
  for (let activity = 0; activity < activityCount; activity++)
    if (tickOfEnd(side, activity, false) > firstStart(side, modeOf(side, activity))) return true;
  return load<i32>(side, SIDE_VIOLATION) > 0;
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

function generateOpposite(side: usize, opposite: usize, floor: i32): void {
  if (hasCalendars && isMirrored(opposite)) limitMirror(opposite, side);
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
