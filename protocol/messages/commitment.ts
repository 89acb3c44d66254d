// The two-phase commit that turns a result into a plan revision. The participants are the project and resource agents.
//
// 1. Prepare: each participant checks its part, stores it and agrees.
// 2. Commit: the mediator writes its decision to the record, and then informs the participants.
//
// Each try is an attempt, with a number that is never reused. Invariants:
//
// 1. A revision is recorded only after all its participants have stored their parts (mediator/commit/coordinator.ts).
// 2. At most one attempt can still be committed: the record's `open` (mediator/commit/recorder.ts).
// 3. A participant commits only what the record has decided (agents/runtime/commit-participant.ts).
//
// So no two agents hold different plans for one revision, and a failed attempt leaves the last revision in force.
import * as z from "zod";
import { type Interaction, nothing, query, request } from "../roles/interaction.ts";
import {
  awaitedTimesSchema,
  envelopeSchema,
  givenTimesSchema,
  idSchema,
  profileSchema,
  slotSchema,
} from "../values.ts";

/** What one version of the record says about one participant. Receiving it late or twice is harmless. */
export const decisionSchema = z.strictObject({
  /** The market's revision; 0 before the first. */
  revision: z.int().nonnegative(),
  /** The attempt in which the participant agreed to its part of that revision; 0 if it has no part. */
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
/** Sent only to a site that has asked for a preview. It works out its part, and stores nothing. */
const preview = z.literal(true).optional();

export const prepareResource = prepare(
  "prepare-resource",
  z.strictObject({ base, preview, bookings: z.array(z.strictObject({ project: idSchema, profile: profileSchema })) }),
);

export const prepareProject = prepare(
  "prepare-project",
  z.discriminatedUnion("accepted", [
    z.strictObject({
      base,
      preview,
      accepted: z.literal(true),
      /** What the resource agents book for it. */
      granted: envelopeSchema,
      /** The capacity that the other projects leave. With `capacity`, it lets a project work out what delayed it. */
      free: envelopeSchema,
      capacity: envelopeSchema,
      /** The last finish of the projects that it follows. */
      notBefore: slotSchema,
      /** Only for a project that has hand-overs. */
      awaited: awaitedTimesSchema.optional(),
      /** The last times for its own hand-overs that disturb no receiver. They bound the float of its work. */
      limits: givenTimesSchema.optional(),
    }),
    z.strictObject({ base, preview, accepted: z.literal(false), reason: z.string() }),
  ]),
);
export type ProjectTerms = z.infer<typeof prepareProject.content>;

/** For a project that has no work left to schedule. */
export const prepareSettled = prepare("prepare-settled", z.strictObject({ base, preview }));

export const commit = request("commit", { from: ["mediator"], content: decisionSchema, answer: nothing });

/** A participant asks for its decision: after a restart, while in doubt, and when it hears of a later revision. */
export const inquire = query("decision", { from: ["project", "resource"], content: nothing, answer: decisionSchema });
