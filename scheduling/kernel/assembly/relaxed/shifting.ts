// Shifts a task by one bucket, with all the tasks that its links then push.
import { LINK_BYTES, LINK_OTHER, TASK_EARLIEST_START, TASK_LATEST_START, TASK_MARK, TASK_START } from "../../layout";
import { stepTask } from "./overload";
import { delayCost, linksOf, pushedTasks, slackOfLink } from "./tasks";

/** The tasks that all shifts so far have looked at. */
export let pushes: i64 = 0;
let mark: u32 = 0;
let pushedEnd: usize = 0;

/**
 * Makes the shift, `direction` being 1 or -1, if that raises the cost by at most `tolerance`. Returns the rise, or
 * infinity if nothing has moved.
 */
export function tryShift(task: usize, direction: i32, tolerance: f32): f32 {
  if (!findPushed(task, direction)) return Infinity;
  const change = stepPushed(direction);
  if (change <= tolerance) return change;
  stepPushed(-direction);
  return Infinity;
}

/** False if one of them is at its bound. */
function findPushed(first: usize, direction: i32): bool {
  mark++;
  store<u32>(first, mark, TASK_MARK);
  store<usize>(pushedTasks, first);
  pushedEnd = pushedTasks + 4;
  for (let entry = pushedTasks; entry < pushedEnd; entry += 4) {
    pushes++;
    const task = load<usize>(entry);
    const bound = direction > 0 ? load<i32>(task, TASK_LATEST_START) : load<i32>(task, TASK_EARLIEST_START);
    if (direction * (bound - load<i32>(task, TASK_START)) <= 0) return false;
    const links = linksOf(task, direction);
    for (let link = load<usize>(links); link < load<usize>(links, 4); link += LINK_BYTES) {
      const other = load<usize>(link, LINK_OTHER);
      if (inline.always(slackOfLink(task, link, direction)) > 0 || load<u32>(other, TASK_MARK) === mark) continue;
      store<u32>(other, mark, TASK_MARK);
      store<usize>(pushedEnd, other);
      pushedEnd += 4;
    }
  }
  return true;
}

function stepPushed(direction: i32): f32 {
  let change = -delayCost();
  for (let entry = pushedTasks; entry < pushedEnd; entry += 4) change += stepTask(load<usize>(entry), direction);
  return change + delayCost();
}
