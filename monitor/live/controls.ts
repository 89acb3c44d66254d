// What the operator can do on the page.
import * as z from "zod";
import { MAX_UNITS } from "../../model/limits.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { parseLength, parseSlot, TimeTextError } from "../../model/time/slots/slot-parsing.ts";
import { OBJECTIVES } from "../../protocol/messages/negotiation.ts";
import { idSchema, slotSchema, weightAndDueSchema } from "../../protocol/values.ts";

const LONGEST_NAME = 100;

export function controlSchemasIn(calendar: Calendar | undefined) {
  const slotsOr = (parse: (text: string) => number) =>
    z.preprocess((value, context) => {
      try {
        return typeof value === "string" ? parse(value.trim()) : value;
      } catch (error) {
        if (!(error instanceof TimeTextError)) throw error;
        context.addIssue(error.message);
        return z.NEVER;
      }
    }, slotSchema);
  const start = slotsOr((text) => parseSlot(text, "start", calendar));
  const finish = slotsOr((text) => parseSlot(text, "finish", calendar));
  const length = slotsOr((text) => parseLength(text, calendar));
  const { weight } = weightAndDueSchema.shape;
  const role = z.enum(["project", "resource"]);
  return {
    negotiate: z.strictObject({
      mechanism: z.string(),
      seconds: z.number().min(0).max(86_400),
      objective: z.enum(OBJECTIVES).optional(),
      settle: z.boolean().optional(),
      now: start.optional(),
    }),
    stop: z.strictObject({}),
    capacity: z.strictObject({
      resource: idSchema,
      capacity: z.number().min(0).max(MAX_UNITS),
      from: start.optional(),
      to: finish.optional(),
    }),
    admit: z.strictObject({ project: idSchema }),
    add: z.strictObject({ resource: idSchema }),
    clock: z.strictObject({ to: start, back: z.literal(true).optional(), force: z.literal(true).optional() }),
    approve: z.strictObject({
      address: z.string(),
      approved: z.boolean(),
      /** What the operator was shown. The decision is refused if the waiting change has other finishes by now. */
      finishes: z.array(slotSchema.nullable()).optional(),
    }),
    /** In these two, what is left out stays as it is, and null turns it off. */
    policy: z.strictObject({
      freeze: length.nullish(),
      approveOver: length.nullish(),
      followsDate: z.boolean().optional(),
    }),
    priority: z.strictObject({ project: idSchema, weight: weight.nullish(), due: finish.nullish() }),
    agreement: z.strictObject({ isAgreed: z.boolean() }),
    invite: z.strictObject({ name: z.string().trim().min(1).max(LONGEST_NAME), role }),
    accept: z.strictObject({ invitation: z.string(), priority: weight.optional(), replace: z.boolean().optional() }),
    refuse: z.strictObject({ invitation: z.string() }),
    revoke: z.strictObject({ role, id: idSchema }),
  };
}

type ControlSchemas = ReturnType<typeof controlSchemasIn>;
export type ControlRequests = { readonly [Name in keyof ControlSchemas]: z.infer<ControlSchemas[Name]> };

/** A message for the operator, one which says that the request waits for approval, or a file to save. */
export type ControlAnswer =
  string | { readonly held: string } | { readonly file: { readonly fileName: string; readonly contents: string } };

/** Each resolves once any negotiation for it is over, or rejects with the reason. */
export type Controls = {
  readonly [Name in keyof ControlRequests]: (control: ControlRequests[Name]) => Promise<ControlAnswer>;
};
