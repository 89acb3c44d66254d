// The changes that a what-if can ask about.

import { InputError } from "../../base/errors.ts";
import { printable, quote } from "../../base/text.ts";
import { amendmentOf } from "../../model/capacity/amendment.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { type CapacityEvent, EventError } from "../../model/progress/event.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { portfolioAfter } from "./revisions.ts";

export type Change =
  | (CapacityEvent & { readonly resource: string })
  | { readonly kind: "priority"; readonly project: string; readonly weight: number }
  /** `portfolio` has the standing projects and the further ones, in the standing calendar. */
  | { readonly kind: "projects"; readonly portfolio: Portfolio };

/** Resources and projects go by their ids or their names. Throws `InputError`. */
export function withChanges(standing: Portfolio, changes: readonly Change[], now: number) {
  const format = new SlotFormat(standing.calendar);
  let portfolio = changes.findLast((change) => change.kind === "projects")?.portfolio ?? standing;
  const description = portfolio.projects
    .filter(({ id }) => !standing.projects.some((each) => each.id === id))
    .map(({ id, name = id }) => `${name} is added`);
  for (const change of changes) {
    const { projects, resources } = portfolio;
    if (change.kind === "priority") {
      const project = named(projects, change.project, "project");
      portfolio = portfolioAfter(portfolio, { kind: "terms", at: now, subject: project.id, weight: change.weight });
      description.push(`${project.name ?? project.id} has priority ${change.weight} instead of ${project.weight}`);
    } else if (change.kind === "capacity") {
      const resource = named(resources, change.resource, "shared resource");
      const amendment = withInputError(format, () => amendmentOf(change, resource, now));
      portfolio = portfolioAfter(portfolio, { ...amendment, kind: "capacity", at: now, subject: resource.id });
      description.push(`${resource.name ?? resource.id}: ${describeCapacity(change, amendment.from, format)}`);
    }
  }
  return { portfolio, description };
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
