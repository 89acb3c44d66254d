// The search's changes of mode, within the project's budgets. `withOtherMode` in `scheduling/network/budgets.ts` does the same.
import { BALANCING_DRAWS, SCRATCH_MULTI_MODE, SCRATCH_UNBALANCED } from "../../layout";
import { activityCount, multiModeCount, scratchArray } from "../network";
import { below } from "../random";

/** Rows of one 64-bit float for each budget: the limits, what is left of them, and then what each mode spends. */
let table: usize = 0;
let rowBytes: usize = 0;
let pieces: usize = 0;
let piecesEnd: usize = 0;
/** The change that `draw` has chosen last. */
let drawnChoice: usize = 0;
let drawnMode = 0;

/** Amounts must be shares of their budgets, so that excesses can be added up. `table` points to the second row. */
export function bindBudgets(address: usize, budgets: i32): void {
  rowBytes = 8 * budgets;
  table = address + rowBytes;
}

/** Triples of a later piece of interruptible work, its first piece, and the distance between the numbers of their modes. */
export function bindPieces(address: usize, count: i32): void {
  pieces = address;
  piecesEnd = address + 12 * count;
}

export function alignPieces(choices: usize): void {
  for (let piece = pieces; piece < piecesEnd; piece += 12)
    store<i32>(choices + 4 * load<usize>(piece), load<i32>(choices + 4 * load<usize>(piece, 4)) + load<i32>(piece, 8));
}

export function changeMode(choices: usize): void {
  draw(choices);
  if (rowBytes === 0) {
    store<i32>(drawnChoice, drawnMode);
    return;
  }
  memory.copy(scratchArray(SCRATCH_UNBALANCED), choices, 4 * activityCount);
  for (let budget: usize = 0; budget < rowBytes; budget += 8) {
    let left = load<f64>(table - rowBytes + budget);
    for (let activity = 0; activity < activityCount; activity++)
      left -= spent(load<i32>(choices + 4 * activity), budget);
    store<f64>(table + budget, left);
  }
  const first = drawnChoice;
  let excess = excessAfterChange();
  applyChange();
  for (let draws = 0; draws < BALANCING_DRAWS && excess > 0; draws++) {
    draw(choices);
    const next = excessAfterChange();
    if (drawnChoice === first || next >= excess) continue;
    excess = next;
    applyChange();
  }
  if (excess > 0) memory.copy(choices, scratchArray(SCRATCH_UNBALANCED), 4 * activityCount);
}

function draw(choices: usize): void {
  const entry = scratchArray(SCRATCH_MULTI_MODE) + 12 * below(multiModeCount);
  const firstMode = load<i32>(entry, 4);
  const modeCount = load<i32>(entry, 8);
  drawnChoice = choices + 4 * load<i32>(entry);
  drawnMode = firstMode + ((load<i32>(drawnChoice) - firstMode + 1 + below(modeCount - 1)) % modeCount);
}

function spent(mode: i32, budget: usize): f64 {
  return load<f64>(table + rowBytes * (mode + 1) + budget);
}

function leftAfterChange(budget: usize): f64 {
  return load<f64>(table + budget) + spent(load<i32>(drawnChoice), budget) - spent(drawnMode, budget);
}

function excessAfterChange(): f64 {
  let excess = 0.0;
  for (let budget: usize = 0; budget < rowBytes; budget += 8) excess += max(0, -leftAfterChange(budget));
  return excess;
}

function applyChange(): void {
  for (let budget: usize = 0; budget < rowBytes; budget += 8) store<f64>(table + budget, leftAfterChange(budget));
  store<i32>(drawnChoice, drawnMode);
}
