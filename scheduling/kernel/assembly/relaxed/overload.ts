// What a task of a relaxed plan adds to the cost of overload: in each bucket, a penalty times the square of the excess.
import {
  PAIR_BYTES,
  ROW_PENALTY,
  ROW_ROOM,
  TASK_DEMANDS,
  TASK_DEMANDS_END,
  TASK_DURATION,
  TASK_FEE,
  TASK_START,
} from "../../layout";

/** Takes the task's demands from the room `times` times; -1 gives them back. */
export function bookTask(task: usize, times: f32): void {
  const first = 4 * load<usize>(task, TASK_START);
  const bytes = 4 * load<usize>(task, TASK_DURATION);
  const end = load<usize>(task, TASK_DEMANDS_END);
  for (let demand = load<usize>(task, TASK_DEMANDS); demand < end; demand += PAIR_BYTES) {
    const units = times * load<f32>(demand, 4);
    const from = load<usize>(demand) + first;
    for (let at = from; at < from + bytes; at += 4) store<f32>(at, load<f32>(at, ROW_ROOM) - units, ROW_ROOM);
  }
}

/** Like `bookTask`, and returns the change of the cost. */
export function bookPriced(task: usize, times: f32): f32 {
  const first = 4 * load<usize>(task, TASK_START);
  const bytes = 4 * load<usize>(task, TASK_DURATION);
  const end = load<usize>(task, TASK_DEMANDS_END);
  let change = times * load<f32>(task, TASK_FEE);
  for (let demand = load<usize>(task, TASK_DEMANDS); demand < end; demand += PAIR_BYTES) {
    const row = load<usize>(demand);
    for (let at = row + first; at < row + first + bytes; at += 4)
      change += load<f32>(row, ROW_PENALTY) * addRoom(at, -times * load<f32>(demand, 4));
  }
  return change;
}

/** Writes to `costs` what a task that is not booked would cost in each of `count` buckets from `first` on. */
export function writeBucketCosts(task: usize, first: i32, count: i32, costs: usize): void {
  const zero = v128.splat<f32>(0);
  const bytes = <usize>(4 * count);
  const end = load<usize>(task, TASK_DEMANDS_END);
  for (let offset: usize = 0; offset < bytes; offset += 16) {
    let sum = zero;
    for (let demand = load<usize>(task, TASK_DEMANDS); demand < end; demand += PAIR_BYTES) {
      const row = load<usize>(demand);
      const room = v128.load(row + 4 * first + offset, ROW_ROOM);
      const before = v128.pmin<f32>(room, zero);
      const after = v128.pmin<f32>(v128.sub<f32>(room, v128.load_splat<f32>(demand, 4)), zero);
      const rise = v128.mul<f32>(v128.sub<f32>(after, before), v128.add<f32>(after, before));
      sum = v128.add<f32>(sum, v128.mul<f32>(rise, v128.load_splat<f32>(row, ROW_PENALTY)));
    }
    v128.store(costs + offset, sum);
  }
}

/** Moves a booked task by one bucket, `direction` being 1 or -1. Returns the change of the cost. */
export function stepTask(task: usize, direction: i32): f32 {
  const start = load<i32>(task, TASK_START);
  const finish = start + load<i32>(task, TASK_DURATION);
  const left = 4 * (direction > 0 ? start : finish - 1);
  const entered = 4 * (direction > 0 ? finish : start - 1);
  const end = load<usize>(task, TASK_DEMANDS_END);
  let change: f32 = 0;
  for (let demand = load<usize>(task, TASK_DEMANDS); demand < end; demand += PAIR_BYTES) {
    const row = load<usize>(demand);
    const units = load<f32>(demand, 4);
    const rise = inline.always(addRoom(row + left, units)) + inline.always(addRoom(row + entered, -units));
    change += load<f32>(row, ROW_PENALTY) * rise;
  }
  store<i32>(task, start + direction, TASK_START);
  return change;
}

/** Returns the change of the bucket's squared excess. */
function addRoom(bucket: usize, units: f32): f32 {
  const room = load<f32>(bucket, ROW_ROOM);
  const next = room + units;
  store<f32>(bucket, next, ROW_ROOM);
  // Twice the excess, without a branch.
  const before = abs(room) - room;
  const after = abs(next) - next;
  return 0.25 * (after - before) * (after + before);
}
