// What keeps an activity from starting sooner. Its project's agent works this out, and it never crosses the bus.

import type { Slot } from "../time/ticks.ts";
import { listOf } from "./names.ts";

export type StartCause =
  /** A link from this activity of the same project, or the maximum lag of a link to it. */
  | { readonly kind: "link"; readonly activity: string; readonly maxLag?: true }
  /** A hand-over from this project, or with no `project` the finish of those that its own project follows. */
  | { readonly kind: "link"; readonly project?: string }
  | { readonly kind: "date"; readonly date: BindingDate }
  /**
   * Too little of the resource is free in the slots `[from, to)`, the last such period before the start; before slot 0 it
   * is empty. `activity` is the project's own work that has it then. With `usedBy: "nobody"`, the capacity is too low.
   * With `travels`, a unit is on its way to the project, and may have been with others since `busyFrom`.
   */
  | {
      readonly kind: "resource";
      readonly resource: string;
      readonly usedBy: "others" | "own" | "nobody";
      readonly travels?: true;
      readonly busyFrom?: Slot;
      readonly activity?: string;
      readonly from: Slot;
      readonly to: Slot;
    }
  /** Nothing: it could start in the slot `earliest`. It is later to keep its place, to level use, or to leave room. */
  | { readonly kind: "choice"; readonly earliest: Slot };

/**
 * `release` is the project's start, `now` its data date or the current slot. `earliest`, `pinned` and `late` (as late as
 * possible) are the activity's own constraints. `actual` work has begun, and `committed` work is frozen or under contract.
 */
export const BINDING_DATES = ["release", "now", "earliest", "pinned", "late", "actual", "committed"] as const;
export type BindingDate = (typeof BINDING_DATES)[number];

/** How a sentence names things. */
export interface Wording {
  readonly activity: (id: string) => string;
  readonly project: (id: string) => string;
  readonly resource: (id: string) => string;
  readonly start: (slot: Slot) => string;
  readonly finish: (slot: Slot) => string;
  readonly period: (from: Slot, to: Slot) => string;
  /** The other projects that have a resource in the slots `[from, to)`, where the reader may know them. */
  readonly holders?: (resource: string, from: Slot, to: Slot) => readonly string[];
}

const DATE_TEXTS: Record<BindingDate, string> = {
  release: "the start of the project",
  now: "the data date",
  earliest: "its earliest date",
  pinned: "its fixed date",
  late: "its constraint to start as late as possible",
  actual: "its actual start",
  committed: "its committed date",
};

/** Completes "Its start is set by". `isKept` if a replan has left it where it was. */
export function describeStartCause(cause: StartCause, words: Wording, isKept = false): string {
  if (cause.kind === "date") return DATE_TEXTS[cause.date];
  if (cause.kind === "choice")
    return `${isKept ? "the last revision, whose date it keeps" : "the negotiation"}; there is room from ${words.start(cause.earliest)}`;
  if (cause.kind === "link") {
    if ("activity" in cause)
      return cause.maxLag
        ? `the maximum lag to ${words.activity(cause.activity)}`
        : `the link from ${words.activity(cause.activity)}`;
    return cause.project === undefined
      ? "the projects that this one follows"
      : `a hand-over from ${words.project(cause.project)}`;
  }
  const { resource, usedBy, activity, travels, busyFrom, from, to } = cause;
  const others = (first: Slot, end: Slot) => listOf(words.holders?.(resource, first, end) ?? []) || "another project";
  if (busyFrom !== undefined)
    return `${words.resource(resource)}, which is busy with ${others(busyFrom, from)} (${words.period(busyFrom, from)}) and then travels here (${words.period(from, to)})`;
  const user = usedBy === "others" ? others(from, to) : activity === undefined ? "own work" : words.activity(activity);
  const state = usedBy === "nobody" ? "is not available" : travels ? "has to travel here" : `is busy with ${user}`;
  return `${words.resource(resource)}, which ${state}${to > from ? ` (${words.period(from, to)})` : ""}`;
}
