import { MODE_DURATION, SIDE_LIST, SIDE_TIMES } from "../../layout";
import { linkedStart } from "../lanes/pass";
import { book, firstFit } from "../lanes/placement";
import { activityCount, modeOf } from "../network";

/** `advance` of `scheduling/generate/slack.ts`, on the list and the times of a side in which nothing is booked. */
export function advance(side: usize, until: i32): void {
  const times = load<usize>(side, SIDE_TIMES);
  for (let activity = 0; activity < activityCount; activity++)
    book(side, modeOf(side, activity), load<i32>(times + 8 * activity), 1);
  for (let index = 0; index < activityCount; index++) {
    const activity = load<usize>(load<usize>(side, SIDE_LIST) + 4 * index);
    const mode = modeOf(side, activity);
    const old = load<i32>(times + 8 * activity);
    if (old >= until) continue;
    const earliest = linkedStart(mode, 0);
    if (earliest >= old) continue;
    book(side, mode, old, -1);
    const start = firstFit(side, mode, earliest);
    book(side, mode, start, 1);
    store<i32>(times + 8 * activity, start);
    store<i32>(times + 8 * activity, start + load<i32>(mode, MODE_DURATION), 4);
  }
}
