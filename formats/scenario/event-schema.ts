// Events as people write them, in a scenario or for an agent's inbox.
import * as z from "zod";
import { MAX_UNITS } from "../../model/limits.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { parseLength, parseSlot, TimeTextError } from "../../model/time/slots/slot-parsing.ts";
import { fields, id, money, number, numeric, slots, units } from "../native/schema.ts";

const change = numeric(number.min(-MAX_UNITS).max(MAX_UNITS));

/** Fields that give slots. With a calendar they also take dates, and lengths such as `3d`. */
export function timeFieldsIn(calendar: Calendar | undefined) {
  const field = (parse: (text: string) => number) =>
    z.preprocess((value, context) => {
      if (typeof value !== "string" || !Number.isNaN(Number(value))) return value;
      try {
        return parse(value.trim());
      } catch (error) {
        if (!(error instanceof TimeTextError)) throw error;
        context.addIssue({ code: "custom", message: error.message });
        return z.NEVER;
      }
    }, slots);
  return {
    start: field((text) => parseSlot(text, "start", calendar)),
    finish: field((text) => parseSlot(text, "finish", calendar)),
    length: field((text) => parseLength(text, calendar)),
  };
}

/** The events that a site reports, each with the further fields of its `place`. */
export function siteEvents<Project extends z.ZodRawShape, Resource extends z.ZodRawShape>(
  project: Project,
  resource: Resource,
  { start, finish, length } = timeFieldsIn(undefined),
) {
  const kind = <const Kinds extends readonly [string, ...string[]]>(...kinds: Kinds) => ({ kind: z.enum(kinds) });
  return [
    fields({
      ...resource,
      ...kind("capacity"),
      from: start.optional(),
      to: finish.optional(),
      capacity: units.optional(),
      change: change.optional(),
      unit: id.optional(),
    }),
    fields({ ...project, ...kind("terms"), weight: money.optional(), due: finish.optional() }),
    fields({ ...project, ...kind("withdraw", "baseline") }),
    fields({ ...project, ...kind("start"), activity: id, slot: start.optional() }),
    fields({ ...project, ...kind("finish"), activity: id, slot: finish.optional() }),
    fields({ ...project, ...kind("overrun"), activity: id, by: length }),
  ] as const;
}

/** What the schema of single fields cannot say. */
export function faultOfEvent(event: {
  kind: string;
  capacity?: number;
  change?: number;
  unit?: string;
  weight?: number;
  due?: number;
  by?: number;
  activity?: string;
}): string | undefined {
  if (event.activity === "") return "give the id or the name of an activity";
  if (event.by === 0) return "an overrun must be at least 1 slot";
  if (event.unit !== undefined && (event.change !== undefined || (event.capacity !== 0 && event.capacity !== 1)))
    return "give a unit the capacity 0 while it is away, or 1 when it is back";
  if (event.kind === "capacity" && (event.capacity === undefined) === (event.change === undefined))
    return "give either the capacity, or the change in it";
  return event.kind === "terms" && (event.weight ?? event.due) === undefined
    ? "give a weight, a due date or both"
    : undefined;
}
