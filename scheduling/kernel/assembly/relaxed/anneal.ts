// Simulated annealing on the starts and modes of a relaxed plan. Links, bounds and budgets hold; overload has a price.
import { TASK_BYTES } from "../../layout";
import { multiModeCount } from "../network";
import { below, chance, exponential } from "../random";
import { placeAgain } from "./placing";
import { pushes, tryShift } from "./shifting";
import { trySwitching } from "./switching";
import { finishTask, taskCount, tasks } from "./tasks";

const SWITCH_PERCENT = 20;
const SHIFT_PERCENT = 33;
/** Of the shifts, those that begin at the project's finish. */
const FINISH_SHIFT_PERCENT = 7;
/** A shift or a switch counts as a further move for so many tasks that it looks at, so that the moves bound the time. */
const TASKS_A_MOVE = 16;

/** All tasks must be booked. */
export function annealTasks(moves: i32, temperature: f32): void {
  const pushesBefore = pushes;
  for (let move = 0; move + (pushes - pushesBefore) / TASKS_A_MOVE < moves; move++) {
    const task = tasks + TASK_BYTES * below(taskCount);
    if (multiModeCount > 0 && chance(SWITCH_PERCENT)) {
      trySwitching(temperature);
      move += taskCount / TASKS_A_MOVE;
    } else if (chance(SHIFT_PERCENT))
      tryShift(chance(FINISH_SHIFT_PERCENT) ? finishTask : task, 2 * below(2) - 1, temperature * <f32>exponential());
    else placeAgain(task, temperature);
  }
}
