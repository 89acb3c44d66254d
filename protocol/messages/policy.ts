// The operator's standing rules for revisions, and the approval that they can require.
import * as z from "zod";
import { type Notice, request } from "../roles/interaction.ts";
import { slotSchema } from "../values.ts";

export const policySchema = z.strictObject({
  /** Work that starts within so many slots stays in place, unless that is impossible. */
  freezeSlots: slotSchema.optional(),
  /** A revision that makes a project finish more than so many slots later needs the operator's approval. */
  approveOverSlots: slotSchema.optional(),
});
export type Policy = z.infer<typeof policySchema>;

/** Replaces the market's policy if one is given, and answers with the one in force. The director passes it on. */
export const setPolicy = request("policy", {
  from: ["monitor", "director"],
  content: z.strictObject({ policy: policySchema.optional() }),
  answer: policySchema,
});

/** Tells a site that its event waits for the operator. The answer to its `change` request follows the decision. */
export const awaitsApproval: Notice<{ event: string }> = {
  ontology: "awaits-approval",
  protocol: "fipa-request",
  performative: "inform",
  from: ["director"],
  content: z.strictObject({ event: z.string() }),
};
