// Work that an owner has reported is a fact, and comes before work that is only assumed to run as scheduled.
// These messages are sent only when it matters. An agent that does not understand them has reported nothing.
import * as z from "zod";
import { type Notice, nothing, query, request } from "../roles/interaction.ts";
import { envelopeSchema, idSchema, slotSchema } from "../values.ts";

/** What a project's reported work uses, in the past too. */
export const reportedUse = query("reported-use", {
  from: ["mediator"],
  content: nothing,
  answer: z.strictObject({ use: envelopeSchema }),
});

/** Sent just before an introduction: this attempt's event reports a use of a shared resource in the past. */
export const lateReport: Notice<z.infer<typeof nothing>> = {
  ontology: "late-report",
  protocol: "fipa-request",
  performative: "inform",
  from: ["project"],
  content: nothing,
};

/** In the slots `[from, to)`, the reported work of several projects needs more of the resource than there is. */
export const collisionSchema = z.strictObject({ resource: idSchema, from: slotSchema, to: slotSchema });

/** Tells a project of the collisions that it is part of. It does not learn with whom. */
export const collide = request("collision", {
  from: ["mediator"],
  content: z.strictObject({ collisions: z.array(collisionSchema) }),
  answer: nothing,
});
