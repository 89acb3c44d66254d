// A what-if, as the page asks it. A further project is not here, as it comes as an upload.
import * as z from "zod";
import { MAX_UNITS } from "../../model/limits.ts";

const amount = z.number().min(0).max(MAX_UNITS);
/** `from` and `to` are dates or slots. */
const period = { resource: z.string(), from: z.string().optional(), to: z.string().optional() };

export const questionSchema = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("units") }),
  z.strictObject({ kind: z.literal("hire"), ...period, units: amount.positive() }),
  z.strictObject({ kind: z.literal("capacity"), ...period, capacity: amount }),
  z.strictObject({ kind: z.literal("priority"), project: z.string(), weight: amount }),
]);
export type PageQuestion = z.infer<typeof questionSchema>;
