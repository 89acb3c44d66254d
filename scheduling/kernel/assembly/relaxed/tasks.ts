// What the routines know of the one relaxed plan in this instance.
import {
  LINK_BYTES,
  LINK_LAG,
  LINK_OTHER,
  LINK_OTHER_FINISH,
  LINK_OWN_FINISH,
  NOISE_COUNT,
  TASK_BYTES,
  TASK_DURATION,
  TASK_PREDECESSORS,
  TASK_START,
  TASK_SUCCESSORS,
} from "../../layout";
import { exponential } from "../random";
import { bookTask } from "./overload";

export let tasks: usize = 0;
export let taskCount = 0;
/** The last task. It follows all others, and has no demand. */
export let finishTask: usize = 0;
export let modeRecords: usize = 0;
/** Working arrays: a float for each bucket, the noise, and the bytes of all tasks and then two words for each. */
export let bucketCosts: usize = 0;
export let noise: usize = 0;
export let savedTasks: usize = 0;
export let pushedTasks: usize = 0;
export let modeChoices: usize = 0;

export let due: f32 = 0;
let linearCost: f32 = 0;
let quadraticCost: f32 = 0;

export function bindTasks(
  address: usize,
  count: i32,
  modes: usize,
  costs: usize,
  noiseAt: usize,
  working: usize,
): void {
  tasks = address;
  taskCount = count;
  finishTask = address + TASK_BYTES * (count - 1);
  modeRecords = modes;
  bucketCosts = costs;
  noise = noiseAt;
  savedTasks = working;
  pushedTasks = working + TASK_BYTES * count;
  modeChoices = pushedTasks + 4 * count;
  for (let index = 0; index < NOISE_COUNT; index++) store<f32>(noise + 4 * index, <f32>exponential());
}

export function setDelayCost(dueAt: f32, linear: f32, quadratic: f32): void {
  due = dueAt;
  linearCost = linear;
  quadraticCost = quadratic;
}

export function delayCost(): f32 {
  const delay = max<f32>(0, <f32>load<i32>(finishTask, TASK_START) - due);
  return delay * (linearCost + quadraticCost * delay);
}

export function bookTasks(): void {
  for (let task = tasks; task < finishTask; task += TASK_BYTES) bookTask(task, 1);
}

/** The address of the two words that bound the task's successors if `direction` is 1, and its predecessors if -1. */
export function linksOf(task: usize, direction: i32): usize {
  return task + (direction > 0 ? TASK_SUCCESSORS : TASK_PREDECESSORS);
}

/** How far the task can move in the direction until one of those links is tight. Negative if that link is broken. */
export function slackOfLink(task: usize, link: usize, direction: i32): i32 {
  const other = load<usize>(link, LINK_OTHER);
  const own = load<i32>(task, TASK_START) + load<i32>(link, LINK_OWN_FINISH) * load<i32>(task, TASK_DURATION);
  const its = load<i32>(other, TASK_START) + load<i32>(link, LINK_OTHER_FINISH) * load<i32>(other, TASK_DURATION);
  return direction * (its - own) - load<i32>(link, LINK_LAG);
}

/** The least slack of the task's links in the direction, or `most`. */
export function slackOf(task: usize, direction: i32, most: i32): i32 {
  const links = linksOf(task, direction);
  let slack = most;
  for (let link = load<usize>(links); link < load<usize>(links, 4); link += LINK_BYTES)
    slack = min(slack, inline.always(slackOfLink(task, link, direction)));
  return slack;
}
