// What the operator can do from the live page.
import * as z from "zod";
import { MAX_UNITS } from "../../model/limits.ts";
import { idSchema, slotSchema } from "../../protocol/values.ts";

export const CONTROL_SCHEMAS = {
  negotiate: z.strictObject({ mechanism: z.string(), seconds: z.number().min(0).max(86_400) }),
  capacity: z.strictObject({
    resource: idSchema,
    capacity: z.number().min(0).max(MAX_UNITS),
    from: slotSchema.optional(),
    to: slotSchema.optional(),
  }),
  admit: z.strictObject({ project: idSchema }),
};
export type ControlRequests = {
  readonly [Name in keyof typeof CONTROL_SCHEMAS]: z.infer<(typeof CONTROL_SCHEMAS)[Name]>;
};

/** Each resolves with a message for the operator once its negotiation is over, or rejects with the reason. */
export type Controls = {
  readonly [Name in keyof ControlRequests]: (control: ControlRequests[Name]) => Promise<string>;
};
