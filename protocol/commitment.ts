// A result becomes a plan revision in two phases: all parties check it and agree, then all commit.
import * as z from "zod";
import { type Exchange, nothing, request } from "./exchange.ts";
import { envelopeSchema, idSchema, profileSchema, slotSchema } from "./values.ts";

const revision = z.int().positive();

function prepare<Content>(ontology: string, content: z.ZodType<Content>): Exchange<Content, z.infer<typeof nothing>> {
  return { ...request(ontology, { from: ["mediator"], content, answer: nothing }), answerPerformative: "agree" };
}

export const prepareResource = prepare(
  "prepare-resource",
  z.strictObject({ revision, bookings: z.array(z.strictObject({ project: idSchema, profile: profileSchema })) }),
);

export const prepareProject = prepare(
  "prepare-project",
  z.discriminatedUnion("accepted", [
    z.strictObject({
      revision,
      accepted: z.literal(true),
      /** What the resource agents book for it. */
      granted: envelopeSchema,
      /** What the other projects leave of the capacity. With `capacity`, it lets a project see what held it up. */
      free: envelopeSchema,
      capacity: envelopeSchema,
      /** The last finish of the projects that it follows. */
      notBefore: slotSchema,
    }),
    z.strictObject({ revision, accepted: z.literal(false), reason: z.string() }),
  ]),
);
export type ProjectTerms = z.infer<typeof prepareProject.content>;

export const commit = request("commit", { from: ["mediator"], content: z.strictObject({ revision }), answer: nothing });
