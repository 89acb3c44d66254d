/** An event cannot be applied as it stands. The text may name private things, and never goes onto the bus. */
export class EventError extends Error {
  override readonly name = "EventError";
}

/** An event has been applied before, or asks for what is so already. */
export class RepeatedEvent extends Error {}

/** From `from` on, until `to` or for good, a resource has this `capacity`, or `change` more. In the user's units. */
export interface CapacityEvent {
  readonly kind: "capacity";
  /** By default the current slot. */
  readonly from?: number;
  readonly to?: number;
  readonly capacity?: number;
  readonly change?: number;
  /** Only this unit is meant: with a capacity of 0 it is away, and with 1 it is back. */
  readonly unit?: string;
}

/** What a project's owner reports, in the current slot. */
export type ProjectEvent =
  | { readonly kind: "terms"; readonly weight?: number; readonly due?: number }
  | { readonly kind: "withdraw" }
  /** The delay counts from the plan as it is now. */
  | { readonly kind: "baseline" }
  | ProgressEvent
  /** Several in one revision, in this order. */
  | { readonly kind: "reports"; readonly reports: readonly ProgressEvent[] };

/** What an owner reports of one activity. */
export type ProgressEvent =
  /** `activity` is an id or a name. With `slot`, the start or the finish was then and not now. */
  | { readonly kind: "start" | "finish"; readonly activity: string; readonly slot?: number }
  | { readonly kind: "overrun"; readonly activity: string; readonly by: number };

export function reportsIn(event: ProjectEvent | undefined): readonly ProgressEvent[] {
  if (event?.kind === "reports") return event.reports;
  return event !== undefined && "activity" in event ? [event] : [];
}

/** The owner of a site with stale state accepts it, with this description. */
export interface Confirmation<Description> {
  readonly kind: "confirm";
  readonly description: Description;
}

/** The owner's description of the project or the resource is now this one. */
export interface Replacement<Description> {
  readonly kind: "replace";
  readonly description: Description;
}
