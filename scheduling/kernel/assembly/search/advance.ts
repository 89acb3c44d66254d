import { SIDE_CHOICES, SIDE_LIST, SIDE_TIMES } from "../../layout";
import { book, clear, firstFit, firstStart, record } from "../loop";
import { activityCount, modeOf, origin } from "../network";

/** Moves the side's activities that start before the tick `until` as far left as they go, in the order of its list. */
export function advance(side: usize, until: i32): void {
  const times = load<usize>(side, SIDE_TIMES);
  clear(side);
  for (let activity = 0; activity < activityCount; activity++)
    book(side, modeOf(side, activity), origin + load<i32>(times + 8 * activity), 1);
  for (let index = 0; index < activityCount; index++) {
    const activity = load<usize>(load<usize>(side, SIDE_LIST) + 4 * index);
    const mode = modeOf(side, activity);
    const old = origin + load<i32>(times + 8 * activity);
    if (old >= until) continue;
    const earliest = firstStart(side, mode);
    if (earliest >= old) continue;
    book(side, mode, old, -1);
    const start = firstFit(side, mode, earliest);
    book(side, mode, start, 1);
    record(side, activity, load<i32>(load<usize>(side, SIDE_CHOICES) + 4 * activity), start);
  }
}
