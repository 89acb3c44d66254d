// What the mediator asks when it has no feasible plan. An outside agent need not understand these.
import * as z from "zod";
import { bidNumber } from "../roles/contract-net.ts";
import { query, request } from "../roles/interaction.ts";
import { idSchema, offerFields, profileSchema, slotSchema } from "../values.ts";

/** What a project needs in any plan, even with all the capacity to itself. */
export const leastNeeds = query("least-needs", {
  from: ["mediator"],
  content: z.strictObject(offerFields),
  answer: z.strictObject({
    /** It cannot finish sooner. */
    finish: slotSchema,
    /** What rules out every plan of its own, if something does. */
    obstacle: z.enum(["deadline", "date", "room"]).optional(),
    /**
     * Its use of a resource at the soonest and the latest starts, in three views: the slots that work occupies wherever
     * it starts, the work that a hard constraint bounds, and all work.
     */
    needs: z.array(
      z.strictObject({
        resource: idSchema,
        views: z.array(z.strictObject({ soonest: profileSchema, latest: profileSchema })).length(3),
      }),
    ),
  }),
});
export type LeastNeeds = z.infer<typeof leastNeeds.answer>;

/** The project tells its own owner which activities are involved. It names none in its answer. */
export const noteConflict = request("note-conflict", {
  from: ["mediator"],
  content: z.strictObject({
    overload: z.strictObject({ resource: idSchema, from: slotSchema, to: slotSchema }).optional(),
    /** Its bid in the plan that came closest. */
    bid: bidNumber.optional(),
  }),
  answer: z.strictObject({
    /** The slots by which that bid finishes after the project's deadline. */
    pastDeadline: slotSchema,
  }),
});
