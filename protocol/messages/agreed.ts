// Agreed priorities: the operator fixes each project's weight and due date, and a site's own figures do not count.
import * as z from "zod";
import { request } from "../roles/interaction.ts";
import { slotSchema, weightAndDueSchema } from "../values.ts";
import { introduce } from "./opening.ts";

/** Follows `introduce` in a market with agreed priorities. The project plans by these terms for the rest of the attempt. */
export const agreedTerms = request("agreed-terms", {
  from: ["mediator"],
  content: weightAndDueSchema,
  /** `due` is the agreed one, or else the end of the project's critical path. */
  answer: z.strictObject({ due: slotSchema, introduction: introduce.answer }),
});

/** Follows `introduce` for a project whose priority the operator has given on admission. It keeps its own due dates. */
export const givenWeight = request("given-weight", {
  from: ["mediator"],
  content: weightAndDueSchema.pick({ weight: true }),
  /** `firstDue` is the earliest of its own due date and those of its tasks. */
  answer: z.strictObject({ due: slotSchema, firstDue: slotSchema, introduction: introduce.answer }),
});
