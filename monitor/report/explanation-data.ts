// The reasons that schedule.json gives for starts and finishes.
import * as z from "zod";
import { BINDING_DATES, type StartCause } from "../../model/start-cause.ts";

const [text, slot] = [z.string(), z.int().min(0)];

export const startCauseSchema: z.ZodType<StartCause> = z.union([
  z.object({ kind: z.literal("link"), activity: text }),
  z.object({ kind: z.literal("link"), project: text.optional() }),
  z.object({ kind: z.literal("date"), date: z.enum(BINDING_DATES) }),
  z.object({
    kind: z.literal("resource"),
    resource: text,
    usedBy: z.enum(["others", "own", "nobody"]),
    activity: text.optional(),
    from: slot,
    to: slot,
  }),
  z.object({ kind: z.literal("choice"), earliest: slot }),
]);
