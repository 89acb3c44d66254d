// The reasons that schedule.json gives for starts and finishes.
import * as z from "zod";
import { BINDING_DATES, type StartCause } from "../../model/schedule/start-cause.ts";

const [text, slot] = [z.string(), z.int().min(0)];

export const startCauseSchema: z.ZodType<StartCause> = z.union([
  z.object({ kind: z.literal("link"), activity: text, maxLag: z.literal(true).optional() }),
  z.object({ kind: z.literal("link"), project: text.optional() }),
  z.object({ kind: z.literal("date"), date: z.enum(BINDING_DATES) }),
  z.object({
    kind: z.literal("resource"),
    resource: text,
    usedBy: z.enum(["others", "own", "nobody"]),
    travels: z.literal(true).optional(),
    busyFrom: slot.optional(),
    activity: text.optional(),
    from: slot,
    to: slot,
  }),
  z.object({ kind: z.literal("choice"), earliest: slot }),
]);

const periods = z.array(z.object({ from: slot, to: slot })).readonly();
const holdup = z.object({
  resource: text,
  slots: slot,
  periods,
  gaps: periods.optional(),
  travel: slot.optional(),
  avoided: z.literal(true).optional(),
});

export const finishCausesShape = {
  finishAlone: slot.optional(),
  waitedUntil: slot.optional(),
  waitedFor: z
    .array(z.object({ project: text, until: slot }))
    .readonly()
    .optional(),
  heldUpBy: z.array(holdup).readonly().default([]),
  slowerModes: z.array(text).readonly().optional(),
  unhindered: z.literal(true).optional(),
};
