// What the operator can do from the live page.
import * as z from "zod";
import { MAX_UNITS } from "../../model/limits.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { parseSlot, TimeTextError } from "../../model/time/slots/slot-parsing.ts";
import { OBJECTIVES } from "../../protocol/messages/negotiation.ts";
import { idSchema, slotSchema } from "../../protocol/values.ts";

export function controlSchemasIn(calendar: Calendar | undefined) {
  const slotOrDate = (end: "start" | "finish") =>
    z.preprocess((value, context) => {
      try {
        return typeof value === "string" ? parseSlot(value.trim(), end, calendar) : value;
      } catch (error) {
        if (!(error instanceof TimeTextError)) throw error;
        context.addIssue(error.message);
        return z.NEVER;
      }
    }, slotSchema);
  return {
    negotiate: z.strictObject({
      mechanism: z.string(),
      seconds: z.number().min(0).max(86_400),
      objective: z.enum(OBJECTIVES).optional(),
      settle: z.boolean().optional(),
    }),
    capacity: z.strictObject({
      resource: idSchema,
      capacity: z.number().min(0).max(MAX_UNITS),
      from: slotOrDate("start").optional(),
      to: slotOrDate("finish").optional(),
    }),
    admit: z.strictObject({ project: idSchema }),
  };
}

type ControlSchemas = ReturnType<typeof controlSchemasIn>;
export type ControlRequests = { readonly [Name in keyof ControlSchemas]: z.infer<ControlSchemas[Name]> };

/** Each resolves with a message for the operator once its negotiation is over, or rejects with the reason. */
export type Controls = {
  readonly [Name in keyof ControlRequests]: (control: ControlRequests[Name]) => Promise<string>;
};
