// What the routines know of the one project in this instance, besides its two sides.
import { MODE_BYTES, SIDE_CHOICES, SIDE_MIRRORED, SIDE_MODES } from "../layout";

export let activityCount = 0;
export let multiModeCount = 0;
/** Whether order in time is always an order of the links. */
export let regular: bool = true;
/** Vector steps beyond the first of each placement. They are most of the work in long or crowded plans. */
export let extraSteps: i64 = 0;
/** Whether the calendar loops apply, and not the slot loop. */
export let hasCalendars: bool = false;
/** The loaded time, in ticks. */
export let origin = 0;
export let end = 0;
let scratch: usize = 0;

export function bind(scratchAddress: usize, activities: i32, multiModeActivities: i32, isRegular: bool): void {
  scratch = scratchAddress;
  activityCount = activities;
  multiModeCount = multiModeActivities;
  regular = isRegular;
}

export function setTime(from: i32, to: i32, withCalendars: bool): void {
  origin = from;
  end = to;
  hasCalendars = withCalendars;
}

export function isMirrored(side: usize): bool {
  return load<bool>(side, SIDE_MIRRORED);
}

export function countSteps(steps: i32): void {
  extraSteps += steps;
}

/** The address of one of the SCRATCH arrays. */
export function scratchArray(index: i32): usize {
  return scratch + <usize>(4 * activityCount * index);
}

/** The address of the activity's chosen mode. */
export function modeOf(side: usize, activity: usize): usize {
  return load<usize>(side, SIDE_MODES) + MODE_BYTES * load<usize>(load<usize>(side, SIDE_CHOICES) + 4 * activity);
}
