// The committed revision, for an operator who has not heard all of its messages.
import * as z from "zod";
import { nothing, query } from "../roles/interaction.ts";
import { envelopeSchema, idSchema, profileSchema, slotSchema } from "../values.ts";
import { placeSchema, settingsSchema } from "./negotiation.ts";
import { policySchema } from "./policy.ts";
import { accountsSchema } from "./settlement.ts";

/** The director passes it on to the mediator, which answers from its record. */
export const standingPlan = query("standing-plan", {
  from: ["monitor", "director"],
  content: nothing,
  answer: z.object({
    revision: z.int().nonnegative(),
    now: slotSchema,
    settings: settingsSchema.optional(),
    policy: policySchema,
    projects: z.array(z.object({ ...placeSchema.shape, envelope: envelopeSchema })),
    resources: z.array(z.object({ id: idSchema, capacity: profileSchema.optional(), parts: z.int().optional() })),
    accounts: accountsSchema.optional(),
  }),
});
export type StandingPlan = z.infer<typeof standingPlan.answer>;
