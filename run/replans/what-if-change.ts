// The changes that a what-if can ask about, and the decisions that make them.

import { InputError } from "../../base/errors.ts";
import { printable, quote } from "../../base/text.ts";
import { amendedCapacity, amendmentOf, amendmentsBetween } from "../../model/capacity/amendment.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { type CapacityEvent, EventError } from "../../model/progress/event.ts";
import { distinctNames } from "../../model/schedule/names.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import type { Slot } from "../../model/time/ticks.ts";

/** Resources and projects go by their ids or their names. */
export type Change =
  | (CapacityEvent & { readonly resource: string })
  | { readonly kind: "priority"; readonly project: string; readonly weight: number };

/** In dates where there are some, so that it outlasts a change of the calendar. */
interface DatedPeriod {
  readonly id: string;
  readonly from?: string | number;
  readonly to?: string | number;
}

/** A change of the settings, in the form of a correction on the planner's page. */
export type Decision =
  | (DatedPeriod & { readonly of: "hires"; readonly units: number })
  | (DatedPeriod & { readonly of: "exceptions"; readonly capacity: number })
  | { readonly of: "project"; readonly id: string; readonly values: { readonly weight: number } };

/** Throws `InputError`. */
export function decisionsOf(change: Change, portfolio: Portfolio, now: Slot): { decisions: Decision[]; text: string } {
  if (change.kind === "priority") {
    const { id, weight: old } = named(portfolio.projects, change.project, "project");
    const { weight } = change;
    const text = `${distinctNames(portfolio.projects).get(id)} has priority ${weight} instead of ${old}`;
    return { decisions: [{ of: "project", id, values: { weight } }], text };
  }
  const format = new SlotFormat(portfolio.calendar);
  const resource = named(portfolio.resources, change.resource, "shared resource");
  const { id, name = id, capacity, scale } = resource;
  const amendment = withInputError(format, () => amendmentOf(change, resource, now));
  const text = `${name}: ${describeCapacity(change, amendment.from, format)}`;
  const periodOf = ({ from, to }: { from: Slot; to?: Slot }): DatedPeriod =>
    format.timeline
      ? { id, from: format.start(from), to: to === undefined ? undefined : format.finish(to) }
      : { id, from, to };
  const { change: units = 0 } = change;
  if (units > 0) return { decisions: [{ of: "hires", ...periodOf(amendment), units }], text };
  const periods = amendmentsBetween(capacity, amendedCapacity(resource, [amendment]), now, scale);
  return {
    decisions: periods.map((each) => ({ of: "exceptions", ...periodOf(each), capacity: each.capacity ?? 0 })),
    text,
  };
}

function describeCapacity(
  { capacity, change = 0, from, to }: CapacityEvent,
  start: number,
  format: SlotFormat,
): string {
  const units = capacity === undefined ? `${Math.abs(change)} ${change < 0 ? "fewer" : "more"}` : `${capacity} in all`;
  if (to !== undefined) return `${units}, ${format.period(start, to)}`;
  return from === undefined ? units : `${units} from ${format.at(from)}`;
}

function named<Item extends { id: string; name?: string }>(items: readonly Item[], text: string, kind: string): Item {
  const byName = items.filter(({ name }) => name?.toLowerCase() === text.toLowerCase());
  const item = items.find(({ id }) => id === text) ?? (byName.length === 1 ? byName[0] : undefined);
  if (item !== undefined) return item;
  const known = items.length === 0 ? "there is none" : `the ids are ${items.map(({ id }) => quote(id)).join(", ")}`;
  const fault = byName.length > 1 ? `more than one ${kind} is called` : `there is no ${kind}`;
  throw new InputError("the what-if", undefined, `${fault} ${quote(text)}; ${known}`);
}

function withInputError<Result>(format: SlotFormat, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof EventError)) throw error;
    throw new InputError("the what-if", undefined, printable(format.withDates(error.message)));
  }
}
