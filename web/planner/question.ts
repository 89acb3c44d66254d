// A what-if, as the page asks it. A further project is not here, as it comes as an upload.
import * as z from "zod";
import { MAX_UNITS } from "../../model/limits.ts";

const amount = z.number().min(0).max(MAX_UNITS);

export const questionSchema = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("units") }),
  /** `from` and `to` are dates or slots. */
  z.strictObject({
    kind: z.literal("capacity"),
    resource: z.string(),
    capacity: amount,
    from: z.string().optional(),
    to: z.string().optional(),
  }),
  z.strictObject({ kind: z.literal("priority"), project: z.string(), weight: amount }),
]);
export type PageQuestion = z.infer<typeof questionSchema>;
