// A result becomes a plan revision in two phases: all parties store it and agree, the mediator records its decision,
// and all commit. Each try has a number, its attempt, which the record never gives out twice.
import * as z from "zod";
import { type Interaction, nothing, query, request } from "./interaction.ts";
import { envelopeSchema, idSchema, profileSchema, slotSchema } from "./values.ts";

/** What the record said about one party at some time. It stays true, so it does no harm late or twice. */
export const decisionSchema = z.strictObject({
  /** The market's revision; 0 before the first. */
  revision: z.int().nonnegative(),
  /** The attempt in which the party agreed to what it holds in that revision; 0 if it holds nothing. */
  agreedIn: z.int().nonnegative(),
  /** The only attempt that can still be committed. */
  open: z.int().positive(),
});
export type Decision = z.infer<typeof decisionSchema>;

function prepare<Content>(
  ontology: string,
  content: z.ZodType<Content>,
): Interaction<Content, z.infer<typeof nothing>> {
  return { ...request(ontology, { from: ["mediator"], content, answer: nothing }), answerPerformative: "agree" };
}

/** The proposal is attempt `base.open`, and would become the revision after `base.revision`. */
const base = decisionSchema;

export const prepareResource = prepare(
  "prepare-resource",
  z.strictObject({ base, bookings: z.array(z.strictObject({ project: idSchema, profile: profileSchema })) }),
);

export const prepareProject = prepare(
  "prepare-project",
  z.discriminatedUnion("accepted", [
    z.strictObject({
      base,
      accepted: z.literal(true),
      /** What the resource agents book for it. */
      granted: envelopeSchema,
      /** What the other projects leave of the capacity. With `capacity`, it lets a project see what held it up. */
      free: envelopeSchema,
      capacity: envelopeSchema,
      /** The last finish of the projects that it follows. */
      notBefore: slotSchema,
    }),
    z.strictObject({ base, accepted: z.literal(false), reason: z.string() }),
  ]),
);
export type ProjectTerms = z.infer<typeof prepareProject.content>;

/** For a project that has no work left to place. */
export const prepareSettled = prepare("prepare-settled", z.strictObject({ base }));

export const commit = request("commit", { from: ["mediator"], content: decisionSchema, answer: nothing });

/** A party asks for itself: after a restart, while in doubt, and when it hears of a later revision. */
export const inquire = query("decision", { from: ["project", "resource"], content: nothing, answer: decisionSchema });
