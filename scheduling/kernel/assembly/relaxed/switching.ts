// Gives a task another mode, and others too where the budgets need that.
import {
  LINK_BYTES,
  LINK_OTHER,
  TASK_BYTES,
  TASK_DURATION,
  TASK_MODE,
  TASK_MODE_BYTES,
  TASK_START,
} from "../../layout";
import { below, exponential } from "../random";
import { changeMode } from "../search/modes";
import { bookPriced, bookTask } from "./overload";
import { cheapestStart, firstStartOf, lastStartOf } from "./placing";
import { tryShift } from "./shifting";
import { finishTask, linksOf, modeChoices, modeRecords, savedTasks, slackOfLink, taskCount, tasks } from "./tasks";

export function trySwitching(temperature: f32): void {
  for (let index = 0; index < taskCount; index++)
    store<i32>(modeChoices + 4 * index, load<i32>(tasks + TASK_BYTES * index, TASK_MODE));
  changeMode(modeChoices);
  memory.copy(savedTasks, tasks, TASK_BYTES * taskCount);
  let change: f32 = 0;
  let shortening = 0;
  for (let index = 0; index < taskCount && change < Infinity; index++) {
    const task = tasks + TASK_BYTES * index;
    const mode = load<i32>(modeChoices + 4 * index);
    if (mode === load<i32>(task, TASK_MODE)) continue;
    const duration = load<i32>(task, TASK_DURATION);
    change += switchMode(task, mode, temperature);
    shortening = max(shortening, duration - load<i32>(task, TASK_DURATION));
  }
  // A shorter mode often pays only through an earlier finish.
  for (; shortening > 0 && change < Infinity; shortening--) {
    const rise = tryShift(finishTask, -1, 0);
    if (rise === Infinity) break;
    change += rise;
  }
  if (change > temperature * <f32>exponential()) restoreTasks();
}

/** Returns the change of the cost, or infinity if the mode cannot keep its links. The task is booked in either case. */
function switchMode(task: usize, mode: i32, temperature: f32): f32 {
  const record = modeRecords + TASK_MODE_BYTES * mode;
  const start = load<i32>(task, TASK_START);
  let change = bookPriced(task, -1);
  // A longer mode pushes the neighbours on one side, if it has no room between them.
  const direction = 2 * below(2) - 1;
  memory.copy(task, record, TASK_MODE_BYTES);
  if (firstStartOf(task) > lastStartOf(task)) {
    store<i32>(task, direction > 0 ? firstStartOf(task) : lastStartOf(task), TASK_START);
    change += pushNeighbours(task, direction);
  }
  const first = firstStartOf(task);
  const last = lastStartOf(task);
  if (first <= last) {
    store<i32>(task, cheapestStart(task, first, last, temperature), TASK_START);
    return change + bookPriced(task, 1);
  }
  memory.copy(task, task - tasks + savedTasks, TASK_MODE_BYTES);
  store<i32>(task, start, TASK_START);
  bookTask(task, 1);
  return Infinity;
}

function pushNeighbours(task: usize, direction: i32): f32 {
  const links = linksOf(task, direction);
  let change: f32 = 0;
  for (let link = load<usize>(links); link < load<usize>(links, 4); link += LINK_BYTES)
    while (change < Infinity && slackOfLink(task, link, direction) < 0)
      change += tryShift(load<usize>(link, LINK_OTHER), direction, f32.MAX_VALUE);
  return change;
}

function restoreTasks(): void {
  for (let offset = 0; offset < TASK_BYTES * taskCount; offset += TASK_BYTES) {
    const task = tasks + offset;
    const saved = savedTasks + offset;
    const isSame = load<i32>(task, TASK_MODE) === load<i32>(saved, TASK_MODE);
    if (isSame && load<i32>(task, TASK_START) === load<i32>(saved, TASK_START)) continue;
    bookTask(task, -1);
    memory.copy(task, saved, TASK_BYTES);
    bookTask(task, 1);
  }
}
