// One change of the settings, as the page asks for it. The value null takes an earlier change back.
import * as z from "zod";

const value = z.union([z.string(), z.number(), z.boolean(), z.array(z.string()), z.null()]);
const [id, values] = [z.string(), z.record(z.string(), value)];
const names = z.array(z.string()).readonly();
const groups = z.array(names).readonly();
const decisions = z.strictObject({ same: groups, notSame: groups, leaveOut: names }).partial();

export const correctionSchema = z.discriminatedUnion("of", [
  z.strictObject({ of: z.enum(["reading", "negotiation"]), values }),
  z.strictObject({ of: z.enum(["file", "project"]), id, values }),
  z.strictObject({ of: z.literal("resource"), id, project: id.optional(), values }),
  z.strictObject({ of: z.literal("answer"), decisions, isUndone: z.boolean().optional() }),
  z.strictObject({ of: z.literal("column"), id, label: z.string(), meaning: z.string().nullable() }),
]);
export type Decisions = z.infer<typeof decisions>;
export type Correction = z.infer<typeof correctionSchema>;
