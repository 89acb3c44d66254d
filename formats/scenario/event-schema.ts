// Events as people write them, in a scenario or for an agent's inbox.
import * as z from "zod";
import { MAX_UNITS } from "../../model/limits.ts";
import { idOf } from "../../model/text.ts";
import { fields, id, money, numeric, slots, units } from "../native/schema.ts";

export const name = id.transform(idOf);
const change = numeric(z.number("expected a number").min(-MAX_UNITS).max(MAX_UNITS));

/** The events that a site reports, each with the further fields of its `place`. */
export function siteEvents<Project extends z.ZodRawShape, Resource extends z.ZodRawShape>(
  project: Project,
  resource: Resource,
) {
  const kind = <const Kinds extends readonly [string, ...string[]]>(...kinds: Kinds) => ({ kind: z.enum(kinds) });
  return [
    fields({
      ...resource,
      ...kind("capacity"),
      from: slots.optional(),
      to: slots.optional(),
      capacity: units.optional(),
      change: change.optional(),
    }),
    fields({ ...project, ...kind("terms"), weight: money.optional(), due: slots.optional() }),
    fields({ ...project, ...kind("withdraw") }),
    fields({ ...project, ...kind("start", "finish"), activity: name }),
    fields({
      ...project,
      ...kind("overrun"),
      activity: name,
      by: slots.refine((slots) => slots > 0, "must be at least 1"),
    }),
  ] as const;
}

/** What the schema of single fields cannot say. */
export function faultOfEvent(event: {
  kind: string;
  capacity?: number;
  change?: number;
  weight?: number;
  due?: number;
}): string | undefined {
  if (event.kind === "capacity" && (event.capacity === undefined) === (event.change === undefined))
    return "give either the capacity, or the change in it";
  return event.kind === "terms" && (event.weight ?? event.due) === undefined
    ? "give a weight, a due slot or both"
    : undefined;
}
