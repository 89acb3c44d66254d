import * as z from "zod";
import { MAX_UNITS } from "../../model/limits.ts";
import { request } from "../roles/interaction.ts";
import { slotSchema } from "../values.ts";
import { eventCodeSchema } from "./negotiation.ts";

/** The operator asks a resource agent to change its capacity, in the user's units. Its owner must have allowed this. */
export const amend = request("amend", {
  from: ["monitor"],
  content: z.strictObject({
    capacity: z.number().min(0).max(MAX_UNITS),
    from: slotSchema.optional(),
    to: slotSchema.optional(),
  }),
  answer: z.union([
    z.strictObject({ status: z.literal("applied"), revision: z.int().optional() }),
    z.strictObject({ status: z.literal("repeated") }),
    z.strictObject({
      status: z.enum(["invalid", "infeasible", "failed"]),
      reason: z.string(),
      code: eventCodeSchema.optional(),
    }),
  ]),
});
