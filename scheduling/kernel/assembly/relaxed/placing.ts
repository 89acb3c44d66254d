// Places one task again between its neighbours.
import {
  NOISE_COUNT,
  PLACING_REACH,
  TASK_DEMANDS,
  TASK_DEMANDS_END,
  TASK_DURATION,
  TASK_EARLIEST_START,
  TASK_LATEST_START,
  TASK_PREDECESSORS,
  TASK_START,
  TASK_SUCCESSORS,
} from "../../layout";
import { below, chance } from "../random";
import { bookTask, writeBucketCosts } from "./overload";
import { bucketCosts, due, finishTask, noise, slackOf } from "./tasks";

export function firstStartOf(task: usize): i32 {
  return max(load<i32>(task, TASK_EARLIEST_START), load<i32>(task, TASK_START) - slackOf(task, -1, PLACING_REACH));
}

export function lastStartOf(task: usize): i32 {
  return min(load<i32>(task, TASK_LATEST_START), load<i32>(task, TASK_START) + slackOf(task, 1, PLACING_REACH));
}

export function placeAgain(task: usize, temperature: f32): void {
  const first = firstStartOf(task);
  const last = lastStartOf(task);
  if (first >= last) return;
  if (task === finishTask) store<i32>(task, max(first, min(last, <i32>due)), TASK_START);
  else if (load<usize>(task, TASK_DEMANDS) === load<usize>(task, TASK_DEMANDS_END)) {
    // A task without a demand gets out of the way of its neighbours on one side.
    const leads = load<usize>(task, TASK_PREDECESSORS) === load<usize>(task, TASK_SUCCESSORS);
    store<i32>(task, leads || chance(50) ? first : last, TASK_START);
  } else {
    bookTask(task, -1);
    store<i32>(task, cheapestStart(task, first, last, temperature), TASK_START);
    bookTask(task, 1);
  }
}

/** For a task that is not booked. Random noise is taken off the cost of each start. */
export function cheapestStart(task: usize, first: i32, last: i32, temperature: f32): i32 {
  const duration = load<i32>(task, TASK_DURATION);
  const choices = last - first + 1;
  writeBucketCosts(task, first, choices + duration - 1, bucketCosts);
  const draws = noise + 4 * below(NOISE_COUNT - choices);
  // Costs count from that of the first start.
  let cost: f32 = 0;
  let least = -temperature * load<f32>(draws);
  let best = 0;
  for (let choice = 1; choice < choices; choice++) {
    const left = bucketCosts + 4 * (choice - 1);
    cost += load<f32>(left + 4 * duration) - load<f32>(left);
    const noisy = cost - temperature * load<f32>(draws + 4 * choice);
    if (noisy >= least) continue;
    least = noisy;
    best = choice;
  }
  return first + best;
}
